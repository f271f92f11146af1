"""Gets Django and its database ready for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import DatabaseError, connections

from config import environment
from config.folder import data_dir
from plagcheck.cli import schema
from plagcheck.cli.errors import CommandError
from plagcheck.servers.locks import lock_file, try_exclusive
from plagcheck.servers.postgres import Postgres
from plagcheck.servers.privacy import close_folder


def open_data_folder() -> None:
    try:
        close_folder(data_dir())
        with lock_file("serve"):
            pass
    except OSError as error:
        raise CommandError(
            f"The data folder cannot be used ({error}). Set PLAGCHECK_DATA_DIR to another."
        ) from error
    os.environ["PLAGCHECK_DATA_DIR"] = str(data_dir())  # children start in another folder


@contextmanager
def without_other_server() -> Iterator[None]:
    open_data_folder()
    with lock_file("serve") as lock:
        if not try_exclusive(lock):
            raise CommandError(
                f"The data folder {data_dir()} is in use by a running `plagcheck serve`. "
                "Stop it, or set PLAGCHECK_DATA_DIR to another folder."
            )
        yield


@contextmanager
def database() -> Iterator[Postgres | None]:
    """Set Django up, on the embedded Postgres unless DATABASE_URL names another."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    open_data_folder()
    with nullcontext() if environment.text("DATABASE_URL") else Postgres().in_use() as embedded:
        try:
            django.setup()
        except ImproperlyConfigured as error:
            raise CommandError(str(error)) from error
        try:
            yield embedded
        except DatabaseError as error:
            reason = str(error).partition("\n")[0]
            advice = f"See {embedded.log}." if embedded else "Check DATABASE_URL."
            raise CommandError(f"The database failed: {reason}\n{advice}") from error
        finally:
            connections.close_all()


@contextmanager
def installation() -> Iterator[Postgres | None]:
    """`database`, migrated to this version of the code."""
    with database() as embedded:
        schema.upgrade()
        yield embedded
