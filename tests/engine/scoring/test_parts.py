import pytest

from plagcheck.engine.align import align
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.text.tokens import tokenize
from plagcheck.structure import Role, Span
from tests.support.papers import laid_out
from tests.support.prose import excerpt, prose

OWN, SAID = prose("own", 90), prose("said", 45)
NAME_BLOCKS = [
    "Ida Marsh\nDr. Oke\nEnglish 101: Writing and Argument\n14 March 2025\nWhy the ferry stopped",
    "Name: Ida Marsh\n\nStudent number: 20481\n\nWord count: 950\n\nWas the bridge a mistake?",
    "Universität Kiel\n\nSeminar: Geschichte der Küste\n\nvorgelegt von\n\nIda Marsh\n\n14.03.2025",
    "THE LAST FERRY\n\nby\n\nIda Marsh\n\nSubmitted in partial fulfilment of a degree\n\nMay 2025",
    "姓名：王明\n学号：2025001\n论渡船的消失",
]


def found(text, structure=()):
    return [(r.reason, text[r.start : r.end]) for r in Parts(tokenize(text), structure).regions]


def scored(source, text, structure=()):
    """The essay's words that count against it."""
    essay = tokenize(text)
    parts = Parts(essay, structure)
    scorer = Scorer(essay, parts.regions, note_marks=parts.note_marks)
    scorer.add(align(essay, tokenize(source), parts.apart))
    return scorer.matched_words


def lines_of(text, words):
    return [excerpt(text, n, words).rstrip(".") for n in range(0, len(text.split()), words)]


@pytest.mark.parametrize("block", NAME_BLOCKS)
def test_a_name_block_ends_with_the_title(block):
    assert found(f"{block}\n\n{OWN}") == [("name_block", block)]


def test_verse_under_a_name_block_is_scored():
    verse = "\n".join(lines_of(SAID, 5))
    assert scored(verse, f"Ida Marsh\n14 March 2025\n\n{verse}") == 45


@pytest.mark.parametrize("role", [r for r in Role if r is not Role.NOTE_MARK])
@pytest.mark.parametrize("words", [9, 135])
def test_no_role_hides_prose(role, words):
    copied = prose("copied", 135)
    paper = laid_out(OWN, *((f"{line}.", role) for line in lines_of(copied, words)), OWN[:400])
    in_margin = role in (Role.PAGE_HEADER, Role.PAGE_FOOTER) and words == 9
    assert scored(copied, *paper) == (63 if in_margin else 135)


def test_a_page_header_is_no_part_of_the_answer():
    paper = laid_out(("Marsh, The last ferry", Role.PAGE_HEADER), OWN)
    assert found(*paper) == [("page_header", "Marsh, The last ferry")]


@pytest.mark.parametrize("page", ["", " ........ 3", "\t3"])
def test_contents_end_where_the_paper_begins(page):
    headings = ["1 Introduction", "2 The ferry and its crew", "References"]
    contents = "Contents\n" + "\n".join(heading + page for heading in headings)
    body = "\n\n".join(f"{heading}\n\n{prose(heading, 30)}" for heading in headings)
    assert found(f"{contents}\n\n{body}")[0] == ("contents", contents)
    assert scored(body, f"{contents}\n\n{body}") >= 90


@pytest.mark.parametrize(
    "quotation",
    [
        "‘The farmers’ meeting didn’t agree, and the boys’ boats were sold.’",
        "'The farmers' meeting didn't agree, and the boys' boats were sold.'",
        "‘the farmers’ meeting didn’t agree in the ’90s’",
        "‘[t]he meeting did not agree at all’",
        "‘40 boats were sold to the neighbours’",
        "‘…the meeting called it ’folly’, and went home.’",
        f"“{SAID}\n\n“{SAID}\n\n“{SAID}”",
        f'"{SAID}\n\n"{SAID}"',
        f"‘{SAID}\n\n‘{SAID}’",
        f"«{SAID}\n\n»{SAID}»",
        "‘’Last boat’ is what they called it, and it’s gone.’",
        "‘— and the boats were all sold.’",
    ],
)
def test_quotations_around_apostrophes_and_over_paragraphs(quotation):
    text = f"{OWN} She wrote: {quotation} (Tern, 2017). The students’ view was {OWN}"
    assert found(text) == [("quotation", quotation)]


