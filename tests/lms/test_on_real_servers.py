"""Both protocols on a running installation: gunicorn, the broker and a worker."""

import json
import re
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.lms.clients import new_submission
from tests.support.installation import Installation, wait_for
from tests.support.pages import PASSWORD
from tests.support.prose import prose

ESSAY = prose("essay", 300)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("site")) as running:
        running.env["PLAGCHECK_ALLOWED_PRIVATE_HOSTS"] = "127.0.0.1"
        yield running.serve()


def test_trap_2_a_doubled_content_type_passes_gunicorn_on_the_upload_route_only(site):
    key = site.run("token").stdout.strip()

    def call(method, path, body=b"", types=("application/json",)):
        link = HTTPConnection(urlsplit(site.url).netloc, timeout=60)
        link.putrequest(method, f"/tca/api/v1/{path}")
        link.putheader("Authorization", f"Bearer {key}")
        for kind in types:
            link.putheader("Content-Type", kind)
        link.putheader("Content-Length", len(body))
        link.endheaders(body)
        with link.getresponse() as response:
            return response.status, response.read()

    both, new = ("application/json", "binary/octet-stream"), json.dumps(new_submission()).encode()
    assert call("POST", "submissions", new, both)[0] == 400
    path = f"submissions/{json.loads(call('POST', 'submissions', new)[1])['id']}"
    assert call("PUT", f"{path}/original", ESSAY.encode(), both)[0] == 202
    assert call("PUT", f"{path}/similarity", b"{}")[0] == 202
    wait_for(lambda: json.loads(call("GET", f"{path}/similarity")[1])["status"] == "COMPLETE")
    assert json.loads(call("GET", path)[1])["word_count"] == 300


def test_from_registration_to_scores_that_follow_a_later_copy(site, platform):
    def post(url, **form):
        site.http.get(url)
        return site.http.post(url, form | {"csrfmiddlewaretoken": site.http.cookies["csrftoken"]})

    def result(asset):
        return platform.reports.get(asset["asset_id"], {}).get("result")

    post(site.setup_link, username="ada", name="Ada", password1=PASSWORD, password2=PASSWORD)
    page = post(f"{site.url}/settings/lms", protocol="lti", **{"lti-name": "Campus"})
    address = re.search(r'readonly dir="ltr" value="([^"]+)', page.text)[1]
    assert site.http.get(address, params=platform.registration_query()).ok
    platform.tool_keys = site.http.get(platform.registrations[0]["jwks_uri"]).json()

    def hand_in(student, text):
        asset = platform.asset(text)
        batch = {"notices": [{"jwt": platform.sign(platform.notice(student, asset))}]}
        assert site.http.post(f"{site.url}/lti/notices", json=batch).ok
        return asset

    first = hand_in("ann", prose("original"))
    wait_for(lambda: result(first) == "0%")
    second = hand_in("ben", prose("original"))
    wait_for(lambda: result(first) == result(second) == "100%")
