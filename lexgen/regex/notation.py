"""Character sets and expressions, written as people write them."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache

from lexgen.regex import expr as tree
from lexgen.regex.charset import ANYTHING, ASCII, BYTES, LINE_FEED, CharSet
from lexgen.regex.unicode_versions import PYTHONS_UNICODE, Unicode

_NAMED = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "\f": r"\f", "\v": r"\v"}
_MOST_RANGES = 14
_UNION, _INTERSECTION, _CONCAT, _COMPLEMENT, _REPEAT, _ATOM = range(6)


def escape(char: str, special: str = "") -> str:
    if char in special:
        return "\\" + char
    if char in _NAMED:
        return _NAMED[char]
    return char if char.isprintable() else ascii(char)[1:-1]


def class_members(ranges: tuple[tuple[int, int], ...]) -> str:
    """The text between a class's brackets."""
    parts = []
    for low, high in ranges:
        first, last = (escape(chr(point), "\\[]^-") for point in (low, high))
        hyphen = "-" if high > low + 1 else ""
        parts.append(first if low == high else first + hyphen + last)
    return "".join(parts)


def quoted(text: str, limit: int = 60) -> str:
    """An example text, for a message."""
    shown = "".join(escape(char, '"\\') for char in text[:limit])
    return f'"{shown}"...' if len(text) > limit else f'"{shown}"'


def as_bytes(shown: str) -> str:
    """For a text whose characters stand for bytes. Those beyond ASCII are no letters."""
    return "".join(ascii(char)[1:-1] if "\x80" <= char <= "\xff" else char for char in shown)


def show_type(kind: str) -> str:
    return kind if kind.isidentifier() else quoted(kind)


@cache
def _shorthands(letters: str, unicode: Unicode) -> CharSet:
    return CharSet.union(map(unicode.shorthand, letters))


def _listing(chars: CharSet, unicode: Unicode) -> str:
    r"""The shortest listing of `chars`, with `\w`, `\d` and `\s` where they shorten it."""
    if len(chars.ranges) < 8:
        return class_members(chars.ranges)
    best, names = chars, ""
    for letters in ["s", "w", "ws", "d", "ds"]:
        named = _shorthands(letters, unicode)
        if named <= chars and len((rest := chars - named).ranges) < len(best.ranges):
            best, names = rest, "".join("\\" + letter for letter in letters)
    cut = "…" if len(best.ranges) > _MOST_RANGES else ""
    return names + class_members(best.ranges[:_MOST_RANGES]) + cut


@lru_cache(maxsize=4096)
def show_chars(
    chars: CharSet, universe: CharSet = ANYTHING, unicode: Unicode = PYTHONS_UNICODE
) -> str:
    shown = _class_text(chars & universe, universe, unicode)
    return as_bytes(shown) if universe == BYTES else shown


def _class_text(chars: CharSet, universe: CharSet, unicode: Unicode) -> str:
    if len(chars) == 1:
        char = chr(chars.ranges[0][0])
        return "[ ]" if char == " " else escape(char, "\\.[]()*+?|{}&~ε∅")
    others = universe - chars
    if not others:
        return r"[\s\S]"
    if others == LINE_FEED:
        return "."
    forms = [f"[{_listing(chars, unicode)}]"]
    if not chars <= ASCII:
        forms.append(f"[^{_listing(others, unicode)}]")
    if len(chars.ranges) > 50 and chars <= (word := unicode.shorthand("w")):
        forms.append(rf"[^\W{_listing(word - chars, unicode)}]")
    best = min(forms, key=lambda form: ("…" in form, "…" in form and form[1] == "^", len(form)))
    for letter in "wds":
        best = {f"[\\{letter}]": f"\\{letter}", f"[^\\{letter}]": f"\\{letter.upper()}"}.get(
            best, best
        )
    return best


def repeat_sign(low: int, high: int | None) -> str:
    signs = {(0, None): "*", (1, None): "+", (0, 1): "?", (low, low): f"{{{low}}}"}
    return signs.get((low, high), f"{{{low},{high or ''}}}")


def show_expr(
    expr: tree.Expr, *, plus: bool = False, name: Callable[[tree.Expr], str | None] | None = None
) -> str:
    """`plus` writes union as textbooks do. `name` may give a node a text of its own."""

    def show(node: tree.Expr, context: int) -> str:
        if name and (own := name(node)) is not None:
            return own
        if isinstance(node, tree.Chars):
            return show_chars(node.chars)
        if not node.items:
            return "ε" if node.nullable else "∅"
        if isinstance(node, tree.Repeat):
            level, text = _REPEAT, show(node.items[0], _ATOM) + repeat_sign(node.low, node.high)
        elif isinstance(node, tree.Complement):
            level, text = _COMPLEMENT, "~" + show(node.items[0], _ATOM)
        else:
            level, sign = {
                tree.Concat: (_CONCAT, ""),
                tree.Union: (_UNION, "+" if plus else "|"),
                tree.Intersection: (_INTERSECTION, "&"),
            }[type(node)]
            text = sign.join([show(item, level) for item in node.items])
        return f"({text})" if level < context else text

    return show(expr, _UNION)
