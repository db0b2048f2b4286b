"""The lexers that Lark makes of a grammar."""

from __future__ import annotations

import os
import re
import warnings
from typing import Any

import lark

from lexgen.diagnostics import Source, Span, fail
from lexgen.diagnostics.render import printable
from lexgen.dropins.re_trees import RuleTrees
from lexgen.importers.libraries.model import Lexer, Rule, State, find_span

_DEFINED = r"(?m)^[ \t]*[?!]*(_?[{}]\w*)(?:\.-?\d+)?[ \t]*:"


def lark_lexer(path: str, source: Source) -> Lexer:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            basic, contextual = _lexers(path, source.text)
            trees = RuleTrees()
            states = [_state(each, source, trees) for each in [basic, *contextual]]
    except Exception as error:  # Lark has no one class for all that a bad grammar makes it raise.
        problem = printable(str(error).strip().partition("\n")[0] or type(error).__name__)
        raise fail("cannot-load/grammar", _place_of(problem, source), problem=problem) from None
    if not states[0].rules:
        raise fail("cannot-load/no-terminals", source.span(0, 0))
    types = [each.name for each in basic.terminals if each.name not in basic.ignore_types]
    return Lexer("Lark", states[:1], types, source.span(0, 0), states[1:])


def _lexers(path: str, text: str) -> tuple[Any, list[Any]]:
    """The basic lexer, and that of each parser state if the grammar is LALR(1)."""
    if not (rules := re.findall(_DEFINED.format("a-z"), text)):
        # A file of terminals alone. Those such as `_PART` that others are made of are no tokens.
        rules, names = ["start"], re.findall(_DEFINED.format("A-Z"), text)
        wholes = [name for name in names if name[0] != "_" or text.count(name) == 1]
        text += f"\nstart: ({' | '.join(wholes)})*\n"
    code = re.sub(r"(?m)(?:^|\s)(?://|#).*", "", text)
    unused = [name for name in rules if len(re.findall(rf"\b{name}\b", code)) == 1]
    options = {
        "start": ["start"] if "start" in rules else unused or rules[:1],
        "source_path": os.path.abspath(path),
        "regex": bool(re.search(r"\\[pP]\{", text)),
    }
    try:
        lexer: Any = lark.Lark(text, parser="lalr", **options).parser.lexer
    except lark.GrammarError:
        return lark.Lark(text, parser="earley", lexer="basic", **options).parser.lexer, []
    return lexer.root_lexer, list(dict.fromkeys(lexer.lexers.values()))


def _place_of(problem: str, source: Source) -> Span:
    if place := re.search(r"line (\d+),? col(?:umn)? (\d+)", problem):
        line = min(int(place[1]), len(source.line_starts))
        at = min(source.line_starts[line - 1] + int(place[2]) - 1, len(source.text))
        return source.span(at, min(at + 1, len(source.text)))
    names = re.findall(r"'(\w+)'|\b([A-Z][A-Z_0-9]+)\b", problem)
    return find_span(source, *(rf"\b({quoted or plain})\b" for quoted, plain in names))


def _state(lexer: Any, source: Source, trees: RuleTrees) -> State:
    state = State("INITIAL", [])
    for tree in (tree for regex in lexer.scanner._mres for tree in trees.of(regex)):
        terminal = lexer.terminals_by_name.get(tree.name)
        written = [f"({re.escape(raw)})"] if (raw := terminal and terminal.pattern.raw) else []
        defined = rf"^[ \t]*({tree.name})(?:\.-?\d+)?[ \t]*:"
        span = find_span(source, defined, *written, rf"\b({tree.name})\b")
        name = terminal.user_repr() if terminal else tree.name
        state.rules.append(Rule(name, tree.name, tree, span, tree.name in lexer.ignore_types))
    for name, callback in lexer.callback.items():
        keywords = state.keywords[name] = {}
        for each in callback.scanner.terminals:
            keywords.setdefault((each.pattern.value, "i" in each.pattern.flags), each.name)
    return state
