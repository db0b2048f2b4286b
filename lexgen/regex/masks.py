"""Sets of character classes. A *mask* is an integer whose bit `n` stands for class `n`.

An alphabet usually has a few dozen classes, but keywords in Chinese give it tens of thousands.
Then one operation on a mask reads kilobytes. So the code here shares masks instead of copying
them, and never compares each of many masks with each other.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TypeVar

from lexgen.limits import Budget

Ranges = Sequence[tuple[int, int]]
"""Inclusive and sorted. They neither overlap nor touch."""
Blocks = Sequence[tuple[int, tuple[int, ...]]]
_Member = TypeVar("_Member")

WIDE = 1 << 512
"""The least mask that counts as wide: too slow to hash, and too large to keep in a cache."""
BITS_PER_WORK = 160
"""Storing this many bits of a mask counts as one unit of work."""
_FEW = 32
_PRIME = 1_000_000_007


def operation_cost(mask: int) -> int:
    """The work of one bitwise operation on `mask`."""
    return 1 + mask.bit_length() // 2048


def mask_key(mask: int) -> Hashable:
    """A dict key for `mask`. Python's own hash has only 61 values for all the masks of one bit."""
    return mask if mask < WIDE else (mask % _PRIME, mask)


def bits(mask: int) -> list[int]:
    """The classes of `mask`, in order."""
    if mask.bit_count() > _FEW:
        return [one.start() for one in re.finditer("1", f"{mask:b}"[::-1])]
    found = []
    while mask:
        found.append(mask.bit_length() - 1)
        mask ^= 1 << found[-1]
    return found[::-1]


def ranges_of(mask: int) -> Ranges:
    if mask.bit_count() == 1:
        return ((mask.bit_length() - 1,) * 2,)
    changes = bits(mask ^ mask << 1)
    return tuple(zip(changes[::2], [end - 1 for end in changes[1::2]], strict=True))


def mask_of_ranges(ranges: Ranges) -> int:
    """It divides and conquers, because adding ranges one by one would copy the mask each time."""
    if len(ranges) < 2:
        return sum(((2 << high - low) - 1) << low for low, high in ranges)
    half = len(ranges) // 2
    return mask_of_ranges(ranges[:half]) | mask_of_ranges(ranges[half:])


def consecutive(ranges: Iterable[tuple[int, int]]) -> Ranges:
    """Sorted, disjoint `ranges`, with those that touch joined."""
    joined: list[tuple[int, int]] = []
    for low, high in ranges:
        joined.append((joined.pop()[0] if joined and joined[-1][1] + 1 == low else low, high))
    return joined


def overlay(
    sets: Iterable[Ranges], budget: Budget | None
) -> dict[tuple[int, ...], list[tuple[int, int]]]:
    """Cut sets of integers into disjoint blocks, in the order of their lowest members.

    A block's key is the indexes of the sets that contain it.
    """
    toggled: defaultdict[int, list[int]] = defaultdict(list)
    for index, ranges in enumerate(sets):
        if budget:
            budget.spend(8 * len(ranges))
        for low, high in ranges:
            toggled[low].append(index)
            toggled[high + 1].append(index)

    # One sweep: between two boundaries, the sets that contain an integer stay the same.
    blocks: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    holders: set[int] = set()
    for low, following in pairwise(sorted(toggled)):
        holders.symmetric_difference_update(toggled[low])
        if holders:
            blocks.setdefault(tuple(sorted(holders)), []).append((low, following - 1))
        if budget:
            budget.spend(4 + 2 * len(holders))
    return blocks


def partition(masks: tuple[int, ...], budget: Budget | None = None) -> Blocks:
    """Cut `masks` into disjoint blocks, in the order of their lowest classes.

    Each block comes with the indexes of the masks that contain it.
    """
    widest = max(masks, default=0)
    if widest < WIDE and len(masks) <= 4 * _FEW:
        if budget:
            budget.spend(len(masks) ** 2 // 4)
        return cached_partition(masks)
    if budget:
        budget.spend(len(masks) * min(len(masks), 8) * operation_cost(widest))
    return _partition_by_sweep(masks, budget) if len(masks) > _FEW else _partition_in_turn(masks)


def _partition_in_turn(masks: tuple[int, ...]) -> Blocks:
    """Each mask splits the blocks so far. This is quadratic, but the fastest for a few masks."""
    blocks: list[int] = []
    holders: list[list[int]] = []
    covered = 0
    for index, mask in enumerate(masks):
        shared, at = mask & covered, 0
        fresh = mask ^ shared if shared else mask
        while shared:
            if inside := blocks[at] & shared:
                shared ^= inside
                if inside == blocks[at]:
                    holders[at].append(index)
                else:
                    blocks[at] ^= inside
                    blocks.append(mask if inside == mask else inside)
                    holders.append([*holders[at], index])
            at += 1
        if fresh:
            blocks.append(fresh)
            holders.append([index])
            covered |= fresh
    found = list(zip(blocks, map(tuple, holders), strict=True))
    return sorted(found, key=lambda block: block[0] & -block[0]) if len(found) > 1 else found


cached_partition = lru_cache(maxsize=2048)(_partition_in_turn)


def _partition_by_sweep(masks: tuple[int, ...], budget: Budget | None) -> Blocks:
    blocks = []
    for holders, ranges in overlay(map(ranges_of, masks), budget).items():
        block = mask_of_ranges(ranges)
        if budget:
            budget.spend(len(ranges) * operation_cost(block) + block.bit_length() // BITS_PER_WORK)
        equal = (masks[holder] for holder in holders if masks[holder] == block)
        blocks.append((next(equal, block), holders))
    return blocks


def group_by_mask(pairs: Iterable[tuple[int, _Member]]) -> list[tuple[int, list[_Member]]]:
    """Gather the members that have the same mask. Wide masks are the same only if identical."""
    groups: dict[int, tuple[int, list[_Member]]] = {}
    for mask, member in pairs:
        key = mask if mask < WIDE else ~id(mask)
        if key in groups:
            groups[key][1].append(member)
        else:
            groups[key] = (mask, [member])
    return list(groups.values())


def split_moves(
    moves: Iterable[tuple[int, _Member]], budget: Budget
) -> Iterable[tuple[int, list[_Member]]]:
    """Cut overlapping moves into disjoint masks, each with the targets of all its moves."""
    groups = group_by_mask(moves)
    if len(groups) < 2:
        return [group for group in groups if group[0]]
    return (
        (block, [target for holder in holders for target in groups[holder][1]])
        for block, holders in partition(tuple([mask for mask, _ in groups]), budget)
    )
