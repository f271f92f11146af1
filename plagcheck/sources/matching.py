"""A paper as the search sees it: what may be asked about, and what a page shares with it."""

from collections.abc import Iterable
from functools import cached_property

from plagcheck.corpus.models import PUBLISHED
from plagcheck.corpus.profiles import profile
from plagcheck.courses.models import Submission
from plagcheck.engine.align import Profile, align
from plagcheck.engine.arrays import Mask
from plagcheck.engine.passages import Passage, Region
from plagcheck.engine.queries.addresses import cited_addresses
from plagcheck.engine.queries.privacy import PERSONAL_REASONS
from plagcheck.engine.queries.terms import Terms
from plagcheck.engine.text.tokens import tokenize
from plagcheck.meaning import web_pages
from plagcheck.reports.parts import parts_of

NEW_WORDS = 10  # fewer are not worth a query, and make a page no more than a mirror

Stretch = tuple[int, int]


class Matcher:
    def __init__(self, submission: Submission) -> None:
        self.submission = submission
        self.profile = profile(submission.document_id, submission.document.text)
        self.essay = self.profile.tokens
        self.parts = parts_of(submission, self.essay)

    @cached_property
    def terms(self) -> Terms:
        """What a classmate shares is still asked about: both may have it from the web."""
        published = self.submission.matches.filter(source__scope__in=PUBLISHED)
        aligned = published.values_list("aligned", flat=True)
        known = firm(Passage.from_json(fields) for passages in aligned for fields in passages)
        skipped = self.parts.excluded | self.inside(known)
        return Terms(self.essay, self.parts.regions, skipped, self._names())

    def cited(self) -> list[str]:
        """An address in the name block is the student's own."""
        text = self.essay.text
        personal = (r for r in self.parts.regions if r.reason in PERSONAL_REASONS)
        own = cited_addresses("\n".join(text[region.start : region.end] for region in personal))
        return [address for address in cited_addresses(text) if address not in own]

    def matched(self, text: str) -> list[Passage]:
        """What a page shares with the essay. Nothing, if that is only a reference or the like."""
        passages = align(self.profile, Profile(tokenize(text)), self.parts.apart)
        quoted = self.essay.inside(r for r in self.parts.regions if r.reason == "quotation")
        is_quoted = self.words(self.essay.inside(passages) & quoted) >= NEW_WORDS
        return passages if is_quoted or any(p.has_prose for p in passages) else []

    def adds(self, passages: Iterable[Passage], known: Mask) -> bool:
        return self.words(self.essay.inside(passages) & ~known) >= NEW_WORDS

    def reworded(self, text: str) -> list[Passage]:
        """What a page says in other words. This takes a hundred times as long as `matched`."""
        document_id, apart = self.submission.document_id, self.parts.apart
        return web_pages.reworded(document_id, self.essay, apart, tokenize(text))

    def inside(self, stretches: Iterable[Stretch]) -> Mask:
        return self.essay.inside(Region(start, end, "") for start, end in stretches)

    def words(self, tokens: Mask) -> float:
        return float(self.essay.sizes[tokens].sum())

    def _names(self) -> list[str]:
        author = self.submission.author
        accounts = author.users.values_list("name", "username")
        return [author.name, author.key, *(name for names in accounts for name in names)]


def firm(passages: Iterable[Passage]) -> list[Stretch]:
    """A faint match is shown, but the search for a better source goes on."""
    return [(p.start, p.end) for p in passages if p.excluded != "faint"]
