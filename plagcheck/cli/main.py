"""Picks the command. Only its module is imported, so those without a database start quickly."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from plagcheck.cli.errors import CommandError
from plagcheck.servers.errors import ServerError

# name: (module, summary)
COMMANDS = {
    "serve": ("serve", "start the database, the broker, a worker and the web server"),
    "worker": ("worker", "run one more worker, for an external database and broker"),
    "scheduler": ("scheduler", "run the scheduler by itself"),
    "migrate": ("migrate", "bring the database up to this version"),
    "token": ("token", "print a new API token"),
    "reset-link": ("reset_link", "print a link with which someone chooses a new password"),
    "import": ("import_sources", "add files, folders and zips to the source library"),
    "extract": ("extract", "print the text that is read from a file"),
    "compare": ("compare", "show what an essay shares with a source"),
    "dedupe": ("dedupe", "group the near-duplicates in a folder"),
    "tune": ("tune", "turn a threshold into bands, or an error bound into a signature length"),
    "reindex": ("reindex", "rebuild signatures and band tables while the service runs"),
    "fetch-model": ("fetch_model", "download the sentence model, for a server without internet"),
    "backup": ("backup", "write everything that is stored to one file"),
    "restore": ("restore", "load a backup into an empty installation"),
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    # Papers and their names are in any script, whatever the locale of a cron job or a container.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            errors = "surrogateescape" if stream is sys.stdout else "backslashreplace"
            stream.reconfigure(encoding="utf-8", errors=errors)
    parser = argparse.ArgumentParser(
        prog="plagcheck", description="A self-hosted plagiarism checker."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary.capitalize())
        if name in arguments[:1]:
            module = importlib.import_module(f"plagcheck.cli.commands.{module_name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(arguments)
    try:
        return int(args.run(args))
    except (CommandError, ServerError) as error:
        print(f"plagcheck: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Keep the exit from flushing into it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
