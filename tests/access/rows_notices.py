from plagcheck.notices.models import Notice
from tests.access.table import ADMINISTRATOR, SIGNED_IN, Row

WAYS = dict.fromkeys(["failed", "feedback", "risen", "digest"], "off")


def prepare(world):
    world.notice = Notice.objects.create(
        user=world.author, topic="failed", submission=world.submission
    )


ROWS = [
    Row("GET", "/notices", SIGNED_IN),
    Row("GET", "/notices/settings", SIGNED_IN),
    Row("POST", "/notices/settings", SIGNED_IN, WAYS),
    Row("POST", "/school/mail", ADMINISTRATOR),
    Row("GET", "/api/v1/notices", SIGNED_IN, token=True),
    Row("POST", "/api/v1/notices/{notice.id}/read", frozenset({"author"}), token=True),
    Row("GET", "/api/v1/notice-settings", SIGNED_IN, token=True),
    Row("PATCH", "/api/v1/notice-settings", SIGNED_IN, json=WAYS, token=True),
]
