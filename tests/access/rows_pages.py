from plagcheck.accounts import resets
from plagcheck.accounts.models import User
from plagcheck.courses import enrolment, invitations
from plagcheck.courses.models import Role
from tests.access.table import (
    ADMINISTRATOR,
    EVERYONE,
    MEMBERS,
    NOBODY,
    REVIEWERS,
    SIGNED_IN,
    STAFF,
    Row,
)
from tests.support.prose import prose

COURSE = "/courses/{course.id}"
ASSIGNMENT = "/assignments/{assignment.id}"
SOURCE = "/library/{source.public_id}"
PASTED = {"title": "Pasted", "text": prose("pasted", 40)}


def prepare(world):
    world.invitation = invitations.create(world.teacher, world.course, Role.STUDENT)
    world.staff_invitation = invitations.create(world.administrator, None, Role.TEACHER)
    world.join_path = invitations.path(world.invitation)
    world.group = enrolment.author_named(world.course, "group:1", "Herons", [world.author])
    world.forgetful = User.objects.create_user("forgetful")
    world.reset_path = resets.path(world.forgetful)
    checks = enrolment.quick_checks(world.author)
    world.quick_check = world.submit(prose("draft", 40), world.author, checks, "Aurelia.txt")
    world.settle()


def page_and_form(path, allowed, data=None):
    return [Row("GET", path, allowed), Row("POST", path, allowed, data)]


ROWS = [
    Row("GET", "/", SIGNED_IN),
    Row("POST", "/demo/remove", ADMINISTRATOR),
    *page_and_form("/upload", SIGNED_IN, PASTED),
    # Accounts
    Row("GET", "/sign-in", EVERYONE),
    Row("GET", "/admin/login/", EVERYONE),
    Row("POST", "/sign-out", EVERYONE),
    Row("GET", "/setup/guess", NOBODY),
    Row("GET", "/account", SIGNED_IN),
    Row("GET", "/password", EVERYONE),
    Row("GET", "{reset_path}", EVERYONE),
    Row("GET", "{join_path}", EVERYONE),
    Row("GET", "/join/{invitation.id.hex}.guess", NOBODY),
    Row("POST", "/invitations/{invitation.id}/withdraw", REVIEWERS),
    Row("POST", "/invitations/{staff_invitation.id}/withdraw", ADMINISTRATOR),
    Row("GET", "/people", ADMINISTRATOR),
    Row("POST", "/people/invite", ADMINISTRATOR),
    *page_and_form("/people/{author.id}", ADMINISTRATOR, {"standing": "administrator"}),
    Row("POST", "/people/{author.id}/reset", ADMINISTRATOR),
    *page_and_form("/people/{author.id}/delete", ADMINISTRATOR),
    # Courses
    *page_and_form("/courses/new", STAFF, {"name": "Art"}),
    Row("GET", COURSE, MEMBERS),
    *page_and_form(f"{COURSE}/settings", REVIEWERS, {"name": "Art"}),
    *page_and_form(f"{COURSE}/delete", REVIEWERS),
    Row("POST", f"{COURSE}/invite", REVIEWERS, {"role": "teacher"}),
    Row("GET", f"{COURSE}/people", REVIEWERS),
    *page_and_form(COURSE + "/people/{author.id}", REVIEWERS, {"role": "teacher"}),
    *page_and_form(f"{COURSE}/groups/new", REVIEWERS, {"name": "Otters"}),
    *page_and_form(COURSE + "/groups/{group.id}", REVIEWERS, {"name": "Otters"}),
    Row("POST", COURSE + "/groups/{group.id}/delete", REVIEWERS),
    *page_and_form(f"{COURSE}/assignments/new", REVIEWERS),
    # Assignments and their papers
    *page_and_form(ASSIGNMENT, MEMBERS, PASTED),
    *page_and_form(f"{ASSIGNMENT}/settings", REVIEWERS),
    *page_and_form(f"{ASSIGNMENT}/delete", REVIEWERS),
    *page_and_form(f"{ASSIGNMENT}/upload", REVIEWERS, PASTED),
    Row("POST", f"{ASSIGNMENT}/boilerplate", REVIEWERS),
    Row("GET", f"{ASSIGNMENT}/sharing", REVIEWERS),
    Row("POST", f"{ASSIGNMENT}/clear", REVIEWERS, lambda world: {"paper": world.submission.id}),
    Row("GET", f"{ASSIGNMENT}/inbox.csv", REVIEWERS),
    Row("GET", "/queue", STAFF),
    Row("GET", "/queue?course={course.id}", STAFF),
    Row("GET", "/queue.csv", STAFF),
    Row("GET", "/submissions/{submission.id}/next", REVIEWERS),
    *page_and_form("/submissions/{submission.id}/delete", REVIEWERS),
    # A quick check is closed to its owner's teachers, and nobody can be invited to see it.
    Row("GET", "/submissions/{quick_check.id}", ADMINISTRATOR | {"author"}),
    *page_and_form("/submissions/{quick_check.id}/delete", ADMINISTRATOR | {"author"}),
    Row("POST", "/courses/{quick_check.assignment.course_id}/invite", NOBODY),
    # The library
    Row("GET", "/library", STAFF),
    *page_and_form("/library/add", STAFF, PASTED),
    Row("GET", "/library/duplicates", STAFF),
    Row("GET", SOURCE, STAFF),
    Row("GET", f"{SOURCE}/original", STAFF),
    *page_and_form(f"{SOURCE}/delete", REVIEWERS),
    Row("GET", "/library/{submission.document.public_id}/original", NOBODY),
]
