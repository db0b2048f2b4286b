"""The lexers for PLY and SLY in a module that has run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from types import CodeType, ModuleType
from typing import Any

from lexgen.diagnostics import Source, Span, fail
from lexgen.diagnostics.render import printable
from lexgen.dropins.building import rules_in_order
from lexgen.dropins.re_trees import RuleTrees
from lexgen.importers.libraries.model import (
    Lexer,
    Rule,
    State,
    blanks,
    find_span,
    single_characters,
)
from lexgen.importers.libraries.project import Built, Project, is_library
from lexgen.importers.libraries.setting_up import RulesRefused, SetUp


def lexers_in(project: Project) -> list[Lexer]:
    module, source, trees, set_up = project.module, project.source, RuleTrees(), SetUp(project)
    classes = [each for each in vars(module).values() if isinstance(each, type)]
    classes += [type(each.owner) for each in project.built]  # One may be local to a function.
    classes = [each for each in dict.fromkeys(classes) if each.__module__ == module.__name__]
    found = list(_sly_lexers([each for each in classes if is_sly(each)], source, trees))
    for lexer in found:
        lexer.live = lexer.instance = set_up.sly(lexer.states[0].owner)
    with_rules = _without_bases([each for each in classes if _has_rules(each, project)])
    # Rules that are local to a function count as the module's.
    for owner in [module] * (_has_rules(module, project) or not (found or with_rules)) + with_rules:
        try:
            if built := set_up.ply(owner):
                found.append(_ply_lexer(built, source, trees))
        except RulesRefused as error:
            if _has_rules(owner, project):
                named = re.search(r"\bt_\w+", problem := printable(str(error)))
                span = _definition(named[0] if named else "tokens", None, source)
                raise fail("cannot-load/rules", span, problem=problem) from None
    if not found:  # It may hold a lexer that is made of another file's rules.
        held = [b for b in project.built if any(b.lexer is each for each in vars(module).values())]
        found += [_ply_lexer(each, source, trees) for each in held[:1]]
    if not found:
        tokens = find_span(source, r"\bself\.(tokens)\s*=")
        raise fail("cannot-load/" + ("instance" if tokens.text else "no-lexer"), tokens)
    for lexer in found:
        lexer.project = project
    return found


def _has_rules(owner: Any, project: Project) -> bool:
    if isinstance(owner, type) and (node := project.class_definition(owner)):
        lines = project.source.text.split("\n")[node.lineno - 1 : node.end_lineno]
        if re.search(r"\bself(\.|, f?.)t_", "".join(lines)):
            return True
    return any(name.startswith("t_") for name in dir(owner))


def _without_bases(classes: list[type]) -> list[type]:
    return [one for one in classes if not any(one in other.__mro__[1:] for other in classes)]


def _start_of(owner: type | None, source: Source) -> Span:
    return find_span(source, rf"^\s*class\s+({owner.__name__})\b") if owner else source.span(0, 0)


def _definition(name: str, owner: type | None, source: Source) -> Span:
    """Where the class, or the base from which it has the name, defines it."""
    definer = next((each for each in owner.__mro__ if name in vars(each)), None) if owner else None
    word, start = re.escape(name), _start_of(definer, source).start
    return find_span(source, rf"\b({word})\s*(?::.*)?[=(](?!=)", rf"\b({word})\b", start=start)


def _ply_lexer(result: Built, source: Source, trees: RuleTrees) -> Lexer:
    built, holder, states = result.lexer, result.owner, []
    instance = None if isinstance(holder, type | ModuleType) else holder
    kind = holder if instance is None else type(instance)
    owner = kind if isinstance(kind, type) else None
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
            function, type_ = actions.get(tree.name) or (None, None)
            span = _definition(tree.name, owner, source)
            rules.append(Rule(tree.name, type_ or tree.name[2:], tree, span, not type_, function))
        handlers = built.lexstateerrorf.get(name), built.lexstateeoff.get(name)
        states.append(State(name, rules + literals, owner, *handlers))
    types, span = sorted(built.lextokens_all), _start_of(owner, source)
    return Lexer("PLY", states, types, span, live=built, instance=instance)


def is_sly(cls: type) -> bool:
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
            yield from (each for each in values if isinstance(each, type) and is_sly(each))


def _sly_state(cls: Any, source: Source, trees: RuleTrees) -> State:
    names = {name.removeprefix("ignore_"): name for name, _ in cls._rules}
    rules = blanks("ignore", cls.ignore, trees, _definition("ignore", cls, source))
    for tree in trees.of(cls._master_re):
        kind, name = tree.name, names.get(tree.name, cls.__name__)
        is_ignored, function = kind in cls._ignored_tokens, cls._token_funcs.get(kind)
        rules.append(Rule(name, kind, tree, _definition(name, cls, source), is_ignored, function))
    rules += single_characters(cls.literals, trees, _definition("literals", cls, source))
    is_default = is_library(cls.error)
    state = State(cls.__name__, rules, cls, None if is_default else cls.error)
    state.functions, state.ignored_types = cls._token_funcs, frozenset(cls._ignored_tokens)
    for kind, by_text in cls._remapping.items():
        state.keywords[str(kind)] = {(text, False): str(new) for text, new in by_text.items()}
    return state
