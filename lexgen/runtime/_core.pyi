"""The C core. `Scan` is the twin of `_Scan`, `Window` of `_Window`, and `Reader` of `_Reader`."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from typing import Any, final

from lexgen.runtime.automaton.dfa import _Dfa
from lexgen.runtime.public.errors import LexError
from lexgen.runtime.public.tokens import Token

FORMATS: tuple[int, ...]  # The table formats that it reads.
FORMAT: int  # Always 2. Scanners of that format ask for this.

@final
class Tables:
    def __new__(
        cls,
        model: dict[str, Any],
        callables: dict[int, dict[str, Any]],
        token_class: type[Token],
        plain_lines: Callable[[Any], str],
        error_at: Callable[[Window, str, int, int, Window], LexError],
        blame: Callable[[Token, Exception], LexError],
        automaton: Callable[[], _Dfa],
        steps: dict[str, Callable[..., str | None]] = ...,
        run_step: Callable[..., Any] = ...,
        /,
    ) -> Tables: ...
    def new_scan(
        self, errors: str, keep_skipped: bool, mode: str, filename: str | None, /
    ) -> Scan: ...

@final
class Scan:
    is_included: bool
    previous: int
    @property
    def mode(self) -> str: ...
    @property
    def errors(self) -> str: ...
    @property
    def keep_skipped(self) -> bool: ...
    @property
    def pushed_modes(self) -> tuple[str, ...]: ...
    def tokens(self, chunks: Iterable[Any], then_close: bool, scanner: object, /) -> Tokens: ...
    def tokens_from(self, source: str | bytes | Scan, start: int, scanner: object, /) -> Tokens: ...
    def move(self, verb: str, mode: str, at: int = ..., /) -> bool: ...
    def save(self) -> dict[str, Any]: ...
    def restore(self, window: tuple[Any, ...], **state: Any) -> None: ...
    def flush(self) -> Window: ...
    def check_text(self, undecodable: Callable[..., LexError | None], end: int, /) -> None: ...
    def close_brackets(self) -> None: ...
    def give_back(self, count: int, /) -> bool: ...
    def set_position(self, line: int, filename: str | None, /) -> None: ...
    def include(self, tokens: Iterator[Token], /) -> None: ...

@final
class Tokens:
    @property
    def scanner(self) -> Any: ...
    def __iter__(self) -> Tokens: ...
    def __next__(self) -> Token: ...
    def close(self) -> None: ...
    def send(self, value: None, /) -> Token: ...
    def throw(self, *exception: Any) -> Token: ...
    def _arrays(
        self, numbers: dict[str, int], kinds: array[int], starts: array[int], ends: array[int], /
    ) -> tuple[array[int], array[int], array[int]]: ...

class Reader:
    @property
    def _taken(self) -> Token | None: ...
    def _open(
        self,
        tokens: Iterator[Token],
        types: frozenset[str],
        failures: list[Exception],
        overrides: bool,
        /,
    ) -> None: ...
    def peek(self, ahead: int = 0) -> Token | None: ...
    def at(self, *types: str) -> bool: ...
    def accept(self, *types: str) -> Token | None: ...
    def expect(self, *types: str) -> Token: ...
    def skip_to(self, *types: str) -> Token | None: ...
    def __iter__(self) -> Reader: ...
    def __next__(self) -> Token: ...
    def _place(self) -> tuple[Any, ...]: ...
    def _move_to(self, place: tuple[Any, ...], /) -> None: ...

# A core of this format may lack the next three. The adapters then use their Python twins.

class PlyReader:
    _tokens: Iterator[Token]
    _last: Token
    _line_shift: int
    def token(self) -> Any: ...
    def __iter__(self) -> PlyReader: ...
    def __next__(self) -> Any: ...

@final
class SlyTokens:
    def __new__(
        cls, lexer: Any, tokens: Iterator[Token], shift: int, errors: list[Token] | None, /
    ) -> SlyTokens: ...
    def __iter__(self) -> SlyTokens: ...
    def __next__(self) -> Any: ...

@final
class LarkTokens:
    def __new__(
        cls,
        lexer: Any,
        lexer_state: Any,
        parser_state: Any,
        place: Any,
        cursor: Any,
        tokens: Iterator[Token],
        settled: dict[Any, dict[str, str]],
        settled_by_type: dict[str, str],
        folds_case: object,
        token_class: type,
        value_token_class: type,
        /,
    ) -> LarkTokens: ...
    def __iter__(self) -> LarkTokens: ...
    def __next__(self) -> Any: ...

@final
class Window:
    @property
    def text(self) -> Any: ...
    @property
    def offset(self) -> int: ...
    @property
    def lines(self) -> bytes: ...
    @property
    def plain_lines(self) -> Callable[[Any], str]: ...
    def locate(self, at: int, /) -> tuple[int, int]: ...
    def filename_at(self, at: int, /) -> str | None: ...

# The rest is for the drop-ins, and only in the installed core. See lexgen/dropins/core.

@final
class RuleMatcher:
    def __new__(
        cls,
        tables: Tables,
        mode: str,
        regexes: tuple[Any, ...],
        groups: tuple[tuple[str, int, int] | None, ...],
        /,
    ) -> RuleMatcher: ...

class PlyLexer:
    def _use(self, token_class: type, matchers: tuple[RuleMatcher | None, ...], /) -> None: ...
    def token(self) -> Any: ...
    def __next__(self) -> Any: ...

@final
class SlyScan:
    state: tuple[Any, ...]
    index: int
    lineno: int
    def __new__(cls, lexer: object, text: object, token_class: type, /) -> SlyScan: ...
    def __iter__(self) -> SlyScan: ...
    def __next__(self) -> Any: ...

@final
class LarkLexer:
    def __new__(
        cls,
        matcher: RuleMatcher,
        terminals: dict[str, tuple[bool, bool, object, RuleMatcher | None]],
        callbacks: dict[str, Any],
        token_class: type,
        state_class: type,
        counter_class: type,
        in_python: Callable[..., Any],
        refuse: Callable[[Any], None],
        /,
    ) -> LarkLexer: ...
    def next_token(self, lex_state: Any, parser_state: Any = None) -> Any: ...

@final
class LarkReduction:
    def __new__(
        cls,
        rule: object,
        origin: str,
        size: int,
        callback: object,
        *,
        maker: object = ...,
        data: object = ...,
        passes_each: bool = False,
        gives_only_child: bool = False,
        kept: tuple[tuple[int, bool, int], ...] | None = None,
        nones_after: int = 0,
        has_positions: bool = False,
        node_filter: Callable[[Any], object] | None = None,
    ) -> LarkReduction: ...

@final
class LarkParser:
    def __new__(
        cls,
        states: object,
        actions: dict[Any, dict[str, Any]],
        find_action: Callable[[Any, Any], Any],
        in_python: Callable[[Any, Any, bool], Any],
        state_class: type,
        conf_class: type,
        token_class: type,
        tree_class: type,
        meta_class: type,
        has_container_offsets: bool,
        /,
    ) -> LarkParser: ...
    def feed(self, state: Any, token: Any, is_end: bool, /) -> Any: ...
    def feed_all(
        self,
        state: Any,
        tokens: Iterable[Any],
        last_token: Any,
        lexers: Any = None,
        lexer_state: Any = None,
        /,
    ) -> Any: ...
