"""Located patterns, lowered to expressions: names are looked up and flags are applied."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from lexgen.diagnostics import Findings, Span, diagnose, fail, suggestion
from lexgen.limits import MAX_NESTING, MAX_PATTERN_SIZE, MAX_RANGES
from lexgen.regex import expr as tree
from lexgen.regex import unicode
from lexgen.regex.charset import ANYTHING, BYTES, LINE_FEED, CharSet
from lexgen.regex.expr import Expr
from lexgen.spec import marks, syntax
from lexgen.spec.habits import foreign_patterns
from lexgen.spec.lazy import resolve_lazy

_Flags = frozenset[str]
_UNKNOWN = tree.character("?")  # Stands for a pattern whose error has been reported.


class Lowering:
    def __init__(
        self,
        named: Mapping[str, list[syntax.Pattern | None]],
        options: set[str],
        findings: Findings,
    ) -> None:
        self._named = named
        self._findings = findings
        self._is_bytes = "bytes" in options
        self._universe = BYTES if self._is_bytes else ANYTHING
        letters = {"ignorecase": "i", "ascii": "a", "bytes": "a"}
        self._defaults = frozenset(letters[option] for option in options)
        self._done: dict[tuple[str, _Flags], Expr] = {}
        self._path: list[str] = []  # The names being lowered, outermost first.
        self._depth = 0
        self._has_lazy = False
        self._sets: dict[tuple[object, ...], Expr] = {}
        self._range_count = 0
        self.used: set[str] = set()
        self.unicode_data: dict[str, str] = {}

    def lower(self, pattern: syntax.Pattern, name: str | None = None) -> Expr:
        """`name` is the pattern's own, where other patterns can use it by that name."""
        self._path, self._depth = [name] if name else [], 0
        return self._lower(pattern, self._defaults)

    def _lower(self, node: syntax.Pattern, flags: _Flags) -> Expr:
        while isinstance(node, syntax.Flagged):
            flags = flags.difference(node.off).union(node.on, "a" * self._is_bytes)
            node = node.item
        self._findings.add(*foreign_patterns(node))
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
        if isinstance(node, syntax.Juxtaposition) and self._has_lazy:
            # Outside a regex, a lazy repeat stops at the next item alone.
            for index in range(1, len(items)):
                if isinstance((tree.factors(items[index - 1]) or [None])[-1], marks.Lazy):
                    joined = resolve_lazy(tree.concat(items[index - 1 : index + 1]))
                    items[index - 1 : index + 1] = [tree.EPSILON, joined]
        return tree.concat(items)

    def _wrapper(self, node: syntax.Wrapper, item: Expr) -> Expr:
        if isinstance(node, syntax.Repeat):
            if not node.lazy:
                return tree.repeat(item, node.low, node.high)
            self._has_lazy = True
            if marks.first_mark(item):
                raise fail("lazy-repeat", node.sign, problem="holds an anchor or a lazy repeat")
            return tree.concat([item] * node.low + [marks.Lazy(node.sign, item)])
        if isinstance(node, syntax.Complement):
            return tree.complement(item)
        if isinstance(node, syntax.LookAhead) and node.negated:
            if not all(isinstance(choice, tree.Chars) for choice in tree.choices(item)):
                raise fail("look-around", node.span, found=node.span.text[:40])
            return marks.NotBefore(node.span, item)
        item = resolve_lazy(item) if self._has_lazy else item
        return marks.Before(node.span, item) if isinstance(node, syntax.LookAhead) else item

    def _reference(self, node: syntax.Reference, flags: _Flags) -> Expr:
        name = node.name
        self.used.add(name)
        if name not in self._named:
            usable = (known for known in self._named if known not in self._path)
            hint = suggestion(name, usable) or _missing_arrow(node)
            self._findings.add(diagnose("unknown-name", node.span, name=name, hint=hint))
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
                return tree.concat(map(tree.character, node.text))
            if "a" not in flags:
                self._note_python_data()
            return tree.concat(_caseless(char, "a" in flags) for char in node.text)
        if isinstance(node, syntax.Class):
            key = (node.listed, node.shorthands, node.negated, flags)
            if key not in self._sets:
                self._sets[key] = tree.one_of(self._class(node, flags))
            return self._sets[key]
        if isinstance(node, syntax.Dot):
            return tree.one_of(self._universe if "s" in flags else self._universe - LINE_FEED)
        if isinstance(node, syntax.EndOfInput):
            raise fail("misplaced-eof", node.span)
        if node.span.text == r"\b":
            return marks.WordBoundary(node.span, tree.one_of(self._shorthand("w", flags)))
        return (marks.LineStart if node.span.text == "^" else marks.LineEnd)(node.span)

    def _class(self, node: syntax.Class, flags: _Flags) -> CharSet:
        chars = node.listed
        wide = self._is_bytes and "[:^" not in node.span.text and not chars <= BYTES
        self._check_bytes(node.span, wide or node.has_property)
        if node.has_property:
            self.unicode_data[r"\p{...}"] = unicode.property_data_version()
        if "i" in flags:
            chars = unicode.fold_case(chars, "a" in flags)
            if "a" not in flags:
                self._note_python_data()
        chars = CharSet.union([chars, *(self._shorthand(each, flags) for each in node.shorthands)])
        self._range_count += len(chars.ranges) + (200 if "i" in flags else 0)
        check_size(self._range_count, node.span, "the spec", MAX_RANGES, "ranges of characters")
        chars = ~chars if node.negated else chars
        return chars & BYTES if self._is_bytes else chars

    def _shorthand(self, letter: str, flags: _Flags) -> CharSet:
        if "a" not in flags:
            self._note_python_data()
        return unicode.shorthand(letter, "a" in flags)

    def _note_python_data(self) -> None:
        self.unicode_data[r"\w, \d, \s and case"] = unicode.python_data_version()

    def _check_bytes(self, span: Span, is_wide: bool) -> None:
        if self._is_bytes and (is_wide or not span.text.isascii()):
            raise fail("not-a-byte", span, found=span.text[:40])


def check_size(
    size: int,
    span: Span,
    what: str = "this pattern",
    limit: int = MAX_PATTERN_SIZE,
    unit: str = "characters",
) -> None:
    if size > limit:
        raise fail("pattern-too-large", span, what=what, limit=limit, unit=unit)


@lru_cache(maxsize=4096)
def _caseless(char: str, ascii_only: bool) -> Expr:
    return tree.one_of(unicode.fold_case(CharSet.of(char), ascii_only))


def _missing_arrow(node: syntax.Reference) -> str:
    is_action = node.name in ("skip", "more", "pop")
    return f"an action follows an arrow: `-> {node.name}`" if is_action else ""
