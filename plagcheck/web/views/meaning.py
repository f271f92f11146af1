"""Turning the search by meaning on and off, and watching it get ready."""

from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from config.folder import given_model_dir
from plagcheck.courses.access import Viewer
from plagcheck.meaning import backlog, index, setup, tasks
from plagcheck.meaning.model import files
from plagcheck.pages.viewing import for_administrators

_ROUNDING_UP = timedelta(seconds=59)  # the page counts whole minutes


@for_administrators
def meaning(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    if request.method == "POST":
        tasks.choose(request.POST.get("turn") == "on")
        return redirect("meaning")
    state, is_on = setup.current(), setup.is_on()
    progress = backlog.progress(state)
    is_ready = state.version == files.VERSION and state.downloaded == files.SIZE
    context = {
        "is_on": is_on,
        "is_fixed": bool(settings.MEANING),
        "missing": index.missing_extension(),
        "state": state,
        "is_ready": is_ready and not index.lacking(),
        "downloads": not (given_model_dir() or is_ready),
        "megabytes": round(files.SIZE / 1e6),
        "megabytes_done": round(state.downloaded / 1e6),
        "progress": progress,
        "ends_at": progress and timezone.now() + progress.time_left + _ROUNDING_UP,
        "busy": is_on and (not is_ready or tasks.is_catching_up()),
    }
    return render(request, "meaning/settings.html", context)
