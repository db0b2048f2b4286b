"""The lexers that Lark makes of a grammar."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator
from types import ModuleType
from typing import Any, cast

import lark
from lark.load_grammar import load_grammar

from lexgen.diagnostics import Source, Span, diagnose, fail
from lexgen.diagnostics.render import printable
from lexgen.dropins.re_trees import RuleTrees
from lexgen.importers.libraries.model import Lexer, Rule, State, find_span
from lexgen.importers.libraries.project import Project

_DEFINED = r"(?m)^[ \t]*[?!]*({})(?:\{{.*\}})?(?:\.-?\d+)?[ \t]*:"
_TEXT_OR_COMMENT = re.compile(r""""(?:\\.|[^"\\\n])*"|(?P<comment>(?://|#).*)|/(?:\\.|[^/\\])+/""")


def lark_lexer(path: str, source: Source) -> Lexer:
    # The same text with blanks for its comments, in which to look for names.
    code = _TEXT_OR_COMMENT.sub(lambda m: " " * len(m[0]) if m["comment"] else m[0], source.text)
    bare = Source(source.name, code)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            file = os.path.abspath(path)
            grammar = cast(Any, load_grammar)(source.text, file, [os.path.dirname(file)], False)[0]
            basic, contextual = _lexers(file, grammar, source.text, code)
            trees = RuleTrees()
            states = [_state(each, source, bare, trees) for each in [basic, *contextual]]
    except Exception as error:  # Lark has no one class for all that a bad grammar makes it raise.
        problem = printable(str(error).strip().partition("\n")[0] or type(error).__name__)
        raise fail("cannot-load/grammar", _place_of(problem, source), problem=problem) from None
    if not states[0].rules:
        raise fail("cannot-load/no-terminals", source.span(0, 0))
    types = [each.name for each in basic.terminals if each.name not in basic.ignore_types]
    project = Project(ModuleType("grammar"), "", Source("", ""))
    lexer = Lexer("Lark", states[:1], types, source.span(0, 0), project, states[1:])
    for name in (name for name, (tree, _) in grammar.term_defs if tree is None):
        span = source.span(*find_span(bare, rf"^%declare\b.*?\b({name})\b")[1:])
        lexer.losses.append(diagnose("not-imported/declared", span, subject=str(name)))
    return lexer


def _symbols(tree: Any) -> Iterator[str]:
    """The rules and terminals that a definition uses. An alias after `->` is neither."""
    if isinstance(tree, lark.Tree):
        for each in tree.children[:1] if tree.data == "alias" else tree.children:
            yield from _symbols(each)
    elif hasattr(tree, "is_term"):
        yield tree.name


def _starts(grammar: Any, code: str) -> list[str]:
    """`start`, or else as few of the file's rules as lead to all of them."""
    uses = {str(name): set(_symbols(tree)) for name, _, tree, _ in grammar.rule_defs}
    if "start" in uses:
        return ["start"]
    reached = {}
    for name, parameters, *_ in grammar.rule_defs:
        if not parameters and re.search(_DEFINED.format(name), code):
            found = reached[str(name)] = [str(name)]
            for each in found:
                found += uses.get(each, set()).difference(found)
    # Of rules that lead to each other, the first is kept.
    starts: list[str] = []
    for name in sorted(reached, key=lambda name: -len(reached[name])):
        if not any(name in reached[each] for each in starts):
            starts.append(name)
    return starts


def _whole_terminals(grammar: Any, code: str) -> list[str]:
    """The terminals that are tokens, and not just parts of others, as `_PART` or `DIGIT` is."""
    trees = {str(name): tree for name, (tree, _) in grammar.term_defs if tree}
    parts = {
        id(each) for tree in trees.values() for each in tree.iter_subtrees() if each is not tree
    }
    empty = {each.name for each in grammar.compile([], set(trees))[0] if not each.pattern.min_width}
    return [
        name
        for name, tree in trees.items()
        if (name[0] != "_" and re.search(_DEFINED.format(name), code))
        or not (id(tree) in parts or name in empty or "__" in name)
    ]


def _lexers(file: str, grammar: Any, text: str, code: str) -> tuple[Any, list[Any]]:
    """The basic lexer, and that of each parser state if the grammar is LALR(1)."""
    if not (starts := _starts(grammar, code)):  # A file of terminals alone.
        text += f"\nstart: ({' | '.join(_whole_terminals(grammar, code))})*\n"
    options = {
        "start": starts or ["start"],
        "source_path": file,
        "import_paths": [os.path.dirname(file)],
        "regex": bool(re.search(r"\\[pP]\{", code)),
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


def _state(lexer: Any, source: Source, bare: Source, trees: RuleTrees) -> State:
    state = State("INITIAL", [])
    for tree in (tree for regex in lexer.scanner._mres for tree in trees.of(regex)):
        terminal = lexer.terminals_by_name.get(tree.name)
        written = [f"({re.escape(raw)})"] if (raw := terminal and terminal.pattern.raw) else []
        places = [_DEFINED.format(tree.name), *written, rf"\b({tree.name})\b"]
        span = source.span(*find_span(bare, *places)[1:])
        name = terminal.user_repr() if terminal else tree.name
        state.rules.append(Rule(name, tree.name, tree, span, tree.name in lexer.ignore_types))
    for name, callback in lexer.callback.items():
        keywords = state.keywords[name] = {}
        for each in callback.scanner.terminals:
            text, is_caseless = each.pattern.value, "i" in each.pattern.flags
            if (text.lower(), True) not in keywords:  # The first that fits is taken.
                keywords[text.lower() if is_caseless else text, is_caseless] = each.name
    return state
