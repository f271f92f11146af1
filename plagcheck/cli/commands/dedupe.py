"""`plagcheck dedupe`."""

import argparse
import json
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from plagcheck.cli import files, options, pool
from plagcheck.cli.errors import CommandError
from plagcheck.cli.progress import Progress, harmless
from plagcheck.engine.sketch.groups import Grouping, group_sketches
from plagcheck.engine.sketch.measures import NEARLY_SAME
from plagcheck.engine.sketch.signatures import Scheme
from plagcheck.engine.sketch.sketches import ByMinHash, BySimHash, Method, Sketch
from plagcheck.engine.sketch.tuning import MISS, banding
from plagcheck.engine.text.units import USUAL_SIZES, Unit
from plagcheck.extract import ExtractError
from plagcheck.extract.charsets import decode
from plagcheck.extract.sniff import sniff


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument(
        "--threshold",
        type=options.share,
        default=NEARLY_SAME,
        help="the least exact Jaccard similarity of two files' shingles, "
        "or with simhash of their words (default: %(default)s)",
    )
    parser.add_argument(
        "--method",
        choices=["minhash", "simhash"],
        default="minhash",
        help="minhash finds the same text, simhash the same words in any order "
        "(default: %(default)s)",
    )
    parser.add_argument(
        "--shingles",
        choices=[unit.value for unit in Unit],
        help="what they are made of; tags groups web pages by their template (default: words)",
    )
    usual = ", ".join(f"{size} {unit}" for unit, size in USUAL_SIZES.items())
    parser.add_argument("--size", type=options.count, help=f"of a shingle (default: {usual})")
    options.add_processes(parser)
    parser.add_argument("--json", action="store_true", help="print a JSON object per group")


def run(args: argparse.Namespace) -> int:
    method = _method(args)
    paths = [str(path) for path in files.walk([args.folder])]
    names, sketches = [], []
    with Progress("files", len(paths)) as progress:
        work = partial(_sketch_files, method)
        for outcomes in pool.in_parallel(work, pool.batches(paths), args.processes):
            for name, outcome in outcomes:
                if isinstance(outcome, Sketch):
                    names.append(name)
                    sketches.append(outcome)
                else:
                    progress.warn(f"Skipped {name}: {outcome}")
            progress.advance(len(outcomes))

    grouping = group_sketches(sketches, method)
    for members in ([names[member] for member in group] for group in grouping.groups):
        if args.json:
            print(json.dumps({"representative": members[0], "members": members}))
        else:
            print(*map(harmless, members), sep="\n    ", end="\n\n")
    print(_summary(grouping, len(names), len(paths) - len(names)), file=sys.stderr)
    return 1 if paths and not names else 0


def _method(args: argparse.Namespace) -> Method:
    if args.method == "simhash":
        if args.shingles or args.size:
            raise CommandError("SimHash counts single words: leave out --shingles and --size.")
        return BySimHash(args.threshold)
    if (miss := banding(args.threshold).miss(args.threshold)) > MISS:
        print(f"At so low a threshold, up to {miss:.0%} of the pairs are missed.", file=sys.stderr)
    unit = Unit(args.shingles or Unit.WORDS)
    return ByMinHash(args.threshold, Scheme(unit, args.size or USUAL_SIZES[unit]))


def _sketch_files(method: Method, names: list[str]) -> list[tuple[str, Sketch | str]]:
    """For each file its sketch, or why it has none."""
    by_tags = isinstance(method, ByMinHash) and method.scheme.unit == Unit.TAGS
    faults = {}

    def texts() -> Iterator[str]:
        for name in names:
            try:
                yield _html(Path(name)) if by_tags else files.read(Path(name)).text
            except ExtractError as error:
                faults[name] = error.message
                yield ""

    return [
        (name, sketch if sketch.features else faults.get(name, "It is too short to compare."))
        for name, sketch in zip(names, method.sketches(texts()), strict=True)
    ]


def _html(path: Path) -> str:
    data = files.read_bytes(path)
    if sniff(data, path.name) != "html":
        raise ExtractError("unsupported_format", "It is not a web page, so it has no tags.")
    return decode(data)


def _summary(grouping: Grouping, read: int, skipped: int) -> str:
    grouped = sum(map(len, grouping.groups))
    return (
        f"Files: {read:,} read, {skipped:,} skipped.\n"
        f"Groups: {len(grouping.groups):,}, with {grouped:,} files. "
        f"Keeping the first of each would drop {grouped - len(grouping.groups):,}.\n"
        f"Pairs: {read * (read - 1) // 2:,} possible, {grouping.candidates:,} candidates, "
        f"{grouping.verified:,} compared exactly."
    )
