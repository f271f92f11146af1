"""The course, assignment and person that a message is about, made on first sight."""

from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from plagcheck.accounts import languages
from plagcheck.accounts.models import User
from plagcheck.courses import members
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Assignment, Course
from plagcheck.lms import people
from plagcheck.lms.lti import roster
from plagcheck.lms.lti.claims import Launch, Message, Named
from plagcheck.lms.lti.framing import forbidden
from plagcheck.lms.models import Context, Deployment
from plagcheck.lms.wire import NAME_LENGTH, Malformed, external_id
from plagcheck.pages.forms.assignments import AssignmentForm
from plagcheck.reports.assignments import update_assignment

ACTIVITY, LINK = "activity", "link"
STUDENT_VIEW_HELP = gettext_lazy("Students never see each other's names or texts.")


class FirstSettings(forms.ModelForm[Assignment]):
    """What a teacher chooses when attaching the tool.

    The LMS keeps these as custom parameters until the assignment is first used. So one that is
    never saved leaves nothing here, and one in a copied course starts with the same settings.
    """

    min_words = AssignmentForm.base_fields["min_words"]

    class Meta:
        model = Assignment
        fields = [
            "student_view",
            "min_words",
            "exclude_quotations",
            "exclude_bibliography",
            "store_papers",
            "search_web",
            "blind",
        ]
        help_texts = {**AssignmentForm.Meta.help_texts, "student_view": STUDENT_VIEW_HELP}

    def as_custom(self) -> dict[str, str]:
        return {name: str(value).lower() for name, value in self.cleaned_data.items()}

    @classmethod
    def from_custom(cls, custom: dict[str, Any]) -> dict[str, Any]:
        """A value that is missing or wrong leaves the default: a notice must not fail for it."""
        chosen = {}
        for name in custom.keys() & cls.base_fields.keys():
            with suppress(ValidationError):
                chosen[name] = cls.base_fields[name].clean(str(custom[name]))
        return chosen


def context_of(deployment: Deployment, message: Message) -> Context:
    if message.context is None:
        raise Malformed(_("It names no course."))
    name = (message.context.title or message.context.label)[:NAME_LENGTH]
    known = deployment.contexts.filter(lti_id=message.context.id).select_related("course")
    context = known.first()
    if context is None:
        with transaction.atomic():
            Deployment.objects.select_for_update(no_key=True).get(id=deployment.id)
            context = known.first() or deployment.contexts.create(
                lti_id=message.context.id,
                course=Course.objects.create(name=name or deployment.platform.name),
            )
    if name and name != context.course.name:
        context.course.name = name
        context.course.save(update_fields=["name"])
    return context


def enter(deployment: Deployment, launch: Launch) -> tuple[Viewer, Course]:
    """Gives the user the role that the LMS gives them now, in this one course."""
    context = context_of(deployment, launch)
    user = people.user_for(deployment.platform_id, launch.sub, launch.full_name)
    if launch.role is None:
        members.remove_member(context.course, user)
        raise forbidden(_("Only the teachers and students of this course can open this."))
    if not user.is_active:
        raise forbidden(_("Your account here has been closed. Ask the administrator."))
    members.set_role(context.course, user, launch.role)
    languages.choose(user, launch.locale)
    if launch.members:
        roster.remember(context, launch.members.context_memberships_url)
    return viewer_in(context.course, user), context.course


def viewer_in(course: Course, user: User) -> Viewer:
    return Viewer(user, only_courses=frozenset([course.id]))


def assignment_of(
    course: Course, kind: str, place: Named | None, message: Message, *, first_name: str = ""
) -> Assignment:
    if place is None:
        raise Malformed(_("It names no assignment."))
    name = place.title[:NAME_LENGTH]
    assignment, _created = course.assignments.get_or_create(
        external_id=external_id(kind, place.id),
        defaults={
            "name": name or first_name[:NAME_LENGTH] or _("Assignment"),
            **FirstSettings.from_custom(message.custom),
        },
    )
    if name and name != assignment.name:
        update_assignment(assignment, name=name)
    if message.variable("anonymous_grading").lower() == "true" and not assignment.blind:
        update_assignment(assignment, blind=True)
    return assignment
