"""`plagcheck compare`."""

import argparse
import json
import textwrap
from bisect import bisect_left
from dataclasses import replace
from pathlib import Path
from typing import Any

from plagcheck.cli import files
from plagcheck.cli.errors import CommandError
from plagcheck.engine.align import align
from plagcheck.engine.passages import Passage
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.sketch.measures import measure
from plagcheck.engine.text.disguises import disguises
from plagcheck.engine.text.tokens import tokenize
from plagcheck.extract import Extracted, ExtractError

_MEASURES = """\
Jaccard similarity   {jaccard:.3f}
Essay in source      {essay_in_source:.3f}
Source in essay      {source_in_essay:.3f}
MinHash estimate     {estimate:.3f} ± {estimate_error:.3f}
Agreeing slots       {agreeing_slots} of {slots}
Agreeing bands       {agreeing_bands} of {bands}
SimHash distance     {simhash_distance} of {simhash_bits} bits"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("essay", nargs="?", type=Path, metavar="ESSAY")
    parser.add_argument("source", nargs="?", type=Path, metavar="SOURCE")
    parser.add_argument("--pairs", type=Path, metavar="LIST", help="ESSAY<tab>SOURCE on each line")
    parser.add_argument("--json", action="store_true", help="print an object for each pair")


def run(args: argparse.Namespace) -> int:
    if bool(args.pairs) == bool(args.essay) or bool(args.essay) != bool(args.source):
        raise CommandError("Give an ESSAY and a SOURCE, or --pairs LIST.")
    status = 0
    for paths in _pairs(args.pairs) if args.pairs else [(args.essay, args.source)]:
        try:
            essay, source = map(_read, paths)
        except ExtractError as error:
            if not args.json:
                raise CommandError(error.message) from error
            print(json.dumps({"error": {"code": error.code, "message": error.message}}))
            status = 1
        else:
            result = _compare(essay, source)
            print(json.dumps(result) if args.json else _describe(paths, result, essay, source))
    return status


def _pairs(listing: Path) -> list[tuple[Path, Path]]:
    pairs = []
    try:
        lines = files.read(listing).text.split("\n")
    except ExtractError as error:
        raise CommandError(f"{listing}: {error}") from error
    for number, line in enumerate(lines, 1):
        if line.count("\t") == 1:
            essay, source = line.split("\t")
            pairs.append((Path(essay), Path(source)))
        elif line.strip():
            raise CommandError(f"{listing}, line {number}: expected two paths with a tab between.")
    return pairs


def _read(path: Path) -> Extracted:
    try:
        return files.read(path)
    except ExtractError as error:
        raise ExtractError(error.code, f"{path}: {error}") from error


def _compare(paper: Extracted, other: Extracted) -> dict[str, Any]:
    essay, source = tokenize(paper.text), tokenize(other.text)
    expected = Parts(essay, paper.structure)
    scorer = Scorer(essay, expected.regions, note_marks=expected.note_marks)
    passages = align(essay, source, expected.apart)
    pieces = scorer.add(passages).passages
    starts = [piece.start for piece in pieces]
    listed = []
    for passage in passages:
        parts = pieces[bisect_left(starts, passage.start) : bisect_left(starts, passage.end)]
        listed.append(_whole(passage, parts))
    return {
        "score": scorer.total,
        "passages": listed,
        "flags": disguises(essay),
        "measures": measure(essay, source).as_json(),
    }


def _whole(passage: Passage, parts: list[Passage]) -> dict[str, Any]:
    """A passage as the aligner found it, with the parts that a report would split it into."""
    whole = replace(
        passage,
        excluded=parts[0].excluded if all(part.excluded for part in parts) else None,
        quoted=all(part.quoted for part in parts),
        cited=any(part.cited for part in parts),
        shifts=(),
    )
    return whole.as_json() | {"parts": [part.as_json() for part in parts] if parts[1:] else []}


def _describe(
    paths: tuple[Path, Path], result: dict[str, Any], essay: Extracted, source: Extracted
) -> str:
    lines = [f"{result['score']}% of {paths[0]} matches {paths[1]}"]
    for number, passage in enumerate(result["passages"], 1):
        note = f", not scored ({passage['excluded']})" if passage["excluded"] else ""
        here = essay.text[passage["start"] : passage["end"]]
        there = source.text[passage["source_start"] : passage["source_end"]]
        lines += [
            f"\n{number}. {passage['words']} words, {passage['kind']}{note}",
            f"   essay:  {textwrap.shorten(here, 200)}",
            f"   source: {textwrap.shorten(there, 200)}",
        ]
    lines += [f"\nFlag: {flag['code']} ({flag['count']})" for flag in result["flags"]]
    return "\n".join([*lines, "", _MEASURES.format_map(result["measures"])])
