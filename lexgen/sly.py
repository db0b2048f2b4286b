"""SLY 0.5's lexer on lexgen: write `from lexgen.sly import Lexer` for `from sly import Lexer`."""

from __future__ import annotations

import re

from lexgen.dropins import sly_rules
from lexgen.dropins.matchers import find_core, matchers_for
from lexgen.dropins.originals import installed, or_original
from lexgen.dropins.sly_rules import SLY, LexerBuildError, LexerMeta, PatternError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any, ClassVar

__all__ = ["LexError", "Lexer", "LexerBuildError", "LexerStateChange", "PatternError", "Token"]


def __getattr__(name: str) -> Any:
    """`Parser` is SLY's own. It is here so that `from sly import Lexer, Parser` stays one line."""
    if name == "Parser" and (sly := installed("sly")):
        return sly.Parser
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


@or_original(SLY)
class LexError(Exception):
    """No rule matches at `error_index`. `text` is the input from there on."""

    def __init__(self, message: str, text: str, error_index: int) -> None:
        super().__init__(message)
        self.text, self.error_index = text, error_index


@or_original(SLY)
class LexerStateChange(Exception):
    """SLY exports this, and neither raises nor catches it."""

    def __init__(self, newstate: Any, tok: Any = None) -> None:
        self.newstate, self.tok = newstate, tok


@or_original(SLY)
class Token:
    __slots__ = ("type", "value", "lineno", "index", "end")  # noqa: RUF023
    type: Any
    value: Any
    lineno: int
    index: int
    end: int

    def __repr__(self) -> str:
        names = (name for name in Token.__slots__ if hasattr(self, name))
        return f"Token({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


if not TYPE_CHECKING and getattr(SLY, "Token", Token).__slots__ == Token.__slots__[:-1]:

    class Token(SLY.Token):
        """Adds the `end` that SLY 0.4 lacks, and keeps its `repr`, which messages may show."""

        __slots__ = ("end",)


class Lexer(getattr(SLY, "Lexer", object), metaclass=LexerMeta):  # type: ignore[misc]
    """The base class of lexers. Each subclass is also a state that a lexer can `begin`."""

    tokens: ClassVar[Any] = set()
    literals: ClassVar[Any] = set()
    ignore = ""
    reflags = 0
    regex_module = re

    text: Any
    index: int
    lineno: int
    _master_re: ClassVar[Any]
    _rules: ClassVar[list[tuple[str, Any]]]
    _token_names: ClassVar[set[str]] = set()
    _ignored_tokens: ClassVar[set[str]] = set()
    _token_funcs: ClassVar[dict[str, Any]] = {}
    _remapping: ClassVar[dict[str, dict[str, str]]] = {}
    _lexgen_core: ClassVar[Any]
    _lexgen_matcher: ClassVar[Any]
    _lexgen_scan: Any = None
    _lexgen_stack: Any = None
    _lexgen_marks: list[tuple[Any, int, int]]

    @classmethod
    def _build(cls) -> None:
        cls._lexgen_core, cls._lexgen_matcher = find_core(), (None, None)
        sly_rules.build(cls)

    @classmethod
    def _collect_rules(cls) -> None:
        cls._rules = sly_rules.ordered_rules(cls)

    def begin(self, cls: Any) -> None:
        """Go on with the rules of another class."""
        assert isinstance(cls, LexerMeta), "state must be a subclass of Lexer"
        # Only SLY's own `tokenize` sets this, and it would not see the change.
        assert not getattr(self, "_Lexer__set_state", None), "all states must be lexgen's lexers"
        if self._lexgen_scan:
            self._lexgen_scan.state = _state_of(cls)
        self.__class__ = cls

    def push_state(self, cls: Any) -> None:
        self._lexgen_stack = self._lexgen_stack or []
        self._lexgen_stack.append(type(self))
        self.begin(cls)

    def pop_state(self) -> None:
        self.begin(self._lexgen_stack.pop())

    def mark(self) -> None:
        """Remember this place and state, for `reject`."""
        self._lexgen_marks.append((type(self), self._lexgen_scan.index, self._lexgen_scan.lineno))

    def accept(self) -> None:
        """Forget the last `mark`."""
        self._lexgen_marks.pop()

    def reject(self) -> None:
        """Go back to the last `mark`."""
        scan = self._lexgen_scan
        cls, scan.index, scan.lineno = self._lexgen_marks[-1]
        scan.state = _state_of(cls)

    def error(self, t: Token) -> Any:
        """Called where no rule matches. It may move `self.index` on, and return a token."""
        raise LexError(
            f"Illegal character {t.value[0]!r} at index {self.index}", t.value, self.index
        )

    def tokenize(self, text: Any, lineno: int = 1, index: int = 0) -> Generator[Any, None, None]:
        core = self._lexgen_core
        state: Any = None
        scan: Any = core.SlyScan(self, text, Token) if core else _Scan()
        scan.state, scan.index, scan.lineno = _state_of(type(self)), index, lineno
        self.text, self._lexgen_scan, self._lexgen_marks = text, scan, []
        try:
            while True:
                if core:
                    # The C scan stops at each token that it leaves to the lines below. Not `yield
                    # from`, which would pass on to it what is sent to this generator.
                    for token in scan:
                        yield token
                if state is not scan.state:
                    regex, _, blanks, literals, remapping, functions, ignored = state = scan.state
                start = scan.index
                try:
                    while (char := text[start]) in blanks:
                        start += 1
                except IndexError:
                    scan.index = start
                    return
                token = Token()
                token.index = start
                token.lineno = scan.lineno
                if match := regex.match(text, start):
                    token.end = scan.index = match.end()
                    token.value = match[0]
                    kind = match.lastgroup
                    if kind in remapping:
                        kind = remapping[kind].get(token.value, kind)
                    token.type = kind
                    if kind in functions:
                        self.index, self.lineno = scan.index, scan.lineno
                        token = functions[kind](self, token)
                        scan.index, scan.lineno = self.index, self.lineno
                        if token and token.type not in scan.state[-1]:  # The state may be new.
                            yield token
                    elif kind not in ignored:
                        yield token
                elif char in literals:
                    token.type = token.value = char
                    token.end = scan.index = start + 1
                    yield token
                else:
                    token.type, token.value = "ERROR", text[start:]
                    self.index = scan.index = start
                    self.lineno = scan.lineno
                    if (token := self.error(token)) is not None:
                        if hasattr(type(token), "end") or hasattr(token, "__dict__"):
                            token.end = self.index  # A token of SLY 0.4's own has no such slot.
                        yield token
                    scan.index, scan.lineno = self.index, self.lineno
        finally:
            self.text, self.index, self.lineno = text, scan.index, scan.lineno


class _Scan:
    """Where a call of `tokenize` stands. The C core's `SlyScan` has these attributes too."""

    __slots__ = ("index", "lineno", "state")


def _state_of(cls: Any) -> tuple[Any, ...]:
    """The parts of `cls` that a scan reads, as a tuple. Its DFA is built on this first use."""
    regex, (known_regex, matcher) = cls._master_re, cls._lexgen_matcher
    if regex is not known_regex:
        matcher = cls._lexgen_core and matchers_for(cls._lexgen_core, [[regex]])[0]
        cls._lexgen_matcher = regex, matcher
    functions, ignored = cls._token_funcs, cls._ignored_tokens
    return regex, matcher, cls.ignore, cls.literals, cls._remapping, functions, ignored
