"""For hand-written parsers"""

from __future__ import annotations

from collections import deque as _deque
from functools import cached_property as _cached_property
from itertools import chain as _chain

from lexgen.runtime.automaton.labels import _fixed_text, _label, _one_of, _type_name
from lexgen.runtime.input.sources import _is_stored
from lexgen.runtime.public.errors import _error_at
from lexgen.runtime.public.tokens import Token

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.aliases import _Scanner
    from lexgen.runtime.public.errors import LexError


class _Mark:
    """A place in a stream. While it lives, the tokens from there on are kept."""

    __slots__ = ("place", "source")

    def __init__(self, source: object, place: tuple[Any, ...]) -> None:
        self.source, self.place = source, place


class _Items:
    """An iterable of tokens or of chunks. Its first item tells which, and is read when needed."""

    def __init__(self, items: Iterator[Any], tokenize: Any, options: dict[str, Any]) -> None:
        self.items, self.tokenize, self.options = items, tokenize, options

    @_cached_property
    def tokens(self) -> Any:
        for first in self.items:
            items = _chain([first], self.items)
            return items if isinstance(first, Token) else self.tokenize(items, **self.options)
        return self.tokenize((), **self.options)

    def __iter__(self) -> Iterator[Token]:
        yield from self.tokens


class _TokenStream:
    """What a stream has beside the methods of a `_Reader`."""

    _tokenize: Any
    _tables: Any
    _types: frozenset[str]
    _original_methods: tuple[Any, Any]
    _overrides: bool
    _open: Any
    _place: Any
    _move_to: Any
    _taken: Any
    peek: Any
    accept: Any

    def __init_subclass__(cls, **options: Any) -> None:
        """Only a subclass with its own `peek` or `accept` pays for calls between the methods."""
        super().__init_subclass__(**options)
        if _TokenStream in cls.__bases__:
            cls._original_methods = cls.peek, cls.accept
        cls._overrides = (cls.peek, cls.accept) != cls._original_methods

    def __init__(self, source: Any, **options: Any) -> None:
        if isinstance(source, str) or _is_stored(source):
            source = self._tokenize(source, **options)
        elif not hasattr(source, "scanner"):
            source = _Items(iter(source), self._tokenize, options)
        self._source, self._filename = source, options.get("filename")
        self._shared: Any = iter(source), self._types, [], self._overrides  # Copies share this.
        self._idle = _deque([True])  # They share this too. See `_Reader`.
        self._open(*self._shared)

    @_cached_property
    def scanner(self) -> _Scanner:
        """The Scanner behind the tokens. It has read up to the last token that was asked for."""
        source = self._source.tokens if isinstance(self._source, _Items) else self._source
        if not hasattr(source, "scanner"):
            raise AttributeError("this stream has no `scanner`: its tokens were made elsewhere")
        scanner: _Scanner = source.scanner
        return scanner

    def expect_end(self) -> None:
        if self.peek():
            raise self._unexpected((), "the end of the input")

    def error(self, message: str, token: Token | None = None) -> LexError:
        """An error to raise: at `token`, or else at the next token, or else after the last."""
        if token := token or self.peek():
            return _error_at(token._window, message, token._start, token._end)
        last = self._taken or self._start_of_input()
        return _error_at(last._window, message, last._end, last._end)

    def mark(self) -> _Mark:
        """This place, for `reset`."""
        return _Mark(self._shared, self._place())

    def reset(self, mark: _Mark) -> None:
        """Go back to a mark. The tokens after it come again as they were, without a new scan."""
        if not isinstance(mark, _Mark) or mark.source is not self._shared:
            raise ValueError("`reset` takes what `mark` of this stream has given")
        self._move_to(mark.place)

    def __copy__(self) -> Any:
        """A stream at the same place, which goes on by itself. The two share one scan."""
        twin = type(self).__new__(type(self))
        vars(twin).update(vars(self))
        twin._open(*self._shared)
        twin._move_to(self._place())
        return twin

    def _start_of_input(self) -> Token:
        no_text: Any = ""
        origin = self.scanner._origin if hasattr(self, "scanner") else (0, 1, 1, self._filename)
        offset, line, column, name = origin
        return Token("ERROR", no_text, start=offset, line=line, column=column, filename=name)

    def _unexpected(self, types: tuple[Any, ...], otherwise: str = "a token") -> LexError:
        token, tables, found = self.peek(), self._tables, "the end of the input"
        error: LexError | None = token and token.error
        if error:
            return error
        if token:
            found = _type_name(tables, token.type)
            is_named = token.type.isidentifier() or _label(tables, token.type)
            if is_named and token.text.strip() and not _fixed_text(tables, token.type):
                found += f" {token.text[:40]!r}"
        wanted = _one_of([_type_name(tables, str(kind)) for kind in types]) or otherwise
        error = self.error(f"expected {wanted}, found {found}")
        error.expected = types
        return error

    def _unknown_type(self, kind: object) -> str:
        from difflib import get_close_matches

        names = {_fixed_text(self._tables, each): each for each in self._types}
        capitals = {each.upper(): each for each in self._types}
        close = get_close_matches(str(kind).upper(), capitals, 1, 0.5)
        near = names.get(str(kind)) or (close and capitals[close[0]])
        advice = f"did you mean {near!r}?" if near else "if a `call` makes it, add it to `%tokens`"
        return f"this scanner has no token type {kind!r}: {advice}"
