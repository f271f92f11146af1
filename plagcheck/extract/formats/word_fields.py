"""Word's fields, in both of its formats: a code that is never shown, and then its result."""

import re

_CONTENTS = re.compile(r"\s*TOC\b", re.IGNORECASE)
_CODE_KEPT = 40  # characters: enough for a field's name


def is_contents(code: str) -> bool:
    return bool(_CONTENTS.match(code))


class Fields:
    def __init__(self) -> None:
        self._awaited: list[bool] = []  # for each open field, whether its result is yet to come
        self._depth = 0
        self._code = ""
        self._depth_of_contents = 0

    @property
    def in_code(self) -> bool:
        return any(self._awaited)

    @property
    def in_contents(self) -> bool:
        return self._depth_of_contents > 0

    def begin(self) -> None:
        self._awaited.append(True)
        self._depth += 1
        self._code = ""

    def add_code(self, code: str) -> None:
        self._code = (self._code + code).lstrip()[:_CODE_KEPT]
        if not self.in_contents and is_contents(self._code):
            self._depth_of_contents = self._depth

    def separate(self) -> None:
        if self._awaited:
            self._awaited[-1] = False

    def end(self) -> None:
        del self._awaited[-1:]
        self._depth = max(self._depth - 1, 0)
        if self._depth < self._depth_of_contents:
            self._depth_of_contents = 0

    def end_paragraph(self) -> None:
        """A field that is never closed must not swallow the rest of the essay."""
        self._awaited.clear()
