"""`plagcheck fetch-model`."""

import argparse
from pathlib import Path

from plagcheck.cli.errors import CommandError
from plagcheck.cli.progress import Progress
from plagcheck.meaning.model import files
from plagcheck.meaning.model.download import download


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="for PLAGCHECK_MODEL_DIR")


def run(args: argparse.Namespace) -> int:
    try:
        with Progress("MB", round(files.SIZE / 1e6)) as progress:
            download(args.folder, lambda done: progress.advance(round(done / 1e6) - progress.done))
    except files.ModelError as error:
        raise CommandError(str(error)) from error
    print(f"The sentence model is in {args.folder}.")
    return 0
