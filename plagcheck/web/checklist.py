"""What an administrator should set up, shown on their first screen until all of it is done."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from plagcheck.accounts import time_zones
from plagcheck.meaning import setup
from plagcheck.sources import providers

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True, slots=True)
class Step:
    label: "StrOrPromise"
    advice: "StrOrPromise"
    """What goes wrong while it is not done."""
    page: str
    """The name of the URL at which it is done."""
    is_done: Callable[[], bool]
    anchor: str = ""


STEPS = [
    Step(
        _("Search the web"),
        _("A paragraph from Wikipedia scores 0 until you do."),
        "web-search",
        lambda: any(provider.style for provider in providers.turned_on().values()),
    ),
    Step(
        _("Search by meaning"),
        _("Translated passages, and many reworded ones, are missed until you do."),
        "meaning",
        setup.is_on,
    ),
    Step(
        _("Choose the time zone"),
        _("Due dates are in UTC until you do."),
        "school",
        lambda: bool(time_zones.chosen_for_school()),
        "time-zone",
    ),
    Step(
        _("Set up mail"),
        _("Without it, no notice is mailed, and nobody can reset their own password."),
        "school",
        lambda: bool(settings.EMAIL_CONFIGURED),
        "mail",
    ),
]


def progress() -> list[tuple[Step, bool]]:
    """Empty once every step is done."""
    steps = [(step, step.is_done()) for step in STEPS]
    return [] if all(done for _step, done in steps) else steps
