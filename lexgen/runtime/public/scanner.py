"""The public face of a scan"""

from __future__ import annotations

from lexgen.runtime.input.decoding import _decoded
from lexgen.runtime.input.slices import _lines_before, _pieces
from lexgen.runtime.input.sources import _BLOCK_SIZE, _blocks, _is_buffer, _is_stored, _name_of
from lexgen.runtime.input.window import _MARGIN
from lexgen.runtime.modes import _NOTHING_PUSHED
from lexgen.runtime.public.errors import LexError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.runtime.aliases import _Errors, _Mode, _Text
    from lexgen.runtime.public.iterator import _Tokens
    from lexgen.runtime.public.tokens import Token


class Scanner:
    """Scans input that arrives in pieces. It takes the keywords of `tokenize`."""

    _backend: Any
    _failure: LexError | None = None
    _takes_input = False
    _origin: Any = None  # The input's first offset, line, column and file name.
    _include_depth, _MAX_INCLUDE_DEPTH = 0, 50  # only: call

    def __init__(
        self, *, errors: _Errors = "raise", keep_skipped: bool = False, mode: _Mode = "INITIAL",
        filename: str | None = None, context: Any = None, line: int = 1, column: int = 1,
    ) -> None:  # fmt: skip
        if errors not in ("raise", "token", "skip"):
            raise ValueError(f"errors must be 'raise', 'token' or 'skip', not {errors!r}")
        self._scan = self._backend.new_scan(errors, bool(keep_skipped), self._known(mode), filename)
        self.context = {} if context is None else context
        self._origin, self._takes_input = (0, line, column, filename), True
        if line != 1 or column != 1:
            self._start_at(b"" if self._backend.tables["bytes"] else "", *self._origin)

    @property
    def mode(self) -> _Mode:
        mode: _Mode = self._scan.mode
        return mode

    def feed(self, chunk: _Text) -> list[Token]:
        """The tokens that are now certain. If an error follows them, the next call raises it."""
        return self._collect([self._checked(chunk)], then_close=False)

    def close(self) -> list[Token]:
        """The last tokens. If there is an error, those before it are in the error's `tokens`."""
        return self._collect([], then_close=True) if self._takes_input or self._failure else []

    def push(self, mode: _Mode) -> None:  # only: modes
        """Enter `mode`, until `pop`. For a callable, or for a parser between two tokens."""
        self._scan.move("push", self._known(mode))

    def pop(self) -> None:  # only: modes
        if not self._scan.move("pop", ""):
            raise LexError(_NOTHING_PUSHED)

    def begin(self, mode: _Mode) -> None:  # only: modes
        """Enter `mode` in place of the current one."""
        self._scan.move("begin", self._known(mode))

    def close_brackets(self) -> None:  # only: indentation
        """Forget the open brackets, so that the next line end counts."""
        self._scan.close_brackets()

    def give_back(self, count: int) -> None:  # only: call
        """In a `call`, take `count` characters off the token's end, to be scanned again."""
        if not self._scan.give_back(range(count).stop):
            raise LexError("the scanner is stuck: a `call` keeps giving this text back")

    def set_position(self, line: int, filename: str | None = None) -> None:  # only: call
        """In a `call`: the next line has this number, and from there on the file has this name."""
        if not (isinstance(line, int) and 0 <= line < 1 << 48):
            raise LexError(f"a line cannot have the number {line!r}")
        self._scan.set_position(int(line), filename)

    def include(  # only: call
        self, source: Any, filename: str | None = None, encoding: Any = None
    ) -> None:
        """In a `call`: the tokens of `source`, which is as for `tokenize`, come next."""
        if self._include_depth >= self._MAX_INCLUDE_DEPTH:
            raise LexError(f"includes are nested more than {self._MAX_INCLUDE_DEPTH} deep")
        if hasattr(source, "__fspath__"):
            try:
                open(source, "rb").close()  # So that the error is at the token that names it.
            except OSError as error:
                raise LexError(f"cannot include {_name_of(source)}: {error.strerror}") from error
        self._scan.include(self._included(source, filename or _name_of(source), encoding))

    def _included(self, source: Any, filename: Any, encoding: Any) -> Iterator[Token]:  # only: call
        outer, depth = self._scan, self._include_depth
        inner = self._backend.new_scan(outer.errors, outer.keep_skipped, outer.mode, filename)
        inner.is_included = True  # only: at_end
        inner.previous = outer.previous  # only: after
        self._scan, self._include_depth = inner, depth + 1
        try:
            yield from inner.tokens(self._chunks(source, encoding), True, self)
        finally:
            self._scan, self._include_depth = outer, depth
        outer.previous = inner.previous  # only: after
        outer.move("begin", inner.mode)

    def __setattr__(self, name: str, value: Any) -> None:  # only: modes
        is_known = name in ("_scan", "context") or hasattr(self, name)
        if not is_known and "_backend" in vars(type(self)):  # A user's subclass may add its own.
            import warnings

            advice = "keep state in `scanner.context`, and set lines with `scanner.set_position`"
            warnings.warn(f"a scanner has no `{name}`: {advice}", RuntimeWarning, stacklevel=2)
        object.__setattr__(self, name, value)

    def _known(self, mode: str) -> str:
        if mode not in (modes := self._backend.tables["modes"]):
            raise ValueError(f"there is no mode {mode!r}: the modes are {', '.join(modes)}")
        return mode

    def _collect(self, chunks: list[Any], then_close: bool) -> list[Token]:
        # `_takes_input` is off during the scan, so that no callable or thread can feed it.
        if self._failure or not vars(self).pop("_takes_input", False):
            raise self._failure or ValueError("this scanner takes no more input")
        found: list[Token] = []
        try:
            found += self._scan.tokens(chunks, then_close, self)  # `found` survives an error.
        except LexError as error:
            self._failure = error
            if then_close or not found:
                error.tokens = found
                raise
        self._takes_input = not then_close
        return found

    def __getstate__(self) -> dict[str, Any]:
        scan = self._scan
        state = scan.save() if self._takes_input and not self._failure else {}
        options = scan.errors, scan.keep_skipped, scan.mode
        return vars(self) | {"_scan": (*options, state), "_takes_input": self._takes_input}

    def __setstate__(self, saved: dict[str, Any]) -> None:
        *options, state = saved["_scan"]
        self._takes_input = True
        vars(self).update(saved, _scan=self._backend.new_scan(*options, None))
        if state and not self._failure:
            self._scan.restore(**state)

    def _tokenize(self, source: Any, encoding: str | None = None) -> _Tokens:
        self._takes_input = False
        tokens: _Tokens = self._scan.tokens(self._chunks(source, encoding), True, self)
        return tokens

    def _tokenize_slice(self, text: Any, start: int | None, end: int | None) -> _Tokens:
        if not isinstance(text, (str, bytes)):
            raise TypeError(f"`start` and `end` need a str or bytes, not {type(text).__name__}")
        start, end, _ = slice(start, end).indices(len(text))
        margin = self._checked(text[max(start - _MARGIN, 0) : start])
        count, line_start = _lines_before(text, start, self._backend)
        _, line, column, filename = self._origin
        column = start - line_start + (1 if count else column)
        self._start_at(margin, start, line + count, column, filename)
        return self._tokenize(_pieces(text, start, end, _BLOCK_SIZE))

    def _start_at(self, margin: Any, offset: int, line: int, column: int, filename: Any) -> None:
        """`margin` is the text before `offset`."""
        if not (0 <= range(line).stop < 1 << 48 and 0 < range(column).stop < 1 << 48):
            raise ValueError(f"a text cannot start at line {line}, column {column}")
        self._origin = offset, line, column, filename
        window = margin, offset - len(margin), len(margin), line, column, filename, None
        if "indentation" in self._backend.tables:  # only: indentation
            # No block is open, and the first line's blanks start here.
            self._scan.restore(window=window, layout=((), (), False, False, (0, 0, 0)))
            return
        self._scan.restore(window=window)

    def _chunks(self, source: Any, encoding: str | None) -> Any:
        """A source as one text, or as an iterable of chunks."""
        if self._backend.tables["bytes"] and not isinstance(source, (str, bytes)):  # only: bytes
            return map(self._checked, _blocks(source) if _is_stored(source) else source)
        if isinstance(source, (str, bytes, bytearray)):
            return self._checked(source)
        if _is_stored(source):  # only: text
            return _decoded(_blocks(source), encoding, self._scan, self._backend.tables)
        return map(self._checked, source)

    def _checked(self, chunk: Any) -> Any:
        if self._backend.tables["bytes"]:  # only: bytes
            if not _is_buffer(chunk):
                raise TypeError(f"this scanner reads bytes, not {type(chunk).__name__}")
            return bytes(chunk)
        if not isinstance(chunk, str):
            raise TypeError(f"this scanner reads str, not {type(chunk).__name__}: decode it first")
        return chunk
