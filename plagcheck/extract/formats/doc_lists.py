"""Whether a binary Word file's lists have bullets or numbers. See [MS-DOC] 2.9.200 and 2.9.149."""

import contextlib
import struct

from plagcheck.structure import Role

_LIST_BYTES = _LEVEL_BYTES = 28
_USE_BYTES = 16
_MARKERS = {0x17: Role.LIST_ITEM, 0xFF: None}


def kinds_of_item(tables: bytes, start: int, uses: bytes) -> dict[tuple[int, int], Role | None]:
    """By a paragraph's list and depth. The definitions are at `start`, their levels after them."""
    kinds: dict[tuple[int, int], Role | None] = {}
    with contextlib.suppress(struct.error):  # the text is worth having without its bullets
        levels: dict[int, list[Role | None]] = {}
        (count,) = struct.unpack_from("<H", tables, start)
        at = start + 2 + _LIST_BYTES * count
        for number in range(count if uses else 0):
            key, flags = struct.unpack_from("<I22xB", tables, start + 2 + _LIST_BYTES * number)
            levels[key] = []
            for _ in range(1 if flags & 1 else 9):
                marker, *properties = struct.unpack_from("<4xB19x2B", tables, at)
                at += _LEVEL_BYTES + sum(properties)
                at += 2 + 2 * struct.unpack_from("<H", tables, at)[0]
                levels[key].append(_MARKERS.get(marker, Role.NUMBERED_ITEM))
        for number in range(struct.unpack_from("<I", uses)[0]):
            (key,) = struct.unpack_from("<I", uses, 4 + _USE_BYTES * number)
            for depth, kind in enumerate(levels.get(key, ()), 1):
                kinds[number + 1, depth] = kind
    return kinds
