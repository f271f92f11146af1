"""The parts of an essay in which a match is to be expected."""

import numpy as np

from plagcheck.engine.passages import Region
from plagcheck.engine.scoring.bibliography import bibliographies
from plagcheck.engine.scoring.quotations import quotations
from plagcheck.engine.text.shingles import shingles
from plagcheck.engine.text.tokens import Tokens, tokenize

# Fewer words in marks are a title or a term, and not worth cutting a passage in three.
SHORTEST_QUOTATION = 4
# Template text is known to be there, so it needs little proof. It bridges only slips of the
# keyboard, since a longer gap may be the student's answer between two questions.
TEMPLATE_TOKENS = 5
TEMPLATE_SLIP = 2


def regions(essay: Tokens, template: str = "") -> list[Region]:
    """Where two overlap, the one that is listed first holds."""
    quoted = (
        region
        for region in quotations(essay.text)
        if essay.sizes[essay.within(region.start, region.end)].sum() >= SHORTEST_QUOTATION
    )
    return [*template_regions(essay, template), *bibliographies(essay.text), *quoted]


def template_regions(essay: Tokens, template: str) -> list[Region]:
    if not template:
        return []
    given = shingles(tokenize(template).stems, TEMPLATE_TOKENS)
    starts = np.isin(shingles(essay.stems, TEMPLATE_TOKENS), given).nonzero()[0]
    groups = np.split(starts, (np.diff(starts) > TEMPLATE_TOKENS + TEMPLATE_SLIP).nonzero()[0] + 1)
    spans = ((group[0], group[-1] + TEMPLATE_TOKENS) for group in groups if len(group))
    return [
        Region(int(essay.starts[first]), int(essay.ends[last - 1]), "template")
        for first, last in spans
        # In an unspaced script, a few tokens are a single word.
        if essay.sizes[first:last].sum() >= TEMPLATE_TOKENS - 1
    ]
