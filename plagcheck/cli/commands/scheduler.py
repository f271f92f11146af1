"""`plagcheck scheduler`."""

import argparse

from plagcheck.cli.installation import installation
from plagcheck.servers.processes import stop_request
from plagcheck.servers.supervisor import Supervisor


def configure(parser: argparse.ArgumentParser) -> None:
    """It has no options."""


def run(args: argparse.Namespace) -> int:
    stopping = stop_request()
    with installation() as postgres:
        Supervisor(stopping, postgres, [], schedules=True).run()
    return 0
