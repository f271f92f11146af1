import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.queries import plan, snippets
from plagcheck.engine.queries.addresses import cited_addresses
from plagcheck.engine.queries.terms import Terms
from plagcheck.engine.text.tokens import tokenize
from tests.support.prose import excerpt, prose

ENGLISH = (
    "The eruption began at dawn, and the people of the villages fled with their cattle to the "
    "coast, where they waited for weeks until the ash had settled."
)


def terms_of(text, names=()):
    essay = tokenize(text)
    return Terms(essay, [], np.zeros(len(essay), np.bool_), names)


def sent(text, **options):
    return [query.text for query in plan.plan(terms_of(text, **options), plan.ANY_WORD)]


@given(st.text(max_size=200), st.sampled_from([plan.ANY_WORD, plan.EVERY_WORD]))
def test_any_text_gives_queries_of_at_most_twelve_words_and_no_operator(text, style):
    for query in plan.plan(terms_of(f"{text} {ENGLISH} {text}"), style):
        assert 3 <= len(query.text.split()) <= 12
        assert not set(query.text) & set('"!:()*\0')


@pytest.mark.parametrize("words", [1000, 30_000])
def test_the_budget_is_spread_over_the_whole_paper_from_the_first_queries_on(words):
    terms = terms_of(prose("long", words))
    queries = plan.plan(terms, plan.ANY_WORD)
    assert 30 <= len(queries) <= min(35 * words / 1000, plan.MOST_QUERIES)
    assert len({query.first * 4 // words for query in queries[:8]}) == 4
    assert max(query.last for query in queries) == words


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", ENGLISH),
        ("fr", "Les habitants des villages ont fui vers la côte, où ils ont attendu longtemps."),
        ("ru", "Жители деревень бежали к морю, где они ждали, пока не осядет весь пепел."),
        (
            "zh",
            "火山在黎明时分开始喷发，附近村庄的居民带着他们的牲畜逃到了海边，并在那里等了几个星期。",
        ),
    ],
)
def test_the_language_is_told(language, text):
    assert terms_of(text).language == language and sent(text)


def test_a_disguise_does_not_change_the_queries():
    assert sent(ENGLISH.replace("e", "е").replace("ll", "l\u200bl")) == sent(ENGLISH)


def test_names_and_identifiers_are_never_sent():
    text = f"{ENGLISH} Write to zq@school.example or call 0171 555 0199, as Zbigniew's aunt said."
    words = " ".join(sent(text, names=["Zbigniew Nowak"]))
    assert not any(secret in words for secret in ("zq", "0171", "0199", "zbigniew"))


@pytest.mark.parametrize(
    "layout",
    [
        "Zelda Quarrington, Period 3, Mr Okonjo, English 10, 3 May 2026\n{}",
        "name: zelda quarrington    class: 10b    teacher: mr okonjo\n{}",
        "Why the people of the coast had to leave their homes\nZelda Quarrington, Mr Okonjo\n{}",
        "{}\n\nZelda Quarrington\nMr Okonjo's class",
    ],
)
def test_a_name_block_need_not_be_recognised_to_be_kept_back(layout):
    words = " ".join(sent(layout.format(f"{ENGLISH} So Okonjo told me, said Quarrington.")))
    assert "eruption" in words
    assert not any(name in words for name in ("zelda", "quarrington", "okonjo"))


def test_a_snippet_of_the_source_promises_more_than_one_with_its_words_in_disorder():
    text = prose("essay")
    query = plan.plan(terms := terms_of(text), plan.ANY_WORD)[0]
    source = excerpt(text, query.first, 25)
    others = (source, " ".join(sorted(source.split())), prose("other", 25))
    promises = [snippets.promise(terms, query, snippet) for snippet in others]
    assert promises[0] > promises[1] > promises[2]


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("(see https://a.example/Etna_(volcano)).", "https://a.example/Etna_(volcano)"),
        ("At www.a.example/x#part, it says", "https://www.a.example/x"),
        ("https://a.example/long/\npath-of.html and so", "https://a.example/long/path-of.html"),
        ("https://a.example/\nSmith, J. (2020)", "https://a.example/"),
        ("doi:10.5555/ab.1. Or http://dx.doi.org/10.5555%2Fab.1", "https://doi.org/10.5555/ab.1"),
    ],
)
def test_cited_addresses(text, address):
    assert cited_addresses(text) == [address]
