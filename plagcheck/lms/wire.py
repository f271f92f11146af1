"""The kinds of value that an LMS sends, and the form in which it is told a score."""

import hashlib
import json
from typing import Annotated, Any, Self
from urllib.parse import urlsplit

import pydantic
from django.http import HttpRequest
from django.urls import reverse

from plagcheck.corpus.originals import printable
from plagcheck.lms.models import ID_LENGTH
from plagcheck.pages.addresses import absolute
from plagcheck.traffic.models import URL_LENGTH

NAME_LENGTH = 200  # of a person, a course or an assignment


def _web_address(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname or not url.isprintable():
        raise ValueError("must be an http or https address")
    return url


# An id is refused, never repaired: two people must not be repaired into one.
Id = Annotated[str, pydantic.Field(min_length=1, max_length=ID_LENGTH, pattern=r"^[^\x00]*$")]
Label = Annotated[str, pydantic.BeforeValidator(lambda value: printable(str(value or "")))]
Url = Annotated[str, pydantic.Field(max_length=URL_LENGTH), pydantic.AfterValidator(_web_address)]


class Malformed(Exception):
    """The message names the fields at fault, and repeats none of their values."""


class Shape(pydantic.BaseModel):
    """Unknown fields are ignored, ids may be numbers, and an empty field counts as absent."""

    model_config = pydantic.ConfigDict(coerce_numbers_to_str=True)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, fields: Any) -> Any:
        if not isinstance(fields, dict):
            return fields
        # PHP writes an empty object as [].
        return {name: value for name, value in fields.items() if value not in (None, "", [])}

    @classmethod
    def read(cls, data: Any) -> Self:
        """From JSON as bytes, or from what has been parsed already."""
        try:
            fields = json.loads(data or "{}") if isinstance(data, bytes) else data
            return cls.model_validate(fields or {})
        except pydantic.ValidationError as error:
            raise Malformed("; ".join(map(_fault, error.errors()))) from error
        except (ValueError, RecursionError) as error:
            raise Malformed("The body is not JSON.") from error


class Human(Shape):
    name: Label = ""
    given_name: Label = ""
    family_name: Label = ""

    @property
    def full_name(self) -> str:
        return self.name or f"{self.given_name} {self.family_name}".strip()


def _fault(fault: Any) -> str:
    place = ".".join(str(step).rpartition("/")[2] for step in fault["loc"])
    return f"{place or 'body'}: {fault['msg']}"


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, default=str).encode()).hexdigest()


def external_id(kind: str, lms_id: str) -> str:
    """An LMS's id, marked so that ids of two kinds cannot meet."""
    marked = f"{kind}:{lms_id}"
    return marked if len(marked) <= ID_LENGTH else f"{kind}#{fingerprint(lms_id)}"


def percent(score: float) -> int:
    """Rounded half up, as the pages do it."""
    return int(score + 0.5)


def url_of(request: HttpRequest, name: str, *args: object) -> str:
    return absolute(request, reverse(name, args=args))
