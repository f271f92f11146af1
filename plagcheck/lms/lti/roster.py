"""Students' names. A notice gives only an id, and a teacher must see who matches whom."""

import re
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from plagcheck.jobs.queue import Kind, Priority
from plagcheck.lms import people
from plagcheck.lms.lti import services
from plagcheck.lms.lti.claims import MEMBERS_SCOPE, Member
from plagcheck.lms.models import Context, Person
from plagcheck.lms.wire import Malformed, Shape
from plagcheck.traffic import outbound

MAX_PAGES = 200  # ends a list whose pages point at each other
PAGE_BYTES = 20 * 2**20  # some platforms send a whole course at once
REST = timedelta(minutes=10)  # between two fetches for a course; a new name can take this long
_ACCEPT = {"Accept": "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"}
_NEXT = re.compile(r'<([^>]+)>\s*;\s*rel="?next"?')


class _Page(Shape):
    members: list[Member] = []


def remember(context: Context, members_url: str) -> None:
    if members_url != context.members_url:
        context.members_url = members_url
        context.save(update_fields=["members_url"])
    ask(context)


def ask(context: Context) -> None:
    """Have the names fetched, if someone who has handed in work has none."""
    if context.members_url and _nameless(context).exists():
        now = timezone.now()
        # A time in the future means that a fetch is booked already.
        due = max(now, context.names_due_at + REST) if context.names_due_at else now
        unbooked = Context.objects.filter(pk=context.pk).exclude(names_due_at__gt=now)
        if unbooked.update(names_due_at=due):
            FETCH.enqueue([context.pk], delay=due - now)


def _nameless(context: Context) -> QuerySet[Person]:
    known = Person.objects.filter(realm=context.deployment.platform_id, user__name="")
    return known.filter(user__authorships__course=context.course_id).select_related("user")


def _fetch(course_id: str) -> None:
    context = Context.objects.filter(course__id=course_id).first()
    if context is None or not context.deployment.allowed:
        return
    wanted = {person.subject: person.user for person in _nameless(context)}
    url = context.members_url
    for _ in range(MAX_PAGES):
        if not (wanted and url):
            return
        try:
            reply = services.call(
                context.deployment, MEMBERS_SCOPE, "GET", url, headers=_ACCEPT, limit=PAGE_BYTES
            )
            page = _Page.read(reply.body)
        except (outbound.Failure, Malformed):
            return  # names are optional, and the next launch or notice asks again
        for member in page.members:
            if user := wanted.pop(member.user_id, None):
                people.rename(user, member.full_name)
        following = _NEXT.search(reply.headers.get("Link", ""))
        url = following[1] if following else ""


FETCH = Kind("lti-names", _fetch, Priority.NOTIFY)
