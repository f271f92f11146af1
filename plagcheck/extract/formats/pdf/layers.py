"""Text in a layer that is switched off.

PDFium reads it like any other, and does not say which layers are on. It does leave such text out
of a drawing, so the text of each stretch that can belong to a layer is drawn alone.
"""

import ctypes
from collections import defaultdict
from functools import cache

from plagcheck.extract.formats.pdf import calls
from plagcheck.extract.formats.pdf.objects import (
    Item,
    Objects,
    bounds,
    enclosing,
    marks,
    rough_scale,
    switched,
)

_LAYER = "OC\0".encode("utf-16-le")
_CLEAR = (0, 0, 0, 0)


def switched_off(objects: Objects, items: list[Item]) -> set[int]:
    """The addresses of those of these text objects that are not drawn."""
    is_layer = cache(_is_layer)
    groups = defaultdict(list)
    for item in items:
        # A form can belong to a layer as a whole, which leaves no mark on it.
        if holders := item.forms + tuple(filter(is_layer, marks(item))):
            groups[holders].append(item)
    if not groups:
        return set()
    with switched(objects.text + objects.pictures + objects.shapes, on=False):
        return {
            item.address
            for group in groups.values()
            if not (_shows(objects, group[:1]) or _shows(objects, group))
            for item in group
        }


def _is_layer(mark: int) -> bool:
    name, length = ctypes.create_string_buffer(len(_LAYER)), ctypes.c_ulong()
    calls.mark_name(mark, name, len(name), ctypes.addressof(length))
    return name.raw == _LAYER


def _shows(objects: Objects, items: list[Item]) -> bool:
    scale = rough_scale(objects.page)
    with switched(items, on=True):
        bitmap = objects.draw(enclosing(map(bounds, items)), scale, fill_color=_CLEAR)
    return bitmap is not None and bool(bitmap.to_numpy()[:, :, 3].any())
