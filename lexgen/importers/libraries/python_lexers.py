"""The lexers for PLY and SLY in a module that has run."""

from __future__ import annotations

import ast
import io
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, ModuleType
from typing import Any

from lexgen import ply
from lexgen.diagnostics import Source, Span, fail
from lexgen.dropins.building import rules_in_order
from lexgen.dropins.re_trees import RuleTrees
from lexgen.importers.libraries.model import (
    SLY_MODULES,
    Lexer,
    Rule,
    State,
    blanks,
    find_span,
    single_characters,
)


def lexers_in(module: ModuleType, source: Source) -> list[Lexer]:
    names, trees = vars(module), RuleTrees()
    classes = [each for each in names.values() if isinstance(each, type)]
    classes = [each for each in dict.fromkeys(classes) if each.__module__ == module.__name__]
    found = list(_sly_lexers([each for each in classes if _is_sly(each)], source, trees))
    with_rules = [each for each in classes if _has_rules(each)]
    owners: list[Any] = [module] * _has_rules(module) + _without_bases(with_rules)
    if owners:
        flags = _reflags(module, source)
        for owner in owners:
            built, of_class = _built(owner, flags, source), None if owner is module else owner
            found.append(_ply_lexer(built, of_class, source, trees))
    elif not found:  # The rules may be local to a function that has built the lexer.
        found += [_ply_lexer(each, None, source, trees) for each in _built_by(module)[:1]]
    if not found:
        raise fail("cannot-load/no-lexer", source.span(0, 0))
    return found


def _without_bases(classes: list[type]) -> list[type]:
    return [one for one in classes if not any(one in other.__mro__[1:] for other in classes)]


def _start_of(owner: type | None, source: Source) -> Span:
    return find_span(source, rf"^\s*class\s+({owner.__name__})\b") if owner else source.span(0, 0)


def _definition(name: str, owner: type | None, source: Source) -> Span:
    """Where the class, or the base from which it has the name, defines it."""
    definer = next((each for each in owner.__mro__ if name in vars(each)), None) if owner else None
    word, start = re.escape(name), _start_of(definer, source).start
    return find_span(source, rf"\b({word})\s*(?::.*)?[=(](?!=)", rf"\b({word})\b", start=start)


def _is_built_by_ply(value: Any) -> bool:
    return "Lexer" in [each.__name__ for each in type(value).__mro__] and bool(
        getattr(value, "lexstatere", None)
    )


def _built_by(module: ModuleType) -> list[Any]:
    """The lexers that it holds, and PLY's default one if that has a function of this module."""
    found = [each for each in vars(module).values() if _is_built_by_ply(each)]
    for name in ("ply.lex", "lexgen.ply"):
        if _is_built_by_ply(last := getattr(sys.modules.get(name), "lexer", None)) and last:
            actions = (each for _, listed in last.lexre for each in listed if each)
            functions = [last.lexerrorf, *(function for function, _ in actions)]
            if any(getattr(each, "__globals__", None) is vars(module) for each in functions):
                found.append(last)
    return found


def _has_rules(owner: Any) -> bool:
    return hasattr(owner, "tokens") and any(name.startswith("t_") for name in dir(owner))


def _reflags(module: ModuleType, source: Source) -> int:
    """Those of a lexer that the file has built, or else those that its text gives `lex`."""
    if built := _built_by(module):
        return int(built[0].lexreflags)
    for node in ast.walk(ast.parse(source.text)):
        if isinstance(node, ast.keyword) and node.arg == "reflags":
            with suppress(Exception):
                return int(eval(ast.unparse(node.value), vars(module)))
    return re.VERBOSE


def _built(owner: Any, flags: int, source: Source) -> Any:
    # Without an instance, the checks would take `self` for one argument too many.
    log, is_class = io.StringIO(), isinstance(owner, type)
    try:
        options = {"reflags": flags, "optimize": is_class, "lextab": ""}
        return ply.lex(owner, errorlog=ply.PlyLogger(log), **options)  # type: ignore[arg-type]
    except (SyntaxError, re.error, TypeError, AttributeError, ValueError) as error:
        logged = re.findall("(?m)^ERROR: (.*)", log.getvalue())
        problem = logged[0] if logged else str(error)
        named = re.search(r"\bt_\w+", problem)
        span = _definition(named[0], None, source) if named else source.span(0, 0)
        raise fail("cannot-load/rules", span, problem=problem) from None


