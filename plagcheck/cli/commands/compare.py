"""`plagcheck compare`."""

import argparse
import json
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any

from plagcheck.cli import files
from plagcheck.cli.errors import CommandError
from plagcheck.cli.progress import Progress
from plagcheck.engine.align import align
from plagcheck.engine.meaning.chains import chains
from plagcheck.engine.meaning.passages import passages as reworded
from plagcheck.engine.passages import Passage, Run
from plagcheck.engine.scoring.overlaps import without_overlaps
from plagcheck.engine.scoring.regions import Parts
from plagcheck.engine.scoring.score import Scorer
from plagcheck.engine.sketch.measures import measure
from plagcheck.engine.text.disguises import disguises
from plagcheck.engine.text.tokens import tokenize
from plagcheck.extract import Extracted, ExtractError
from plagcheck.meaning.model.files import SIZE, ModelError
from plagcheck.meaning.model.process import Model

_SHOWN = 200  # characters of each side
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
    parser.add_argument(
        "--meaning",
        action="store_true",
        help="also find reworded and translated passages; the first time downloads 476 MB",
    )


def run(args: argparse.Namespace) -> int:
    if bool(args.pairs) == bool(args.essay) or bool(args.essay) != bool(args.source):
        raise CommandError("Give an ESSAY and a SOURCE, or --pairs LIST.")
    with _model() if args.meaning else nullcontext() as model:
        return _compare_all(args, model)


@contextmanager
def _model() -> Iterator[Model]:
    model = Model()
    try:
        with Progress("MB of the model", round(SIZE / 1e6)) as progress:
            model.start(lambda done: progress.advance(round(done / 1e6) - progress.done))
        yield model
    except ModelError as error:
        raise CommandError(str(error)) from error
    finally:
        model.stop()


def _compare_all(args: argparse.Namespace, model: Model | None) -> int:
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
            result = _compare(essay, source, model)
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


def _compare(paper: Extracted, other: Extracted, model: Model | None) -> dict[str, Any]:
    essay, source = tokenize(paper.text), tokenize(other.text)
    expected = Parts(essay, paper.structure)
    scorer = Scorer(essay, expected.regions, note_marks=expected.note_marks)
    passages = align(essay, source, expected.apart)
    if model:
        found = chains(model.sentences(essay).without(expected.apart), model.sentences(source))
        passages = without_overlaps(
            essay, passages + reworded(found, essay, source, None, passages)
        )
    pieces = scorer.add(passages).passages
    starts = [piece.start for piece in pieces]
    listed = []
    for passage in passages:
        parts = pieces[bisect_left(starts, passage.start) : bisect_left(starts, passage.end)]
        listed.append(_whole(passage, parts))
    return {
        "score": scorer.total,
        **({"meaning_score": scorer.by_meaning} if model else {}),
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
    if result.get("meaning_score"):
        lines.append(f"{result['meaning_score']}% is reworded or translated")
    for number, passage in enumerate(result["passages"], 1):
        note = f", not scored ({passage['excluded']})" if passage["excluded"] else ""
        if passage["kind"] == "translated":
            note = " (essay: {}, source: {})".format(*passage["languages"]) + note
        lines.append(f"\n{number}. {passage['words']} words, {passage['kind']}{note}")
        whole = [passage[name] for name in Run._fields]
        for start, end, source_start, source_end in passage.get("pairs", [whole]):
            lines += [
                f"   essay:  {_shortened(essay.text[start:end])}",
                f"   source: {_shortened(source.text[source_start:source_end])}",
            ]
    lines += [f"\nFlag: {flag['code']} ({flag['count']})" for flag in result["flags"]]
    return "\n".join([*lines, "", _MEASURES.format_map(result["measures"])])


def _shortened(text: str) -> str:
    """Also where the script has no spaces to cut at."""
    text = " ".join(text.split())
    return text if len(text) <= _SHOWN else f"{text[:_SHOWN]} [...]"
