"""The requests that an LMS, and a browser inside it, make of us."""

import json
from datetime import timedelta
from urllib.parse import parse_qsl, quote, urlsplit

from django.test import Client
from django.utils import timezone
from selectolax.lexbor import LexborHTMLParser

from plagcheck.accounts import integrations, tokens
from plagcheck.jobs.models import Job
from plagcheck.jobs.runner import drain
from plagcheck.lms.models import Platform
from tests.support.receiver import deliver_now

MOODLE_SECRET = "0123456789abcdef0123456789abcdef01234567"


def later():
    """Skip one round of waiting: every job and delivery that is booked becomes due."""
    Job.objects.update(run_after=timezone.now() - timedelta(seconds=1))
    drain()
    deliver_now()


def fields(response):
    page = LexborHTMLParser(response.text)
    return {node.attributes["name"]: node.attributes.get("value") for node in page.css("input")}


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))


class Lms:
    """A simulated platform that is registered."""

    def __init__(self, platform):
        self.platform = platform
        platform.tool_keys = Client().get("/lti/jwks").json()
        self.registration = Platform.objects.create(
            name="Canvas",
            issuer=platform.issuer,
            client_id=platform.client_id,
            authorization_url=f"{platform.url}/authorize",
            token_url=f"{platform.url}/token",
            key_set_url=f"{platform.url}/jwks",
        )

    def begin(self, message, key=None):
        """A browser that has begun a login, and the form that the platform has it post."""
        browser = Client(enforce_csrf_checks=True)
        asked = query_of(browser.post("/lti/login", self.platform.login_query()).url)
        token = self.platform.sign({"nonce": asked["nonce"], **message}, key)
        return browser, {"id_token": token, "state": asked["state"]}

    def launch(self, message, key=None):
        browser, form = self.begin(message, key)
        return browser.post("/lti/launch", form)

    def open(self, user, role, *args, **claims):
        """The address to which a launch leads."""
        response = self.launch(self.platform.message(user, role, *args, **claims))
        assert response.status_code == 302, response.text
        return response.url

    def notify(self, *tokens):
        body = {"notices": [{"jwt": token} for token in tokens]}
        return Client(enforce_csrf_checks=True).post("/lti/notices", body, "application/json")

    def hand_in(self, student, content, **claims):
        """Through the Asset Processor. Returns the asset."""
        asset = content if isinstance(content, dict) else self.platform.asset(content)
        response = self.notify(self.platform.sign(self.platform.notice(student, asset, **claims)))
        assert response.status_code == 200, response.text
        return asset

    def report(self, asset):
        drain()
        return self.platform.reports[asset["asset_id"]]


class Moodle:
    """Sends what the plugin sends."""

    def __init__(self, account=None, **limits):
        self.account = account or integrations.create("Moodle")
        self.key = tokens.issue(self.account, **limits)
        headers = {"Authorization": f"Bearer {self.key}", "X-Turnitin-Integration-Name": "Moodle"}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def call(self, method, path, body=None):
        data = "" if body is None else json.dumps(body)
        return self.client.generic(method, f"/tca/api/v1/{path}", data, "application/json")

    def create(self, owner="ann", members=None, activity="7", course="2"):
        return self.call("POST", "submissions", new_submission(owner, members, activity, course))

    def put(self, id, content, name="essay.txt"):
        headers = {"Content-Disposition": f'inline; filename="{quote(name, safe=" ")}"'}
        path = f"/tca/api/v1/submissions/{id}/original"
        return self.client.put(path, content, "binary/octet-stream", headers=headers)

    def send(self, content, *args, name="essay.txt", **options):
        id = self.create(*args, **options).json()["id"]
        assert self.put(id, content, name).status_code == 202
        return id

    def request_report(self, id, index=True, quotes=True):
        body = {
            "generation_settings": {
                "search_repositories": ["SUBMITTED_WORK"],
                "auto_exclude_self_matching_scope": "GROUP_CONTEXT",
            },
            "view_settings": {"exclude_quotes": quotes, "exclude_bibliography": True},
            **({"indexing_settings": {"add_to_index": True}} if index else {}),
        }
        return self.call("PUT", f"submissions/{id}/similarity", body)

    def check(self, content, *args, index=True, **options):
        id = self.send(content, *args, **options)
        drain()
        assert self.request_report(id, index).status_code == 202
        drain()
        return id

    def score(self, id):
        drain()
        return self.call("GET", f"submissions/{id}/similarity").json()["overall_match_percentage"]

    def view(self, id, user, role="LEARNER", anonymous=False, save_changes=True, **permissions):
        body = {
            "viewer_permissions": permissions,
            "locale": "en",
            "viewer_user_id": user,
            "viewer_default_permission_set": role,
            "similarity": {"view_settings": {"save_changes": save_changes}},
            **({} if anonymous else {"given_name": "Ann", "family_name": "Pupil"}),
        }
        return self.call("POST", f"submissions/{id}/viewer-url", body)

    def listen(self, url, secret=MOODLE_SECRET):
        events = ["SUBMISSION_COMPLETE", "SIMILARITY_COMPLETE", "SIMILARITY_UPDATED"]
        body = {"url": url, "signing_secret": secret, "allow_insecure": True, "event_types": events}
        return self.call("POST", "webhooks", body)


def new_submission(owner="ann", members=None, activity="7", course="2"):
    def person(id):
        return {"id": id, "given_name": id.title(), "family_name": "Pupil", "email": f"{id}@x.test"}

    teacher = {"id": "tom", "given_name": "Tom", "family_name": "Tutor"}
    return {
        "owner": owner,
        "submitter": owner,
        "title": "essay.txt",
        "owner_default_permission_set": "LEARNER",
        "eula": {"accepted_timestamp": "1970-01-01T00:00:00Z", "language": "", "version": None},
        "metadata": {
            "group": {"id": activity, "name": "Essay", "type": "ASSIGNMENT"},
            "group_context": {"id": course, "name": "History", "owners": [teacher]},
            "owners": [person(id) for id in members or [owner]],
        },
    }
