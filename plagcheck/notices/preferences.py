"""How each person wants to be told of each topic."""

from collections.abc import Mapping

from django.db import transaction

from plagcheck.accounts.models import User
from plagcheck.notices.models import Topic, Way


def of(user: User) -> dict[str, str]:
    chosen = dict(user.notice_preferences.values_list("topic", "way"))
    return {topic: chosen.get(topic, Way.MAIL.value) for topic in Topic.values}


@transaction.atomic
def choose(user: User, ways: Mapping[str, str]) -> None:
    for topic, way in ways.items():
        user.notice_preferences.update_or_create(topic=topic, defaults={"way": way})
