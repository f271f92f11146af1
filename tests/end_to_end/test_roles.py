"""Each role's path through a real server, worker and browser, with axe-core on every page."""

import pytest
from playwright.sync_api import expect

from tests.support.installation import Installation
from tests.support.pages import PASSWORD, WIDE, assert_accessible, sign_in, watch
from tests.support.prose import prose
from tests.support.zips import moodle_export, zip_of

PATIENCE = 90_000


class Person:
    """Someone at a browser of their own, who goes by what the page says."""

    def __init__(self, browser):
        self.page = browser.new_context(viewport=WIDE).new_page()
        self.page.set_default_timeout(PATIENCE)
        self.faults = watch(self.page)

    def follow(self, link, audit=False):
        self.page.get_by_role("link", name=link).first.click()
        self._arrive(audit)

    def press(self, button, audit=False):
        self.page.get_by_role("button", name=button).first.click()
        self._arrive(audit)

    def _arrive(self, audit):
        self.page.wait_for_load_state()
        if audit:
            assert_accessible(self.page)

    def fill(self, label, text):
        self.page.get_by_label(label).first.fill(text)

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible(timeout=PATIENCE)

    def upload(self, name, data, button):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        self.page.locator("[name=files]").set_input_files(file)
        self.press(button)

    def register(self, link, name):
        self.page.goto(link)
        self.fill("Full name", name)
        self.fill("Username", name.split()[0].lower())
        for field in self.page.locator("[type=password]").all():
            field.fill(PASSWORD)
        self.press("Create account")
        return self

    def invite(self, whom):
        self.press(f"Make a link for {whom}")
        return self.page.get_by_label(f"Link for {whom}").last.input_value()

    def set_assignment(self, course):
        self.follow("Courses")
        self.follow("New course")
        self.fill("Course name", course)
        self.press("Create course")
        self.follow("New assignment")
        self.fill("Name", "Rivers")
        self.press("Create assignment")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("roles")) as installation:
        yield installation.serve("--demo")


@pytest.fixture(scope="module")
def head(site, browser):
    administrator = Person(browser).register(site.setup_link, "Ruth Head")
    yield administrator
    administrator.page.context.close()


@pytest.fixture
def newcomer(browser, head):
    people = []
    yield lambda: people.append(Person(browser)) or people[-1]
    for person in people:
        person.page.context.close()
    assert [fault for person in [head, *people] for fault in person.faults] == []


def test_a_teacher_gets_from_an_invitation_to_a_decided_class(site, head, newcomer):
    head.follow("People")
    teacher = newcomer().register(head.invite("a teacher"), "Tom Teacher")
    teacher.set_assignment("Geography")
    teacher.follow("Upload files or a zip", audit=True)
    essays = {f"Pupil {letter}": prose(letter, 90) for letter in "ABCD"}
    essays |= {"Ana Ruiz": prose("shared", 90), "Ben Li": f"{prose('shared', 90)} {prose(1, 90)}"}
    teacher.upload("class.zip", moodle_export(essays), "Upload and check")
    teacher.sees("2 of 6 to review")  # with no reload
    teacher.sees("100%")
    site.settle()
    teacher.follow("Inbox", audit=True)
    teacher.follow("Who shares with whom", audit=True)
    expect(teacher.page.locator(".sharing circle")).to_have_count(2)

    teacher.follow("Inbox")
    teacher.follow("Review, highest first")
    expect(teacher.page.get_by_role("heading", level=1)).to_have_text("Ana Ruiz")
    teacher.page.get_by_label("Needs discussion").check()
    teacher.fill("Note", "Ask both.")
    teacher.press("Save and next")
    expect(teacher.page.get_by_role("heading", level=1)).to_have_text("Ben Li", timeout=PATIENCE)

    teacher.follow("Rivers")
    teacher.follow("4 papers, 0% to 9%")
    teacher.page.get_by_label("Tick all").press("Space")
    teacher.press("Mark the ticked papers as cleared")
    teacher.sees("1 of 6 to review")
    teacher.follow("All 6")
    with teacher.page.expect_download() as download:
        teacher.follow("Export CSV")
    exported = download.value.path().read_text("utf-8")
    assert exported.count("cleared") == 4 and "discuss,Ask both.,Tom Teacher" in exported

    teacher.follow("Settings", audit=True)
    teacher.page.get_by_label("Blind marking").check()
    teacher.press("Save")
    teacher.sees("The settings were saved")
    assert "Ruiz" not in teacher.page.content()


def test_a_student_joins_hands_in_twice_and_checks_a_draft(head, newcomer):
    head.set_assignment("History")
    head.follow("Invite students")
    link = head.invite("students")
    assert_accessible(head.page)
    student = newcomer()
    student.page.goto(link)
    assert_accessible(student.page)
    student.register(link, "Sam Student").follow("Rivers")

    student.press("Hand in")
    student.sees("Choose a file")
    student.upload("short.txt", b"Too short.", "Hand in")
    student.sees("too short to check")
    student.upload("essay.txt", prose("sam").encode(), "Hand in")
    student.sees("version 2")
    student.sees("0%")
    assert_accessible(student.page)

    student.follow("Check a file")
    student.upload("draft.txt", prose("draft").encode(), "Check")
    student.sees("0 of 300 words")
    student.follow("Check a file", audit=True)
    student.follow("Delete draft.txt", audit=True)
    student.press("Delete")
    student.sees("The paper was deleted")
    student.follow("Sam Student", audit=True)


def test_an_administrator_runs_the_school_without_mail(site, head, newcomer):
    site.settle()
    head.follow("Courses", audit=True)
    head.sees("Waiting for a decision")
    head.follow("Review queue", audit=True)
    head.follow("Courses")
    head.press("Remove the example")
    head.sees("were removed")

    head.follow("Library")
    head.follow("Add sources")
    head.upload("shelf.zip", zip_of({"rivers.txt": prose("rivers")}), "Add to the library")
    expect(head.page.get_by_role("cell", name="300", exact=True)).to_be_visible(timeout=PATIENCE)
    assert_accessible(head.page)
    head.follow("rivers.txt", audit=True)

    head.follow("People")
    forgetful = newcomer().register(head.invite("a teacher"), "Fay Forgetful")
    forgetful.press("Sign out", audit=True)
    head.follow("People", audit=True)
    head.follow("Fay Forgetful", audit=True)
    head.press("Make a reset link")
    forgetful.page.goto(head.page.get_by_label("Reset link").input_value())
    for field in forgetful.page.locator("[type=password]").all():
        field.fill("nine quiet otters")
    forgetful.press("Save and sign in")
    forgetful.press("Sign out")
    sign_in(forgetful.page, site.url, "fay", "nine quiet otters")
    forgetful.sees("Start with a course")
