"""The API, put together."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt

from plagcheck.api import description, errors
from plagcheck.api.auth import TokenAuth
from plagcheck.api.routes import (
    assignments,
    authors,
    boilerplate,
    classes,
    courses,
    downloads,
    feedback,
    groups,
    imports,
    library,
    links,
    members,
    notices,
    reports,
    reviews,
    submissions,
    tokens,
    webhooks,
)
from plagcheck.api.uploads import FormOrJson
from plagcheck.operations.refusals import Refused
from plagcheck.traffic import call_log
from plagcheck.traffic.callers import token_of

PROTOCOL = "rest"

api = description.Api(
    title="plagcheck",
    version="1",
    description=description.INTRODUCTION,
    urls_namespace="api",
    auth=TokenAuth(),
    parser=FormOrJson(),
    docs=description.Reference(),
)
errors.install(api)
api.add_decorator(call_log.logged(PROTOCOL), mode="view")
for routes in (
    courses,
    members,
    groups,
    authors,
    assignments,
    boilerplate,
    classes,
    submissions,
    reports,
    downloads,
    links,
    reviews,
    feedback,
    library,
    imports,
    notices,
    webhooks,
    tokens,
):
    api.add_router("", routes.router)


@csrf_exempt
@call_log.logged(PROTOCOL)
def unknown_route(request: HttpRequest, rest: str) -> HttpResponse:
    """A misspelt path is the commonest fault of a new integration, so the log shows it too."""
    token_of(request)
    message = "There is no such route. /api/v1/docs lists them; none ends in a slash."
    return api.on_exception(request, Refused(404, "not_found", message))
