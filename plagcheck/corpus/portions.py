"""Cuts a stream of files or their pieces into portions that fit into memory at once."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


def portions(
    items: Iterable[Item], size_of: Callable[[Item], int], full: int
) -> Iterator[list[Item]]:
    """A portion ends with the item that brings its size to `full`."""
    some, size = [], 0
    for item in items:
        some.append(item)
        size += size_of(item)
        if size >= full:
            yield some
            some, size = [], 0
    if some:
        yield some
