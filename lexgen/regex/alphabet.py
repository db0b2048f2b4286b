"""The alphabet, split into classes of characters that no pattern tells apart.

A set of classes is a *mask*: an integer whose bit `n` stands for class `n`. Edges carry masks.
"""

from __future__ import annotations

import string
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from lexgen.limits import Budget
from lexgen.regex.charset import ANYTHING, CharSet

_NICEST_FIRST = string.ascii_letters + string.digits + string.punctuation + " \n\t"


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


@lru_cache(maxsize=2048)
def partition(masks: tuple[int, ...]) -> tuple[tuple[int, tuple[int, ...]], ...]:
    """Cut `masks` into disjoint blocks, in the order of their lowest classes.

    Each block comes with the indexes of the masks that hold it.
    """
    blocks: list[int] = []
    holders: list[list[int]] = []
    covered = 0
    for index, mask in enumerate(masks):
        shared, at = mask & covered, 0
        while shared:
            if inside := blocks[at] & shared:
                shared ^= inside
                if inside == blocks[at]:
                    holders[at].append(index)
                else:
                    blocks[at] ^= inside
                    blocks.append(inside)
                    holders.append([*holders[at], index])
            at += 1
        if fresh := mask & ~covered:
            blocks.append(fresh)
            holders.append([index])
            covered |= fresh
    found = zip(blocks, map(tuple, holders), strict=True)
    return tuple(sorted(found, key=lambda block: block[0] & -block[0]))


def class_starts(classes: list[CharSet]) -> list[tuple[int, int]]:
    """Each code point at which the class changes, with the class from there on."""
    return sorted((low, number) for number, chars in enumerate(classes) for low, _ in chars.ranges)


class Alphabet:
    """Classes are numbered in the order of their lowest characters."""

    def __init__(self, sets: Iterable[CharSet], budget: Budget, universe: CharSet = ANYTHING):
        distinct = list({universe, *sets})
        toggles: defaultdict[int, int] = defaultdict(int)
        for index, chars in enumerate(distinct):
            budget.spend(len(chars.ranges) * (8 + index // 500))
            for low, high in chars.ranges:
                toggles[low] ^= 1 << index
                toggles[high + 1] ^= 1 << index

        # One sweep: between two boundaries, the sets that hold a character stay the same.
        bounds = sorted(toggles)
        ranges: dict[int, list[tuple[int, int]]] = {}
        holders, in_universe = 0, 1 << distinct.index(universe)
        for low, following in pairwise(bounds):
            holders ^= toggles[low]
            if holders & in_universe:
                ranges.setdefault(holders, []).append((low, following - 1))

        masks = [0] * len(distinct)
        for number, holders in enumerate(ranges):
            budget.spend(holders.bit_count() * (8 + len(distinct) // 500))
            for index in bits(holders):
                masks[index] |= 1 << number
        self.classes = [CharSet(spans) for spans in ranges.values()]
        self.universe = universe
        self.everything = (1 << len(self.classes)) - 1
        self.mask_of = dict(zip(distinct, masks, strict=True))
        self._starts = class_starts(self.classes)
        self._samples: dict[int, str] = {}

    def class_of(self, char: str) -> int:
        return self._starts[bisect_right(self._starts, (ord(char) + 1,)) - 1][1]

    def chars_of(self, mask: int) -> CharSet:
        return CharSet.union(self.classes[number] for number in bits(mask & self.everything))

    def sample(self, mask: int) -> str:
        """The character of `mask` that reads best in an example."""
        if mask not in self._samples:
            self._samples[mask] = min(
                (_sample(self.classes[number]) for number in bits(mask)), key=ugliness
            )
        return self._samples[mask]


def ugliness(char: str) -> tuple[int, bool, str]:
    rank = _NICEST_FIRST.find(char)
    return (rank if rank >= 0 else len(_NICEST_FIRST), not char.isprintable(), char)


@lru_cache(maxsize=4096)
def _sample(chars: CharSet) -> str:
    candidates = (
        chr(point)
        for low, high in chars.ranges[:64]
        for point in range(low, min(high, low + 200) + 1)
    )
    return min(candidates, key=ugliness)
