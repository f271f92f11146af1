"""The parts of an essay that are not the student's answer, where a match is to be expected."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from plagcheck.engine.arrays import Mask
from plagcheck.engine.passages import Region
from plagcheck.engine.scoring import front_matter
from plagcheck.engine.scoring.bibliography import references
from plagcheck.engine.scoring.block_quotes import block_quotations
from plagcheck.engine.scoring.citations import citations
from plagcheck.engine.scoring.quotations import quotations
from plagcheck.engine.text.layout import LONGEST_HEADING_WORDS, Layout, word_count
from plagcheck.engine.text.shingles import shingles
from plagcheck.engine.text.tokens import Tokens, tokenize
from plagcheck.structure import Role, Structure

# Fewer words in marks are a title or a term, and not worth cutting a passage in three.
SHORTEST_QUOTATION = 4
# Template text is known to be there, so it needs little proof. It bridges only slips of the
# keyboard, since a longer gap may be the student's answer between two questions.
TEMPLATE_TOKENS = 5
TEMPLATE_SLIP = 2
# Headings and citations lend no evidence, unless they are more than this share of the essay:
# then its prose has been dressed up as them.
MOST_SIGNPOSTS = 0.25


class Parts:
    """One essay's regions, under one assignment's template and settings."""

    def __init__(
        self,
        essay: Tokens,
        structure: Structure = (),
        template: str = "",
        scored_anyway: Collection[str] = (),
        boilerplate: str = "",
        scored_boilerplate: str = "",
    ) -> None:
        self.essay = essay
        self.scored_anyway = scored_anyway
        self.layout = layout = Layout(essay.text, structure)
        quoted = (
            region
            for region in (*block_quotations(layout), *quotations(essay.text))
            if essay.sizes[essay.within(region.start, region.end)].sum() >= SHORTEST_QUOTATION
        )
        self.regions = [
            *template_regions(essay, template),
            *front_matter.page_margins(layout),
            *front_matter.contents(layout),
            *front_matter.name_block(layout),
            *references(layout),
            *quoted,
        ]
        """Where two overlap, the one that is listed first holds."""
        self.boilerplate = template_regions(essay, boilerplate, "boilerplate")
        """Excluded in matches with other papers only."""
        self.scored_boilerplate = template_regions(essay, scored_boilerplate, "boilerplate")
        """A teacher has chosen to score it, however many have it."""
        self.note_marks = [span.start for span in layout.spans(Role.NOTE_MARK)]

    @cached_property
    def excluded(self) -> Mask:
        """The tokens that are not scored."""
        return self.essay.inside(r for r in self.regions if r.reason not in self.scored_anyway)

    @cached_property
    def apart(self) -> Mask:
        """The tokens that lend no evidence to their neighbours, for `align`."""
        text = self.essay.text
        headings = (
            span
            for span in self.layout.spans(Role.TITLE, Role.HEADING, Role.NOTE_MARK)
            if word_count(text[span.start : span.end]) <= LONGEST_HEADING_WORDS
        )
        cited = (Region(start, end, "citation") for start, end in citations(text))
        apart = self.excluded.copy()
        for signposts in (self.essay.inside(headings), self.essay.inside(cited)):
            if (signposts & ~self.excluded).sum() <= MOST_SIGNPOSTS * (~self.excluded).sum():
                apart |= signposts
        return apart

    @cached_property
    def apart_from_papers(self) -> Mask:
        """`apart`, where the source is another student's paper."""
        return self.apart | self.essay.inside(self.boilerplate)


def regions(essay: Tokens, template: str = "", structure: Structure = ()) -> list[Region]:
    return Parts(essay, structure, template).regions


def template_regions(essay: Tokens, template: str, reason: str = "template") -> list[Region]:
    if not template:
        return []
    given = shingles(tokenize(template).stems, TEMPLATE_TOKENS)
    starts = np.isin(shingles(essay.stems, TEMPLATE_TOKENS), given).nonzero()[0]
    groups = np.split(starts, (np.diff(starts) > TEMPLATE_TOKENS + TEMPLATE_SLIP).nonzero()[0] + 1)
    spans = ((group[0], group[-1] + TEMPLATE_TOKENS) for group in groups if len(group))
    return [
        Region(int(essay.starts[first]), int(essay.ends[last - 1]), reason)
        for first, last in spans
        # In an unspaced script, a few tokens are a single word.
        if essay.sizes[first:last].sum() >= TEMPLATE_TOKENS - 1
    ]
