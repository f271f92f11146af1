"""Whether the search by meaning is on, and getting the model and the indexes ready for it."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from plagcheck.jobs.claims import claim_any
from plagcheck.meaning import index
from plagcheck.meaning.model import files
from plagcheck.meaning.model.process import Model
from plagcheck.meaning.models import Setup
from plagcheck.reports.searches import Postponed, SearchFailed

RETRY_AFTER = timedelta(minutes=15)  # a download that failed, unless an administrator asks sooner
PREPARATION = timedelta(seconds=5)  # how long a job waits while another gets things ready

_model = Model()


def current() -> Setup:
    return Setup.objects.first() or Setup()


def is_on() -> bool:
    """PLAGCHECK_MEANING wins over the administrator's page."""
    return settings.MEANING == "on" if settings.MEANING else current().chosen


def note(**fields: Any) -> None:
    if not Setup.objects.update(**fields):
        Setup.objects.update_or_create(id=Setup.ONLY, defaults=fields)


def ready_model() -> Model:
    """Raises Postponed while another process gets things ready, and SearchFailed if none can."""
    state = current()
    if (
        _model.is_running
        and state.version == files.VERSION
        and not (state.failure or index.lacking())
    ):
        return _model
    if state.failed_at and timezone.now() - state.failed_at < RETRY_AFTER:
        raise SearchFailed(state.failure)
    with claim_any(["prepare the search by meaning"]) as claimed:
        if not claimed:
            raise Postponed(PREPARATION, _("The sentence model is being prepared."))
        try:
            index.create()
            if not _model.is_running:
                _model.start(lambda done: note(downloaded=done))
        except (index.NoExtension, files.ModelError) as error:
            note(failure=str(error), failed_at=timezone.now())
            raise SearchFailed(str(error)) from error
    anew = {} if state.version == files.VERSION else {"asked_up_to": 0}
    note(downloaded=files.SIZE, failure="", failed_at=None, version=files.VERSION, **anew)
    return _model


def model_if_ready() -> Model | None:
    try:
        return ready_model() if is_on() else None
    except (Postponed, SearchFailed):
        return None
