import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pypdfium2
import pytest
from playwright.sync_api import expect

from plagcheck.courses.access import Sight
from plagcheck.courses.models import Assignment
from plagcheck.reviews import actions, links
from plagcheck.reviews.models import Decision, ReportLink
from tests.support.case import Case
from tests.support.pages import PHONE, assert_accessible, sign_in_as, watch
from tests.support.prose import excerpt, prose
from tests.support.school import School

expect.set_options(timeout=30_000)


@pytest.fixture
def case(live_server):
    return Case(School())


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_teacher_reviews_by_keyboard_and_moves_on(case, live_server, page):
    faults = watch(page)
    sign_in_as(page, live_server.url, case.school.teacher)
    page.goto(live_server.url + case.url)
    assert_accessible(page)
    expect(page.get_by_role("link", name="Skip (1 more)")).to_be_visible()
    for key in "nnn":
        page.keyboard.press(key)
    page.locator("body").dispatch_event("keydown", {"key": "ح", "code": "KeyP"})
    expect(page.locator("#position")).to_have_text("2 of 3")
    expect(page.locator("#beside h2")).to_have_text("Clement Peer")
    expect(page.locator("mark.current")).to_have_text([case.copied["peer"].strip(".")] * 2)

    page.get_by_label("Note").fill("Not yet saved")
    press(page, "Exclude this match")
    expect(page.locator("#score")).to_contain_text("33%")
    expect(page.get_by_role("button", name="Restore this match")).to_be_focused()
    page.get_by_text("How was this found?").click()
    expect(page.get_by_text("MinHash slots that agree")).to_be_visible()
    assert_accessible(page)
    page.keyboard.press("Escape")
    press(page, "Restore")
    expect(page.locator("#score")).to_contain_text("50%")

    page.keyboard.press("2")
    assert not Decision.objects.exists()
    page.keyboard.press("Enter")
    page.wait_for_url(f"**/submissions/{case.peer.id}")
    expect(page.get_by_text("Aurelia Author: Needs discussion")).to_be_attached()
    assert (case.essay.decision.verdict, case.essay.decision.note) == ("discuss", "Not yet saved")
    page.goto(f"{live_server.url}/assignments/{case.school.assignment.id}/history")
    expect(page.get_by_text("Decided: Needs discussion")).to_be_visible()
    assert_accessible(page)
    assert faults == []


def test_essay_and_source_scroll_together(live_server, page):
    school, book = School(), prose("book", 6000)
    school.add_source(book)
    school.settle()
    # Out of the source's order, so that scrolling both by the same amount would not do.
    copied = [excerpt(book, first, 60) for first in (4500, 900, 2700)]
    essay = school.submit("\n\n".join(f"{prose(n, 600)}\n\n{c}" for n, c in enumerate(copied)))
    school.settle()
    page.goto(live_server.url + links.issue(essay, Sight.REVIEW, by=school.teacher))
    page.locator("mark").first.click()
    expect(page.locator("#position")).to_have_text("1 of 3")
    for pane, words, position in (
        ("#essay", copied[1], "2 of 3"),
        ("#beside", copied[2], "3 of 3"),
    ):
        marks = page.locator("mark", has_text=words.strip("."))
        page.locator(pane).locator(marks).evaluate("m => m.scrollIntoView({block: 'center'})")
        expect(page.locator("#position")).to_have_text(position)
        left, right = (mark.bounding_box()["y"] for mark in marks.all())
        assert abs(left - right) < 40


def test_a_student_reads_the_report_on_a_phone(case, live_server, page):
    faults = watch(page)
    page.set_viewport_size(PHONE)
    sign_in_as(page, live_server.url, case.author)
    page.goto(live_server.url + case.url)
    page.locator("mark").nth(1).click()
    expect(page.locator("#beside h2")).to_have_text("Another student's paper")
    for mark in page.locator("mark.current").all():
        expect(mark).to_be_in_viewport()
    expect(page.get_by_role("button", name="Exclude")).to_have_count(0)
    press(page, "All sources")
    expect(page.locator("mark").nth(1)).to_be_in_viewport()
    Assignment.objects.update(student_view="score")
    page.reload()
    expect(page.locator("#progress")).to_contain_text("50% similarity")
    assert_accessible(page)
    assert faults == []


@pytest.fixture
def lms():
    """Another site, which frames the address that follows its "?"."""

    class Framing(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            address = self.path.partition("?")[2]
            self.wfile.write(f'<iframe width=1100 height=700 src="{address}"></iframe>'.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Framing) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_link_works_in_another_sites_frame_with_no_cookie(case, live_server, lms, page):
    options = {"by": case.school.teacher, "may_review": True, "frame_origin": lms}
    page.goto(f"{lms}/?{live_server.url}{links.issue(case.essay, Sight.REVIEW, **options)}")
    frame = page.frame_locator("iframe")
    frame.get_by_role("button", name="Atlas.txt").click()
    press(frame, "Exclude this source")
    expect(frame.locator("#score")).to_contain_text("33%")
    frame.get_by_label("Cleared").check()
    press(frame, "Save")
    expect(frame.locator("#standing")).to_contain_text("Cleared")
    assert page.context.cookies() == []

    ReportLink.objects.all().delete()
    frame.get_by_label("Note").fill("Written too late")
    press(frame, "Save")
    expect(frame.get_by_role("alert")).to_contain_text("did not go through")
    expect(frame.get_by_label("Note")).to_have_value("Written too late")


def test_the_evidence_prints_from_a_saved_file(case, page, tmp_path):
    actions.decide(case.reviewer, case.essay, "confirmed", "Talked on Monday.")
    saved = tmp_path / "evidence.html"
    saved.write_bytes(case.school.client(case.school.teacher).get(f"{case.url}/evidence").content)
    faults = watch(page)
    page.goto(saved.as_uri())
    assert faults == []
    assert_accessible(page)
    pages = [sheet.get_textpage().get_text_bounded() for sheet in pypdfium2.PdfDocument(page.pdf())]
    assert "Talked on Monday." in pages[0] and case.essay.document.sha256 in pages[0]
    assert "side by side" in pages[1] and "Ctrl+P" not in pages[0]
    assert f"{len(pages)} / {len(pages)}" in pages[-1]
