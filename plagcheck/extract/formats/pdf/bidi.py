"""Puts a line with Arabic or Hebrew in it back into the order in which it was typed.

A PDF keeps only where each glyph stands, so this runs Unicode's bidirectional algorithm backwards,
for one level of embedding.
"""

import re
import unicodedata
from itertools import groupby, pairwise

from plagcheck.extract.formats.pdf.characters import RIGHT_TO_LEFT
from plagcheck.extract.formats.pdf.glyphs import WORD_GAP, Glyph

_HINTED = 3  # times narrower that a space may be, where PDFium has found one too
_CLASSES = {"L": "L", "R": "R", "AL": "R", "EN": "1", "AN": "1", "CS": ",", "ES": ",", "ET": "%"}
_NUMBER = "%*1+(?:,1+)*%*"
_INSET_LEFT_TO_RIGHT = re.compile(f"1*L(?:[^R]*L)?(?:[ ,]?{_NUMBER})*|{_NUMBER}")
_ALEF_LAM = re.compile("[آأإا]ل")
_WRONG_WAY = re.compile(r"(?<!\S)[)\]»](?=\w)|(?<=[\w.!?؟])[(\[«](?!\w)")
_MIRROR = str.maketrans("()[]«»", ")(][»«")
_INSET_RIGHT_TO_LEFT = re.compile("R(?:[^L]*R)?")


def has_right_to_left(text: str) -> bool:
    return RIGHT_TO_LEFT.search(text) is not None


def is_right_to_left(text: str) -> bool:
    count = len(RIGHT_TO_LEFT.findall(text))
    return count > 0 and 2 * count > sum(map(str.isalpha, text))


def whole_ligatures(glyphs: list[Glyph]) -> list[Glyph]:
    """Makes one glyph of the right-to-left letters that share a box."""
    groups = [list(same) for _, same in groupby(glyphs, lambda glyph: glyph[1:5])]
    texts = [[glyph.text for glyph in group] for group in groups]
    # Depending on how a font names its ligatures, PDFium turns all of them round or none.
    # Lam and alef show which: they join in one order only.
    if any(_ALEF_LAM.fullmatch("".join(letters)) for letters in texts):
        texts = [letters[::-1] if has_right_to_left(letters[0]) else letters for letters in texts]
    return [g[0]._replace(text="".join(letters)) for g, letters in zip(groups, texts, strict=True)]


def unmirrored(text: str) -> str:
    """Some writers store a bracket as it looks and some as it was typed. Spacing tells which."""
    return _WRONG_WAY.sub(lambda found: found[0].translate(_MIRROR), text)


def cells(shapes: list[Glyph], gap: float) -> list[list[Glyph]]:
    """A row's glyphs in reading order, split wherever `gap` font sizes lie between two."""
    backwards = is_right_to_left("".join(glyph.text for glyph in shapes))
    order = sorted(range(len(shapes)), key=lambda at: shapes[at].left + shapes[at].right)
    found = [[shapes[order[0]]]]
    edge = found[0][0].right
    for before, at in pairwise(order):
        shape = shapes[at]
        if unicodedata.combining(shape.text[0]):  # it may hang over a space
            found[-1].append(shape)
            continue
        # PDFium's spaces are a hint, and only between shapes that were neighbours for it too.
        spaced = abs(at - before) == 1 and shapes[max(at, before)].spaced
        if shape.left - edge > gap * shape.size:
            found.append([])
        elif shape.left - edge > WORD_GAP * shape.size / (_HINTED if spaced else 1):
            found[-1].append(shape._replace(text=" "))
        found[-1].append(shape)
        edge = max(edge, shape.right)
    return [_typed_order(cell, backwards) for cell in (found[::-1] if backwards else found)]


def _typed_order(shapes: list[Glyph], backwards: bool) -> list[Glyph]:
    classes = "".join(_CLASSES.get(unicodedata.bidirectional(s.text[0]), " ") for s in shapes)
    shapes = [shape._replace(spaced=False) for shape in shapes]
    for inset in (_INSET_LEFT_TO_RIGHT if backwards else _INSET_RIGHT_TO_LEFT).finditer(classes):
        start, end = inset.span()
        inner = shapes[start:end]
        shapes[start:end] = inner[::-1] if backwards else _typed_order(inner, backwards=True)
    return shapes[::-1] if backwards else shapes
