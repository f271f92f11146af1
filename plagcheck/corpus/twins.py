"""Stored documents that are nearly the same as another, or have its vocabulary in another order."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from django.db import connection, transaction
from django.db.models import Q

from plagcheck.corpus.bands import bigints
from plagcheck.corpus.models import LIBRARY, Document, Duplicate
from plagcheck.engine.sketch.bands import document_keys
from plagcheck.engine.sketch.components import Components
from plagcheck.engine.sketch.measures import Likeness, Measures, measure
from plagcheck.engine.sketch.minhash import Slots
from plagcheck.engine.sketch.simhash import BITS, NEAR_BITS, block_keys
from plagcheck.engine.text.tokens import tokenize

STORED = Q(scope__gte=LIBRARY)
MOST_TWINS = 20  # bounds the texts that are compared when thousands have handed in the same


@dataclass(frozen=True, slots=True)
class Twin:
    document: Document
    likeness: Likeness
    measures: Measures


@dataclass(frozen=True, slots=True)
class Group:
    representative: Document
    """The longest member; of equals, the first that was added."""
    members: list[Document]
    """The representative first. Their texts are not loaded."""


def sharing_bands(signature: Slots) -> Counter[int]:
    """For each stored document that has any of the signature's band keys, how many."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT document_id FROM corpus_documentband WHERE key = ANY(%s::integer[])",
            [bigints(document_keys(signature))],
        )
        return Counter(document_id for (document_id,) in cursor.fetchall())


def sharing_blocks(simhash: int) -> Counter[int]:
    """For each stored document within NEAR_BITS of a stored SimHash, the blocks that agree."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT document_id FROM corpus_simhashblock WHERE key = ANY(%s::integer[])"
            " AND bit_count((simhash # %s::bigint)::bit(64)) <= %s",
            [bigints(block_keys(simhash % 2**BITS)), simhash, NEAR_BITS],
        )
        return Counter(document_id for (document_id,) in cursor.fetchall())


def with_neighbours(documents: Sequence[Document]) -> set[int]:
    """The ids of those that can have `candidates`. Most have none, and one query shows that."""
    signed = [(d.id, d.signature, d.simhash) for d in documents if d.simhash is not None]
    if not signed:
        return set()
    ids, signatures, simhashes = zip(*signed, strict=True)
    bands = np.array([document_keys(np.frombuffer(slots, "<u4")) for slots in signatures])
    blocks = np.array([block_keys(simhash % 2**BITS) for simhash in simhashes])
    owners = np.array(ids, np.uint64)
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT id FROM unnest(%s::integer[], %s::integer[]) AS own(id, key), LATERAL (
                SELECT FROM corpus_documentband WHERE key = own.key AND document_id <> own.id
                LIMIT 1
            ) AS other
            UNION
            SELECT id FROM unnest(%s::integer[], %s::integer[], %s::bigint[]) AS own(id, key, hash),
            LATERAL (
                SELECT FROM corpus_simhashblock WHERE key = own.key AND document_id <> own.id
                AND bit_count((simhash # own.hash)::bit(64)) <= %s LIMIT 1
            ) AS other
            """,
            [
                bigints(owners.repeat(bands.shape[1])),
                bigints(bands.ravel()),
                bigints(owners.repeat(blocks.shape[1])),
                bigints(blocks.ravel()),
                bigints(np.array(simhashes, np.int64).view(np.uint64).repeat(blocks.shape[1])),
                NEAR_BITS,
            ],
        )
        return {id for (id,) in cursor.fetchall()}


def candidates(document: Document, *, library_only: bool = False, among: Q = STORED) -> list[int]:
    """The sources that share a band with it, or whose SimHash is near: the likeliest first."""
    if document.signature is None or document.simhash is None:
        return []
    hits = sharing_bands(np.frombuffer(document.signature, "<u4"))
    hits += sharing_blocks(document.simhash)
    del hits[document.id]
    sources = Document.objects.filter(among, id__in=hits)
    if library_only:
        sources = sources.filter(scope=LIBRARY)
    return sorted(sources.values_list("id", flat=True), key=lambda n: (-hits[n], n))[:MOST_TWINS]


def twins(document: Document, *, library_only: bool = False, among: Q = STORED) -> list[Twin]:
    """The candidates that the texts bear out, the most alike first.

    They include papers of any course and author: the caller decides what a viewer may learn.
    """
    ids = candidates(document, library_only=library_only, among=among)
    if not ids:
        return []
    tokens = tokenize(document.text)
    found = []
    for source in Document.objects.filter(id__in=ids):
        measures = measure(tokens, tokenize(source.text))
        if measures.likeness:
            found.append(Twin(source, measures.likeness, measures))
    return sorted(found, key=lambda twin: (-twin.measures.jaccard, twin.document.id))


def link(sources: Iterable[Document]) -> None:
    """Record the twins that these library sources have in the library."""
    for source in sources:
        if ids := [twin.document.id for twin in twins(source, library_only=True)]:
            _record(source.id, ids)


@transaction.atomic
def _record(source: int, others: list[int]) -> None:
    # The locks keep a source from being removed between this look and the commit.
    rows = Document.objects.filter(id__in=[source, *others]).select_for_update(no_key=True)
    present = set(rows.order_by("id").values_list("id", flat=True))
    pairs = (sorted((source, other)) for other in others if {source, other} <= present)
    Duplicate.objects.bulk_create(
        (Duplicate(earlier_id=earlier, later_id=later) for earlier, later in pairs),
        ignore_conflicts=True,
    )


def library_groups() -> list[Group]:
    """The library's sources that are twins, directly or through others; the largest group first."""
    components = Components()
    for earlier, later in Duplicate.objects.values_list("earlier_id", "later_id"):
        components.join(earlier, later)
    id_groups = components.groups()
    sources = Document.objects.defer("text", "signature").in_bulk(
        [member for ids in id_groups for member in ids]
    )
    groups = []
    for ids in id_groups:
        members = sorted((sources[n] for n in ids if n in sources), key=lambda d: -d.words)
        if len(members) > 1:
            groups.append(Group(members[0], members))
    return groups
