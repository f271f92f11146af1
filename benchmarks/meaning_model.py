"""The sentence model on one core, beside sentence-transformers, and the memory that it takes."""

import time

import numpy as np
import psutil
import torch
from sentence_transformers import SentenceTransformer

from benchmarks import corpus, figures
from plagcheck.engine.meaning.codes import compress
from plagcheck.engine.meaning.splitting import split, wording
from plagcheck.engine.text.tokens import tokenize
from plagcheck.meaning.model import files
from plagcheck.meaning.model.encoder import Encoder
from plagcheck.meaning.model.process import Model


def main() -> None:
    args = corpus.parser(__doc__, 20).parse_args()
    texts = list(map(tokenize, corpus.sample(args.folders, args.count)))
    papers = [wording(tokens, split(tokens)) for tokens in texts]
    words = sum(tokens.words for tokens in texts)
    model = Model()
    model.start()
    [child] = psutil.Process().children()
    torch.set_num_threads(1)
    peer = SentenceTransformer(files.NAME, revision=files.REVISION, device="cpu")

    def spent() -> float:
        return time.process_time() + sum(child.cpu_times()[:2])

    rivals = {
        "plagcheck, with the languages": lambda: list(map(model.read, papers)),
        "sentence-transformers": lambda: list(map(peer.encode, papers)),
    }
    ours, theirs = figures.best_of(2, rivals, spent).values()
    figures.at_least("Words a second on a core", words / ours, 1200, "")
    figures.show("The same for sentence-transformers", words / theirs)
    figures.at_least("As fast as sentence-transformers", theirs / ours, 1)
    figures.at_most("Peak memory of the model's process", peak_megabytes(child), 600, "MB")

    exact = peer.encode(papers[0], normalize_embeddings=True)
    vectors = Encoder(files.folder()).encode(papers[0])
    figures.show("Least cosine with its vectors", float((vectors * exact).sum(axis=1).min()))
    same = np.unpackbits(compress(vectors)) == np.unpackbits(compress(exact))
    figures.show("Stored bits that are the same", round(100 * same.mean(), 1), "%")


def peak_megabytes(process: psutil.Process) -> float:
    with open(f"/proc/{process.pid}/status") as status:  # noqa: PTH123
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1000


if __name__ == "__main__":
    main()
