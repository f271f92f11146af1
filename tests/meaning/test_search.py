"""The search by meaning, with the real model, from upload to report."""

import pytest

from plagcheck.courses.access import Viewer
from plagcheck.courses.models import StudentView, Submission
from plagcheck.demo import sample
from plagcheck.jobs.runner import Runner
from plagcheck.meaning import vectors
from plagcheck.meaning.models import Embedding, Sentence
from plagcheck.meaning.tasks import SEARCH
from plagcheck.reports import assignments, removal, searches
from plagcheck.reports.tasks import pending
from plagcheck.reviews import actions
from tests.support.rewordings import (
    BEES,
    CHESS,
    CHINESE,
    GERMAN,
    ORIGINAL,
    REWORDED,
    SAME_TOPIC,
    within,
)


def scored(report):
    return [p for source in report.sources for p in source.passages if not p.excluded]


@pytest.mark.parametrize(
    ("text", "kind", "languages"),
    [
        (REWORDED, "reworded", ("en", "en")),
        (GERMAN, "translated", ("de", "en")),
        (CHINESE, "translated", ("zh", "en")),
    ],
    ids=["reworded", "German", "Chinese"],
)
def test_a_passage_is_found_sentence_by_sentence(on, text, kind, languages):
    on.add_source(ORIGINAL)
    report = on.report(on.submit(within(BEES, text)))
    found = [passage for passage in scored(report) if passage.by_meaning]
    assert {(passage.kind, passage.languages) for passage in found} == {(kind, languages)}
    assert min(passage.start for passage in scored(report)) == len(BEES) + 2
    assert report.score > 45 and 0 < report.meaning_score <= report.score
    for pair in (pair for passage in found for pair in passage.pairs):
        if "1971" in report.text[pair.start : pair.end]:
            assert "1971" in ORIGINAL[pair.source_start : pair.source_end]


def test_an_honest_essay_on_the_same_topic_scores_nothing(on):
    on.add_source(ORIGINAL)
    papers = [on.submit(within(CHESS, GERMAN)), on.submit(within(BEES, SAME_TOPIC))]
    assert on.report(papers[1]).score == 0


def test_a_copy_stays_shared_wording(on):
    on.add_source(ORIGINAL)
    report = on.report(on.submit(within(BEES, ORIGINAL)))
    assert [passage.kind for passage in scored(report)] == ["verbatim"]
    assert report.meaning_score == 0


def test_the_first_report_does_not_wait_and_the_status_counts_the_search(on):
    on.add_source(ORIGINAL)
    paper = on.submit(within(BEES, GERMAN))
    Runner().run_next()
    paper.refresh_from_db()
    assert paper.report.score == 0 and searches.of(paper)[-1].status == "pending"
    assert pending(Viewer(on.teacher)) == 2
    assert on.report(paper).searches[-1].status == "done" and not pending(Viewer(on.teacher))


@pytest.mark.parametrize("same_course", [True, False])
def test_both_papers_know(on, same_course):
    first = on.submit(within(BEES, ORIGINAL))
    on.settle()
    second = on.submit(
        within(CHESS, GERMAN), assignment=None if same_course else on.other_assignment()
    )
    for paper, other, languages in ((first, second, ("en", "de")), (second, first, ("de", "en"))):
        [source] = on.report(paper).sources
        assert source.id == other.id and source.score > 40
        assert source.passages[0].languages == languages


def test_a_paper_that_is_not_stored_learns_of_later_sources_and_is_none_itself(on):
    unstored = on.submit(within(BEES, GERMAN), store=False)
    on.settle()
    later = on.submit(within(CHESS, ORIGINAL))
    assert not on.report(later).sources and on.report(unstored).score > 40
    source = on.add_source(CHINESE)
    assert source.public_id in [each.id for each in on.report(unstored).sources]

    assignments.set_stored(Submission.objects.get(id=unstored.id), True)
    assert unstored.id in [each.id for each in on.report(later).sources]
    assignments.set_stored(Submission.objects.get(id=unstored.id), False)
    assert unstored.id not in [each.id for each in on.report(later).sources]


