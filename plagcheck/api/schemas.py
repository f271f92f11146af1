"""What the bodies of requests and answers are built from."""

from datetime import UTC, datetime
from typing import Annotated, Any

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field

_ONE_LINE = r"^[^\x00-\x1f]*$"

Name = Annotated[str, Field(min_length=1, max_length=200, pattern=_ONE_LINE)]
Label = Annotated[str, Field(max_length=255, pattern=_ONE_LINE)]
ExternalId = Annotated[Label, Field(description="Your own id for it.")]
# The limit also makes pydantic refuse lone surrogates, which Postgres cannot store.
Text = Annotated[
    str, Field(max_length=20_000_000), AfterValidator(lambda text: text.replace("\0", " "))
]
Id = Annotated[str, Field(json_schema_extra={"format": "uuid"})]
"""A string, so that what is no id at all gets the same 404 as an unknown one."""


def _in_range(moment: datetime) -> datetime:
    # Near the years 1 and 9999, a change of time zone overflows.
    if not 1900 <= moment.year < 3000:
        raise ValueError("the year must be from 1900 to 2999")
    return moment.astimezone(UTC)


Moment = Annotated[AwareDatetime, AfterValidator(_in_range)]
UNCHANGED: Any = None
"""The default of a field that a PATCH may leave out, but may not set to null."""


class In(BaseModel):
    """A misspelt setting is refused: ignored, it would leave the caller sure that it was set."""

    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class Out(BaseModel):
    """Not ninja's Schema, which wraps each object in Python and so slows a long report."""

    model_config = ConfigDict(
        from_attributes=True,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )
