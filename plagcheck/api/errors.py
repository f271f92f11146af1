"""Every refusal in one shape: `{"error": {"code", "message"}}`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

from django.core import exceptions
from django.db import IntegrityError, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from pydantic import AfterValidator

from plagcheck.api.schemas import Out
from plagcheck.courses.members import MembershipError
from plagcheck.extract import ExtractError
from plagcheck.operations.failures import as_refusal
from plagcheck.operations.refusals import Refused, answer, not_found
from plagcheck.operations.stored_messages import translated
from plagcheck.reviews import actions
from plagcheck.traffic import call_log, outbound


class Problem(Out):
    code: str
    message: Annotated[str, AfterValidator(translated)]


class Refusal(Out):
    error: Problem


def invalid(message: str) -> Refused:
    return Refused(422, "invalid", message)


@contextmanager
def unique_external_id() -> Iterator[None]:
    try:
        with transaction.atomic():
            yield
    except IntegrityError as error:
        if "external_id" not in str(error):
            raise
        message = "This external_id is taken. List with ?external_id= to find what has it."
        raise Refused(409, "external_id_taken", message) from error


def install(api: NinjaAPI) -> None:
    for kind in (Exception, Http404, HttpError, ValidationError):
        api.add_exception_handler(kind, _handle)


def _handle(request: HttpRequest, error: Any) -> HttpResponse:
    refusal = _refusal(error)
    if refusal is None:
        raise error
    call_log.note(request, error=f"{refusal.code}: {refusal.message}")
    response = answer(request, refusal)
    if refusal.status == 401:
        response["WWW-Authenticate"] = "Bearer"
    return response


def _refusal(error: Exception) -> Refused | None:
    match error:
        case AuthenticationError():
            return Refused(401, "unauthorized", "Send a valid token: Authorization: Bearer TOKEN.")
        # Django raises its ValidationError for an id that is no UUID: as unknown as any other.
        case Http404() | exceptions.ValidationError() | exceptions.ObjectDoesNotExist():
            return not_found()
        case ValidationError():
            return invalid(
                "; ".join(f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors)
            )
        case outbound.Forbidden():
            return Refused(422, "forbidden_address", str(error))
        case actions.Invalid():
            return invalid(str(error))
        case MembershipError():
            return Refused(409, "conflict", str(error))
        case ExtractError():
            return Refused(
                413 if error.code == "too_large" else 422, error.code, translated(error.message)
            )
        case exceptions.RequestDataTooBig():
            return Refused(413, "too_large", "The body is too large. Send a long text as a file.")
        case HttpError() if isinstance(error.__cause__, exceptions.RequestDataTooBig):
            return _refusal(error.__cause__)
        case HttpError():
            return Refused(error.status_code, "bad_request", f"{error}. It must be JSON.")
        case MultiPartParserError() | exceptions.SuspiciousOperation() | exceptions.BadRequest():
            return Refused(400, "bad_request", "The body is no well-formed form.")
    return as_refusal(error)
