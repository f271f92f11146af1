"""`{% school_sign_in next %}`: the way to the school's own sign-in, where there is one."""

from typing import Any

from django import template
from django.conf import settings

register = template.Library()


@register.inclusion_tag("accounts/school_button.html")
def school_sign_in(next: str) -> dict[str, Any]:
    return {
        "offered": bool(settings.OIDC_ISSUER),
        "only": settings.OIDC_ONLY,
        "name": settings.OIDC_NAME,
        "next": next,
    }
