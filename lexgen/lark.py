"""Lark on lexgen: `Lark(grammar, parser="lalr", _plugins=lexgen.lark.plugins)`.

These are subclasses of Lark's own lexers and parser, with their loops replaced. So the order of
terminals, the tables, the checks and the errors are those of the Lark that is installed.
"""

from __future__ import annotations

from functools import cached_property
from threading import RLock

import lark
from lark import lexer as _lark
from lark.parsers import lalr_parser as _lalr

from lexgen.cache import digest
from lexgen.dropins.lark_internals import NO_CORE, parser_reason, unknown, version_of
from lexgen.dropins.lark_standalone import Plugin
from lexgen.dropins.matchers import Automaton, automaton_for, find_core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lexgen.dropins.matchers import Alternation

__all__ = ["BasicLexer", "ContextualLexer", "LALR_Parser", "backends", "plugins"]
_SETTING_UP = RLock()  # Threads that share a parser must not see a lexer's callbacks half made.


class BasicLexer(_lark.BasicLexer, metaclass=Plugin):
    def __init__(self, conf: Any, comparator: Any = None) -> None:
        if comparator is None:
            super().__init__(conf)  # Lark 1.1.5 takes no more.
        else:
            super().__init__(conf, comparator)
        self._grammar = _Grammar([self])

    def next_token(self, lex_state: Any, parser_state: Any = None) -> Any:
        """The first call replaces this method with the C loop, or else with Lark's own."""
        with _SETTING_UP:
            chosen = None if self._grammar.reason else self._native_next_token(self._grammar)
            self.next_token = chosen or super().next_token  # type: ignore[method-assign]
        return self.next_token(lex_state, parser_state)

    def _native_next_token(self, grammar: _Grammar) -> Any:
        mode, matcher_for = self._mode_name(), grammar.automaton.matcher_by_names
        if not (matcher := matcher_for(mode)):
            return None
        names = [terminal.name for terminal in self.terminals]
        keywords = {name: found for name in names if (found := matcher_for(f"{mode} {name}"))}
        if self._scanner or keywords.keys() & self.user_callbacks or type(self) is not BasicLexer:
            self._alternation()
        else:
            # Lark would compile this state's regexes now, which is most of a first parse's time.
            self.callback = {**self.user_callbacks, **dict.fromkeys(keywords, self._find_keyword)}
        rules = {}
        for name in names:
            callback = self.callback.get(name)
            only_finds_keyword = _keywords(callback) or callback == self._find_keyword
            is_ignored, has_lines = name in self.ignore_types, name in self.newline_types
            # Before 1.1.8, the callback of an ignored token sees other positions.
            if not (is_ignored and callback and grammar.version < (1, 1, 8)):
                keyword_matcher = keywords.get(name) if only_finds_keyword else None
                rules[name] = is_ignored, has_lines, callback, keyword_matcher
        classes = _lark.Token, _lark.LexerState, _lark.LineCounter
        in_python = super().next_token
        try:
            loop = grammar.core.LarkLexer(
                matcher, rules, self.callback, *classes, in_python, _refuse
            )
        except (AttributeError, TypeError):  # The classes have other slots.
            grammar.reason = unknown("lexer")
            return None
        return loop.next_token

    def _mode_name(self) -> str:
        return digest(" ".join([terminal.name for terminal in self.terminals]).encode())

    def _build_scanner(self) -> Any:
        """As Lark's, but keeps the dict `callback`, to which the C loop may already refer."""
        with _SETTING_UP:
            if self._scanner is None:  # Another thread may have built it meanwhile.
                in_use = vars(self).get("callback")
                scanner = super()._build_scanner()  # Older Larks store it, and give None.
                self._larks_callbacks = dict(self.callback)
                if in_use is not None:
                    self.callback = in_use
                self._scanner = scanner or self._scanner
            return self._scanner

    def _find_keyword(self, token: Any) -> Any:
        """Lark's own keyword callback, built on demand for a token that the DFA cannot decide."""
        self._alternation()
        return self._larks_callbacks[token.type](token)

    def _alternation(self) -> Alternation | None:
        try:
            return self.scanner._mres, False
        except self.re.error:
            return None  # Lark raises this only when there is text to match in this state.

    def __getstate__(self) -> dict[str, Any]:
        """Leaves out the chosen loop, so that a copy chooses again."""
        return {name: each for name, each in vars(self).items() if name != "next_token"}


def _keywords(callback: Any) -> Alternation | None:
    """The regexes of the keywords that `callback` finds, or None if it is another callback.

    Lark matches `if` as a NAME, and then an `UnlessCallback` changes the type by the whole text.
    """
    if type(callback) is not _lark.UnlessCallback:
        return None
    # Before 1.3, Lark has no `fullmatch` here. Its regexes end in `$`.
    return callback.scanner._mres, hasattr(callback.scanner, "fullmatch")


def _refuse(returned: Any) -> None:
    raise _lark.LexError(f"Callbacks must return a token (returned {returned!r})")  # type: ignore[attr-defined]


class ContextualLexer(_lark.ContextualLexer, metaclass=Plugin):
    BasicLexer = BasicLexer

    def __init__(self, conf: Any, states: Any, always_accept: Any = ()) -> None:
        lexers: list[BasicLexer] = []
        self._grammar = _Grammar(lexers)
        if self.BasicLexer is BasicLexer:
            self.BasicLexer = _lark.BasicLexer  # type: ignore[assignment]
        super().__init__(conf, states, always_accept)
        # Lark makes its own lexers and they change class here, because before 1.1.8 it cannot make
        # a subclass. Without a core they stay as they are. So does `root_lexer`, which serves only
        # for error messages.
        for lexer in dict.fromkeys(self.lexers.values()) if self._grammar.core else ():
            if type(lexer) is _lark.BasicLexer:
                lexer.__class__ = BasicLexer
            if isinstance(lexer, BasicLexer):
                lexer._grammar = self._grammar
                lexers.append(lexer)


