"""`{% notices_link user %}`: the masthead's link, with the number of unread notices."""

from typing import Any

from django import template

from plagcheck.accounts.models import User

register = template.Library()


@register.inclusion_tag("notices/link.html")
def notices_link(user: User) -> dict[str, Any]:
    return {"unread": user.notices.filter(read_at=None).count()}
