"""Stage 4: where a chain's passage begins and ends, in the essay and in the source."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise

from plagcheck.engine.align.chains import Link
from plagcheck.engine.align.profile import Profile

# A stretch this long was pasted, so the copying ends exactly where it does.
PASTED_WORDS = 12
PASTED_SENTENCE_WORDS = 8  # a stretch that is whole sentences needs only these
# What an end must add, beyond a sentence's end or a pasted stretch, to be more than chance...
LEAST_END_NATS = 3.0
# ...and beyond both at once, which is where a student's own writing usually resumes.
LEAST_NATS_PAST_PASTE = 10.0
# An edited passage takes in the rest of its first and last sentence, if that is this short.
SNAP_WORDS = 12
# Links further apart than this in the source belong to different places in it...
PLACE_TOKENS = 40
# ...and a place with less evidence than this is a chance find, unless it was pasted.
LEAST_PLACE_NATS = 14.0
# No passage, not even a summary, draws on places further apart than this.
FURTHEST_WORDS = 1500


def without_strays(links: list[Link], essay: Profile) -> list[Link]:
    """Drops the links that point at a place in the source which little else points at."""
    places: list[list[Link]] = []
    reached = -PLACE_TOKENS - 1
    for link in sorted(links, key=lambda link: link.there):
        if link.there - reached > PLACE_TOKENS:
            places.append([])
        places[-1].append(link)
        reached = max(reached, link.there + link.length)
    nats = [sum(link.nats for link in place) for place in places]
    least = min(LEAST_PLACE_NATS, max(nats))
    return sorted(
        link
        for place, own in zip(places, nats, strict=True)
        if own >= least or any(_is_pasted(link.here, link.end, essay) for link in place)
        for link in place
    )


def _is_pasted(first: int, last: int, text: Profile) -> bool:
    words = text.words(first, last)
    if not PASTED_SENTENCE_WORDS <= words < PASTED_WORDS:
        return words >= PASTED_WORDS
    return all(text.sentences[bisect_left(text.sentences, end)] == end for end in (first, last))


def trimmed(links: list[Link], essay: Profile) -> list[Link]:
    """Drops the weak ends that reach past where the copying stops."""
    pasted = [_is_pasted(link.here, link.end, essay) for link in links]
    parted = [
        bisect_right(essay.sentences, after.here) > bisect_left(essay.sentences, before.end)
        for before, after in pairwise(links)
    ]
    costs = [link.cost for link in links[1:]]
    first = _weak_end([link.nats for link in links], costs, pasted, parted)
    dropped = _weak_end(
        [link.nats for link in links[first:]][::-1],
        costs[first:][::-1],
        pasted[first:][::-1],
        parted[first:][::-1],
    )
    return links[first : len(links) - dropped]


def _weak_end(nats: list[float], costs: list[float], pasted: list[bool], parted: list[bool]) -> int:
    """How many links to drop, given from the outside in. `costs` and `parted` lie between them."""
    dropped, added, most = 0, 0.0, 0.0
    for number, cost in enumerate(costs):
        added += nats[number] - cost
        most = max(most, added)
        if pasted[number] or most >= LEAST_NATS_PAST_PASTE:
            break
        borders = parted[number] + pasted[number + 1]
        if borders == 2 or (borders and most < LEAST_END_NATS):
            dropped = number + 1
    return dropped


def apart(links: list[Link], source: Profile) -> Iterator[list[Link]]:
    """Splits a chain that runs on from one copied place into a distant one."""
    first = 0
    for number, (before, after) in enumerate(pairwise(links), 1):
        jump = abs(source.words(before.there + before.length, after.there))
        both_pasted = min(before.length, after.length) >= 2 * PASTED_WORDS
        if jump > FURTHEST_WORDS or (both_pasted and jump > 2 * PLACE_TOKENS):
            yield links[first:number]
            first = number
    yield links[first:]


def extent(spans: list[tuple[int, int]], text: Profile) -> tuple[int, int]:
    """The tokens that the linked spans of one text take up, with their edited sentences."""
    opening, closing = min(spans), max(spans, key=lambda span: span[1])
    first, last = opening[0], closing[1]
    before = text.sentences[bisect_right(text.sentences, first) - 1]
    after = text.sentences[bisect_left(text.sentences, last)]
    if text.words(*opening) < PASTED_WORDS and text.words(before, first) <= SNAP_WORDS:
        first = before
    if text.words(*closing) < PASTED_WORDS and text.words(last, after) <= SNAP_WORDS:
        last = after
    return first, last
