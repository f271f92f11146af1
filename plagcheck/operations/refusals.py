"""Turning a request down for a reason of the installation's, in the form its caller reads."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _


class Refused(Exception):
    """Nothing was stored. `message` is a sentence for the person who asked."""

    def __init__(self, status: int, code: str, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.status, self.code, self.message = status, code, message
        self.retry_after = retry_after

    @property
    def headers(self) -> dict[str, str]:
        return {"Retry-After": str(self.retry_after)} if self.retry_after else {}


def is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith(("/api/", "/tca/"))


def answer(request: HttpRequest, refusal: Refused) -> HttpResponse:
    if is_api(request):
        body: dict[str, object] = {"error": {"code": refusal.code, "message": refusal.message}}
        if request.path_info.startswith("/tca/"):  # the shape that Moodle's plugin reads
            body = {"status": refusal.status, "message": refusal.message[:255]}
        return JsonResponse(body, status=refusal.status, headers=refusal.headers)
    # Without the request, whose user would be looked up in a database that may be down.
    page = render_to_string("operations/refusal.html", {"refusal": refusal})
    return HttpResponse(page, status=refusal.status, headers=refusal.headers)


def not_found() -> Refused:
    return Refused(404, "not_found", _("There is no such thing, or it is not yours to see."))
