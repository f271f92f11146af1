import hashlib

import lxml.html
import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from plagcheck.courses.models import Author
from plagcheck.reports.tasks import REFRESH
from plagcheck.reviews import actions
from plagcheck.reviews.models import Decision
from tests.support.prose import excerpt, prose


@pytest.fixture
def teacher(school):
    return school.client(school.teacher)


def page_of(client, url):
    return lxml.html.fromstring(client.get(url).text)


def texts(element, path):
    return [" ".join(found.text_content().split()) for found in element.xpath(path)]


def listed(client, url):
    """The sources' titles, each with those that are folded under it."""
    rows = page_of(client, url).xpath("//ol[@class='sources']/li")
    return [texts(row, ".//*[@class='name']") for row in rows]


def test_near_duplicates_fold_and_numbers_hold_still_through_an_exclusion(case, school, teacher):
    school.add_source(case.texts["book"] + " Reprinted.", "Atlas 2.txt")
    school.submit(f"{prose('x', 60)} {case.copied['book']}", "Reader")
    school.settle()
    REFRESH.enqueue([case.id])
    school.settle()
    before = listed(teacher, case.url)
    assert before == [
        ["Atlas.txt", "Atlas 2.txt"],
        ["Clement Peer"],
        ["A paper from another course"],
        ["Reader"],
    ]
    teacher.post(f"{case.url}/exclude", {"sources": f"{case.book.public_id} {case.peer.id}"})
    assert case.score == 33.3
    assert listed(teacher, case.url) == before


def test_matches_are_grouped_and_excluded_ones_say_why(school, teacher):
    book = prose("book", 900)
    a, b, c, d = (excerpt(book, first, 45) for first in (0, 210, 420, 630))
    school.add_source(book)
    school.settle()
    uses = [a, f"{b} (Hale, 2021).", f"“{c}”", f"“{d}” (Hale, 2021)."]
    essay = school.submit(
        "\n\n".join(f"{prose(n, 120)} {use} {prose(-n - 1, 60)}" for n, use in enumerate(uses))
    )
    school.settle()
    page = page_of(teacher, f"/submissions/{essay.id}")
    stops = page.xpath("//mark[@data-stop]")
    assert [(mark.get("data-group"), mark.get("data-reason")) for mark in stops] == [
        ("bare", None),
        ("cited", None),
        ("quoted", "Quotation"),
        ("credited", "Quotation"),
    ]
    assert texts(page, "//*[@data-filter]/b") == ["1"] * 4
    assert len(page.xpath("//*[@id='strip']/rect")) == 4


def test_flags_are_shown_in_place(school, teacher):
    essay = school.submit(f"{prose(1, 60)} {prose(2, 60).replace('a', 'а')}")
    school.settle()
    page = page_of(teacher, f"/submissions/{essay.id}")
    flagged = texts(page, "//*[@id='essay']//*[@data-flag='lookalike_characters']")
    assert flagged and all("а" in words for words in flagged)
    assert "Look-alike letters" in texts(page, "//*[@id='overview']")[0]


def test_queries_do_not_grow_with_sources_or_history(case, school, teacher):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            teacher.get(case.url)
            teacher.get(f"/assignments/{school.assignment.id}/history")
        return len(captured)

    actions.exclude(case.reviewer, case.essay, source=case.peer.id)
    few = queries()
    papers = [school.submit(f"{prose(n, 60)} {prose(f'own{n}')}") for n in range(3)]
    school.settle()
    REFRESH.enqueue([case.id])
    school.settle()
    for paper in papers:
        actions.exclude(case.reviewer, case.essay, source=paper.id)
    assert queries() == few


def test_markup_in_essays_names_and_notes_stays_text(school, teacher):
    markup = '"><img src=x></textarea></template></style>'
    text = f"{prose(1, 45)} {markup} {prose(2, 45)}"
    source = school.add_source(text, markup)
    school.settle()
    essay = school.submit(text, markup, filename=markup)
    school.settle()
    url = f"/submissions/{essay.id}"
    teacher.post(f"{url}/decide", {"verdict": "cleared", "note": markup})
    teacher.post(f"{url}/exclude", {"sources": source.public_id})
    history = f"/assignments/{school.assignment.id}/history"
    for path in (url, f"{url}/evidence", f"{url}/sources/{source.public_id}", history):
        html = teacher.get(path).text
        assert "&lt;img src=x&gt;" in html and "<img src=x" not in html


def test_forms_work_without_a_script_and_refuse_bad_input_whole(case, teacher):
    place = "{start}-{end}".format(**case.place("book"))
    assert teacher.post(f"{case.url}/exclude", {"passage": place}).url == case.url
    for path, data in (
        ("exclude", {"passage": "9-"}),
        ("exclude", {"passage": f"0-{10**30}"}),
        ("exclude", {"sources": f"{case.peer.id} nonsense"}),
        ("restore", {}),
        ("decide", {"note": "No verdict"}),
    ):
        assert teacher.post(f"{case.url}/{path}", data).status_code == 400
    assert case.score == 33.3
    assert teacher.get(f"{case.url}/decide").status_code == 405

    forged = Client(enforce_csrf_checks=True)
    forged.cookies = teacher.cookies
    assert forged.post(f"{case.url}/decide", {"verdict": "cleared"}).status_code == 403
    assert not Decision.objects.exists()


def test_versions_are_linked_and_a_changed_score_is_pointed_out(case, school, teacher):
    actions.decide(case.reviewer, case.essay, "cleared")
    actions.exclude(case.reviewer, case.essay, source=case.peer.id)
    second = school.submit(prose("second"), case.author)
    page = " ".join(teacher.get(case.url).text.split())
    [link] = lxml.html.fromstring(page).xpath("//a[normalize-space() = 'Open version 2']")
    assert link.get("href") == f"/submissions/{second.id}"
    assert "was 50.0% when the decision was made, and is now 33.3%" in page


def test_the_evidence_holds_the_case_and_needs_nothing_else(case, school, teacher):
    Author.objects.filter(id=case.essay.author_id).update(name="Aurelia/Zoë")
    actions.exclude(case.reviewer, case.essay, source=case.book.public_id)
    actions.decide(case.reviewer, case.essay, "confirmed", "Talked on Monday.")
    response = teacher.get(f"{case.url}/evidence?download")
    assert response["Content-Disposition"].startswith("attachment")
    page = lxml.html.fromstring(response.text)
    assert page.xpath("//script | //link | //*[@src or @href]") == []
    assert "url(" not in response.text
    words = page.body.text_content()
    for fact in (
        hashlib.sha256(case.text.encode()).hexdigest(),
        f"{case.essay.created_at:%H:%M:%S} UTC",
        "Talked on Monday.",
        "Excluded the source “Atlas.txt”",
        "Smallest match",
    ):
        assert fact in words
    both = [copied.strip(".") for copied in case.copied.values() for _ in range(2)]
    assert sorted(texts(page, "//table[@class='pairs']//tr[@class='reading']/td")) == sorted(both)
    assert case.essay.events.filter(action="exported").count() == 1
