"""`{% past_decisions user person %}`: a card for a person's page."""

from typing import Any

from django import template

from plagcheck.accounts.models import User
from plagcheck.courses.access import Viewer
from plagcheck.courses.models import Author
from plagcheck.pages import listing
from plagcheck.reviews.past_decisions import decided

register = template.Library()


@register.inclusion_tag("parts/past_decisions.html")
def past_decisions(reader: User, person: User | Author) -> dict[str, Any]:
    viewer = Viewer(reader)
    return {"rows": listing.rows(viewer, listing.newest_first(decided(viewer, person)))}
