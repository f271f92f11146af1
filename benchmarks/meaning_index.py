"""Looking sentences up among 100,000 and among a million, against brute force, and their bytes.

A million real sentences would take a core five hours. So each stored vector is a blend of a real
one with two of its near neighbours, and noise, which keeps the topics' clusters. A query is a
stored vector, moved as far as rewording moves one.
"""

import tempfile
import time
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


def fill(codes: np.ndarray) -> None:
    from django.db import connection

    from plagcheck.corpus.bands import copy_into
    from plagcheck.corpus.models import Document
    from plagcheck.meaning import index
    from plagcheck.meaning.models import Sentence

    count = len(codes) // SENTENCES_PER_DOCUMENT
    documents = (Document(id=id, size=0) for id in range(Document.objects.count(), count))
    Document.objects.bulk_create(documents, batch_size=2000)
    with connection.cursor() as cursor:
        cursor.execute("TRUNCATE meaning_sentence; DROP INDEX IF EXISTS meaning_published")
        columns = ["document_id", "start", '"end"', "scope", "language", "signs", "sizes"]
        with copy_into(Sentence, columns) as copy:
            copy.set_types([*["integer"] * 4, "text", "bytea", "bytea"])
            for number, code in enumerate(map(bytes, codes)):
                document, start = divmod(number, SENTENCES_PER_DOCUMENT)
                signs = DIMENSIONS.to_bytes(4) + code[:SIGN_BYTES]
                copy.write_row((document, start, start, 0, "en", signs, code[SIGN_BYTES:]))
        index.create()
        cursor.execute("VACUUM ANALYZE meaning_sentence")


def measure(site, codes: np.ndarray, queries: np.ndarray, words_per_sentence: float) -> float:
    """The processor time of one look-up, the database's included."""
    import psutil
    from django.db import connection

    from plagcheck.meaning import index

    backend = psutil.Process(connection.connection.info.backend_pid)
    found = index.nearest(queries, index.PUBLISHED, -1, NEAREST)
    [seconds] = figures.best_of(
        3,
        {"index": lambda: index.nearest(queries, index.PUBLISHED, -1, NEAREST)},
        lambda: time.process_time() + sum(backend.cpu_times()[:2]),
    ).values()
    documents = np.arange(len(codes)) // SENTENCES_PER_DOCUMENT
    exact = neighbours.nearest(queries, documents, codes[:, :SIGN_BYTES], NEAREST)
    # By distance, since equally near sentences are equally right.
    far = [np.sort(hits[:, 2].reshape(QUERIES, NEAREST), axis=1) for hits in (found, exact)]
    among = f"among {len(codes):,}"
    figures.show(f"A look-up {among}", 1000 * seconds / QUERIES, "ms")
    best = round(100 * (far[0][:, 0] == far[1][:, 0]).mean(), 1)
    figures.at_least(f"Finds brute force's nearest, {among}", best, 95, "%")
    each = round(100 * (far[0] <= far[1][:, -1:]).mean(), 1)
    figures.at_least(f"Finds brute force's nearest {NEAREST}, {among}", each, 95, "%")
    [(size,)] = site.sql("SELECT pg_total_relation_size('meaning_sentence')")
    figures.at_most("Bytes a word, with indexes", size / len(codes) / words_per_sentence, 25, "")
    return seconds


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
    times = []
    with tempfile.TemporaryDirectory() as folder, database.running(Path(folder)) as site:
        for size in SIZES:
            codes = rng.permutation(stored[:size])
            fill(codes)
            times.append(measure(site, codes, queries, words_per_sentence))
    figures.at_most("Among a million, against among 100,000", times[1] / times[0], 3)


if __name__ == "__main__":
    main()
