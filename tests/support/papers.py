"""Papers with a layout."""

from plagcheck.structure import Span


def laid_out(*paragraphs):
    """A text and its structure. A paragraph is its text, or a tuple of that and its roles."""
    text, structure = "", []
    for paragraph in paragraphs:
        words, *roles = (paragraph,) if isinstance(paragraph, str) else paragraph
        start = len(text) + 2 * bool(text)
        text = f"{text}\n\n{words}" if text else words
        structure += [Span(start, len(text), role) for role in roles]
    return text, structure
