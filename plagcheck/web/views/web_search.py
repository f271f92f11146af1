"""Where an administrator agrees to each provider of the search of the web."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from plagcheck.courses.access import Viewer
from plagcheck.engine.queries.plan import MOST_WORDS
from plagcheck.pages.viewing import for_administrators
from plagcheck.sources import providers, queries, services
from plagcheck.sources.errors import FetchError
from plagcheck.sources.providers import Provider
from plagcheck.web.forms.sources import ServiceForm

_FIRST = ("wikipedia", "cited")  # each takes one click


@for_administrators
def overview(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    return _page(request)


@require_POST
@for_administrators
def change(request: HttpRequest, viewer: Viewer, name: str) -> HttpResponse:
    if (provider := providers.every().get(name)) is None:
        raise Http404
    action, label = request.POST.get("action"), {"provider": provider.label}
    if action == "off":
        services.turn_off(provider)
        messages.success(request, _("%(provider)s was turned off.") % label)
        return redirect("web-search")
    form = ServiceForm(provider, request.POST)
    if not form.is_valid():
        return _page(request, {name: form})
    form.save()
    if action == "on":
        services.turn_on(provider, viewer.user)
        messages.success(request, _("%(provider)s is on, for papers handed in from now.") % label)
    elif action == "test":
        _test(request, provider)
    else:
        messages.success(request, _("The settings of %(provider)s were saved.") % label)
    return redirect("web-search")


def _test(request: HttpRequest, provider: Provider) -> None:
    try:
        messages.success(request, f"{provider.label}: {services.test(provider)}")
    except FetchError as failure:
        messages.error(request, f"{provider.label}: {failure}")


def _page(request: HttpRequest, bound: dict[str, ServiceForm] | None = None) -> HttpResponse:
    every = providers.every()
    cards = [
        {
            "provider": provider,
            "form": (bound or {}).get(name) or ServiceForm(provider),
            "used": queries.cap(provider).used(name),
            "cap": queries.cap(provider).most,
        }
        for name, provider in ({name: every[name] for name in _FIRST} | every).items()
    ]
    context = {"cards": cards, "most_words": MOST_WORDS, "test_query": services.TEST_QUERY}
    return render(request, "library/web_search.html", context)
