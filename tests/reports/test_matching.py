import random

import pytest
from django.db import transaction

from plagcheck.corpus import candidates
from plagcheck.courses import enrolment
from plagcheck.engine.candidates.cover import REACH_TOKENS
from plagcheck.jobs.models import Job
from plagcheck.jobs.runner import Runner
from plagcheck.reports import matching
from tests.support.prose import excerpt, prose

PROMPT = (
    "Some valley councils propose lengthening the embankments, whereas naturalists recommend "
    "restoring upstream marshes. Which policy would better protect riverside neighbourhoods, "
    "and who ought to pay?"
)


def with_passage(seed, passage):
    return f"{prose(f'{seed} before', 90)} {passage} {prose(f'{seed} after', 90)}"


def reasons(report):
    return {passage.excluded for source in report.sources for passage in source.passages}


@pytest.mark.parametrize("store", [True, False])
def test_a_later_paper_or_source_refreshes_the_earlier_report(school, store):
    earlier = school.submit(f"{prose(1, 150)} {prose(2, 150)}", store=store)
    assert school.report(earlier).score == 0
    later = school.submit(with_passage(3, prose(1, 150)))
    assert [source.id for source in school.report(earlier).sources] == [later.id]
    school.add_source(with_passage(4, prose(2, 150)))
    assert school.report(earlier).score == 100


def test_a_restated_prompt_is_no_evidence_against_the_second_essay(school):
    papers = [school.submit(f"{PROMPT} {prose(n, 90)}") for n in range(2)]
    for report in map(school.report, papers):
        assert (report.score, reasons(report)) == (0, {"commonplace"})


@pytest.mark.parametrize(("shared", "excluded"), [(PROMPT, "commonplace"), (prose(9, 45), None)])
def test_only_a_short_passage_becomes_commonplace_by_being_shared(school, shared, excluded):
    papers = [school.submit(with_passage(n, shared)) for n in range(6)]
    for report in map(school.report, papers):
        assert (len(report.sources), reasons(report)) == (5, {excluded})


def test_scores_do_not_depend_on_the_order_of_upload(school):
    texts = [with_passage(n, PROMPT) for n in range(5)]
    texts += [with_passage(n + 5, excerpt(texts[n], 20 * n, 50)) for n in range(3)]
    outcomes = []
    for seed in range(3):
        with transaction.atomic():
            papers = {}
            for text in random.Random(seed).sample(texts, len(texts)):
                papers[text] = school.submit(text)
                school.settle()
            outcomes.append([school.report(papers[text]).score for text in texts])
            transaction.set_rollback(True)
    assert outcomes[0] == outcomes[1] == outcomes[2]
    assert min(outcomes[0][5:]) > 20


def test_a_big_source_and_its_near_duplicates_do_not_crowd_out_a_small_one(school):
    big, small = prose("big", 600), prose("small", 40)
    for number in range(30):
        school.add_source(f"{big} Printing {number}.")
    school.add_source(small, "small.txt")
    school.settle()
    report = school.report(school.submit(f"{big} {small}"))
    assert report.score == 100
    assert "small.txt" in [source.title for source in report.sources]


def test_older_papers_hide_neither_a_classmate_nor_the_library(school):
    passage, elsewhere = prose("famous", 45), school.other_assignment()
    for number in range(candidates.OTHER_PAPERS.rows_per_key + 3):
        school.submit(with_passage(number, passage), assignment=elsewhere)
    classmate, source = school.submit(with_passage("a", passage)), school.add_source(passage)
    school.settle()
    named = {found.id for found in school.report(school.submit(with_passage("b", passage))).sources}
    assert {classmate.id, source.public_id} <= named


@pytest.mark.parametrize("seed", range(6))
def test_a_run_of_the_guaranteed_length_is_found_with_no_misses_to_spare(school, monkeypatch, seed):
    monkeypatch.setattr(candidates, "MOST_MISSES", 0)
    rng = random.Random(seed)
    words = [["a", "of", "it", "is", "to", "we"], list("河水山田日月木"), prose(seed).split()][
        seed % 3
    ]
    run = " ".join(rng.choices(words, k=2 * REACH_TOKENS if seed % 3 == 1 else REACH_TOKENS))
    school.add_source(with_passage("source", run))
    school.settle()
    assert school.report(school.submit(with_passage("essay", run))).matched_words >= 60


def test_the_work_for_an_upload_stops_growing_with_the_class(school, monkeypatch):
    few = candidates.Pool(candidates.CLASSMATES.scopes, 4, depth=2, words_per_miss=25)
    monkeypatch.setattr(matching.candidates, "CLASSMATES", few)
    refreshes = []
    for number in range(8):
        school.submit(with_passage(number, prose("ring", 60)))
        Runner().run_next()
        refreshes.append(Job.objects.filter(kind="refresh").count())
        school.settle()
    assert refreshes == [0, 1, 2, 2, 2, 2, 2, 2]


def test_own_drafts_are_shown_but_not_scored(school):
    student = school.student("Sam")
    draft, final = (school.submit(prose(1), by=student) for _ in range(2))
    quick = school.submit(prose(1), student, enrolment.quick_checks(student), store=False)
    for report in map(school.report, (draft, final, quick)):
        assert (report.score, reasons(report)) == (0, {"own_draft"})
    recycled = school.submit(prose(1), student, school.other_assignment())
    assert school.report(recycled).score == 100


def test_the_template_leaves_both_the_matches_and_the_divisor(school):
    template, shared = prose("template", 150), prose("shared", 60)
    assignment = school.other_assignment(template_text=template)
    first, _ = (
        school.submit(f"{template} {with_passage(n, shared)}", assignment=assignment)
        for n in (1, 2)
    )
    report = school.report(first)
    assert (report.score, report.words, reasons(report)) == (25, 240, {"template", None})


def test_an_essay_that_is_mostly_quotation_gets_a_notice(school):
    report = school.report(school.submit(f"{prose(1, 30)} “{prose(2, 90)}”"))
    assert [notice["code"] for notice in report.notices] == ["mostly_quotation"]
