"""Positions, with nullable, first, last and follow: the ground that two constructions share."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

from lexgen.automata.nfa import States
from lexgen.engines.embedding import Embedder
from lexgen.limits import Budget
from lexgen.regex import expr as tree
from lexgen.regex.alphabet import Alphabet


class Node(NamedTuple):
    nullable: bool
    first: States
    last: States
    operator: str = "ε"  # Empty for a leaf with a position.
    children: tuple[Node, ...] = ()  # Kept only when the tree is to be shown.


class Positions:
    """Numbers the leaves from 1, as the texts do. Position 0 is Glushkov's start state."""

    def __init__(self, alphabet: Alphabet, embedder: Embedder, budget: Budget, keep_tree: bool):
        self.masks = [0]
        # followpos(p) is the union of these sets. Each is some node's firstpos, shared and never
        # copied: (w1|...|wn)* costs n, not n squared.
        self.follow: list[list[States]] = [[]]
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
            return self.concat([self.visit(item) for item in expr.items])
        if isinstance(expr, tree.Union):
            return self._union([self.visit(item) for item in expr.items])
        if isinstance(expr, tree.Repeat):
            return self._repeat(expr)
        return self._embed(expr)

    def concat(self, parts: list[Node]) -> Node:
        left = parts[0] if parts else Node(True, (), ())
        for right in parts[1:]:
            self._link(left.last, right.first)
            first = left.first + right.first if left.nullable else left.first
            last = left.last + right.last if right.nullable else right.last
            self._budget.spend((len(first) + len(last)) // 16)
            left = self._node(left.nullable and right.nullable, first, last, "·", left, right)
        return left

    def _union(self, parts: list[Node]) -> Node:
        first = tuple(chain.from_iterable(part.first for part in parts))
        last = tuple(chain.from_iterable(part.last for part in parts))
        nullable = any(part.nullable for part in parts)
        return self._node(nullable, first, last, "|" if parts else "∅", *parts)

    def _repeat(self, expr: tree.Repeat) -> Node:
        self._budget.spend(20 * expr.copies)
        copies = [self.visit(expr.items[0]) for _ in range(expr.copies)]
        if expr.high is None:
            looped = copies.pop()
            self._link(looped.last, looped.first)
            sign = "+" if expr.low else "*"
            copies.append(self._node(expr.nullable, looped.first, looped.last, sign, looped))
        # x{0,3} is (x(xx?)?)?, in which each position has one successor, not all the later ones.
        while len(copies) > expr.low and expr.high is not None:
            tail = copies.pop()
            optional = self._node(True, tail.first, tail.last, "?", tail)
            if len(copies) == expr.low:
                return self.concat([*copies, optional])
            copies[-1] = self.concat([copies[-1], optional])
        return self.concat(copies)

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
        if first:
            self._budget.spend(3 * len(last))
            for position in last:
                self.follow[position].append(first)

    def _node(self, nullable: bool, first: States, last: States, sign: str, *parts: Node) -> Node:
        return Node(nullable, first, last, sign, parts if self._keep_tree else ())
