"""Lark's LALR parser, with its loop in the C core."""

from __future__ import annotations

from functools import cached_property
from types import GeneratorType

import lark
from lark import lexer as lexers
from lark.parsers import lalr_analysis, lalr_parser
from lark.parsers.lalr_interactive_parser import InteractiveParser

from lexgen.dropins.lark_internals import parser_reason, unknown, version_of
from lexgen.dropins.lark_trees import Reductions

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_lalr: Any = lalr_parser


class Loop:
    """`native` is the core's `LarkParser` for one of Lark's tables, or None for a `reason`."""

    def __init__(self, core: Any, states: Any, callbacks: Any) -> None:
        self.native: Any = None
        self.reason = parser_reason(core)  # Lark may have been patched since the parser was built.
        if self.reason:
            return
        self._version = version_of("parser") or ()
        self._states = states
        self._actions: dict[Any, dict[str, Any]] = {}
        self._reductions: dict[int, Any] = {}
        self.trees = Reductions(core, callbacks)
        try:
            classes = _lalr.ParserState, _lalr.ParseConf, lark.Token, lark.Tree, lark.tree.Meta
            self.native = core.LarkParser(
                states,
                self._actions,
                self._find_action,
                self._feed_in_python,
                *classes,
                self.trees.has_container_offsets,
            )
        except (AttributeError, TypeError):  # The classes have other slots.
            self.reason = unknown("parser")

    def _find_action(self, state: Any, symbol: Any) -> Any:
        """Translate one entry of Lark's table. That is done on demand, so start-up stays fast."""
        kind, target = self._states[state][symbol]
        if kind is not lalr_analysis.Shift:
            if id(target) not in self._reductions:
                self._reductions[id(target)] = self.trees.of(target)
            target = self._reductions[id(target)]
        self._actions.setdefault(state, {})[symbol] = target
        return target

    def _feed_in_python(self, state: Any, token: Any, is_end: bool) -> Any:
        assert token is not None or self._version < (1, 1, 8)  # As in Lark's own loop.
        return _lalr.ParserState.feed_token(state, token, is_end)


class _ParseConf(_lalr.ParseConf):  # type: ignore[misc]
    __slots__ = ("parser",)


class ParserState(_lalr.ParserState):  # type: ignore[misc]
    """The state for `parse_interactive`, whose caller feeds it one token at a time."""

    __slots__ = ()

    def feed_token(self, token: Any, is_end: bool = False) -> Any:
        conf = self.parse_conf
        # `accepts()` tries each token on a copy that has no callbacks. Those are left to Lark.
        if type(conf) is _ParseConf and conf.callbacks and (native := conf.parser.loop.native):
            return native.feed(self, token, is_end)
        return super().feed_token(token, is_end)


class Parser(_lalr._Parser):  # type: ignore[misc]
    _core: Any = None

    def __init__(self, core: Any, original: Any) -> None:
        self.__dict__.update(vars(original))
        self._core = core

    @cached_property
    def loop(self) -> Loop:
        return Loop(self._core, self.parse_table.states, self.callbacks)

    def native_state(self, state: Any) -> Any:
        """A ParserState like `state`, whose `feed_token` runs in the core."""
        if not self.loop.native:
            return state
        conf = _ParseConf(self.parse_table, self.callbacks, state.parse_conf.start)
        conf.parser = self
        return ParserState(conf, state.lexer, state.state_stack, state.value_stack)

    def parse_from_state(self, state: Any, last_token: Any = None) -> Any:
        native = self.loop.native
        if not native or type(state) not in (_lalr.ParserState, ParserState):
            return super().parse_from_state(state, last_token)
        try:
            tokens = state.lexer.lex(state)
            last = native.feed_all(state, tokens, last_token, *_lexers_behind(tokens, state))
            if last:
                return native.feed(state, lark.Token.new_borrow_pos("$END", "", last), True)
            return native.feed(state, lark.Token("$END", "", 0, 1, 1), True)
        except lark.UnexpectedInput as error:
            error.interactive_parser = InteractiveParser(self, state, state.lexer)
            raise
        except Exception:
            if self.debug:
                lines = [f"{depth}) {each}" for depth, each in enumerate(state.state_stack)]
                print("", "STATE STACK DUMP", "-" * 16, *lines, "", sep="\n")
            raise

    def __getstate__(self) -> dict[str, Any]:
        """A copy or a pickle leaves out the core, and so runs on Lark's own loop."""
        return {name: each for name, each in vars(self).items() if name not in ("_core", "loop")}


def _lexers_behind(tokens: Any, state: Any) -> tuple[Any, ...]:
    """The lexers and LexerState behind `tokens`, so that the core can call them directly.

    Empty unless `tokens` is the generator of Lark's own lexer, with no post-lexer around it.
    """
    if type(tokens) is not GeneratorType or not tokens.gi_frame:
        return ()
    if tokens.gi_code is lexers.ContextualLexer.lex.__code__:
        given = tokens.gi_frame.f_locals
        found = given["self"].lexers, given["lexer_state"]
        return found if given["parser_state"] is state and type(found[0]) is dict else ()
    if tokens.gi_code is lexers.BasicLexer.lex.__code__:
        given = tokens.gi_frame.f_locals
        return (given["self"], given["state"]) if given["parser_state"] is state else ()
    return ()
