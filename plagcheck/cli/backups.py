"""The backup file: a zip with a manifest, and each table as the text of a COPY.

Unlike pg_dump's output, it needs no programs of the server's version, and loads into an older
Postgres as well as a newer one. The tables themselves are made by the migrations.
"""

import json
import shutil
import zipfile
from datetime import UTC, datetime
from typing import IO, Any

from django.apps import apps
from django.conf import settings
from django.db import connection, transaction

from plagcheck.cli import schema
from plagcheck.cli.errors import CommandError

FORMAT = 1
_MANIFEST = "manifest.json"
_PIECE_BYTES = 2**20
_TABLES = """
    SELECT relname, array_agg(attname::text ORDER BY attnum)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = current_schema()::regnamespace AND relkind IN ('r', 'p')
        AND NOT relispartition AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relname ORDER BY relname
"""
_SEQUENCES = "SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()"
# A database that holds none of these has only ever been started.
_SIGNS_OF_USE = ("accounts_user", "corpus_document", "courses_course")

Manifest = dict[str, Any]


def write(file: IO[bytes]) -> Manifest:
    """One moment of the installation, which may go on working meanwhile."""
    with (
        schema.unchanged_by_others(),
        transaction.atomic(),
        connection.cursor() as cursor,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        _use_portable_text(cursor)
        if not (steps := schema.applied()):
            raise CommandError(
                "There is nothing to back up here. Check PLAGCHECK_DATA_DIR and DATABASE_URL."
            )
        tables = {}
        for table, columns in _tables().items():
            statement = f"COPY (SELECT {_names(*columns)} FROM {_names(table)}) TO STDOUT"
            with archive.open(f"tables/{table}", "w", force_zip64=True) as entry:
                _copy_out(cursor, statement, entry)
            tables[table] = {"columns": columns, "rows": cursor.rowcount}
        web_pages = _count_web_pages(cursor, tables["corpus_document"]["columns"])
        cursor.execute(_SEQUENCES)
        manifest = {
            "format": FORMAT,
            "created_at": datetime.now(UTC).isoformat(timespec="seconds"),
            "secret_key": settings.SECRET_KEY,
            "migrations": sorted(steps),
            "tables": tables,
            "web_pages": web_pages,
            "sequences": {name: last for name, last in cursor.fetchall() if _is_ours(name)},
        }
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _count_web_pages(cursor: Any, columns: list[str]) -> int:
    from plagcheck.corpus.models import WEB

    if "scope" not in columns:  # a database that awaits its upgrade
        return 0
    cursor.execute("SELECT count(*) FROM corpus_document WHERE scope = %s", [WEB])
    return int(cursor.fetchone()[0])


def _copy_out(cursor: Any, statement: str, entry: IO[bytes]) -> None:
    piece = bytearray()
    with connection.wrap_database_errors, cursor.copy(statement) as rows:
        for row in rows:
            piece += row
            if len(piece) > _PIECE_BYTES:
                entry.write(piece)
                piece.clear()
    entry.write(piece)


def read_manifest(archive: zipfile.ZipFile) -> Manifest:
    try:
        manifest: Manifest = json.loads(archive.read(_MANIFEST))
        newer = manifest["format"] > FORMAT
        steps = [(app, name) for app, name in manifest["migrations"]]
    except (KeyError, TypeError, ValueError) as error:
        raise CommandError("This file is not a backup made by `plagcheck backup`.") from error
    if newer:
        raise CommandError("The backup is newer than this version of plagcheck. Install that one.")
    schema.refuse_newer(steps, "The backup")
    return {**manifest, "migrations": steps}


def load(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    """Loads every row or none."""
    with schema.unchanged_by_others():
        if _is_used() or not schema.applied() <= set(manifest["migrations"]):
            raise CommandError(
                "This installation is not empty, so nothing was changed. Restore into a new data "
                "folder (PLAGCHECK_DATA_DIR) or a new database (DATABASE_URL)."
            )
        schema.migrate_to(manifest["migrations"])
        with transaction.atomic(), connection.cursor() as cursor:
            _use_portable_text(cursor)
            cursor.execute(f"TRUNCATE {_names(*_tables())}")  # of what the migrations put there
            for table, contents in manifest["tables"].items():
                statement = f"COPY {_names(table)} ({_names(*contents['columns'])}) FROM STDIN"
                with (
                    connection.wrap_database_errors,
                    archive.open(f"tables/{table}") as entry,
                    cursor.copy(statement) as rows,
                ):
                    shutil.copyfileobj(entry, rows, _PIECE_BYTES)
            for sequence, last in manifest["sequences"].items():
                cursor.execute("SELECT setval(%s, %s)", [_names(sequence), last])
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
            cursor.execute(f"ANALYZE {_names(*_tables())}")


def _is_used() -> bool:
    with connection.cursor() as cursor:
        for table in _tables().keys() & _SIGNS_OF_USE:
            cursor.execute(f"SELECT FROM {table} LIMIT 1")
            if cursor.rowcount:
                return True
    return False


def _tables() -> dict[str, list[str]]:
    with connection.cursor() as cursor:
        cursor.execute(_TABLES)
        return {table: columns for table, columns in cursor.fetchall() if _is_ours(table)}


def _is_ours(name: str) -> bool:
    """The database may be shared. The record of migrations is written by running them."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    return name.startswith(prefixes) and not name.startswith("django_migrations")


def _use_portable_text(cursor: Any) -> None:
    cursor.execute(
        "SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres;"
        " SET LOCAL extra_float_digits = 3; SET LOCAL statement_timeout = 0"
    )


def _names(*names: str) -> str:
    return ", ".join('"{}"'.format(name.replace('"', '""')) for name in names)


def summary(manifest: Manifest) -> str:
    papers, documents = (
        manifest["tables"][table]["rows"] for table in ("courses_submission", "corpus_document")
    )
    pages = manifest.get("web_pages", 0)
    counted = f"submissions: {papers:,}, library sources: {documents - papers - pages:,}"
    return f"{counted}, web pages: {pages:,}" if pages else counted