def test_an_apostrophe_further_on_does_not_lengthen_a_quotation():
    quotation = "‘the boats were all sold’"
    assert found(f"She wrote {quotation} and {OWN} The crews’ wages fell.") == [
        ("quotation", quotation)
    ]


@pytest.mark.parametrize(
    ("before", "citation", "after", "words"),
    [
        ("She wrote:", " (Tern, 2017, p. 4)", OWN, 0),
        ("Tern wrote:", " (41)", OWN, 0),
        ("Tern (2017) wrote:", "", OWN, 0),
        ("She wrote:", "", "— Maud Tern, Tide and Toll", 0),
        ("She wrote:", "", OWN, 45),
        ("Tolls rose (Tern, 2017).", "", OWN, 45),
    ],
)
def test_a_block_is_a_quotation_only_if_it_is_cited(before, citation, after, words):
    paper = laid_out(f"{prose(1, 30)} {before}", (SAID + citation, Role.BLOCK_QUOTE), after)
    assert scored(SAID, *paper) == words


def test_a_note_cites_a_block():
    text, [block] = laid_out(OWN, (SAID, Role.BLOCK_QUOTE))
    assert scored(SAID, text, [block, Span(block.end, block.end, Role.NOTE_MARK, 1)]) == 0


@pytest.mark.parametrize(
    ("block", "words"),
    [
        (f"    {SAID} (Tern 4)", 0),
        (f"> {SAID} [2]", 0),
        (f"{SAID} (Tern, 2017)", 0),
        (f"{SAID[:-1]} (Tern, 2017).", 45),
    ],
)
def test_a_block_in_plain_text(block, words):
    assert scored(SAID, f"{OWN} She wrote:\n\n{block}\n\n{prose(1, 60)}") == words


def test_shared_parts_do_not_pay_for_the_prose_between_them():
    topic = ["ferry", "bridge", "water"]

    def paper(seed):
        own = " ".join(f"{prose(f'{seed}{n}', 14)[:-1]} {word}" for n, word in enumerate(topic))
        return f"{NAME_BLOCKS[0]}\n\n{own}.\n\n“{SAID}” (Tern, 2017).\n\n{prose(seed, 90)}"

    essay, source = tokenize(paper(1)), tokenize(paper(2))
    parts = Parts(essay)
    pieces = Scorer(essay, parts.regions).add(align(essay, source, parts.apart)).passages
    assert [p.excluded for p in pieces if p.words > 5] == ["name_block", "quotation"]


def test_a_copy_is_one_passage_across_the_quotations_in_it():
    copied = " ".join(f"{prose(n, 9)} “{prose(f'q{n}', 12)}”" for n in range(4))
    essay = tokenize(f"{OWN} {copied}")
    [passage] = align(essay, tokenize(copied), Parts(essay).apart)
    assert (passage.kind, passage.words, passage.excluded) == ("verbatim", 84, None)
    assert scored(copied, essay.text) == 36


def test_citations_that_were_copied_along_are_scored_with_their_sentences():
    copied = " ".join(f"{prose(n, 12)[:-1]} (Tern, 201{n})." for n in range(4))
    assert scored(copied, f"{OWN} {copied}") == 56


@pytest.mark.parametrize("between", [" ", "\n\n"])
def test_chance_words_do_not_carry_a_passage_over_the_students_own_writing(between):
    source = prose("source", 300)
    topic = [word for word in excerpt(source, 60, 120).split() if len(word) > 5 and word.isalpha()]
    own = " ".join(f"{prose(n, 11)[:-1]} {topic[3 * n]}." for n in range(5))
    copies = excerpt(source, 0, 45), excerpt(source, 195, 45)
    essay = between.join([copies[0], own, copies[1]])
    passages = align(tokenize(essay), tokenize(source))
    assert [(p.kind, essay[p.start : p.end] + ".") for p in passages] == [
        ("verbatim", copy) for copy in copies
    ]


@pytest.mark.parametrize(
    "unit", ["Aa, B. ", "(Aa 1 ", "‘a ", "A\n", "1. ", "Aa Bb, ", "//a", "“a.\n\n"]
)
def test_a_text_made_of_one_sign_is_read_to_its_end(unit):
    text = unit * 20_000
    assert all(0 <= r.start < r.end <= len(text) for r in Parts(tokenize(text)).regions)
