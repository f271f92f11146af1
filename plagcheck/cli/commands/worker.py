"""`plagcheck worker`."""

import argparse

from plagcheck.cli.installation import installation
from plagcheck.servers import programs
from plagcheck.servers.processes import stop_request
from plagcheck.servers.supervisor import Supervisor


def configure(parser: argparse.ArgumentParser) -> None:
    """PLAGCHECK_WORKERS sets how many jobs it runs at once."""


def run(args: argparse.Namespace) -> int:
    stopping = stop_request()
    with installation() as postgres:
        Supervisor(stopping, postgres, [programs.worker()]).run()
    return 0
