#!/usr/bin/env python
"""Django's own commands, with the embedded database started when there is no external one."""

import sys

from plagcheck.cli.errors import CommandError
from plagcheck.cli.installation import database
from plagcheck.servers.errors import ServerError


def main() -> None:
    with database():
        from django.core.management import execute_from_command_line

        execute_from_command_line(sys.argv)


if __name__ == "__main__":
    try:
        main()
    except (CommandError, ServerError) as error:
        sys.exit(f"plagcheck: {error}")
