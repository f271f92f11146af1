"""The words that the page and the evidence use for a report's codes."""

from django.utils.translation import gettext_lazy as _

REASONS = {
    "quotation": _("Quotation"),
    "bibliography": _("Reference"),
    "name_block": _("Name block"),
    "page_header": _("Page header"),
    "contents": _("Contents"),
    "boilerplate": _("Most of the class has it"),
    "template": _("Template"),
    "own_draft": _("Own draft"),
    "credited": _("Cited there as this author's"),
    "small": _("Small match"),
    "commonplace": _("Common to the task"),
    "faint": _("Faint resemblance"),
    "meaning": _("Matches in meaning only"),
    "reviewer": _("Excluded by reviewer"),
}
OTHER_REASON = _("Excluded")

KINDS = {
    "verbatim": _("Word for word"),
    "edited": _("Edited"),
    "reworded": _("Reworded"),
    "translated": _("Translated"),
}

GROUPS = {
    "bare": _("Not quoted or cited"),
    "cited": _("Cited, not quoted"),
    "quoted": _("Quoted, not cited"),
    "credited": _("Quoted and cited"),
    "aside": _("Excluded for other reasons"),
}

FLAGS = {
    "lookalike_characters": (
        _("Look-alike letters"),
        _("Letters of another alphabet inside ordinary words."),
    ),
    "invisible_characters": (
        _("Invisible characters"),
        _("Characters that cannot be seen, inside or between words."),
    ),
    "hidden_text": (
        _("Hidden text"),
        _("The file holds text that a reader would not see. It is left out of the check."),
    ),
}
