from django.core.files.uploadedfile import SimpleUploadedFile

from plagcheck.accounts import tokens
from plagcheck.accounts.models import Token
from plagcheck.api import webhooks
from plagcheck.courses import enrolment, invitations
from plagcheck.courses.access import Viewer
from plagcheck.jobs.models import Job
from plagcheck.reviews import actions, feedback
from plagcheck.traffic.models import Delivery
from tests.access.table import (
    ADMINISTRATOR,
    EVERYONE,
    MEMBERS,
    NOBODY,
    READERS,
    REVIEWERS,
    SIGNED_IN,
    STAFF,
    Row,
)

OWNER = frozenset({"teacher"})


def prepare(world):
    teacher = Viewer(world.teacher)
    world.bearer = f"Bearer {tokens.issue(world.teacher, 'First')}"
    first = Token.objects.get(name="First")
    tokens.issue(world.teacher, "Second", parent=first)
    world.api_token = first.children.get()
    world.api_invitation = invitations.create(world.teacher, world.course, "teacher")
    world.api_group = enrolment.author_named(world.course, "group:api", "Rowers")
    world.api_exclusion = actions.exclude(teacher, world.submission, start=0, end=3)
    actions.decide(teacher, world.submission, "discuss")
    world.api_comment = feedback.comment(teacher, world.submission, "Why?", shared=True)
    world.api_notice = world.teacher.notices.create(topic="risen", submission=world.submission)
    world.boilerplate = world.assignment.boilerplate.create(text="This is my own work.", authors=8)
    # Stopped and with no job, so that nothing is ever sent.
    world.webhook = webhooks.create(world.teacher, "https://lms.example/hook")
    world.delivery = webhooks.ping(world.webhook)
    world.teacher.webhooks.update(enabled=False)
    Delivery.objects.filter(id=world.delivery.id).update(status="failed")
    Job.objects.filter(subject__contains=str(world.webhook.id)).delete()


def ids(world, path):
    """The world's value for each parameter that `path`, from the OpenAPI document, may have."""
    found = {
        "courses": world.course.id,
        "assignments": world.assignment.id,
        "submissions": world.submission.id,
        "sources": world.source.public_id,
        "webhooks": world.webhook.id,
        "deliveries": world.delivery.id,
        "authors": world.submission.author_id,
        "notices": world.api_notice.id,
        "tokens": world.api_token.id,
    }
    named = {
        "id": found.get(path.split("/")[3]),
        "course": world.course.id,
        "assignment": world.assignment.id,
        "source": world.source.public_id,
        "user": world.author.id,
        "invitation": world.api_invitation.id,
        "text": world.boilerplate.id,
        "group": world.api_group.id,
        "comment": world.api_comment.id,
        "exclusion": world.api_exclusion.id,
    }
    return {name: str(value) for name, value in named.items()}


def call(method, path, allowed, json=None, **options):
    return Row(method, f"/api/v1/{path}", allowed, json=json, token=True, **options)


def upload(world):
    file = SimpleUploadedFile("a.txt", b"Some words.")
    return {"file": file, "assignment": world.assignment.id, "author": "s1"}


COURSE = "courses/{course.id}"
ASSIGNMENT = "assignments/{assignment.id}"
PAPER = "submissions/{submission.id}"
HOOK = "webhooks/{webhook.id}"

