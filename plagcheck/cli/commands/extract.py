"""`plagcheck extract`."""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path

from plagcheck.cli import files
from plagcheck.cli.errors import CommandError
from plagcheck.extract import ExtractError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--json", action="store_true", help="print text, structure, flags and notices as JSON"
    )


def run(args: argparse.Namespace) -> int:
    try:
        extracted = files.read(args.file)
    except ExtractError as error:
        if not args.json:
            raise CommandError(f"{args.file}: {error}") from error
        print(json.dumps({"error": {"code": error.code, "message": error.message}}))
        return 1
    if args.json:
        print(json.dumps(asdict(extracted)))
        return 0
    print(extracted.text)
    for flag in extracted.flags:
        print(f"Hidden text was left out: {flag['excerpt']}", file=sys.stderr)
    for notice in extracted.notices:
        print(notice["message"], file=sys.stderr)
    return 0
