"""What a student is told about a file that cannot be read."""

from plagcheck.english import gettext_noop
from plagcheck.extract.result import ExtractError

_EXPORTS = {
    "iwork": gettext_noop(
        "This is an Apple Pages, Keynote or Numbers file. In that app choose File > "
        "Export To > PDF or Word, and hand in the exported file."
    ),
    "google": gettext_noop(
        "This is only a link to a Google document. Open the document, choose File > "
        "Download > Microsoft Word, and hand in the downloaded file."
    ),
    "shortcut": gettext_noop(
        "This is only a shortcut or a link. Hand in the document that it leads to."
    ),
    "picture": gettext_noop(
        "This picture cannot be opened. Hand in the document itself, or save the picture "
        "as JPEG or PNG."
    ),
    "picture without print": gettext_noop(
        "This is a picture, and no typed text could be read in it. Hand in "
        "the document itself, or a sharp photograph of its typed page."
    ),
    "picture without tesseract": gettext_noop(
        "This is a picture, and this server lacks tesseract, which reads "
        "the text in pictures. Hand in the document itself."
    ),
    "archive": gettext_noop(
        "This is an archive of files. Unpack it and hand in the document itself."
    ),
    "spreadsheet": gettext_noop("This is a spreadsheet. Export it as a PDF, and hand that in."),
    "slides": gettext_noop(
        "This kind of presentation cannot be read. Save it as PowerPoint (.pptx) or PDF, "
        "and hand that in."
    ),
    "other": gettext_noop(
        "This kind of file cannot be read. Open it in the program that made it. "
        "Save it as Word (.docx) or PDF, and hand that in."
    ),
}


def unsupported(kind: str = "other") -> ExtractError:
    return ExtractError("unsupported_format", _EXPORTS[kind])


def password_protected() -> ExtractError:
    return ExtractError(
        "password_protected",
        gettext_noop(
            "The file needs a password to open. Save a copy without the password, and hand that in."
        ),
    )


def corrupt() -> ExtractError:
    return ExtractError(
        "corrupt_file",
        gettext_noop(
            "The file is damaged, or only part of it arrived. Save it afresh and hand it in again."
        ),
    )


def no_text(why: str) -> ExtractError:
    return ExtractError("no_text", why)