ROWS = [
    Row("GET", "/api/v1/", NOBODY),
    call("GET", "courses/", NOBODY),
    Row("GET", "/api/v1/docs", EVERYONE),
    Row("GET", "/api/v1/openapi.json", EVERYONE),
    *(
        call("GET", path, SIGNED_IN)
        for path in (
            *("me", "status", "courses", "assignments", "submissions"),
            *("sources", "webhooks", "tokens"),
        )
    ),
    call("POST", "courses", STAFF, {"name": "Art"}),
    call("GET", COURSE, MEMBERS),
    call("PATCH", COURSE, REVIEWERS, {"name": "Art"}),
    call("DELETE", COURSE, REVIEWERS),
    call("GET", f"{COURSE}/members", REVIEWERS),
    call("POST", f"{COURSE}/members", REVIEWERS, {"username": "aurelia.author"}),
    call("POST", f"{COURSE}/members", ADMINISTRATOR, {"username": "odile.outsider"}),
    call("PATCH", COURSE + "/members/{classmate.id}", REVIEWERS, {"role": "teacher"}),
    call("DELETE", COURSE + "/members/{classmate.id}", REVIEWERS),
    call("GET", f"{COURSE}/groups", MEMBERS),
    call("POST", f"{COURSE}/groups", REVIEWERS, {"name": "Pair"}),
    call("PUT", COURSE + "/groups/{api_group.id}", REVIEWERS, {"name": "Pair"}),
    call("DELETE", COURSE + "/groups/{api_group.id}", REVIEWERS),
    call("GET", f"{COURSE}/invitations", REVIEWERS),
    call("POST", f"{COURSE}/invitations", REVIEWERS, {}),
    call("DELETE", COURSE + "/invitations/{api_invitation.id}", REVIEWERS),
    call("POST", "assignments", REVIEWERS, lambda w: {"course": str(w.course.id), "name": "New"}),
    call("GET", ASSIGNMENT, MEMBERS),
    call("PATCH", ASSIGNMENT, REVIEWERS, {"blind": True}),
    call("DELETE", ASSIGNMENT, REVIEWERS),
    *(
        call("GET", f"{ASSIGNMENT}/{part}", REVIEWERS)
        for part in ("summary", "boilerplate", "sharing", "history", "csv")
    ),
    call("PATCH", ASSIGNMENT + "/boilerplate/{boilerplate.id}", REVIEWERS, {"scored": True}),
    call("POST", f"{ASSIGNMENT}/imports", REVIEWERS, data=upload),
    call("POST", f"{ASSIGNMENT}/template", REVIEWERS, data=upload),
    call("POST", "submissions", MEMBERS, data=upload),
    call("POST", "checks", SIGNED_IN, data=upload),
    call("GET", PAPER, READERS),
    call("DELETE", PAPER, REVIEWERS),
    *(
        call("GET", f"{PAPER}/{part}", READERS)
        for part in ("report", "file", "evidence", "sources/{source.public_id}")
    ),
    call("GET", PAPER + "/sources/{outsider_submission.id}", READERS),
    *(
        call("GET", f"{PAPER}/{part}", REVIEWERS)
        for part in ("twins", "exclusions", "decision", "history")
    ),
    call("GET", PAPER + "/sources/{source.public_id}/measures", REVIEWERS),
    call("POST", f"{PAPER}/links", READERS, {}),
    call("POST", f"{PAPER}/links", REVIEWERS, {"view": "reviewer"}),
    call("POST", f"{PAPER}/exclusions", REVIEWERS, {"start": 0, "end": 9}),
    call("DELETE", PAPER + "/exclusions/{api_exclusion.id}", REVIEWERS),
    call("PUT", f"{PAPER}/decision", REVIEWERS, {"verdict": "cleared"}),
    call("DELETE", f"{PAPER}/decision", REVIEWERS),
    call("POST", "sources", STAFF, data=upload),
    call("POST", "library/imports", STAFF, data=upload),
    call("GET", "library/duplicates", STAFF),
    call("GET", "sources/{source.public_id}", STAFF),
    call("GET", "sources/{source.public_id}/file", STAFF),
    call("DELETE", "sources/{source.public_id}", REVIEWERS),
    call("POST", "webhooks", STAFF, {"url": "https://lms.example/"}),
    call("GET", HOOK, OWNER),
    call("PATCH", HOOK, OWNER, {"enabled": False}),
    call("DELETE", HOOK, OWNER),
    call("POST", f"{HOOK}/secret", OWNER),
    call("POST", f"{HOOK}/ping", OWNER),
    call("GET", f"{HOOK}/deliveries", OWNER),
    call("POST", "deliveries/{delivery.id}/replay", OWNER),
    call("POST", "tokens", SIGNED_IN, {"name": "Another"}),
    call("DELETE", "tokens/{api_token.id}", NOBODY),
    Row("GET", "/settings/api", ADMINISTRATOR),
    Row("POST", "/settings/api", ADMINISTRATOR, {"name": "An LMS"}),
    Row("GET", "/settings/api/accounts/{teacher.id}", ADMINISTRATOR),
    Row("POST", "/settings/api/tokens/{api_token.id}/revoke", ADMINISTRATOR),
    Row("POST", "/settings/api/webhooks/{webhook.id}", ADMINISTRATOR, {"action": "rotate"}),
    Row("POST", "/settings/api/deliveries/{delivery.id}/replay", ADMINISTRATOR),
]
