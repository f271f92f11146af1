"""Groups, concluded courses and copied deployments, as Canvas tells of them."""

import pytest
from django.test import Client

from plagcheck.courses.models import Submission
from plagcheck.jobs.runner import drain
from plagcheck.lms.lti.claims import CUSTOM_PARAMETERS, SUBMISSION_NOTICE
from plagcheck.reviews import inbox, links
from tests.lms.simulated_platform import ROLES, STUDENT, TEACHER
from tests.lms.test_asset_processor import ESSAY, review
from tests.support.prose import excerpt

ROWERS = {"group_id": 481, "group_name": "Rowers"}
NO_COURSE_ROLE = f"{ROLES}institution/person#Instructor"


def test_a_teammates_second_version_is_the_groups_own(lms):
    lms.hand_in("ann", ESSAY, custom=ROWERS)
    second = lms.hand_in("ben", f"{ESSAY} One more sentence.", custom=ROWERS)
    assert lms.report(second)["result"] == "0%"
    listed = inbox.latest(Submission.objects.all()).get()
    assert (str(listed.author), listed.version) == ("Rowers", 2)
    assert lms.report(lms.hand_in("cat", ESSAY, custom={"group_id": 482}))["result"] == "100%"


@pytest.mark.parametrize("unfilled", [CUSTOM_PARAMETERS["group_id"], None, ""])
def test_students_in_no_group_are_not_one_group(lms, unfilled):
    _, second = (lms.hand_in(name, ESSAY, custom={"group_id": unfilled}) for name in "ab")
    assert lms.report(second)["result"] == "100%"


def test_groupmates_open_the_report_for_as_long_as_they_are_in_the_group(lms):
    asset = lms.hand_in("ann", ESSAY, custom=ROWERS)
    drain()
    page = Client().get(review(lms, "ben", STUDENT, asset, custom=ROWERS).url)
    assert excerpt(ESSAY, 1, 4) in page.text
    for name, custom in (("eve", {}), ("eve", {"group_id": 482}), ("ben", {"group_id": None})):
        assert review(lms, name, STUDENT, asset, custom=custom).status_code == 404


def test_a_concluded_course_keeps_the_roles_that_canvas_remembers(lms):
    asset = lms.hand_in("ann", ESSAY)
    drain()

    def launch(user, roles, role=NO_COURSE_ROLE):
        return review(lms, user, role, asset, custom={"concluded_roles": roles})

    for user, roles, reviews in (
        ("tom", "Instructor", True),
        ("tia", "Learner,urn:lti:role:ims/lis/TeachingAssistant", True),
        ("ann", "Learner", False),
    ):
        holder = links.holder(launch(user, roles).url.rpartition("/")[2])
        assert holder.reviewable_submissions().exists() == reviews
    assert launch("ben", "Learner").status_code == 404
    assert launch("tia", "Instructor", STUDENT).status_code == 404
    for roles in ("urn:lti:sysrole:ims/lis/None", "urn:lti:instrole:ims/lis/Instructor"):
        assert launch("tom", roles).status_code == 403


def test_a_deployment_first_seen_in_a_settings_launch_is_subscribed_once(lms, platform):
    message = platform.message(
        "tom", TEACHER, "LtiAssetProcessorSettingsRequest", activity={"id": "copied"}
    )
    platform.broken["pns"] = 403
    assert "none will be checked" in lms.launch(message).text
    platform.broken.clear()
    assert lms.launch(message).status_code == 302
    assert platform.handlers.pop(SUBMISSION_NOTICE).endswith("/lti/notices")
    assert lms.launch(message).status_code == 302 and not platform.handlers


def test_a_key_made_by_hand_asks_for_groups_and_concluded_roles(db):
    assert Client().get("/lti/canvas.json").json()["custom_fields"] == CUSTOM_PARAMETERS


def test_canvas_is_told_when_a_score_alone_would_mislead(lms):
    original = lms.hand_in("ann", ESSAY)
    quoted = lms.report(lms.hand_in("ben", f"“{ESSAY}”"))
    assert (quoted["result"], quoted["priority"]) == ("0%", 1)
    assert "100% comes from papers handed in later" in lms.report(original)["comment"]
