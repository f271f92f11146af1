"""How much a file may hold. Each limit trades the largest honest work against a worker's memory."""

from plagcheck.english import gettext_noop
from plagcheck.extract.result import ExtractError

MAX_FILE_BYTES = 100 * 2**20
MAX_WORDS = 500_000
MAX_CHARACTERS = 12 * MAX_WORDS  # for text that has few words because it has few spaces
MAX_PAGES = 2_000
MAX_PIXELS = 50_000_000  # of one picture as it is decoded, for which a JPEG is first shrunk

MAX_MARKUP_BYTES = 80 * 2**20  # the unpacked XML of one document, without its pictures
MAX_UNPACKED_BYTES = 2**30  # everything in one zip
MAX_ENTRIES = 20_000
MAX_NESTING = 3  # zips, or documents, inside one another

MAX_MEMORY_BYTES = 700 * 2**20  # of the process that parses
MAX_CPU_SECONDS = 120  # of parsing one file; unlike the clock, it does not run out on a busy host
MAX_OCR_SECONDS = 600  # after which the rest of a scan is reported as unread
MAX_FIGURE_SECONDS = 8  # of the processor, on pictures that prove to hold no prose
MAX_SECONDS = MAX_OCR_SECONDS + 300  # by the clock, for a parser that waits rather than works

_COUNTED_AT_ONCE = 2**19  # characters: bounds the memory that counting takes
_SPLIT = gettext_noop("Split it and hand in the parts.")


def too_large(what: str, advice: str = _SPLIT) -> ExtractError:
    return ExtractError("too_large", f"{what} {advice}")


def too_many_words() -> ExtractError:
    what = gettext_noop("The text is longer than %(words)s words or %(characters)s characters.")
    return too_large(what % {"words": f"{MAX_WORDS:,}", "characters": f"{MAX_CHARACTERS:,}"})


def too_many_pixels() -> ExtractError:
    return too_large(
        gettext_noop("The picture has more than %d million pixels.") % (MAX_PIXELS // 10**6),
        gettext_noop("Save it at a smaller size, and hand it in again."),
    )


def too_deep() -> ExtractError:
    return too_large(
        gettext_noop("Files are packed inside one another more than %d deep.") % MAX_NESTING,
        gettext_noop("Unpack them and hand in the documents themselves."),
    )


def too_complex() -> ExtractError:
    return too_large(
        gettext_noop("The file takes too much time or memory to read."),
        gettext_noop("Copy your text into a new document, and hand that in."),
    )


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise too_large(
            gettext_noop("The file is larger than %d MB.") % (MAX_FILE_BYTES >> 20),
            gettext_noop("Remove or shrink its pictures, or split it, and hand it in again."),
        )


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        what = gettext_noop("The file unpacks to more than %s MB.")
        raise too_large(what % f"{MAX_UNPACKED_BYTES >> 20:,}")


def check_pages(pages: int) -> None:
    if pages > MAX_PAGES:
        what = gettext_noop("The file has %(pages)s pages, and the limit is %(limit)s.")
        raise too_large(what % {"pages": f"{pages:,}", "limit": f"{MAX_PAGES:,}"})


def check_characters(characters: int) -> None:
    if characters > MAX_CHARACTERS:
        raise too_many_words()


def check_words(text: str) -> None:
    """Words are counted as reports count them, so the limit holds for unspaced scripts too."""
    if len(text) <= MAX_WORDS:
        return
    check_characters(len(text))
    from plagcheck.engine.text.tokens import (
        tokenize,  # brings in numpy, which short texts can spare
    )

    words = start = 0
    while start < len(text):
        end = start + _COUNTED_AT_ONCE
        end = max(text.rfind(" ", start, end), text.rfind("\n", start, end)) + 1 or end
        words += tokenize(text[start:end]).words
        if words > MAX_WORDS:
            raise too_many_words()
        start = end
