"""The functions of PDFium that are called for every character or object of a page.

They take and give addresses as plain integers. Wrapping each in a typed pointer, as pypdfium2
does, would cost more than the call itself.
"""

import ctypes
from collections.abc import Callable
from ctypes import c_char_p, c_double, c_int, c_uint, c_ulong
from ctypes import c_void_p as pointer
from typing import Any

from pypdfium2 import raw


def address(handle: Any) -> int:
    return ctypes.cast(handle, pointer).value or 0


def _bound(function: Any, result: Any, *arguments: Any) -> Callable[..., Any]:
    return ctypes.PYFUNCTYPE(result, *arguments)(address(function))


page_object = _bound(raw.FPDFPage_GetObject, pointer, pointer, c_int)
form_size = _bound(raw.FPDFFormObj_CountObjects, c_int, pointer)
form_object = _bound(raw.FPDFFormObj_GetObject, pointer, pointer, c_ulong)
object_type = _bound(raw.FPDFPageObj_GetType, c_int, pointer)
object_bounds = _bound(raw.FPDFPageObj_GetBounds, c_int, *[pointer] * 5)
object_matrix = _bound(raw.FPDFPageObj_GetMatrix, c_int, pointer, pointer)
fill_colour = _bound(raw.FPDFPageObj_GetFillColor, c_int, *[pointer] * 5)
stroke_colour = _bound(raw.FPDFPageObj_GetStrokeColor, c_int, *[pointer] * 5)
draw_mode = _bound(raw.FPDFPath_GetDrawMode, c_int, *[pointer] * 3)
set_active = _bound(raw.FPDFPageObj_SetIsActive, c_int, pointer, c_int)
render_mode = _bound(raw.FPDFTextObj_GetTextRenderMode, c_int, pointer)
font = _bound(raw.FPDFTextObj_GetFont, pointer, pointer)

mark_count = _bound(raw.FPDFPageObj_CountMarks, c_int, pointer)
mark = _bound(raw.FPDFPageObj_GetMark, pointer, pointer, c_ulong)
mark_name = _bound(raw.FPDFPageObjMark_GetName, c_int, pointer, pointer, c_ulong, pointer)
mark_value = _bound(
    raw.FPDFPageObjMark_GetParamBlobValue, c_int, pointer, c_char_p, pointer, c_ulong, pointer
)

character_code = _bound(raw.FPDFText_GetUnicode, c_uint, pointer, c_int)
character_owner = _bound(raw.FPDFText_GetTextObject, ctypes.c_size_t, pointer, c_int)
character_box = _bound(raw.FPDFText_GetLooseCharBox, c_int, pointer, c_int, pointer)
character_matrix = _bound(raw.FPDFText_GetMatrix, c_int, pointer, c_int, pointer)
character_size = _bound(raw.FPDFText_GetFontSize, c_double, pointer, c_int)
is_generated = _bound(raw.FPDFText_IsGenerated, c_int, pointer, c_int)
is_hyphen = _bound(raw.FPDFText_IsHyphen, c_int, pointer, c_int)
is_unmapped = _bound(raw.FPDFText_HasUnicodeMapError, c_int, pointer, c_int)


class Results:
    """Room for the numbers that a function answers with, and the address of each."""

    def __init__(self, kind: Any, count: int) -> None:
        self.values = (kind * count)()
        start, step = ctypes.addressof(self.values), ctypes.sizeof(kind)
        self.places = tuple(range(start, start + count * step, step))
