"""Reports on papers as students lay them out."""

import numpy as np

from plagcheck.corpus.models import Document
from plagcheck.engine.sketch.winnow import passage_keys, probes
from plagcheck.engine.text.tokens import tokenize
from plagcheck.reports import tasks
from plagcheck.structure import Role
from tests.extract.builders.office import docx, paragraph
from tests.support.prose import excerpt, prose

BOOK = prose("book")
BLOCK = "Dr. Ines Varga\n\nHistory 204: Rivers and Towns\n\n14 March 2025\n\nThe Last Ferry"
QUOTATION = f"‘{excerpt(BOOK, 30, 45)}’ (Tern, 2017, p. 4)"
WORKS = "\n\n".join(
    f"{name}, M. (201{n}). {excerpt(prose(name), 0, 9)}. Harbour University Press."
    for n, name in enumerate(["Tern", "Oke", "Lamb", "Reed"])
)


def paper(name, *body):
    return "\n\n".join([name, BLOCK, prose(name, 60), QUOTATION, *body, WORKS])


def scored_text(report):
    return [
        report.text[p.start : p.end] for s in report.sources for p in s.passages if not p.excluded
    ]


def test_two_honest_papers_with_the_same_parts_score_nothing(school):
    school.add_source(BOOK)
    school.submit(paper("Ida Marsh", prose(1, 90)))
    report = school.report(school.submit(paper("Ben Holt", prose(2, 90))))
    assert report.score == 0
    reasons = {p.excluded for source in report.sources for p in source.passages}
    assert reasons >= {"name_block", "quotation", "bibliography"}


def test_a_classmate_is_not_named_for_the_name_block_alone(school):
    first, second = (school.submit(f"{n} Holt\n\n{BLOCK}\n\n{prose(n)}") for n in ("Ida", "Ben"))
    assert school.report(first).sources == school.report(second).sources == []


def test_a_copy_among_those_parts_is_all_that_is_scored(school):
    copied = prose("copied", 60)
    school.submit(paper("Ida Marsh", prose(1, 45), copied, prose(2, 45)))
    report = school.report(school.submit(paper("Ben Holt", prose(3, 45), copied, prose(4, 45))))
    assert [text.strip(".") for text in scored_text(report)] == [copied.strip(".")]


def test_a_restated_question_is_commonplace_below_a_long_name_block_too(school):
    question, block = prose("question", 30), f"{BLOCK}\n\nWord count: 950\n\n" * 3
    school.submit(f"Ida Marsh\n\n{block}{question} {prose(1)}")
    report = school.report(school.submit(f"Ben Holt\n\n{block}{question} {prose(2)}"))
    assert report.score == 0
    assert "commonplace" in {p.excluded for p in report.sources[0].passages}


def test_a_paper_that_is_nearly_all_references_says_so(school):
    report = school.report(school.submit(f"{prose(1, 15)}\n\n{WORKS}\n\n{WORKS}"))
    assert [notice["code"] for notice in report.notices] == ["mostly_excluded"]


def test_a_spun_passage_that_shares_no_key_is_found_in_a_small_library(school):
    words = excerpt(BOOK, 60, 120).split()
    others, content = iter(w for w in prose("synonyms").split() if len(w) > 3), 0
    for number, word in enumerate(words):
        content += len(word) > 3
        if len(word) > 3 and content % 4 in (0, 1):
            words[number] = next(others)
    essay = f"{prose(1, 60)} {' '.join(words)} {prose(2, 60)}"
    mine = [passage_keys(tokenize(essay)).keys, probes(tokenize(essay)).keys]
    assert not np.isin(np.concatenate(mine), passage_keys(tokenize(BOOK)).keys).any()

    school.add_source(BOOK)
    school.settle()
    assert school.report(school.submit(essay)).score > 30


def stored_without_structure(school, ending=""):
    indent = '<w:ind w:left="720" w:right="720"/>'
    block = paragraph(f"{excerpt(BOOK, 30, 60)} (Tern, 2017)", properties=indent)
    school.add_source(BOOK)
    submission = school.submit(docx(paragraph(prose(1, 90)), block), filename="essay.docx")
    text = school.report(submission).text
    Document.objects.filter(id=submission.document_id).update(structure=None, text=text + ending)
    tasks.REFRESH.enqueue([submission.id])
    assert school.report(submission).score > 30
    tasks.RESTRUCTURE.enqueue([""])
    return school.report(submission)


def test_a_paper_stored_without_structure_gains_it_from_its_original(school):
    report = stored_without_structure(school)
    assert Role.BLOCK_QUOTE in {span.role for span in report.structure}
    assert report.score == 0


def test_one_whose_text_would_come_out_otherwise_keeps_its_text(school):
    report = stored_without_structure(school, ending=" As it was read then.")
    assert report.text.endswith(" As it was read then.")
    assert Role.BLOCK_QUOTE not in {span.role for span in report.structure}
    assert not Document.objects.filter(structure=None).exists()
