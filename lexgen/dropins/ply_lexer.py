"""PLY's lexer object and its tokens. The attributes have PLY's names and meanings."""

from __future__ import annotations

import copy
from functools import cache

from lexgen.dropins import ply_lextab
from lexgen.dropins.attributes import ShowsSlots
from lexgen.dropins.matchers import find_core, matchers_for
from lexgen.dropins.originals import installed, or_original
from lexgen.dropins.ply_rules import place_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lexgen.dropins.ply_rules import Master

_PLY = installed("ply.lex")


@or_original(_PLY)
class LexError(Exception):
    """Text that the lexer cannot scan. `text` is the rest of the input."""

    def __init__(self, message: str, s: str) -> None:
        super().__init__(message)
        self.text = s


class LexToken(ShowsSlots, getattr(_PLY, "LexToken", object)):  # type: ignore[misc]
    """A token. It takes any other attribute too."""

    __slots__ = _slot_names = ("value", "lineno", "lexpos", "type", "lexer")
    type: Any
    value: Any
    lineno: int
    lexpos: int
    lexer: Any

    def __str__(self) -> str:
        return f"LexToken({self.type},{self.value!r},{int(self.lineno)},{int(self.lexpos)})"

    def __repr__(self) -> str:
        return str(self)


class Lexer(getattr(_PLY, "Lexer", object)):  # type: ignore[misc]
    """What `lex` builds. Give it a text with `input`, and then call `token` or iterate."""

    lexmatch: Any
    lextokens_all: set[str]

    def __init__(self) -> None:
        self.lexdata: Any = None
        self.lexpos = self.lexlen = 0
        self.lineno = 1
        self.lexstate = "INITIAL"
        self.lexstatestack: list[str] = []

        # What holds in the present state. `begin` takes it from the dicts below.
        self.lexre: Any = None
        self.lexretext: Any = None
        self.lexignore = ""
        self.lexerrorf: Any = None
        self.lexeoff: Any = None

        self.lexstatere: dict[str, list[Master]] = {}
        self.lexstateretext: dict[str, list[str]] = {}
        self.lexstaterenames: dict[str, list[list[str | None]]] = {}
        self.lexstateignore: dict[str, str] = {}
        self.lexstateerrorf: dict[str, Any] = {}
        self.lexstateeoff: dict[str, Any] = {}
        self.lexstateinfo: Any = None
        self.lextokens: Any = None
        self.lexliterals = ""
        self.lexreflags = 0
        self.lexmodule: Any = None
        self.lexoptimize = False

    def input(self, s: Any) -> None:
        """Scan this text next, from its start. The line number and the state stay."""
        if not isinstance(s[:1], (str, bytes)):
            raise ValueError("Expected a string")
        self.lexdata, self.lexpos, self.lexlen = s, 0, len(s)

    def skip(self, n: int) -> None:
        self.lexpos += n

    def begin(self, state: str) -> None:
        if state not in self.lexstatere:
            raise ValueError("Undefined state")
        self.lexstate = state
        self.lexre, self.lexretext = self.lexstatere[state], self.lexstateretext[state]
        self.lexerrorf, self.lexeoff = self.lexstateerrorf.get(state), self.lexstateeoff.get(state)
        self.lexignore = self.lexstateignore.get(state, "")

    def push_state(self, state: str) -> None:
        self.lexstatestack.append(self.lexstate)
        self.begin(state)

    def pop_state(self) -> None:
        self.begin(self.lexstatestack.pop())

    def current_state(self) -> str:
        return self.lexstate

    def clone(self, object: Any = None) -> Lexer:
        """A shallow copy. After its next `begin`, the copy calls the methods of `object`."""
        twin = copy.copy(self)
        if object:

            def rebound(action: Any) -> Any:
                has_function = action and action[0]
                return (getattr(object, action[0].__name__), action[1]) if has_function else action

            # As in PLY, such a copy keeps only the last regex of each state.
            twin.lexstatere = {
                state: [(regex, list(map(rebound, actions))) for regex, actions in masters[-1:]]
                for state, masters in self.lexstatere.items()
            }
            twin.lexstateerrorf = {
                state: function and getattr(object, function.__name__)
                for state, function in self.lexstateerrorf.items()
            }
            twin.lexmodule = object
            twin._rules_changed()
        return twin

    def writetab(self, lextab: Any, outputdir: str = "") -> None:
        ply_lextab.write(self, lextab, outputdir)

    def readtab(self, tabfile: Any, fdict: Any) -> None:
        ply_lextab.read(self, tabfile, fdict)
        self._rules_changed()
        self.begin("INITIAL")

    def _rules_changed(self) -> None:
        """A hook: the subclass that runs on the C core looks up its DFAs here."""

    def token(self, _input: tuple[Any, int] | None = None) -> Any:
        """The next token, or None at the end."""
        # A call keeps to the input that it began with, even if a rule calls `input`. When the C
        # loop hands a call over, it passes that input in `_input`.
        if _input:
            text, size = _input
        else:
            text, size = self.lexdata, self.lexlen
        at, blanks = self.lexpos, self.lexignore
        while at < size:
            if text[at] in blanks:
                at += 1
                continue
            for master in self.lexre:
                if match := master[0].match(text, at):
                    break
            else:
                if text[at] in self.lexliterals:
                    token = LexToken()
                    token.type = token.value = text[at]
                    token.lineno, token.lexpos = self.lineno, at
                    self.lexpos = at + 1
                    return token
                if token := self._recover(text, at):
                    return token
                at = self.lexpos
                continue

            function, kind = master[1][match.lastindex]
            if not (function or kind):
                at = match.end()
                continue
            token = LexToken()
            token.type, token.value = kind, match[0]
            token.lineno, token.lexpos = self.lineno, at
            self.lexpos = match.end()
            if not function:
                return token
            token.lexer, self.lexmatch = self, match
            if result := function(token):
                if self.lexoptimize or result.type in self.lextokens_all:
                    return result
                self._refuse_type(function, result, text[match.end() :])
            at, blanks = self.lexpos, self.lexignore

        if self.lexeoff:
            return self.lexeoff(self._special_token("eof", "", at))
        self.lexpos = at + 1
        if self.lexdata is None:
            raise RuntimeError("No input string given with input()")
        return None

    def _special_token(self, kind: str, value: str, at: int) -> LexToken:
        token = LexToken()
        token.type, token.value, token.lineno, token.lexer = kind, value, self.lineno, self
        token.lexpos = self.lexpos = at
        return token

    def _recover(self, text: Any, at: int) -> Any:
        """What `t_error` makes of text that no rule matches."""
        self.lexpos = at
        if not self.lexerrorf:
            raise LexError(f"Illegal character '{text[at]}' at index {at}", text[at:])
        result = self.lexerrorf(self._special_token("error", self.lexdata[at:], at))
        if self.lexpos == at:
            raise LexError(f"Scanning error. Illegal character '{text[at]}'", text[at:])
        return result

    def _refuse_type(self, function: Callable[..., Any], token: Any, rest: str) -> None:
        problem = f"Rule '{function.__name__}' returned an unknown token type '{token.type}'"
        raise LexError(f"{place_of(function)}: {problem}", rest)

    def __iter__(self) -> Lexer:
        return self

    def __next__(self) -> Any:
        if (token := self.token()) is None:
            raise StopIteration
        return token

    next = __next__


def new_lexer() -> Lexer:
    """A lexer without rules, on the back end that is chosen now."""
    core = find_core()
    return _native_class(core)() if core else Lexer()


@cache
def _native_class(core: Any) -> type[Lexer]:
    class NativeLexer(core.PlyLexer, ShowsSlots, Lexer):  # type: ignore[misc]
        _slot_names = (
            "lexdata", "lexpos", "lexlen", "lineno", "lexre", "lexignore", "lexliterals",
            "lexeoff", "lexoptimize", "lextokens_all", "lexmatch",
        )  # fmt: skip
        __dict__ = vars(ShowsSlots)["__dict__"]  # Or Python would add a `__dict__` that hides it.
        _token_in_python = Lexer.token

        def _rules_changed(self) -> None:
            states = [[regex for regex, _ in masters] for masters in self.lexstatere.values()]
            self._use(LexToken, matchers_for(core, states))

        def __reduce_ex__(self, protocol: Any) -> Any:
            return new_lexer, (), dict(vars(self))  # It may be loaded where there is no core.

        def __setstate__(self, attributes: dict[str, Any]) -> None:
            for name, value in attributes.items():
                setattr(self, name, value)
            self._rules_changed()

    return NativeLexer
