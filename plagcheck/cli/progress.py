"""Progress on standard error: a bar with the time left on a terminal, a few lines in a log."""

import sys
import time

from tqdm import tqdm

_SECONDS_IN_LOG = 10


class Progress:
    def __init__(self, noun: str, total: int | None = None) -> None:
        self.noun = noun
        self.total = total
        self.done = 0
        self.logged_at = time.monotonic()
        self.bar = tqdm(total=total, unit=f" {noun}", leave=False, disable=not sys.stderr.isatty())

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self.bar.close()

    def advance(self, count: int) -> None:
        self.done += count
        self.bar.update(count)
        if self.bar.disable and time.monotonic() - self.logged_at >= _SECONDS_IN_LOG:
            self.logged_at = time.monotonic()
            of_total = "" if self.total is None else f" of {self.total:,}"
            self.warn(f"{self.done:,}{of_total} {self.noun}")

    def warn(self, message: str) -> None:
        tqdm.write(harmless(message), file=sys.stderr)


def harmless(text: str) -> str:
    """With escapes for what a file's name could use to steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
