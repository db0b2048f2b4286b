"""Positions, with nullable, first, last and follow: shared by followpos and glushkov.

In x{0,1000}, a position in one copy of x *subsumes* the same position in each later copy: whatever
text can follow the later one can follow it too. The same holds in x?x?x?..., written out. So a
state needs only the earliest of them. That makes the cost of such a repeat linear, where the
textbook's sets would make it cubic or exponential.
Small patterns, and all that `explain` shows, get the textbook's sets.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import reduce
from itertools import chain, pairwise
from typing import NamedTuple

from lexgen.automata.nfa import States
from lexgen.engines.embedding import Embedder
from lexgen.limits import Budget
from lexgen.regex import expr as tree
from lexgen.regex.alphabet import Alphabet

_LARGEST_TEXTBOOK_SIZE = 10  # In positions, of a repeat or of a sequence's nullable factors.


class Node(NamedTuple):
    nullable: bool
    first: States
    last: States
    operator: str = "ε"  # Empty for a leaf with a position.
    children: tuple[Node, ...] = ()  # Kept only when the tree is to be shown.


def _all_last(parts: list[Node]) -> States:
    return tuple(chain.from_iterable([part.last for part in parts]))


class Positions:
    """Numbers the leaves from 1, as textbooks do. Position 0 is Glushkov's start state."""

    def __init__(self, alphabet: Alphabet, embedder: Embedder, budget: Budget, keep_tree: bool):
        self.masks = [0]
        # followpos(p) is the union of these sets. Each is some node's firstpos, shared and never
        # copied: (w1|...|wn)* takes linear space.
        self.follow: list[list[States]] = [[]]
        self.ranks: dict[int, list[tuple[int, int]]] = {}  # As `Nfa.ranks`.
        self._group_count = 0
        self._shapes = tree.Shapes()
        self._alphabet = alphabet
        self._embedder = embedder
        self._budget = budget
        self._keep_tree = keep_tree

    def followpos(self, position: int) -> list[int]:
        return sorted(set(chain(*self.follow[position])))

    def leaf(self, mask: int) -> Node:
        own = (len(self.masks),)
        self.masks.append(mask)
        self.follow.append([])
        return Node(False, own, own, "")

    def visit(self, expr: tree.Expr) -> Node:
        if isinstance(expr, tree.Chars):
            return self.leaf(self._alphabet.mask_of[expr.chars])
        self._budget.spend(20 * len(expr.items))
        if isinstance(expr, tree.Concat):
            return self._sequence(expr.items)
        if isinstance(expr, tree.Union):
            return self._union([self.visit(item) for item in expr.items])
        if isinstance(expr, tree.Repeat):
            return self._repeat(expr)
        return self._embed(expr)

    def concat(self, parts: list[Node], shapes: Sequence[Hashable] = ()) -> Node:
        """Nullable parts with equal `shapes` are copies: followpos gets only the nearest one."""
        if not parts:
            return Node(True, (), ())
        first = self._link_in_order(parts, shapes or range(len(parts)))
        if self._keep_tree:
            return reduce(self._pair, parts)
        required = max((at for at, part in enumerate(parts) if not part.nullable), default=0)
        return Node(all(part.nullable for part in parts), first, _all_last(parts[required:]), "·")

    def _link_in_order(self, parts: list[Node], shapes: Sequence[Hashable]) -> States:
        """Add the followpos of a concatenation, and give its firstpos."""
        ahead: dict[Hashable, States] = {}  # The firstpos sets that can come next, nearest last.
        for part, shape in zip(reversed(parts), reversed(shapes), strict=True):
            for first in reversed(ahead.values()):
                self._link(part.last, first)
            if not part.nullable:
                ahead = {}
            ahead[shape] = part.first
        return tuple(chain.from_iterable(reversed(ahead.values())))

    def _pair(self, left: Node, right: Node) -> Node:
        """The node that `explain` shows for a concatenation."""
        first = left.first + right.first if left.nullable else left.first
        last = left.last + right.last if right.nullable else right.last
        self._budget.spend((len(first) + len(last)) // 16)
        return Node(left.nullable and right.nullable, first, last, "·", (left, right))

    def _prunes(self, size: int) -> bool:
        return size > _LARGEST_TEXTBOOK_SIZE and not self._keep_tree

    def _visit_all(self, items: Sequence[tree.Expr]) -> tuple[list[Node], list[range]]:
        """The node of each item, and its positions."""
        parts, bounds = [], [len(self.masks)]
        for item in items:
            parts.append(self.visit(item))
            bounds.append(len(self.masks))
        return parts, [range(*pair) for pair in pairwise(bounds)]

    def _sequence(self, items: Sequence[tree.Expr]) -> Node:
        if not self._prunes(sum([item.size for item in items if item.nullable])):
            return self.concat([self.visit(item) for item in items])
        parts, positions = self._visit_all(items)
        # Nullable factors that are written alike are copies, within one run of nullable factors.
        shapes, run = [], 0
        copies: dict[Hashable, list[range]] = {}
        for item, own in zip(items, positions, strict=True):
            run += not item.nullable
            shapes.append((run, self._shapes.number(item) if item.nullable else None))
            copies.setdefault(shapes[-1], []).append(own)
        for alike in copies.values():
            self._rank(alike)
        return self.concat(parts, shapes)

    def _rank(self, copies: list[range]) -> None:
        """Note that each position subsumes its counterparts in the copies listed after its own."""
        if len(copies) > 1:
            self._budget.spend(10 * len(copies) * len(copies[0]))
            for rank, positions in enumerate(copies):
                for group, position in enumerate(positions, self._group_count):
                    self.ranks.setdefault(position, []).append((group, rank))
            self._group_count += len(copies[0])

    def _union(self, parts: list[Node]) -> Node:
        first = tuple(chain.from_iterable(part.first for part in parts))
        nullable = any(part.nullable for part in parts)
        return self._node(nullable, first, _all_last(parts), "|" if parts else "∅", *parts)

    def _repeat(self, expr: tree.Repeat) -> Node:
        self._budget.spend(20 * expr.copies)
        item, prunes = expr.items[0], self._prunes(expr.size)
        copies, positions = self._visit_all([item] * expr.copies)
        shapes = [item] * expr.copies if prunes else range(expr.copies)
        if expr.high is None:
            looped = copies.pop()
            self._link(looped.last, looped.first)
            sign = "+" if expr.low else "*"
            copies.append(self._node(expr.nullable, looped.first, looped.last, sign, looped))
            if prunes:
                # With no upper bound, a later copy subsumes: fewer copies must follow it.
                self._rank(positions if item.nullable else positions[::-1])
            return self.concat(copies, shapes)

        # x{0,3} is (x(xx?)?)?, in which each position has one successor, not all the later ones.
        first = self._link_in_order(copies, shapes)
        may_end = 0 if expr.nullable else expr.low - 1
        if prunes:
            self._rank(positions[may_end:])
        if not self._keep_tree:
            return Node(expr.nullable, first, _all_last(copies[may_end:]), "·")
        for at in reversed(range(expr.low, expr.high)):
            tail = reduce(self._pair, copies[at:])
            copies[at:] = [Node(True, tail.first, tail.last, "?", (tail,))]
        return reduce(self._pair, copies)

    def _embed(self, expr: tree.Expr) -> Node:
        """Each edge of the DFA is a position."""
        dfa = self._embedder.dfa(expr)
        leaving = [tuple(self.leaf(mask).first[0] for mask in row.values()) for row in dfa.edges]
        last = []
        for positions, row in zip(leaving, dfa.edges, strict=True):
            for position, target in zip(positions, row, strict=True):
                self._link((position,), leaving[target])
                if dfa.tags[target]:
                    last.append(position)
        return Node(expr.nullable, leaving[0] if leaving else (), tuple(last), "DFA")

    def _link(self, last: States, first: States) -> None:
        self._budget.spend(1 + 3 * len(last))
        if first:
            for position in last:
                self.follow[position].append(first)

    def _node(self, nullable: bool, first: States, last: States, sign: str, *parts: Node) -> Node:
        return Node(nullable, first, last, sign, parts if self._keep_tree else ())
