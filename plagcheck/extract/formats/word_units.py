"""The units that Word's XML format, its binary format and RTF share."""

TWIPS_PER_POINT = 20
BODY_TEXT = 9  # the outline level that is none


def outline_level(stored: int) -> int:
    """Word counts from 0. A `Format` counts from 1, and has 0 for a paragraph of the body."""
    return stored + 1 if 0 <= stored < BODY_TEXT else 0
