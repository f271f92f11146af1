"""Sentences in, vectors out."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import onnxruntime
from sentencepiece import SentencePieceProcessor

from plagcheck.engine.arrays import Vectors
from plagcheck.engine.meaning.codes import DIMENSIONS
from plagcheck.meaning.model.files import PIECES, WEIGHTS
from plagcheck.meaning.model.network import INPUT, network
from plagcheck.meaning.model.weights import Weights

MOST_PIECES = 128  # as in the model's training
# XLM-R's numbers for these; those of all other pieces are SentencePiece's plus one.
_START, _END, _UNKNOWN = 0, 2, 3


class Encoder:
    """Runs on one core. `folder` has the model's verified files."""

    def __init__(self, folder: Path) -> None:
        self._pieces = SentencePieceProcessor(model_file=str(folder / PIECES.name))
        self._weights = Weights(folder / WEIGHTS.name)
        self._places = self._weights["embeddings.position_embeddings.weight"][:MOST_PIECES]
        self._places = self._places + self._weights["embeddings.token_type_embeddings.weight"][0]
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        self._session = onnxruntime.InferenceSession(
            network(self._weights), options, providers=["CPUExecutionProvider"]
        )

    def encode(self, sentences: Sequence[str]) -> Vectors:
        """A row of length 1 for each."""
        # One at a time: a batch is rounded as a whole, so a vector would depend on its company.
        return np.array([self._vector(s) for s in sentences], np.float32).reshape(-1, DIMENSIONS)

    def _vector(self, sentence: str) -> Vectors:
        pieces = self._pieces.encode(sentence)[: MOST_PIECES - 2]
        numbers = [_START, *(piece + 1 if piece else _UNKNOWN for piece in pieces), _END]
        words = self._weights.rows("embeddings.word_embeddings.weight", numbers)
        [[states]] = self._session.run(None, {INPUT: (words + self._places[: len(words)])[None]})
        mean: Vectors = states.mean(axis=0)
        return mean / np.linalg.norm(mean)
