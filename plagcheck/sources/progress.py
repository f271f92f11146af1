"""How far one paper's search has come. It is stored between runs, so nothing is asked twice."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from django.utils.translation import ngettext

from plagcheck.engine.queries.plan import Query
from plagcheck.sources.providers import Hit, Provider

NAMED_PAGES = 5


@dataclass(slots=True)
class Candidate:
    """A page that may be a source."""

    hit: Hit
    promise: float
    window: tuple[int, int] | None = None
    """The tokens of the query that named it."""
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

    def propose(self, candidate: Candidate) -> None:
        """Each page stands once, with the query for which it is the most promising."""
        known = next((c for c in self.candidates if c.hit.url == candidate.hit.url), None)
        if known is None:
            self.candidates.append(candidate)
        elif candidate.promise > known.promise:
            known.promise, known.window = candidate.promise, candidate.window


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

    def omit_queries(self, provider: Provider, count: int) -> None:
        message = ngettext(
            "%(provider)s gave no answer to %(count)d query.",
            "%(provider)s gave no answer to %(count)d queries.",
            count,
        )
        self.omissions.append(message % {"provider": provider.label, "count": count})

    def left_out(self) -> str:
        """For the teacher, once the search has ended."""
        if not (count := len(self.unread)):
            return " ".join(self.omissions)
        message = ngettext(
            "%(count)d page that may be a source could not be read.",
            "%(count)d pages that may be sources could not be read.",
            count,
        )
        named = [f"{url} ({why.rstrip('.')})" for url, why in self.unread.items()][:NAMED_PAGES]
        return " ".join([*self.omissions, message % {"count": count}, "; ".join(named)])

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
