"""`plagcheck tune`."""

import argparse
import json
from typing import Any

from plagcheck.cli import options
from plagcheck.cli.errors import CommandError
from plagcheck.engine.sketch.measures import NEARLY_SAME
from plagcheck.engine.sketch.minhash import SLOTS
from plagcheck.engine.sketch.tuning import MISS, banding, error_bound, slots_for

DELTA = 0.05
MOST_SLOTS = 1_000_000  # at 4 MB a signature, comparing the texts themselves is cheaper


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--threshold",
        type=options.share,
        default=NEARLY_SAME,
        help="the Jaccard similarity from which pairs must be found (default: %(default)s)",
    )
    parser.add_argument(
        "--miss",
        type=options.share,
        default=MISS,
        help="the accepted chance of missing a pair at the threshold (default: %(default)s)",
    )
    length = parser.add_mutually_exclusive_group()
    length.add_argument(
        "--slots", type=options.count, help=f"the signature's length (default: {SLOTS})"
    )
    length.add_argument(
        "--epsilon", type=options.share, help="the accepted error of an estimate; sets the length"
    )
    parser.add_argument(
        "--delta", type=options.share, help=f"the chance of a larger error (default: {DELTA})"
    )
    parser.add_argument("--json", action="store_true", help="print a JSON object")


def run(args: argparse.Namespace) -> int:
    delta = args.delta or DELTA
    too_long = CommandError(f"That takes over {MOST_SLOTS:,} slots. Accept a larger error.")
    try:
        slots = slots_for(args.epsilon, delta) if args.epsilon else args.slots or SLOTS
    except ArithmeticError as error:
        raise too_long from error
    if slots > MOST_SLOTS:
        raise too_long
    chosen = banding(args.threshold, slots, args.miss)
    similarities = sorted({args.threshold, *(tenths / 10 for tenths in range(1, 10))})
    advice = {
        "slots": slots,
        "epsilon": args.epsilon or error_bound(slots, delta),
        "delta": delta,
        "threshold": args.threshold,
        "bands": chosen.bands,
        "rows": chosen.rows,
        "miss": chosen.miss(args.threshold),
        "curve": [{"similarity": s, "found": 1 - chosen.miss(s)} for s in similarities],
    }
    print(json.dumps(advice) if args.json else _in_words(advice, args.miss))
    return 0


def _in_words(advice: dict[str, Any], accepted_miss: float) -> str:
    lines = [
        "{slots} slots: an estimate is off by more than {epsilon:.3g} "
        "with a chance of at most {delta:g}.".format(**advice),
        "{bands} bands × {rows} rows: a pair at {threshold:g} is missed "
        "with a chance of {miss:.2%}.".format(**advice),
    ]
    if advice["miss"] > accepted_miss:
        lines.append(f"No banding of this length keeps to {accepted_miss:.2%}: give more --slots.")
    lines += ["", "Similarity  Becomes a candidate"]
    lines += ["{similarity:10g}  {found:19.2%}".format(**point) for point in advice["curve"]]
    return "\n".join(lines)
