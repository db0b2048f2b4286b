"""Located patterns, lowered to expressions: names are looked up and flags are applied."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from lexgen.diagnostics import Diagnostic, Findings, Span, diagnose, fail, suggestion
from lexgen.limits import MAX_LOOK_BEHIND, MAX_NESTING, MAX_RANGES
from lexgen.readers import syntax, typography
from lexgen.readers.literals import check_size
from lexgen.regex import expr as tree
from lexgen.regex import extended
from lexgen.regex.charset import ANYTHING, BYTES, LINE_FEED, CharSet
from lexgen.regex.expr import Expr
from lexgen.regex.unicode import property_data_version
from lexgen.regex.unicode_versions import PYTHONS_UNICODE, RE_DATA, Unicode
from lexgen.rules.lazy import Juxtaposition, WholeRegex

_Flags = frozenset[str]
_UNKNOWN = tree.character("?")  # Stands for a pattern whose error has been reported.
_ACTION = r"(?:skip|more|pop)\b|return +\S|(?:push|begin|type|value|call|error|unquote)\(.*?\)"


class Lowering:
    """Lowers the patterns of one spec. `named` holds the patterns that each name stands for."""

    def __init__(
        self,
        named: Mapping[str, list[syntax.Pattern | None]],
        options: set[str],
        findings: Findings,
        line_ends: tuple[str, ...] = extended.LINE_ENDS,
        unicode: Unicode = PYTHONS_UNICODE,
    ) -> None:
        self._unicode = unicode
        self._line_ends = line_ends
        self._named = named
        self._findings = findings
        self._is_bytes = "bytes" in options
        self._universe = BYTES if self._is_bytes else ANYTHING
        letters = {"ignorecase": "i", "ascii": "a", "bytes": "a"}
        self._defaults = frozenset(letters[option] for option in options & letters.keys())
        self._done: dict[tuple[str, _Flags], Expr] = {}
        self._path: list[str] = []  # The names being lowered, outermost first.
        self._depth = 0
        self._has_lazy = False
        self._sets: dict[tuple[object, ...], Expr] = {}
        self._range_count = 0
        self.used: set[str] = set()
        self.unicode_data: dict[str, str] = {}

    def lower(self, pattern: syntax.Pattern, name: str | None = None) -> Expr:
        """`name` is what references to this pattern say, so that a cycle through it is found."""
        self._path, self._depth = [name] if name else [], 0
        return self._lower(pattern, self._defaults)

    def _lower(self, node: syntax.Pattern, flags: _Flags) -> Expr:
        while isinstance(node, syntax.Flagged):
            flags = flags.difference(node.off).union(node.on, "a" if self._is_bytes else "")
            node = node.item
        self._depth += 1
        if self._depth > 2 * MAX_NESTING:
            raise fail("too-deep", node.span, limit=MAX_NESTING)
        if isinstance(node, syntax.Compound):
            expr = self._compound(node, flags)
        elif isinstance(node, syntax.Wrapper):
            expr = self._wrapper(node, self._lower(node.item, flags))
        elif isinstance(node, syntax.Reference):
            expr = self._reference(node, flags)
        else:
            expr = self._leaf(node, flags)
        self._depth -= 1
        check_size(expr.size, node.span)
        if expr.depth > MAX_NESTING:
            raise fail("too-deep", node.span, limit=MAX_NESTING)
        return expr

    def _compound(self, node: syntax.Compound, flags: _Flags) -> Expr:
        items, size = [], 0
        for item in node.items:
            items.append(self._lower(item, flags))
            size += items[-1].size
            check_size(size, node.span)
        if isinstance(node, syntax.Choice):
            return tree.union(items)
        if isinstance(node, syntax.Intersection):
            return tree.intersection(items)
        if isinstance(node, syntax.Juxtaposition) and self._holds_lazy(items):
            return Juxtaposition(items)
        return tree.concat(items)

    def _holds_lazy(self, items: list[Expr]) -> bool:
        return self._has_lazy and any(isinstance(n, extended.LazyRepeat) for n in tree.nodes(items))

    def _wrapper(self, node: syntax.Wrapper, item: Expr) -> Expr:
        if isinstance(node, syntax.Repeat):
            if not node.lazy or node.low == node.high:
                return tree.repeat(item, node.low, node.high)
            self._has_lazy = True
            return extended.LazyRepeat(item, node.low, node.high, node.sign)
        if isinstance(node, syntax.Complement):
            return tree.complement(item)
        if isinstance(node, syntax.Group):
            return extended.Group(item, node.name)
        if isinstance(node, syntax.LookAround):
            return _look_around(node, item)
        return WholeRegex(item) if self._holds_lazy([item]) else item

    def _reference(self, node: syntax.Reference, flags: _Flags) -> Expr:
        name = node.name
        self.used.add(name)
        if name not in self._named:
            if action := re.match(_ACTION, node.span.part(0, 40).text):  # The pattern has ended.
                cause = "return" if name == "return" else "action"
                raise fail(f"unknown-name/{cause}", node.span, name=name, action=action[0])
            usable = (known for known in self._named if known not in self._path)
            self._findings.add(_unknown_name(node, usable))
            return _UNKNOWN
        if name in self._path:
            cycle = [*self._path[self._path.index(name) :], name]
            self._done.update(((member, flags), _UNKNOWN) for member in cycle)
            raise fail("cyclic-definition", node.span, name=name, cycle=" -> ".join(cycle))
        key = (name, self._defaults | (flags & {"i"}))
        if key not in self._done:
            self._done[key] = _UNKNOWN  # It stays if lowering fails, so the error shows once.
            self._path.append(name)
            patterns = self._named[name]
            choices = [self._lower(each, key[1]) if each else _UNKNOWN for each in patterns]
            self._done[key] = tree.union(choices)
            self._path.pop()
        return self._done[key]

    def _leaf(self, node: syntax.Pattern, flags: _Flags) -> Expr:
        if isinstance(node, syntax.Text):
            self._check_bytes(node.span, max(node.text, default="") > "\xff")
            if "i" not in flags:
                return extended.literal(node.text)
            unicode = self._unicode_for(flags)
            return tree.concat(_caseless(char, "a" in flags, unicode) for char in node.text)
        if isinstance(node, syntax.Class):
            key = (node.listed, node.shorthands, node.negated, flags)
            if key not in self._sets:
                self._sets[key] = tree.one_of(self._class(node, flags))
            return self._sets[key]
        if isinstance(node, syntax.Dot):
            return tree.one_of(self._universe if "s" in flags else self._universe - LINE_FEED)
        if isinstance(node, syntax.EndOfInput | syntax.Default | syntax.Other):
            raise fail("misplaced-eof", node.span, found=node.span.text)
        return self._anchor(node.span, flags)

    def _anchor(self, span: Span, flags: _Flags) -> Expr:
        sign = span.text[-1]
        if sign in "bB":
            return extended.WordBoundary(self._shorthand("w", flags), sign == "b", span)
        kind = extended.Anchor
        if sign in "^$":
            meaning = extended.line_edge(self._line_ends, start=sign == "^")
            if self._line_ends == extended.LINE_ENDS:
                kind = extended.LineStart if sign == "^" else extended.LineEnd
        else:
            meaning = extended.INPUT_START if sign == "A" else extended.INPUT_END
        anchor = kind(meaning, span=span)
        anchor.size = anchor.depth = 1  # As it is written.
        return anchor

    def _class(self, node: syntax.Class, flags: _Flags) -> CharSet:
        chars = node.listed
        wide = self._is_bytes and "[:^" not in node.span.text and not chars <= BYTES
        self._check_bytes(node.span, wide or node.has_property)
        if node.has_property:
            self.unicode_data[r"\p{...}"] = property_data_version()
        if "i" in flags:
            chars = self._unicode_for(flags).fold_case(chars, "a" in flags)
        chars = CharSet.union([chars, *(self._shorthand(each, flags) for each in node.shorthands)])
        # Folding a class costs about as much as 200 ranges do.
        self._range_count += len(chars.ranges) + (200 if "i" in flags else 0)
        check_size(self._range_count, node.span, "pattern-too-large/ranges", MAX_RANGES)
        chars = ~chars if node.negated else chars
        return chars & BYTES if self._is_bytes else chars

    def _shorthand(self, letter: str, flags: _Flags) -> CharSet:
        return self._unicode_for(flags).shorthand(letter, "a" in flags)

    def _unicode_for(self, flags: _Flags) -> Unicode:
        """Its use is noted, unless only ASCII counts."""
        if "a" not in flags:
            self.unicode_data[RE_DATA] = f"Unicode {self._unicode.version}"
        return self._unicode

    def _check_bytes(self, span: Span, is_wide: bool) -> None:
        if self._is_bytes and (is_wide or not span.text.isascii()):
            raise fail("not-a-byte", span, found=span.text[:40])


def _look_around(node: syntax.LookAround, item: Expr) -> Expr:
    if not node.behind:
        return extended.LookAhead(item, not node.negated, node.span)
    look = extended.LookBehind(item, not node.negated, node.span)
    if extended.width(item) is None:
        raise fail("look-around/width", node.span, found=node.span.text[:40])
    if extended.reach_behind(look) > MAX_LOOK_BEHIND:
        raise fail("look-around/far", node.span, found=node.span.text[:40], limit=MAX_LOOK_BEHIND)
    return look


def _unknown_name(node: syntax.Reference, known: Iterable[str]) -> Diagnostic:
    name, key = node.name, "unknown-name"
    if node.span.text in typography.PLAIN_FORMS:  # Some look-alikes of signs are letters.
        return typography.describe_look_alike("unknown-name/look-alike", node.span)
    if name in ("EOF", "eof"):
        key = "unknown-name/end"
    elif name in (*"εϵ", *typography.EPSILON_SIGNS, *typography.EPSILON_LETTERS):
        key = "unknown-name/epsilon"
    return diagnose(key, node.span, name=name, hint=suggestion(name, known))


@lru_cache(maxsize=4096)
def _caseless(char: str, ascii_only: bool, unicode: Unicode) -> Expr:
    return tree.one_of(unicode.fold_case(CharSet.of(char), ascii_only))
