"""Parsed flex patterns, written as the spec's regexes."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from lark import Token

from lexgen.diagnostics import Span, fail, suggestion
from lexgen.importers.flex.escapes import HIGH_BYTES, class_members, unescaped
from lexgen.importers.flex.pattern_reader import ParsedPattern, flags_after, read_pattern
from lexgen.limits import MAX_NESTING
from lexgen.readers.literals import check_size
from lexgen.regex.charset import ANYTHING, ASCII, BYTES, CharSet
from lexgen.regex.notation import class_members as members_text
from lexgen.regex.notation import escape
from lexgen.regex.unicode import fold_case

CHOICE, SEQUENCE, REPEAT, ATOM = range(4)
_CONTINUATION_BYTES = CharSet([(0x80, 0xBF)])
_REFERENCE = r"\\.|\[(?:\\.|[^\]\\])*\]|\{([A-Za-z_]\w*)\}"  # Escapes and classes hold none.
_LONGEST_EXPANSION = 200
_Flags = frozenset[str]


class Piece(NamedTuple):
    regex: str
    binding: int = ATOM
    shortest: int = 1
    may_have: str = ""  # Which of NUL and the line feed its matches can hold.
    text: str | None = None  # If it matches just this.
    chars: CharSet | None = None  # If it matches just one of these.

    def within(self, binding: int) -> str:
        return f"({self.regex})" if self.binding < binding else self.regex


class NeedsBytes(Exception):
    """A pattern spells out the bytes of UTF-8, so it cannot be read as characters."""


class PatternWriter:
    def __init__(self, definitions: Mapping[str, Span], caseless: bool, is_bytes: bool) -> None:
        self._definitions = definitions
        self._defaults = frozenset("i" if caseless else "")
        self.is_bytes = is_bytes
        self._path: list[str] = []
        self._depth = 0
        self._translated: dict[tuple[str, _Flags], Piece] = {}
        self.used: dict[str, tuple[str, Piece]] = {}  # By flex's name: the spec's name, the regex.
        self.ignores_case = caseless
        self.latin_1: list[Span] = []  # Where high bytes were taken for characters.

    def write(self, pattern: ParsedPattern, node: Any, flags: _Flags | None = None) -> Piece:
        flags = self._defaults if flags is None else flags
        self._depth += 1
        try:
            if self._depth > MAX_NESTING:
                raise fail("too-deep", pattern.span, limit=MAX_NESTING)
            if isinstance(node, Token):
                return self._atom(node, pattern.reading.place(node), flags)
            piece = self._compound(pattern, node, flags)
            check_size(len(piece.regex), pattern.span)
            return piece
        finally:
            self._depth -= 1

    def in_spec(self, piece: Piece) -> str:
        """The plainest way to write `piece` outside a regex."""
        if re.fullmatch(r"\{\w+\}", piece.regex):
            return piece.regex[1:-1]
        return f"/{piece.regex}/" if piece.text is None else self.quoted(piece.text)

    def quoted(self, text: str) -> str:
        return self._escaped('"' + "".join(escape(char, '"\\') for char in text) + '"')

    def expanded(self, piece: Piece) -> str:
        """The regex with its definitions written out, unless that makes it long."""
        by_name, regex = dict(self.used.values()), piece.regex

        def definition(reference: re.Match[str]) -> str:
            return by_name[reference[1]].within(ATOM) if reference[1] else reference[0]

        while len(regex) < _LONGEST_EXPANSION:
            before, regex = regex, re.sub(_REFERENCE, definition, regex)
            if regex == before:
                break
        return regex

    def _compound(self, pattern: ParsedPattern, node: Any, flags: _Flags) -> Piece:
        children, place = node.children, pattern.reading.place
        if node.data == "set":
            return self._set([place(child) for child in children], flags)
        if node.data == "group":
            inner_flags = flags_after(children[0], flags)
            return self._group(self.write(pattern, children[1], inner_flags), flags, inner_flags)
        if node.data == "repeat":
            piece = self.write(pattern, children[0], flags)
            for sign in children[1:]:
                count = re.match(r"\{0*(\d{1,4})", sign)
                least = int(count[1]) if count else 1 if sign == "+" else 0
                shortest = piece.shortest * least
                piece = Piece(piece.within(ATOM) + sign, REPEAT, shortest, piece.may_have)
            return piece
        if node.data == "choice":
            parts = [self.write(pattern, child, flags) for child in children]
            sets = [part.chars for part in parts if part.chars]
            return Piece(
                "|".join(part.regex for part in parts),
                CHOICE,
                min(part.shortest for part in parts),
                _special("".join(part.may_have for part in parts)),
                chars=CharSet.union(sets) if len(sets) == len(parts) else None,
            )
        parts = []
        for is_text, run in groupby(children, _is_text):
            if is_text:
                parts.append(self._text(list(map(place, run))))
            else:
                parts += [self.write(pattern, child, flags) for child in run]
        regex = "".join(part.within(SEQUENCE) for part in parts)
        may_have = _special("".join(part.may_have for part in parts))
        whole = Piece(regex, SEQUENCE, sum(part.shortest for part in parts), may_have)
        return parts[0] if len(parts) == 1 else whole

    def _group(self, piece: Piece, flags: _Flags, inner_flags: _Flags) -> Piece:
        if ("i" in flags) == ("i" in inner_flags):
            return piece
        self.ignores_case = True
        regex = f"(?{'i' if 'i' in inner_flags else '-i'}:{piece.regex})"
        return Piece(regex, ATOM, piece.shortest, piece.may_have)

    def _atom(self, token: Token, span: Span, flags: _Flags) -> Piece:
        if token.type == "DOT":
            return Piece("(?s:.)", may_have="\0\n") if "s" in flags else Piece(".", may_have="\0")
        return self._reference(span, flags) if token.type == "REFERENCE" else self._text([span])

    def _text(self, spans: list[Span]) -> Piece:
        written = (span.text[1:-1] if span.text[0] == '"' else span.text for span in spans)
        data = b"".join(
            unescaped(each.encode("utf-8", "replace").decode("latin-1")).encode("latin-1")
            for each in written
        )
        text = data.decode("latin-1")
        if not self.is_bytes:
            try:
                text = data.decode()
            except UnicodeError:
                self.latin_1.append(spans[0])
        regex = "".join(self._escaped(escape(char, "\\/.^$*+?()[]{}|")) for char in text)
        chars = CharSet.of(text) if len(text) == 1 else None
        binding = SEQUENCE if len(text) > 1 else ATOM
        return Piece(regex or "()", binding, len(text), _special(text), text, chars)

    def _escaped(self, regex: str) -> str:
        return regex.encode("ascii", "backslashreplace").decode() if self.is_bytes else regex

    def _set(self, parts: list[Span], flags: _Flags) -> Piece:
        """A class, or several that `{-}` and `{+}` join."""
        chars = self._class(parts[0], flags)
        for operator, operand in zip(parts[1::2], parts[2::2], strict=True):
            other = self._class(operand, flags)
            chars = chars - other if operator.text == "{-}" else chars | other
        universe = BYTES if self.is_bytes else ANYTHING
        chars &= universe
        if not chars or chars == universe:
            return Piece("(?s:.)" if chars else r"[^\s\S]", may_have="\0\n")
        is_negated = len(universe - chars) < len(chars)
        listing = members_text((universe - chars if is_negated else chars).ranges)
        regex = f"[{'^' if is_negated else ''}{self._escaped(listing)}]"
        letters = chars & ASCII
        if "i" in flags and fold_case(letters, True) != letters:
            regex = f"(?-i:{regex})"  # flex has left some of its letters in one case.
        return Piece(
            regex, may_have=_special([c for c in "\0\n" if CharSet.of(c) <= chars]), chars=chars
        )

    def _class(self, span: Span, flags: _Flags) -> CharSet:
        chars, high_bytes, negated = class_members(span, "i" in flags)
        if high_bytes and not self.is_bytes:
            if high_bytes == HIGH_BYTES:
                chars |= ~ASCII  # Every byte of every other character is among them.
            elif high_bytes <= _CONTINUATION_BYTES:
                raise NeedsBytes(span)
            else:
                self.latin_1.append(span)
        return ~chars if negated else chars

    def _reference(self, span: Span, flags: _Flags) -> Piece:
        name = span.text[1:-1]
        if name not in self._definitions:
            hint = suggestion(name, self._definitions)
            raise fail("unknown-name/flex", span, name=name, hint=hint)
        if name in self._path:
            raise fail("cyclic-definition", span, name=name, cycle=" -> ".join([*self._path, name]))
        if (name, flags) not in self._translated:
            self._path.append(name)
            try:
                self._translated[name, flags] = self._definition(self._definitions[name], flags)
            finally:
                self._path.pop()
        piece = self._translated[name, flags]
        if flags != self._defaults:
            return piece  # A spec's definition would not take on these flags.
        if name not in self.used:
            own_name, taken = name.replace("-", "_"), {own for own, _ in self.used.values()}
            while own_name in taken:
                own_name += "_"
            self.used[name] = (own_name, piece)
        return piece._replace(regex=f"{{{self.used[name][0]}}}", binding=ATOM)

    def _definition(self, span: Span, flags: _Flags) -> Piece:
        # flex puts brackets around a definition, so one may start as in `?i:class`.
        if opener := re.match(r"\?[isx]*(?:-[isx]*)?:(?!\?)", span.text):
            inner_flags = flags_after(opener[0], flags)
            piece = self._definition(span.part(opener.end(), len(span.text)), inner_flags)
            return self._group(piece, flags, inner_flags)
        parsed = read_pattern(span, flags)
        rest = span.part(len(parsed.span.text), len(span.text))
        if rest.text.strip() and not rest.text.strip().startswith(("/*", "//")):
            raise fail("flex-syntax/blank", rest)
        if parsed.tail is not None:
            raise fail("flex-syntax/context-in-definition", span)
        piece = self.write(parsed, parsed.head, flags)
        if not (parsed.at_line_start or parsed.at_line_end):
            return piece
        before, after = "^" if parsed.at_line_start else "", r"(?=\n)" if parsed.at_line_end else ""
        regex = before + piece.within(SEQUENCE) + after
        return Piece(regex, SEQUENCE, piece.shortest, piece.may_have)


def _special(chars: Container[str]) -> str:
    return "".join(char for char in "\0\n" if char in chars)


def _is_text(node: Any) -> bool:
    return isinstance(node, Token) and node.type in ("CHARACTER", "ESCAPE", "QUOTED")