def _ply_lexer(built: Any, owner: type | None, source: Source, trees: RuleTrees) -> Lexer:
    states = []
    literals = single_characters(built.lexliterals, trees, _definition("literals", owner, source))
    for name, masters in built.lexstatere.items():
        actions = {
            group: listed[number]
            for regex, listed in reversed(masters)
            for group, number in regex.groupindex.items()
        }
        own = f"t_{name}_ignore"
        ignoring = own if re.search(rf"\b{re.escape(own)}\b", source.text) else "t_ignore"
        chars = built.lexstateignore.get(name, "")
        rules = blanks(ignoring, chars, trees, _definition(ignoring, owner, source))
        for tree in rules_in_order([regex for regex, _ in masters], trees):
            function, kind = actions.get(tree.name) or (None, None)
            span = _definition(tree.name, owner, source)
            rules.append(Rule(tree.name, kind or tree.name[2:], tree, span, not kind, function))
        handlers = built.lexstateerrorf.get(name), built.lexstateeoff.get(name)
        states.append(State(name, rules + literals, owner, *handlers))
    return Lexer("PLY", states, sorted(built.lextokens_all), _start_of(owner, source))


def _is_sly(cls: type) -> bool:
    return hasattr(cls, "_master_re") and hasattr(cls, "_remapping")


def _sly_lexers(classes: list[type], source: Source, trees: RuleTrees) -> Iterator[Lexer]:
    """A lexer is a class that no other enters or extends, with those that it can enter."""
    entered = {each: list(_named_classes(each)) for each in classes}
    targets = {other for each in classes for other in entered[each] if other is not each}
    first = [each for each in _without_bases(classes) if each not in targets]
    covered: set[type] = set()
    for start in [*first, *_without_bases(classes), *classes]:
        if start not in covered:
            reached: list[Any] = [start]
            for each in reached:
                reached += [
                    one for one in dict.fromkeys(_named_classes(each)) if one not in reached
                ]
            covered.update(base for each in reached for base in each.__mro__)
            states = [_sly_state(each, source, trees) for each in reached]
            states[0].name = "INITIAL"
            types = sorted({str(name) for each in reached for name in each._token_names})
            yield Lexer("SLY", states, types, _start_of(start, source))


def _named_classes(cls: type) -> Iterator[type]:
    """The lexers that its methods name."""
    for name in dir(cls):
        method = getattr(cls, name, None)
        if isinstance(code := getattr(method, "__code__", None), CodeType):
            values = map(getattr(method, "__globals__", {}).get, code.co_names)
            yield from (each for each in values if isinstance(each, type) and _is_sly(each))


def _sly_state(cls: Any, source: Source, trees: RuleTrees) -> State:
    names = {name.removeprefix("ignore_"): name for name, _ in cls._rules}
    rules = blanks("ignore", cls.ignore, trees, _definition("ignore", cls, source))
    for tree in trees.of(cls._master_re):
        kind, name = tree.name, names.get(tree.name, cls.__name__)
        is_ignored, function = kind in cls._ignored_tokens, cls._token_funcs.get(kind)
        rules.append(Rule(name, kind, tree, _definition(name, cls, source), is_ignored, function))
    rules += single_characters(cls.literals, trees, _definition("literals", cls, source))
    is_default = cls.error.__module__ in SLY_MODULES
    state = State(cls.__name__, rules, cls, None if is_default else cls.error)
    state.functions, state.ignored_types = cls._token_funcs, frozenset(cls._ignored_tokens)
    for kind, by_text in cls._remapping.items():
        state.keywords[str(kind)] = {(text, False): str(new) for text, new in by_text.items()}
    return state