class _Grammar:
    """The lexers of a parser's states. They share one DFA, with a mode for each."""

    def __init__(self, lexers: list[BasicLexer]) -> None:
        self._lexers = lexers
        self.core = find_core()

    @cached_property
    def version(self) -> tuple[int, ...]:
        return version_of("lexer") or ()

    @cached_property
    def reason(self) -> str:
        """Why Lark's own code must scan, or "" if the core can."""
        if not self.core:
            return NO_CORE
        if not self._lexers:
            return "the lexers are the program's own"
        try:
            if self.version:
                return "no DFA could be built" if self.automaton.is_empty else ""
        except (AttributeError, TypeError):
            pass  # Lark keeps its regexes in another way.
        return unknown("lexer")

    @cached_property
    def automaton(self) -> Automaton:
        # The key is not the lexers' regexes, because Lark compiles those only when it needs them.
        first = self._lexers[0]
        terminals = {each.name: each for lexer in self._lexers for each in lexer.terminals}
        key = (
            (lark.__version__, int(first.g_regex_flags), first.use_bytes),
            # Python's version, which is in every key, covers `re`. Its `__version__` would warn.
            (first.re.__name__, first.re.__name__ != "re" and first.re.__version__),
            sorted(map(_description, terminals.values())),
            sorted({lexer._mode_name() for lexer in self._lexers}),
            (type(first).__module__, type(first).__qualname__),
        )
        return automaton_for(self.core, key, lambda: dict(self._modes()))

    def _modes(self) -> Iterator[tuple[str, Alternation]]:
        """One for each lexer, and one for the keywords among each terminal's matches."""
        for lexer in self._lexers:
            if alternation := lexer._alternation():
                mode = lexer._mode_name()
                yield mode, alternation
                # Not `callback`, which the program may have changed: these modes go into the cache.
                for name, callback in vars(lexer).get("_larks_callbacks", lexer.callback).items():
                    is_chain = type(callback) is _lark.CallChain  # With the program's own callback.
                    if keywords := _keywords(callback.callback1 if is_chain else callback):
                        yield f"{mode} {name}", keywords

    def __reduce__(self) -> Any:
        return _Grammar, ([],), {"_lexers": self._lexers}


def _description(terminal: Any) -> tuple[Any, ...]:
    pattern = terminal.pattern
    return terminal.name, terminal.priority, pattern.type, pattern.value, sorted(pattern.flags)


class LALR_Parser(_lalr.LALR_Parser, metaclass=Plugin):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._replace_loop()

    @classmethod
    def deserialize(cls, *arguments: Any, **options: Any) -> Any:
        made = super().deserialize(*arguments, **options)  # type: ignore[no-untyped-call]
        made._replace_loop()
        return made

    def _replace_loop(self) -> None:
        core = find_core()
        self._reason = parser_reason(core)
        if not self._reason:
            from lexgen.dropins.lark_parser import Parser  # It derives from private classes.

            self.parser = Parser(core, self.parser)

    def parse_interactive(self, lexer: Any, start: str) -> Any:
        made = super().parse_interactive(lexer, start)
        if native_state := getattr(self.parser, "native_state", None):
            made.parser_state = native_state(made.parser_state)
        return made


plugins = {"BasicLexer": BasicLexer, "ContextualLexer": ContextualLexer, "LALR_Parser": LALR_Parser}


def backends(parser: lark.Lark) -> dict[str, str]:
    """What runs the `"lexer"`, the `"parser"` and the building of `"trees"`.

    Each is `"native"`, which is lexgen's C core, or `"python: "` and the reason.
    """
    frontend: Any = getattr(parser, "parser", None)
    lexer: Any = getattr(frontend, "lexer", None)
    lexer = getattr(lexer, "lexer", lexer)  # It may be behind a post-lexer.
    given = parser.options.lexer
    if isinstance(lexer, (BasicLexer, ContextualLexer)):
        of_lexer = lexer._grammar.reason
    elif isinstance(given, type):
        of_lexer = f"the lexer is the program's own, {given.__name__}"
    elif lexer:
        of_lexer = "`_plugins` does not have lexgen's lexers"
    else:
        of_lexer = "only a parser's basic or contextual lexer takes plugins"
    reasons = of_lexer, *_parser_reasons(parser, getattr(frontend, "parser", None))
    return {
        part: f"python: {reason}" if reason else "native"
        for part, reason in zip(("lexer", "parser", "trees"), reasons, strict=True)
    }


def _parser_reasons(parser: lark.Lark, lalr: Any) -> tuple[str, str]:
    """Why Lark's own code runs the parser's loop, and why it builds the trees."""
    loop: Any = getattr(getattr(lalr, "parser", None), "loop", None)
    if parser.options.parser != "lalr":
        reason = "the parser is not `lalr`"
    elif not isinstance(lalr, LALR_Parser):
        reason = "`_plugins` does not have lexgen's parser"
    else:
        reason = loop.reason if loop else lalr._reason or "the parser is the program's own"
    if reason:
        return reason, reason
    of_positions = loop.trees.positions_reason if parser.options.propagate_positions else ""
    return "", loop.trees.reason or of_positions
