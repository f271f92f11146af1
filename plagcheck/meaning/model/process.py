"""Keeps the model out of the calling process, whose memory therefore stays as it is."""

import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from plagcheck.engine.meaning.codes import CODE_BYTES, Codes
from plagcheck.engine.meaning.sentences import Sentences
from plagcheck.engine.meaning.splitting import split, wording
from plagcheck.engine.text.tokens import Tokens
from plagcheck.english import gettext_noop
from plagcheck.meaning.model.files import ModelError

COMMAND = [sys.executable, "-P", "-m", "plagcheck.meaning.model.child"]


class Model:
    """The child ends with this process, or when it has long been idle."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None

    @property
    def is_running(self) -> bool:
        return self._child is not None and self._child.poll() is None

    def start(self, progress: Callable[[int], None] = lambda done: None) -> None:
        """Downloads what is missing, and tells `progress` the bytes so far. Raises ModelError."""
        self.stop()
        own = {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
        self._child = subprocess.Popen(
            COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | own
        )
        while "downloaded" in (answer := self._ask()):
            progress(answer["downloaded"])
        if "ready" not in answer:
            self.stop()
            raise ModelError(
                answer.get("error", gettext_noop("The model did not start. The log has the cause."))
            )

    def read(self, sentences: Sequence[str]) -> tuple[Codes, list[str]]:
        """Each sentence's code, and its language."""
        if not (self.is_running and (answer := self._ask(sentences))):
            self.start()
            answer = self._ask(sentences)
        if not answer:
            raise ModelError(
                gettext_noop("The model's process was ended, perhaps for lack of memory.")
            )
        codes = np.frombuffer(bytes.fromhex(answer["codes"]), np.uint8)
        return codes.reshape(-1, CODE_BYTES), answer["languages"]

    def sentences(self, tokens: Tokens, most: int | None = None) -> Sentences:
        """Of a text that is not stored, the first `most` or all."""
        spans = split(tokens)[:most]
        return Sentences(tokens, spans, *self.read(wording(tokens, spans)))

    def stop(self) -> None:
        if child := self._child:
            self._child = None
            child.kill()
            with contextlib.suppress(BrokenPipeError), child:
                pass

    def _ask(self, sentences: Sequence[str] | None = None) -> dict[str, Any]:
        """The child's next line, or nothing if it has ended."""
        assert self._child and self._child.stdin and self._child.stdout
        try:
            if sentences is not None:
                with contextlib.suppress(BrokenPipeError):
                    self._child.stdin.write(json.dumps(sentences).encode() + b"\n")
                    self._child.stdin.flush()
            line = self._child.stdout.readline()
        except BaseException:
            self.stop()  # its answer would be taken for that to the next question
            raise
        return json.loads(line) if line.endswith(b"\n") else {}
