"""No role gets through an LTI page by its session, and /tca shows an account only its own."""

from plagcheck.lms.models import Callback, Platform, Upload
from tests.access.table import ADMINISTRATOR, EVERYONE, NOBODY, SIGNED_IN, STAFF, Row
from tests.support.prose import prose

OWNER = frozenset({"teacher"})
PLATFORM = "/settings/lms/platforms/{platform.id}"
UPLOAD = "/tca/api/v1/submissions/{upload.id}"
WEBHOOK = {"url": "https://moodle.example/hook", "signing_secret": "abcd"}


def prepare(world):
    world.platform = Platform.objects.create(
        name="Canvas", issuer="i", client_id="c", enabled=False
    )
    paper = world.submission
    sent = {"account": world.teacher, "assignment": paper.assignment, "author": paper.author}
    world.upload = Upload.objects.create(**sent, submission=paper, requested_at=paper.created_at)
    world.empty_upload = Upload.objects.create(**sent)
    world.callback = Callback.objects.create(account=world.teacher, url=WEBHOOK["url"], events=[])


ROWS = [
    Row("GET", "/settings/lms", ADMINISTRATOR),
    Row("POST", "/settings/lms", ADMINISTRATOR, data={"protocol": "tca", "tca-name": "Moodle"}),
    Row("GET", "/settings/lms/platforms/new", ADMINISTRATOR),
    Row("GET", PLATFORM, ADMINISTRATOR),
    Row("POST", PLATFORM, ADMINISTRATOR),
    Row("POST", f"{PLATFORM}/remove", ADMINISTRATOR),
    Row("GET", "/lti/jwks", EVERYONE),
    Row("GET", "/lti/canvas.json", EVERYONE),
    Row("GET", "/lti/register/guess", NOBODY),
    Row("GET", "/lti/login?iss=i&client_id=c&login_hint=x", NOBODY),
    Row("POST", "/lti/launch", NOBODY),
    Row("POST", "/lti/attach", NOBODY),
    Row("POST", "/lti/notices", NOBODY, json={"notices": [{"jwt": "a.b.c"}]}),
    Row("GET", "/lti/visit/guess", NOBODY),
    Row("GET", "/lti/visit/guess/settings", NOBODY),
    Row("POST", "/lti/visit/guess/boilerplate", NOBODY),
    Row("GET", "/lti/visit/guess/reports/{submission.id}", NOBODY),
    Row("GET", "/tca/api/v1/features-enabled", NOBODY),
    Row("GET", "/tca/api/v1/features-enabled", SIGNED_IN, token=True),
    Row("POST", "/tca/api/v1/eula/v1beta/accept", SIGNED_IN, json={"user_id": 1}, token=True),
    Row("POST", "/tca/api/v1/submissions", STAFF, json={"owner": 1}, token=True),
    Row("GET", UPLOAD, OWNER, token=True),
    Row("PUT", "/tca/api/v1/submissions/{empty_upload.id}/original", OWNER, prose(1), token=True),
    Row("PUT", f"{UPLOAD}/similarity", OWNER, json={}, token=True),
    Row("GET", f"{UPLOAD}/similarity", OWNER, token=True),
    Row(
        "POST",
        f"{UPLOAD}/viewer-url",
        OWNER,
        json={"viewer_user_id": 1, "viewer_default_permission_set": "INSTRUCTOR"},
        token=True,
    ),
    Row("GET", "/tca/api/v1/webhooks", STAFF, token=True),
    Row("POST", "/tca/api/v1/webhooks", STAFF, json=WEBHOOK, token=True),
    Row("GET", "/tca/api/v1/webhooks/{callback.id}", OWNER, token=True),
    Row("DELETE", "/tca/api/v1/webhooks/{callback.id}", OWNER, token=True),
    Row("POST", "/tca/remote-logging/api/log", SIGNED_IN, token=True),
    Row("GET", "/tca/anything", NOBODY, token=True),
]
