"""How well the aligner finds copying, and how often it troubles honest essays.

    python -m benchmarks.accuracy pan FOLDER       a PAN text alignment corpus
    python -m benchmarks.accuracy classes FOLDER   honest essays, a folder for each prompt

Both use the engine alone, with the defaults of reports, and need no database.
"""

import argparse
import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from statistics import fmean
from xml.etree import ElementTree

import numpy as np

from plagcheck.engine.align import Profile, align
from plagcheck.engine.scoring.commonplace import mark_commonplace
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.text.tokens import tokenize
from plagcheck.extract import extract

Box = tuple[int, int, int, int]  # start and end in the essay, then in the source
Pair = tuple[list[Box], list[Box]]  # the true cases, and the detections

ALARM = 15  # the score at which a teacher takes a look


@lru_cache(maxsize=400)
def read(path: Path) -> Profile:
    return Profile(tokenize(extract(path.read_bytes()).text))


def true_cases(annotation: Path) -> Iterator[Box]:
    for case in ElementTree.parse(annotation).iterfind("feature[@name='plagiarism']"):
        here, length, there, source_length = (
            int(case.attrib[name])
            for name in ("this_offset", "this_length", "source_offset", "source_length")
        )
        yield here, here + length, there, there + source_length


def pan_pairs(listing: Path) -> Iterator[Pair]:
    root = listing.parent.parent
    names = listing.read_text().split()
    for essay, source in zip(names[::2], names[1::2], strict=True):
        annotation = listing.parent / f"{Path(essay).stem}-{Path(source).stem}.xml"
        suspect = read(root / "susp" / essay)
        found = align(suspect, read(root / "src" / source), Parts(suspect.tokens).apart)
        yield (
            list(true_cases(annotation)),
            [(p.start, p.end, p.source_start, p.source_end) for p in found],
        )


def touching(box: Box, others: Sequence[Box]) -> list[Box]:
    return [o for o in others if all(o[n] < box[n + 1] and box[n] < o[n + 1] for n in (0, 2))]


def share_covered(box: Box, others: Sequence[Box]) -> float:
    sides = [np.zeros(box[n + 1] - box[n], np.bool_) for n in (0, 2)]
    for other in touching(box, others):
        for n, side in zip((0, 2), sides, strict=True):
            side[max(other[n] - box[n], 0) : other[n + 1] - box[n]] = True
    return float(np.concatenate(sides).mean())


def plagdet(pairs: Sequence[Pair]) -> str:
    """The measures of Potthast et al. (2010), averaged over cases and over detections."""
    recalls = [share_covered(case, found) for cases, found in pairs for case in cases]
    precisions = [share_covered(box, cases) for cases, found in pairs for box in found]
    pieces = [n for cases, found in pairs for case in cases if (n := len(touching(case, found)))]
    if not pieces:
        return f"{len(precisions)} detections and {len(recalls)} cases in {len(pairs)} pairs"
    recall, precision, granularity = fmean(recalls), fmean(precisions), fmean(pieces)
    score = 2 / (1 / recall + 1 / precision) / math.log2(1 + granularity)
    return (
        f"plagdet {score:.3f}, precision {precision:.3f}, recall {recall:.3f}, "
        f"granularity {granularity:.3f}"
    )


def pan(folder: Path) -> Iterator[str]:
    everything: list[Pair] = []
    for listing in sorted(folder.glob("*/pairs")):
        pairs = list(pan_pairs(listing))
        everything += pairs
        yield f"{listing.parent.name}: {plagdet(pairs)}"
    if everything:
        yield f"all: {plagdet(everything)}"


def class_scores(paths: Sequence[Path]) -> Iterator[float]:
    """Each essay against every classmate: harsher than a report, which aligns only candidates."""
    for path in paths:
        essay = read(path)
        parts = Parts(essay.tokens)
        found = {other: align(essay, read(other), parts.apart) for other in paths if other != path}
        scorer = Scorer(essay.tokens, parts.regions)
        marked = mark_commonplace(
            essay.tokens, found, {p: p for p in found}, parts, lambda p: Parts(read(p).tokens)
        )
        for passages in marked.values():
            scorer.add(passages)
        yield scorer.total


def classes(folder: Path) -> Iterator[str]:
    prompts = sorted({path.parent for path in folder.rglob("*.txt")})
    scores = [score for prompt in prompts for score in class_scores(sorted(prompt.glob("*.txt")))]
    if scores:
        alarms, matched = sum(s >= ALARM for s in scores), sum(s > 0 for s in scores)
        yield f"{len(scores)} essays: {matched} score above 0, {alarms} score {ALARM} or more"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=["pan", "classes"])
    parser.add_argument("folder", type=Path)
    args = parser.parse_args()
    lines = list({"pan": pan, "classes": classes}[args.kind](args.folder))
    if not lines:
        parser.error(f"{args.folder} holds no corpus of that kind.")
    print(*lines, sep="\n")


if __name__ == "__main__":
    main()