def test_an_own_draft_and_a_quotation_are_not_scored(on):
    on.submit(within(BEES, ORIGINAL), by="ana")
    report = on.report(on.submit(within(CHESS, GERMAN), by="ana"))
    assert [p.excluded for p in report.sources[0].passages] == ["own_draft"]
    quoting = on.submit(within(SAME_TOPIC, f"One book says: “{REWORDED}” (Moss, 2001)."))
    assert on.report(quoting).score == 0


def test_a_translation_that_is_quoted_under_the_authors_name_is_not_scored(on):
    paper = on.submit(within(BEES, ORIGINAL), on.student("Ana Ruiz"))
    on.submit(within(CHESS, f"Ana Ruiz schreibt: “{GERMAN}”"))
    on.settle()
    SEARCH.start([paper.id])  # of two that are searched at once, either may come second
    report = on.report(paper)
    assert report.score == 0 and report.sources[0].quotes


def test_a_translated_template_gives_no_evidence(on):
    on.add_source(ORIGINAL)
    paper = on.submit(within(GERMAN, BEES))
    assert on.report(paper).score > 40
    assignments.update_assignment(on.assignment, template_text=GERMAN)
    report = on.report(paper)
    assert not any(passage.by_meaning for each in report.sources for passage in each.passages)


def test_an_assignment_and_a_reviewer_can_leave_it_unscored(on):
    on.add_source(ORIGINAL)
    paper = on.submit(within(BEES, GERMAN))
    whole = on.report(paper)
    [passage] = scored(whole)
    paper.refresh_from_db()
    actions.exclude(Viewer(on.teacher), paper, start=passage.start, end=passage.pairs[0].end)
    report = on.report(paper)
    assert [p.excluded for p in report.sources[0].passages] == ["reviewer", None]
    assert scored(report)[0].pairs == passage.pairs[1:] and 0 < report.score < whole.score

    assignments.update_assignment(on.assignment, exclude_reworded=True)
    report = on.report(paper)
    assert [p.excluded for p in report.sources[0].passages] == ["reviewer", "meaning"]
    assert report.score == report.meaning_score == 0


@pytest.mark.parametrize("text", [REWORDED, GERMAN], ids=["reworded", "translated"])
def test_a_student_reads_nothing_of_a_classmates_sentences(on, text):
    assignments.update_assignment(on.assignment, student_view=StudentView.REPORT)
    student, classmate = on.student("Ana"), on.submit(within(BEES, ORIGINAL))
    paper = on.submit(within(CHESS, text), student)
    assert on.report(paper).meaning_score > 0
    side, evidence = (
        f"/submissions/{paper.id}/{p}" for p in (f"sources/{classmate.id}", "evidence")
    )
    for user, may_read in ((student, False), (on.teacher, True)):
        pages = [on.client(user).get(side), on.client(user).get(evidence)]
        for response in (*pages, on.api(user).get(f"/api/v1{side}")):
            assert response.status_code == 200
            assert ("every evening" in response.text) == may_read


def test_vectors_go_with_their_paper(on):
    first, second = on.submit(within(BEES, ORIGINAL)), on.submit(within(CHESS, GERMAN))
    assert on.report(second).score > 40
    removal.delete_submission(first)
    assert not on.report(second).sources
    for table in (Sentence, Embedding):
        assert set(table.objects.values_list("document", flat=True)) == {second.document_id}


def test_a_long_text_is_read_in_turns(on, monkeypatch):
    monkeypatch.setattr(vectors, "TURN", 3)
    source = on.add_source(within(CHESS, ORIGINAL))
    assert on.report(on.submit(within(BEES, GERMAN))).score > 40
    assert Sentence.objects.filter(document=source).count() == 9


def test_the_example_class_has_a_reworded_and_a_translated_essay(on):
    sample.load_once()
    on.settle()
    reports = {paper.author.key: on.report(paper) for paper in Submission.objects.all()}
    for author, kind in (("greta-lund", "reworded"), ("hugo-navarro", "translated")):
        assert reports[author].meaning_score > 35
        assert {passage.kind for passage in scored(reports[author])} == {kind}
    assert reports["amara-okafor"].score == reports["elif-demir"].score == 0
