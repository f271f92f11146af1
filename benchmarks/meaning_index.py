"""Looking sentences up among 100,000 and among a million, against brute force, and their bytes.

A million real sentences would take a core five hours. So each stored vector is a blend of a real
one with two of its near neighbours, and noise, which keeps the topics' clusters. A query is a
stored vector, moved as far as rewording moves one.
"""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import corpus, database, figures
from plagcheck.engine.meaning import neighbours
from plagcheck.engine.meaning.codes import DIMENSIONS, SIGN_BYTES, compress
from plagcheck.engine.meaning.splitting import split, wording
from plagcheck.engine.text.tokens import tokenize
from plagcheck.meaning.model import files
from plagcheck.meaning.model.download import download
from plagcheck.meaning.model.encoder import Encoder

SIZES = (100_000, 1_000_000)
QUERIES, NEAREST, SENTENCES_PER_DOCUMENT = 400, 8, 25
REWORDED_COSINE = 0.8
NEAR = 50  # neighbours that a real vector may be blended with
rng = np.random.default_rng(1)


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def blends(real: np.ndarray, near: np.ndarray, count: int) -> np.ndarray:
    first = rng.integers(len(real), size=count)
    mixed = real[first] + sum(real[near[first, rng.integers(NEAR, size=count)]] for _ in range(2))
    return unit(unit(mixed) + 0.4 * unit(rng.standard_normal((count, DIMENSIONS), np.float32)))


def moved(vectors: np.ndarray, real: np.ndarray) -> np.ndarray:
    away = real[rng.integers(len(real), size=len(vectors))]
    away = unit(away - (away * vectors).sum(axis=1, keepdims=True) * vectors)
    return REWORDED_COSINE * vectors + (1 - REWORDED_COSINE**2) ** 0.5 * away


def fill(codes: np.ndarray, scope: int) -> None:
    from plagcheck.corpus.bands import copy_into
    from plagcheck.corpus.models import Document
    from plagcheck.meaning.models import Sentence

    count = len(codes) // SENTENCES_PER_DOCUMENT
    documents = Document.objects.bulk_create(
        (Document(scope=scope, size=0) for _ in range(count)), batch_size=2000
    )
    columns = ["document_id", "start", '"end"', "scope", "language", "signs", "sizes"]
    with copy_into(Sentence, columns) as copy:
        copy.set_types([*["integer"] * 4, "text", "bytea", "bytea"])
        for number, code in enumerate(map(bytes, codes)):
            document, start = divmod(number, SENTENCES_PER_DOCUMENT)
            signs, sizes = DIMENSIONS.to_bytes(4) + code[:SIGN_BYTES], code[SIGN_BYTES:]
            copy.write_row((documents[document].id, start, start, scope, "en", signs, sizes))


def show_recall(found: np.ndarray, codes: np.ndarray, queries: np.ndarray) -> None:
    exact = neighbours.nearest(queries, np.arange(len(codes)), codes[:, :SIGN_BYTES], NEAREST)
    # By distance, since equally near sentences are equally right.
    far = [np.sort(hits[:, 2].reshape(QUERIES, NEAREST), axis=1) for hits in (found, exact)]
    best = round(100 * (far[0][:, 0] == far[1][:, 0]).mean(), 1)
    figures.at_least("  finds brute force's nearest", best, 95, "%")
    each = round(100 * (far[0] <= far[1][:, -1:]).mean(), 1)
    figures.at_least(f"  finds brute force's nearest {NEAREST}", each, 95, "%")


def measure(few: np.ndarray, many: np.ndarray, queries: np.ndarray) -> None:
    """Each set has a pool, and so an index, of its own. Times include the database's."""
    import psutil
    from django.db import connection

    from plagcheck.corpus.models import LIBRARY
    from plagcheck.meaning import index

    fill(few, LIBRARY)
    fill(many, 1)
    index.create()
    connection.cursor().execute("VACUUM ANALYZE")
    backend = psutil.Process(connection.connection.info.backend_pid)
    pools = {index.PUBLISHED: few, index.PAPERS: many}
    look_ups = {pool: partial(index.nearest, queries, pool, -1, NEAREST) for pool in pools}
    took = figures.best_of(5, look_ups, lambda: time.process_time() + sum(backend.cpu_times()[:2]))
    for pool, codes in pools.items():
        figures.show(f"A look-up among {len(codes):,}", 1000 * took[pool] / QUERIES, "ms")
        show_recall(look_ups[pool](), codes, queries)
    figures.at_most("The one against the other", took[index.PAPERS] / took[index.PUBLISHED], 3)


def main() -> None:
    args = corpus.parser(__doc__, 400).parse_args()
    texts = list(map(tokenize, corpus.sample(args.folders, args.count)))
    sentences = [sentence for tokens in texts for sentence in wording(tokens, split(tokens))]
    words_per_sentence = sum(tokens.words for tokens in texts) / len(sentences)
    figures.show("Words a sentence", words_per_sentence)
    download(files.folder(), lambda done: None)
    real = Encoder(files.folder()).encode(sentences)

    near = np.vstack(
        [
            np.argpartition(-some @ real.T, NEAR)[:, :NEAR].copy()
            for some in np.array_split(real, 20)
        ]
    )
    originals = blends(real, near, QUERIES)
    queries = compress(moved(originals, real))
    others = [compress(blends(real, near, 10_000)) for _ in range(SIZES[-1] // 10_000)]
    stored = np.vstack([compress(originals), *others])
    with tempfile.TemporaryDirectory() as folder, database.running(Path(folder)) as site:
        measure(*(rng.permutation(stored[:size]) for size in SIZES), queries)
        [(size,)] = site.sql("SELECT pg_total_relation_size('meaning_sentence')")
    figures.at_most("Bytes a word, with indexes", size / sum(SIZES) / words_per_sentence, 25, "")


if __name__ == "__main__":
    main()
