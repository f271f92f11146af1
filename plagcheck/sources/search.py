"""One paper's search of the web: ask, judge the snippets, read the best pages, keep what matches.

A run works for a few seconds and stores its progress, so that other jobs get their turn, and one
provider's failure holds up no other.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import timedelta
from urllib.parse import unquote

from django.utils.translation import gettext as _

from plagcheck.corpus.models import WEB, Document
from plagcheck.engine.passages import Passage
from plagcheck.engine.queries import plan, snippets
from plagcheck.engine.queries.addresses import DOI_RESOLVER
from plagcheck.engine.queries.plan import Query
from plagcheck.operations.refusals import Refused
from plagcheck.reports import searches
from plagcheck.reports.models import Search
from plagcheck.sources import client, providers, queries, storing
from plagcheck.sources.downloads import Page
from plagcheck.sources.errors import Busy, FetchError, Unanswered, Unavailable, Unreadable
from plagcheck.sources.matching import NEW_WORDS, Matcher, firm
from plagcheck.sources.progress import Agenda, Candidate, Progress
from plagcheck.sources.providers import Cited, Hit, Provider

NAME = "web"
RUN_SECONDS = 15  # longer ends a search sooner, and keeps refreshes and webhooks waiting

# A page with this `snippets.promise` is read at once, which may spare further queries. One with
# the least is read at the end, the best first. Lower finds looser copies, for more downloads.
SURE_PROMISE = 14.0
LEAST_PROMISE = 4.0
FIRST_HIT_PROMISE = 2.0  # the engine has seen the whole page
DOWNLOADS_PER_1000_WORDS = 7  # that match nothing new, for each provider
FEWEST_DOWNLOADS, MOST_DOWNLOADS = 2, 60
MOST_CITED = 40
MOST_READING_SECONDS = 1800  # for one paper, which may cite forty scanned books

# A page that is down is given up, and named as unread, after this many tries: more while no page
# at all could be read, since the fault is then likely to be ours.
PAGE_TRIES, PAGE_TRIES_IN_OUTAGE = 3, 7
LONGEST_PAGE_WAIT = timedelta(hours=1)
QUERY_ROUNDS = 5  # for queries that get no answer while others do
SHORT_WAIT = timedelta(minutes=1)


class _OutOfTime(Exception):
    pass


def run(search: Search) -> None:
    work = _Search(search)
    try:
        failures = work.go_on()
    except _OutOfTime:
        raise searches.Postponed(timedelta()) from None
    finally:
        search.progress = work.progress.as_json()
        search.providers = list(work.progress.agendas)
    reasons = " ".join(f"{provider.label}: {failure}" for provider, failure in failures)
    waits = [failure.delay for _provider, failure in failures if isinstance(failure, Busy)]
    if waits and (len(waits) == len(failures) or min(waits) < SHORT_WAIT):
        raise searches.Postponed(min(waits), reasons)
    if failures:
        raise searches.SearchFailed(reasons)
    search.reason = work.progress.left_out()


class _Search:
    def __init__(self, search: Search) -> None:
        self.paper = Matcher(search.submission)
        self.progress = Progress.from_json(search.progress)
        self.providers = providers.turned_on()
        self.deadline: float | None = None
        self.put_off: dict[str, FetchError] = {}
        """Pages that this run could not read, by address."""

    def go_on(self) -> list[tuple[Provider, FetchError]]:
        failures = []
        if not (self.progress.agendas or self.progress.omissions):
            # Those that are on now, and no later one: the student was told of these.
            self.progress.agendas = {name: self._agenda(p) for name, p in self.providers.items()}
        for name, provider in providers.every().items():
            if (agenda := self.progress.agendas.get(name)) is None:
                continue
            if name not in self.providers:
                message = _("%(provider)s was turned off during the search.")
                self.progress.omissions.append(message % {"provider": provider.label})
                del self.progress.agendas[name]
                continue
            try:
                self._work_through(provider, agenda)
            except FetchError as failure:
                failures.append((provider, failure))
        return failures

    def _agenda(self, provider: Provider) -> Agenda:
        if provider.style is None:
            cited = [url for url in self.paper.cited() if client.resolved("", url)]
            if len(cited) > MOST_CITED:
                message = _("Only the first %(read)d of %(cited)d cited addresses were read.")
                self.progress.omissions.append(message % {"read": MOST_CITED, "cited": len(cited)})
            pages = [Candidate(Hit(url), SURE_PROMISE) for url in cited[:MOST_CITED]]
            return Agenda([], 0, 0, pages)
        terms = self.paper.terms
        spare = int(self.paper.words(terms.searched) * DOWNLOADS_PER_1000_WORDS / 1000)
        spare = min(max(spare, FEWEST_DOWNLOADS), MOST_DOWNLOADS)
        return Agenda(plan.plan(terms, provider.style), plan.budget(terms), spare)

    def _work_through(self, provider: Provider, agenda: Agenda) -> None:
        self._read_sure(provider, agenda)
        self._ask_all(provider, agenda)
        self._read_rest(provider, agenda)
        waiting = [self.put_off[c.hit.url] for c in agenda.candidates if c.hit.url in self.put_off]
        if waiting:
            raise next((failure for failure in waiting if isinstance(failure, Busy)), waiting[0])

    def _ask_all(self, provider: Provider, agenda: Agenda) -> None:
        unanswered = None
        for query in list(agenda.queries):
            is_due = query in agenda.queries and agenda.spare_queries
            if is_due and not self._is_matched(query.first, query.last):
                try:
                    self._ask(provider, agenda, query)
                except Unanswered as failure:
                    agenda.queries.remove(query)
                    agenda.queries.append(query)
                    if unanswered and not agenda.answered:
                        raise
                    unanswered = failure
                    continue
            agenda.queries = [other for other in agenda.queries if other != query]
            self._read_sure(provider, agenda)
        if unanswered:
            agenda.rounds += 1
            if agenda.rounds < QUERY_ROUNDS or not agenda.answered:
                raise unanswered
            self.progress.omit_queries(provider, len(agenda.queries))
            agenda.queries = []

    def _is_matched(self, first: int, last: int) -> bool:
        unmatched = self.paper.terms.searched & ~self.paper.inside(self.progress.matched)
        sizes = self.paper.essay.sizes * unmatched
        return bool(sizes[first:last].sum() < NEW_WORDS)

    def _ask(self, provider: Provider, agenda: Agenda, query: Query) -> None:
        self._mind_the_time()
        terms = self.paper.terms
        hits = queries.ask(provider, query.text, terms.language)
        agenda.spare_queries -= 1
        agenda.answered += 1
        if hits:  # so no shorter query is needed for these words
            agenda.queries = [other for other in agenda.queries if other.first != query.first]
        for rank, hit in enumerate(hits):
            promise = snippets.promise(terms, query, f"{hit.title} {hit.snippet}")
            promise += FIRST_HIT_PROMISE * (rank == 0)
            has_every_word = provider.style and provider.style.every_word and not query.attempt
            if rank == 0 and (has_every_word or not hit.snippet):  # its snippet need not show it
                promise = max(promise, LEAST_PROMISE)
            if promise >= LEAST_PROMISE and hit.url not in self.progress.tried:
                agenda.propose(Candidate(hit, promise, (query.first, query.last)))

    def _read_sure(self, provider: Provider, agenda: Agenda) -> None:
        """Whatever the budget, but not the mirrors of a page that has been found."""
        for candidate in sorted(agenda.candidates, key=lambda each: -each.promise):
            if candidate.promise >= SURE_PROMISE and self._is_wanted(candidate):
                self._try(provider, agenda, candidate)

    def _read_rest(self, provider: Provider, agenda: Agenda) -> None:
        ranked = sorted(agenda.candidates, key=lambda c: (not self._is_wanted(c), -c.promise))
        for candidate in ranked:
            if agenda.spare_downloads > 0:
                self._try(provider, agenda, candidate)

    def _is_wanted(self, candidate: Candidate) -> bool:
        return candidate.window is None or not self._is_matched(*candidate.window)

    def _try(self, provider: Provider, agenda: Agenda, candidate: Candidate) -> None:
        if (url := candidate.hit.url) in self.put_off:
            return
        if url not in self.progress.tried:
            self._mind_the_time()
            try:
                with self._timed():
                    agenda.spare_downloads -= not self._read(provider, candidate.hit)
            except FetchError as failure:
                if self._may_try_again(provider, candidate, failure):
                    self.put_off[url] = failure
                    return
                self.progress.unread[url] = str(failure)
                agenda.spare_downloads -= 1
            self.progress.tried.append(url)
        agenda.candidates.remove(candidate)

    def _may_try_again(self, provider: Provider, candidate: Candidate, failure: FetchError) -> bool:
        if isinstance(failure, Busy):
            return failure.delay < LONGEST_PAGE_WAIT
        candidate.failures += 1
        outage = not (self.progress.pages_read or isinstance(provider, Cited))
        tries = PAGE_TRIES_IN_OUTAGE if outage else PAGE_TRIES
        return isinstance(failure, Unavailable) and candidate.failures < tries

    def _read(self, provider: Provider, hit: Hit) -> bool:
        """True if it matched something new."""
        if document := storing.fresh_copy(hit.url):
            matched = self.paper.matched(document.text)
        else:
            page, matched = self._best_text(self._download(provider, hit))
            document = _store(page, hit) if matched else None
        self.progress.pages_read += 1
        if not (document and matched):
            return False
        searches.add_leads(self.paper.submission.id, NAME, {document.id: None})
        new = self.paper.inside(firm(matched)) & ~self.paper.inside(self.progress.matched)
        self.progress.matched += firm(matched)
        return self.paper.words(new) >= NEW_WORDS

    def _download(self, provider: Provider, hit: Hit) -> Page:
        if hit.url.startswith(DOI_RESOLVER) and isinstance(provider, Cited):
            for index in self.providers.values():
                with suppress(Unavailable, Unreadable):  # the publisher's page may still do
                    if work := index.look_up(unquote(hit.url.removeprefix(DOI_RESOLVER))):
                        return index.read(queries.storable(work))
        return provider.read(hit)

    def _best_text(self, page: Page) -> tuple[Page, list[Passage]]:
        """Its main text, unless the essay has something from the rest of it."""
        matched = self.paper.matched(page.extracted.text)
        whole = page.whole()
        if whole.extracted.text != page.extracted.text:
            more = self.paper.matched(whole.extracted.text)
            if self.paper.adds(more, self.paper.essay.inside(matched)):
                return whole, more
        return page, matched or self.paper.reworded(page.extracted.text)

    @contextmanager
    def _timed(self) -> Iterator[None]:
        if self.progress.reading_seconds > MOST_READING_SECONDS:
            raise Unreadable(_("This paper's other pages took all the time that it is given."))
        began = time.monotonic()
        try:
            yield
        finally:
            self.progress.reading_seconds += time.monotonic() - began

    def _mind_the_time(self) -> None:
        """The clock starts with the first request, so that every run makes one."""
        self.deadline = self.deadline or time.monotonic() + RUN_SECONDS
        if time.monotonic() > self.deadline:
            raise _OutOfTime


def _store(page: Page, hit: Hit) -> Document:
    try:
        return storing.store(replace(page, title=page.title or hit.title), WEB)
    except Refused as refusal:  # the disk is full
        raise Busy(SHORT_WAIT, refusal.message) from refusal
