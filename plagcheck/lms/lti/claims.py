"""What LTI messages hold, as far as we read them."""

from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator

from plagcheck.corpus.originals import printable
from plagcheck.courses.models import Role
from plagcheck.lms.wire import Human, Id, Label, Shape, Url

_SPEC = "https://purl.imsglobal.org/spec"
CLAIM = f"{_SPEC}/lti/claim/"
DEEP_LINK_CLAIM = f"{_SPEC}/lti-dl/claim/"
_DEEP_LINKING = f"{DEEP_LINK_CLAIM}deep_linking_settings"
_MEMBERS = f"{_SPEC}/lti-nrps/claim/namesroleservice"

SUBSCRIBE_SCOPE = f"{_SPEC}/lti/scope/noticehandlers"
DOWNLOAD_SCOPE = f"{_SPEC}/lti/scope/asset.readonly"
REPORT_SCOPE = f"{_SPEC}/lti/scope/report"
MEMBERS_SCOPE = f"{_SPEC}/lti-nrps/scope/contextmembership.readonly"
SCOPES = [SUBSCRIBE_SCOPE, DOWNLOAD_SCOPE, REPORT_SCOPE, MEMBERS_SCOPE]

SUBMISSION_NOTICE = "LtiAssetProcessorSubmissionNotice"
# What no standard claim says. Canvas fills these in; other platforms send them back as they are.
CUSTOM_PARAMETERS = {
    "anonymous_grading": "$com.instructure.Assignment.anonymous_grading",
    "concluded_roles": "$Canvas.membership.concludedRoles",
    "group_id": "$com.instructure.Group.id",
    "group_name": "$com.instructure.Group.name",
}

# Whole URIs only: an instructor of the institution can be a student in this course.
_VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2"
_LEARNER = f"{_VOCABULARY}/membership#Learner"
_STAFF = {
    f"{_VOCABULARY}/membership#Instructor",
    f"{_VOCABULARY}/membership#Administrator",
    f"{_VOCABULARY}/membership/Instructor#TeachingAssistant",
}
# Canvas gives the roles of a concluded course in the words of LTI 1.1.
_CONCLUDED_STAFF, _CONCLUDED_LEARNER = {"Instructor", "TeachingAssistant"}, "Learner"
_BUILDERS = {
    f"{_VOCABULARY}/membership#ContentDeveloper",
    f"{_VOCABULARY}/institution/person#Administrator",
}


def _claim(name: str) -> Any:
    return Field(alias=CLAIM + name)


def _absent_if_unusable(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    """Platforms send empty shells such as {"id": null}. Whoever needs the claim complains."""
    try:
        return validate(value)
    except ValidationError:
        return None


_OPTIONAL = WrapValidator(_absent_if_unusable)


class Named(Shape):
    id: Id
    title: Label = ""
    label: Label = ""


class DeepLinking(Shape):
    deep_link_return_url: Url
    accept_types: list[str] = []
    data: Any = None


class NoticeService(Shape):
    platform_notification_service_url: Url


class MembersService(Shape):
    context_memberships_url: Url


class Presentation(Shape):
    locale: Label = ""


class Message(Shape):
    version: Annotated[Literal["1.3.0"], _claim("version")]
    deployment_id: Annotated[Id, _claim("deployment_id")]
    context: Annotated[Named | None, _OPTIONAL, _claim("context")] = None
    activity: Annotated[Named | None, _OPTIONAL, _claim("activity")] = None
    custom: Annotated[dict[str, Any], _claim("custom")] = {}

    def variable(self, name: str) -> str:
        """One of CUSTOM_PARAMETERS, or nothing if the platform has not filled it in."""
        value = self.custom.get(name)
        return "" if value in (None, CUSTOM_PARAMETERS[name]) else printable(str(value))


class Launch(Message, Human):
    type: Annotated[Label, _claim("message_type")]
    sub: Id
    nonce: Id
    roles: Annotated[list[str], _claim("roles")] = []
    resource_link: Annotated[Named | None, _OPTIONAL, _claim("resource_link")] = None
    asset: Annotated[Named | None, _OPTIONAL, _claim("asset")] = None
    notices: Annotated[NoticeService | None, _OPTIONAL, _claim("platformnotificationservice")] = (
        None
    )
    deep_linking: Annotated[DeepLinking | None, Field(alias=_DEEP_LINKING)] = None
    members: Annotated[MembersService | None, _OPTIONAL, Field(alias=_MEMBERS)] = None
    presentation: Annotated[Presentation | None, _OPTIONAL, _claim("launch_presentation")] = None
    own_locale: Annotated[Label | None, _OPTIONAL, Field(alias="locale")] = None

    @property
    def locale(self) -> str:
        """That of the page around the frame, or else the person's own."""
        return (self.presentation and self.presentation.locale) or self.own_locale or ""

    @property
    def role(self) -> Role | None:
        if _STAFF.intersection(self.roles):
            return Role.TEACHER
        if _LEARNER in self.roles:
            return Role.STUDENT
        concluded = self.variable("concluded_roles").split(",")
        held = {role.strip().removeprefix("urn:lti:role:ims/lis/") for role in concluded}
        if _CONCLUDED_STAFF & held:
            return Role.TEACHER
        return Role.STUDENT if _CONCLUDED_LEARNER in held else None

    @property
    def may_attach(self) -> bool:
        """Designers and administrators build courses, which gives them no sight of papers."""
        builds = self.role is None and bool(_BUILDERS.intersection(self.roles))
        return builds or self.role == Role.TEACHER


class NoticeHead(Shape):
    id: Id
    type: Label


class Notice(Message):
    head: Annotated[NoticeHead, _claim("notice")]


class ListedAsset(Shape):
    asset_id: Id
    url: Url
    sha256_checksum: Label = ""
    filename: Label = ""
    title: Label = ""


class AssetService(Shape):
    assets: list[ListedAsset] = []


class ReportService(Shape):
    report_url: Url


class Member(Human):
    user_id: Id


class SubmissionNotice(Notice):
    attempt: Annotated[Named | None, _OPTIONAL, _claim("submission")] = None
    student: Annotated[Member, _claim("for_user")]
    files: Annotated[AssetService, _claim("assetservice")]
    reports: Annotated[ReportService, _claim("assetreport")]
