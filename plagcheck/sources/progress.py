"""How far one paper's search has come. It is stored between runs, so nothing is asked twice."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from plagcheck.engine.queries.plan import Query
from plagcheck.sources.providers import Hit


@dataclass(slots=True)
class Candidate:
    """A page that may be a source."""

    hit: Hit
    promise: float
    failures: int = 0


@dataclass(slots=True)
class Agenda:
    """What is left to do with one provider."""

    queries: list[Query]
    spare_queries: int
    spare_downloads: int
    """Only a download that matches nothing new counts."""
    candidates: list[Candidate] = field(default_factory=list)
    answered: int = 0
    rounds: int = 0
    """How often the queries without an answer have been tried."""


@dataclass(slots=True)
class Progress:
    agendas: dict[str, Agenda] = field(default_factory=dict)
    matched: list[tuple[int, int]] = field(default_factory=list)
    """Stretches of the essay, in code points."""
    tried: list[str] = field(default_factory=list)
    pages_read: int = 0
    reading_seconds: float = 0
    unread: dict[str, str] = field(default_factory=dict)
    """Why, by address."""
    omissions: list[str] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Progress":
        agendas = {name: _agenda(fields) for name, fields in stored.get("agendas", {}).items()}
        return replace(cls(**stored), agendas=agendas)


def _agenda(stored: dict[str, Any]) -> Agenda:
    queries = [Query(**query | {"words": tuple(query["words"])}) for query in stored["queries"]]
    candidates = [Candidate(**each | {"hit": Hit(**each["hit"])}) for each in stored["candidates"]]
    return replace(Agenda(**stored), queries=queries, candidates=candidates)
