"""Two integrations whose students hand in the same essay learn nothing of each other."""

import re
import uuid

import pytest

from plagcheck.accounts import integrations
from plagcheck.courses.models import Course
from tests.api.caller import Caller
from tests.support.prose import prose


class Side:
    """Every name that it gives holds its `word`."""

    def __init__(self, school, word, receiver):
        self.user = integrations.create(f"{word} LMS")
        self.api = api = Caller.of(self.user)
        hook = api("POST", "webhooks", {"url": f"{receiver.url}/{word}"})["id"]
        assignment = api.new_assignment(f"{word} course", name=f"{word} task", external_id=word)
        course = assignment["course"]
        self.student = school.student(f"{word} Pupil", Course.objects.get(id=course))
        names = {"author_name": word, "name": f"{word}.txt", "external_id": word}
        self.paper = api.submit(assignment["id"], prose(1), word, **names)["id"]
        self.ids = {
            "courses": course,
            "assignments": assignment["id"],
            "submissions": self.paper,
            "webhooks": hook,
            "deliveries": api("POST", f"webhooks/{hook}/ping")["id"],
            "tokens": api("GET", "me")["token"]["id"],
        }
        self.secrets = [word, word.lower(), str(self.user.id), *self.ids.values()]

    def fill(self, path):
        """None if the path starts with nothing of this side's."""
        kind = path.split("/")[3]
        if "{id}" in path and kind not in self.ids:
            return None
        path = path.removeprefix("/api/v1/").replace("{id}", self.ids.get(kind, ""))
        path = path.replace("{user}", str(self.student.id))
        return re.sub(r"{\w+}", str(uuid.uuid4()), path)


@pytest.fixture
def sides(school, receiver):
    made = Side(school, "Ourside", receiver), Side(school, "Theirside", receiver)
    school.settle()
    return made


def test_no_route_reaches_the_others_things(sides):
    ours, theirs = sides
    bodies = {
        "add_member": {"username": ours.student.username},
        "change_member": {"role": "teacher"},
        "decide": {"verdict": "cleared"},
        "create_group": {"name": "Pair"},
        "change_group": {"name": "Pair"},
        "reassign_submission": {"author": "someone"},
        "answer_same_author": {"other": ours.paper, "same": True},
        "create_comment": {"text": "Why?"},
        "answer_comment": {"text": "Because."},
        "change_boilerplate": {"scored": True},
    }
    tried = 0
    for path, operations in ours.api("GET", "openapi.json")["paths"].items():
        if "{id}" in path and (filled := theirs.fill(path)):
            for method, operation in operations.items():
                if "multipart/form-data" in str(operation.get("requestBody")):
                    ours.api.upload(filled, prose(2), status=404)
                else:
                    body = bodies.get(operation["operationId"], {})
                    ours.api(method.upper(), filled, body, 404)
                tried += 1
    assert tried >= 40
    ours.api("POST", "assignments", {"course": theirs.ids["courses"], "name": "In"}, 404)
    ours.api.submit(theirs.ids["assignments"], prose(2), status=404)
    mixed = {"name": "Pair", "members": [theirs.student.id]}
    ours.api("POST", f"courses/{ours.ids['courses']}/groups", mixed, 422)
    members = f"courses/{ours.ids['courses']}/members"
    for user in (theirs.student, theirs.user):
        ours.api("POST", members, {"username": user.username}, 404)


def test_nothing_that_one_reads_names_the_other(school, sides, receiver, client):
    ours, theirs = sides
    paper = f"submissions/{ours.paper}"
    (source,) = ours.api("GET", f"{paper}/report")["sources"]
    assert source["score"] == 100
    ours.api("POST", f"{paper}/exclusions", {"source": source["id"]})
    school.settle()
    assert ours.api("GET", paper)["score"] == 0

    paths = ours.api("GET", "openapi.json")["paths"]
    readable = filter(None, (ours.fill(path) for path in paths if "get" in paths[path]))
    link = ours.api("POST", f"{paper}/links", {"view": "reviewer"})["url"]
    answers = [ours.api.send("GET", path) for path in readable] + [client.get(link)]
    heard = [sent.body for sent in receiver.received if sent.path.endswith("Ourside")]
    assert len(heard) >= 3
    everything = b" ".join([*heard, *(answer.getvalue() for answer in answers)]).decode()
    assert [secret for secret in theirs.secrets if secret in everything] == []
    assert all(secret in everything for secret in ours.secrets)


def test_the_others_id_is_no_key_to_a_report(sides):
    ours, theirs = sides
    ours.api("POST", f"submissions/{ours.paper}/exclusions", {"source": theirs.paper}, 422)
    ours.api("GET", f"submissions/{ours.paper}/sources/{theirs.paper}", status=404)
