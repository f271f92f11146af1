"""Where another paper quotes the words that it shares with an essay, and names the author."""

from collections.abc import Iterator, Sequence

from plagcheck.courses import mentions
from plagcheck.courses.models import Submission
from plagcheck.engine.passages import Passage, Region, Run
from plagcheck.engine.scoring.regions import regions
from plagcheck.engine.text.tokens import tokenize
from plagcheck.reports.models import Report
from plagcheck.structure import from_json

CREDITED = "credited"
# Characters on either side of a quotation in which a name is taken to introduce or to cite it.
# More reaches a long lead-in, and the citations of other sentences too.
NEAR = 150


def quotes(paper: Submission, passages: Sequence[Passage]) -> bool:
    """Whether `paper` sets some of the passages' words as a quotation."""
    return any(any(_in_essay(quotation, passages)) for quotation in _quotations(paper))


def credited(
    essay: Submission,
    paper: Submission,
    passages: Sequence[Passage],
    drafts: Sequence[tuple[Submission, Sequence[Passage]]] = (),
) -> list[Region]:
    """The essay's stretches that `paper` quotes under the name of the essay's author.

    `drafts` are the author's other papers, with what the essay shares with each.
    """
    if essay.author.guessed:
        return []
    if essay.collected or paper.created_at >= essay.created_at:
        return _quoted_by_name(essay, paper, passages)
    # A paper that had the words first cites a namesake: perhaps the scholar whom the essay copies.
    drafted = [p for draft, shared in drafts if draft.created_at < paper.created_at for p in shared]
    return [
        Region(max(stretch.start, old.start), min(stretch.end, old.end), CREDITED)
        for stretch in (_quoted_by_name(essay, paper, passages) if drafted else ())
        for old in drafted
        if stretch.start < old.end and old.start < stretch.end
    ]


def _quoted_by_name(
    essay: Submission, paper: Submission, passages: Sequence[Passage]
) -> list[Region]:
    quoted = {q: found for q in _quotations(paper) if (found := list(_in_essay(q, passages)))}
    if not quoted:
        return []
    named = list(mentions.places(paper.document.text, mentions.names_of(essay.author)))
    return [
        stretch
        for quotation, stretches in quoted.items()
        if any(0 <= quotation.start - b <= NEAR or 0 <= a - quotation.end <= NEAR for a, b in named)
        for stretch in stretches
    ]


def _quotations(paper: Submission) -> list[Region]:
    report: Report | None = getattr(paper, "report", None)
    if report:
        found = [Region(**fields) for fields in report.regions]
    else:  # it is being checked at this moment
        found = regions(tokenize(paper.document.text), "", from_json(paper.document.structure))
    return [region for region in found if region.reason == "quotation"]


def _in_essay(quotation: Region, passages: Sequence[Passage]) -> Iterator[Region]:
    """The essay's side of a stretch of the source."""
    for passage in passages:
        if pairs := [pair for pair in passage.pairs if _is_mostly_in(quotation, pair)]:
            yield Region(pairs[0].start, pairs[-1].end, CREDITED)
        runs = [
            run
            for run in passage.runs
            if run.source_start < quotation.end and quotation.start < run.source_end
        ]
        if runs:
            start = runs[0].start + max(quotation.start - runs[0].source_start, 0)
            end = runs[-1].end - max(runs[-1].source_end - quotation.end, 0)
            yield Region(start, end, CREDITED)


def _is_mostly_in(quotation: Region, pair: Run) -> bool:
    """The source's sentence may begin with the words that lead into the quotation."""
    inside = min(pair.source_end, quotation.end) - max(pair.source_start, quotation.start)
    return 2 * inside > pair.source_end - pair.source_start
