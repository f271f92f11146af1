"""Writes and reads documents' sentence vectors."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
from django.db import connection, transaction

from plagcheck.corpus.models import Document
from plagcheck.corpus.profiles import profile
from plagcheck.engine.arrays import Indices
from plagcheck.engine.meaning.codes import CODE_BYTES, SIGN_BYTES, Codes, signs_as_text
from plagcheck.engine.meaning.sentences import Sentences
from plagcheck.engine.meaning.splitting import split, wording
from plagcheck.engine.text.tokens import Tokens
from plagcheck.meaning.model.files import VERSION
from plagcheck.meaning.model.process import Model
from plagcheck.meaning.models import Embedding, Sentence

TURN = 300  # sentences, or about five seconds; then other jobs get their turn
MOST_IN_COURSE = 200_000  # sentences of a course that are compared in full, the newest first

_SIGNS = "substring(bit_send(signs) FROM 5)"  # as bytes, without their number


class Stored(NamedTuple):
    """A document that has vectors."""

    id: int
    scope: int
    sentences: Sentences


def write_more(document: Document, model: Model) -> bool:
    """Give the next sentences their vectors. True once all have one, or the document is gone."""
    tokens = profile(document.id, document.text).tokens
    rows = Sentence.objects.filter(document=document)
    current = rows.filter(document__embedding__version=VERSION)
    reached = current.order_by("start").values_list("end", flat=True).last() or 0
    spans = split(tokens)
    waiting = spans[tokens.starts[spans[:, 0]] >= reached]
    codes, languages = model.read(wording(tokens, waiting[:TURN]))
    with transaction.atomic():
        # The lock keeps it from being deleted or moved before the commit.
        held = Document.objects.select_for_update(no_key=True).filter(id=document.id)
        if (scope := held.values_list("scope", flat=True).first()) is None:
            return True
        document.scope = scope
        if not reached:
            rows.delete()
        Embedding(document=document, version=VERSION, compared_in=None).save()
        rows.exclude(scope=scope).update(scope=scope)
        Sentence.objects.bulk_create(_rows(document, tokens, waiting[:TURN], codes, languages))
    return len(waiting) <= TURN


def _rows(
    document: Document, tokens: Tokens, spans: Indices, codes: Codes, languages: list[str]
) -> Iterator[Sentence]:
    for span, code, signs, language in zip(
        spans, codes, signs_as_text(codes), languages, strict=True
    ):
        yield Sentence(
            document=document,
            start=int(tokens.starts[span[0]]),
            end=int(tokens.ends[span[1] - 1]),
            scope=document.scope,
            language=language,
            signs=signs,
            sizes=code[SIGN_BYTES:].tobytes(),
        )


def read(document_ids: Collection[int]) -> Iterator[Stored]:
    """Those that have vectors of today's model."""
    for document_id in document_ids:
        with connection.cursor() as cursor:
            cursor.execute(
                f"""
                SELECT scope, text, spans, codes, languages FROM corpus_document AS document
                JOIN meaning_embedding ON document_id = id AND version = %s, LATERAL (
                    SELECT array_agg(ARRAY[start, "end"] ORDER BY start) AS spans,
                        string_agg({_SIGNS} || sizes, '' ORDER BY start) AS codes,
                        array_agg(language ORDER BY start) AS languages
                    FROM meaning_sentence WHERE document_id = document.id
                ) AS sentences
                WHERE id = %s AND spans IS NOT NULL
                """,
                [VERSION, document_id],
            )
            found = cursor.fetchall()
        for scope, text, spans, packed, languages in found:
            tokens = profile(document_id, text).tokens
            codes = np.frombuffer(packed, np.uint8).reshape(-1, CODE_BYTES)
            sentences = Sentences(tokens, tokens.starts.searchsorted(spans), codes, languages)
            yield Stored(document_id, scope, sentences)


def signs_in(scopes: list[int], itself: int) -> tuple[Indices, Codes]:
    """The signs of a course's other papers' sentences, with the document that each is from."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            SELECT coalesce(string_agg(int4send(document_id) || {_SIGNS}, ''), '') FROM (
                SELECT document_id, signs FROM corpus_document AS document
                JOIN meaning_sentence ON document_id = id
                WHERE document.scope = ANY(%s) AND id <> %s
                ORDER BY id DESC LIMIT {MOST_IN_COURSE}
            ) AS sentences
            """,
            [scopes, itself],
        )
        layout = np.dtype([("document", ">i4"), ("signs", np.uint8, SIGN_BYTES)])
        rows = np.frombuffer(cursor.fetchone()[0], layout)
    return rows["document"].astype(np.int64), rows["signs"]
