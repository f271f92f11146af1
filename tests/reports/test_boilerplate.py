import pytest

from plagcheck.courses.access import Viewer
from plagcheck.reports import removal
from plagcheck.reports.models import Boilerplate
from plagcheck.reviews import actions
from tests.support.prose import prose

DECLARATION = prose("declaration", 75)


def hand_in(school, authors, shared=DECLARATION, assignment=None):
    papers = [
        school.submit(f"{shared}\n\n{prose(f'{assignment}{shared}{n}', 150)}", None, assignment)
        for n in range(authors)
    ]
    school.settle()
    return papers


def scores(school, papers):
    """To the nearest 5, since two answers may open with the same word."""
    return {5 * round(school.report(paper).score / 5) for paper in papers}


def test_a_declaration_stops_being_scored_when_the_eighth_author_has_it(school):
    papers = hand_in(school, 7)
    assert scores(school, papers) == {35}

    papers.append(school.submit(f"{DECLARATION}\n\n{prose('eighth', 150)}"))
    assert scores(school, papers) == {0}
    report = school.report(papers[0])
    assert {p.excluded for source in report.sources for p in source.passages} == {"boilerplate"}
    assert report.words == 150


def test_the_inbox_shows_it_once_and_one_click_scores_it(school):
    papers, client = hand_in(school, 8), school.client(school.teacher)
    inbox, common = f"/assignments/{school.assignment.id}", Boilerplate.objects.get()
    assert client.get(inbox).text.count(DECLARATION) == 1

    client.post(f"{inbox}/boilerplate", {"text": common.id, "score": ""})
    assert scores(school, papers) == {35}
    late = school.submit(f"{DECLARATION}\n\n{prose('late', 150)}")
    assert scores(school, [late]) == {35}

    api = school.api(school.teacher)
    api.patch(f"/api/v1{inbox}/boilerplate/{common.id}", {"scored": False}, "application/json")
    assert scores(school, papers) == {0}


def test_a_short_one_is_shown_and_can_be_scored_too(school):
    papers, common = hand_in(school, 8, prose("question", 30)), Boilerplate.objects.get()
    assert scores(school, papers) == {0}
    actions.score_boilerplate(Viewer(school.teacher), common, True)
    assert scores(school, papers) == {15}


def test_a_ring_of_six_is_scored_in_a_class_that_has_a_declaration(school):
    honest = hand_in(school, 4)
    ring = hand_in(school, 6, f"{DECLARATION}\n\n{prose('ring', 75)}")
    assert (scores(school, honest), scores(school, ring)) == ({0}, {35})


def test_what_a_whole_class_took_from_the_library_is_scored(school):
    school.add_source(f"{prose('book')} {DECLARATION}")
    report = school.report(hand_in(school, 8)[0])
    assert report.score == 33.3
    assert [source.kind for source in report.sources if source.score] == ["library"]


def test_it_is_not_scored_against_another_course_either(school):
    hand_in(school, 1, assignment=school.other_assignment())
    assert scores(school, hand_in(school, 8)) == {0}


def test_a_class_that_hands_in_one_essay_is_scored(school):
    assert scores(school, [school.submit(prose("essay")) for _ in range(8)]) == {100}


def test_its_text_goes_with_the_papers(school):
    for paper in hand_in(school, 8):
        removal.delete_submission(paper)
    school.settle()
    assert not Boilerplate.objects.exists()


@pytest.mark.parametrize("text", ["", "no id", "00000000-0000-0000-0000-000000000000"])
def test_a_choice_about_text_that_has_gone_changes_nothing(school, text):
    common = school.assignment.boilerplate.create(text=DECLARATION, authors=8)
    path = f"/assignments/{school.assignment.id}/boilerplate"
    assert school.client(school.teacher).post(path, {"text": text, "score": ""}).status_code == 302
    common.refresh_from_db()
    assert not common.scored
