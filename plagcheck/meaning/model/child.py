"""The process that holds the model. It reads and writes a JSON value a line.

First it writes `downloaded` any number of times, and then `ready` or `error`. After that it
answers each list of sentences with their `codes` and `languages`.
"""

import json
import os
import select
import signal
import sys
import threading
from typing import Any

from py3langid.langid import MODEL_FILE, LanguageIdentifier

from config.folder import given_model_dir
from plagcheck.engine.meaning.codes import compress
from plagcheck.meaning.model import files
from plagcheck.meaning.model.download import download
from plagcheck.meaning.model.encoder import Encoder

IDLE_SECONDS = 300  # then it gives its memory back; starting again takes a few seconds
NICENESS = 5  # first reports and pages come first


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    os.nice(NICENESS)
    try:
        if given_model_dir():
            files.verify(files.folder())
        else:
            download(files.folder(), lambda done: _say(downloaded=done))
    except (files.ModelError, OSError) as error:
        _say(error=str(error))
        return
    encoder, identifier = Encoder(files.folder()), LanguageIdentifier.from_model_file(MODEL_FILE)
    _say(ready=True)
    while select.select([sys.stdin], [], [], IDLE_SECONDS)[0] and (line := sys.stdin.readline()):
        sentences = json.loads(line)
        _say(
            codes=compress(encoder.encode(sentences)).tobytes().hex(),
            languages=[identifier.classify(sentence)[0] for sentence in sentences],
        )


def _say(**fields: Any) -> None:
    print(json.dumps(fields), flush=True)


def _end_with_parent() -> None:
    """Also in the middle of a download."""
    hang_up = select.poll()
    hang_up.register(sys.stdin, select.POLLHUP)
    hang_up.poll()
    os._exit(0)


if __name__ == "__main__":
    main()
