"""Arranges a report for reading: numbers its sources, folds near-duplicates, groups its matches."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from django.utils.safestring import SafeString

from plagcheck.engine.passages import Passage
from plagcheck.pages.report import labels, sentences
from plagcheck.pages.report.highlights import Flagged, Highlight, Painting
from plagcheck.reports.presentation import ReportView, SourceView

COLOURS = 8  # as many as marks.css tells apart; the numbers go on

# Sources fold when this share of the essay's stretches that either matches is matched by both.
# Lower shortens the list, but hides sources that have passages of their own.
FOLD_OVERLAP = 0.8
_CELL = 16  # characters: overlap is counted in cells of this size

# A match counts by itself if this many characters, or half of it, stick out from under others.
# Lower makes "next match" stop at ragged ends.
OWN_CHARACTERS = 60
STRIP_WIDTH = 1000


@dataclass(eq=False)
class Entry:
    """A source in the list. A folded one has the number of the source that it lies under."""

    source: SourceView
    number: int = 0
    folded: list["Entry"] = field(default_factory=list)

    @property
    def colour(self) -> str:
        return f"c{(self.number - 1) % COLOURS}"

    @cached_property
    def matches(self) -> list["Match"]:
        passages = self.source.passages
        return [Match(self, index, passage) for index, passage in enumerate(passages)]

    @property
    def scored(self) -> bool:
        return any(not passage.excluded for passage in self.source.passages)

    @property
    def weight(self) -> int:
        """Its words before a reviewer's exclusions, so that numbers hold still as they work."""
        set_aside = (p.words for p in self.source.passages if p.excluded == "reviewer")
        return self.source.words + sum(set_aside)

    @property
    def is_draft(self) -> bool:
        return any(passage.excluded == "own_draft" for passage in self.source.passages)

    @property
    def reasons(self) -> list[str]:
        return list(dict.fromkeys(match.reason for match in self.matches if match.reason))

    @cached_property
    def cells(self) -> frozenset[int]:
        spans = (range(p.start // _CELL, p.end // _CELL + 1) for p in self.source.passages)
        return frozenset().union(*spans)


@dataclass(frozen=True, slots=True)
class Match:
    entry: Entry
    index: int
    passage: Passage

    @property
    def key(self) -> str:
        return f"{self.entry.source.id.hex[:12]}-{self.index}"

    @property
    def reason(self) -> str:
        code = self.passage.excluded
        return str(labels.REASONS.get(code, labels.OTHER_REASON)) if code else ""

    @property
    def kind(self) -> str:
        return str(labels.KINDS[self.passage.kind])

    @property
    def languages(self) -> str:
        return sentences.languages(self.passage)

    @property
    def group(self) -> str:
        return self._credit if self.passage.excluded in (None, "quotation") else "aside"

    @property
    def credit(self) -> str:
        return str(labels.GROUPS[self._credit])

    @property
    def _credit(self) -> str:
        if self.passage.quoted or self.passage.excluded == "quotation":
            return "credited" if self.passage.cited else "quoted"
        return "cited" if self.passage.cited else "bare"

    @property
    def classes(self) -> str:
        marks = {"excluded": self.passage.excluded, "meaning": self.passage.by_meaning}
        return " ".join([self.entry.colour, *(name for name in marks if marks[name])])

    def in_essay(self, stop: bool = False) -> Highlight:
        passage = self.passage
        attributes = {
            "class": self.classes,
            "data-source": str(self.entry.source.id),
            "data-group": self.group,
        }
        if stop:
            attributes["data-stop"] = ""
        label = {"data-number": str(self.entry.number)}
        if self.reason or passage.by_meaning:
            label["data-reason"] = self.reason or self.kind
        shared = [(run.start, run.end) for run in passage.pairs or passage.runs]
        return Highlight(self.key, passage.start, passage.end, shared, attributes, label)

    def in_source(self, moved: Passage) -> Highlight:
        """`moved` is this passage within the source's wording."""
        shared = [(run.source_start, run.source_end) for run in moved.pairs or moved.runs]
        attributes = {"class": self.classes}
        return Highlight(self.key, moved.source_start, moved.source_end, shared, attributes)

    def side_by_side(self, source: str, moved: Passage) -> list[sentences.Row]:
        return sentences.rows(self.entry.source.essay, source, moved)


class Outline:
    def __init__(self, report: ReportView) -> None:
        self.report = report
        self.entries = _fold(sorted(map(Entry, report.sources), key=_rank))
        self.all_entries = [each for entry in self.entries for each in (entry, *entry.folded)]
        self.counting = [entry for entry in self.entries if entry.weight]
        self.idle = [entry for entry in self.entries if not entry.weight]
        matches = [match for entry in self.all_entries for match in entry.matches]
        self.matches = sorted(matches, key=lambda match: bool(match.passage.excluded))

    def entry(self, source: object) -> Entry | None:
        return next((entry for entry in self.all_entries if entry.source.id == source), None)

    @cached_property
    def stops(self) -> list[Match]:
        """The matches that a reader steps through, in the essay's order."""
        visible = Painting(self.report.text, [match.in_essay() for match in self.matches]).visible()
        stops = [
            match
            for match, seen in zip(self.matches, visible, strict=True)
            if seen >= min(OWN_CHARACTERS, (match.passage.end - match.passage.start) / 2)
        ]
        return sorted(stops, key=lambda match: match.passage.start)

    @property
    def has_meaning(self) -> bool:
        return any(match.passage.by_meaning for match in self.matches)

    def essay(self) -> SafeString:
        stops = {match.key for match in self.stops}
        return self._paint([m.in_essay(m.key in stops) for m in self.matches]).paragraphs()

    def essay_beside(self, entry: Entry) -> SafeString:
        """The paragraphs that one source matches, with that source on top of the others."""
        matches = sorted(self.matches, key=lambda match: match.entry is not entry)
        touched = [(passage.start, passage.end) for passage in entry.source.passages]
        return self._paint([match.in_essay() for match in matches]).paragraphs(touched)

    def groups(self) -> list[tuple[str, str, int]]:
        counts = Counter(match.group for match in self.stops)
        return [
            (code, str(label), counts[code])
            for code, label in labels.GROUPS.items()
            if counts[code] or code != "aside"
        ]

    def strip(self) -> list[tuple[Match, str, str]]:
        """Each stop with its left edge and width, as SVG takes them whatever the locale."""
        scale = STRIP_WIDTH / max(len(self.report.text), 1)
        return [
            (
                m,
                f"{m.passage.start * scale:.1f}",
                f"{max((m.passage.end - m.passage.start) * scale, 2):.1f}",
            )
            for m in self.stops
        ]

    def flags(self) -> list[dict[str, object]]:
        return [
            flag | dict(zip(("label", "meaning"), _flag_words(flag["code"]), strict=True))
            for flag in self.report.flags
        ]

    def _paint(self, highlights: list[Highlight]) -> Painting:
        flagged = [
            Flagged(start, end, flag["code"], _flag_words(flag["code"])[0])
            for flag in self.report.flags
            for start, end in flag.get("places", ())
        ]
        return Painting(self.report.text, highlights, flagged, self.report.structure)


def _flag_words(code: str) -> tuple[str, str]:
    label, meaning = labels.FLAGS.get(code, (code, ""))
    return str(label), str(meaning)


def _rank(entry: Entry) -> tuple[int, bool, int, int]:
    # An own draft has the essay's quotations too, and must not lie on top of what they quote.
    everything = sum(passage.words for passage in entry.source.passages)
    return -entry.weight, entry.source.own, -everything, entry.source.document_id


def _fold(ranked: list[Entry]) -> list[Entry]:
    heads: list[Entry] = []
    for entry in ranked:
        if head := next((head for head in heads if _same_matches(head, entry)), None):
            head.folded.append(entry)
            entry.number = head.number
        else:
            heads.append(entry)
            entry.number = len(heads)
    return heads


def _same_matches(left: Entry, right: Entry) -> bool:
    # A classmate must not vanish under a book or an own draft: it means something else.
    if (left.source.kind, left.source.own) != (right.source.kind, right.source.own):
        return False
    if bool(left.weight) != bool(right.weight):
        return False
    few, many = sorted((len(left.cells), len(right.cells)))
    if few < FOLD_OVERLAP * many:
        return False
    both = len(left.cells & right.cells)
    return both >= FOLD_OVERLAP * (few + many - both)
