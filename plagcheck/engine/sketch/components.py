"""Things joined into groups by pairs (union-find)."""

from collections import defaultdict


class Components:
    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def root(self, member: int) -> int:
        """The same number for all members of one group."""
        parents = self._parents
        while (parent := parents.get(member, member)) != member:
            parents[member] = parents[parent]
            member = parents[member]
        return member

    def join(self, left: int, right: int) -> None:
        first, second = sorted((self.root(left), self.root(right)))
        self._parents[first] = self._parents[second] = first

    def groups(self) -> list[list[int]]:
        """Each in ascending order; the largest first."""
        members = defaultdict(list)
        for member in sorted(self._parents):
            members[self.root(member)].append(member)
        return sorted(members.values(), key=len, reverse=True)
