"""The lexers for PLY and SLY in a module that has run.

None of its functions is called, unless that is the only way to learn the rules.
"""

from __future__ import annotations

import ast
import inspect
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, ModuleType
from typing import Any

from lexgen import ply
from lexgen.diagnostics import Source, Span, diagnose, fail
from lexgen.diagnostics.render import printable
from lexgen.dropins.building import rules_in_order
from lexgen.dropins.re_trees import RuleTrees
from lexgen.importers.libraries.model import (
    DECLARATION,
    Lexer,
    Rule,
    State,
    blanks,
    find_span,
    is_sly,
    single_characters,
)
from lexgen.importers.libraries.project import Project, is_library
from lexgen.importers.libraries.python_ast import nodes_in

_SETS_RULES = re.compile(rf"\bself\.({DECLARATION.pattern})\b[^=\n(]*=(?!=)|self, f?.t_")


def lexers_in(project: Project) -> list[Lexer]:
    module, trees = project.module, RuleTrees()
    for each in list(vars(module).values()):
        is_here = inspect.isfunction(each) and each.__module__ == module.__name__
        inner = filter(inspect.iscode, each.__code__.co_consts) if is_here else ()
        if _has_rules(code.co_name for code in inner) and not project.built:
            _try_calling(each, project)  # Its rules are local.
    classes = [each for each in vars(module).values() if isinstance(each, type)]
    classes += [type(owner) for _, owner in project.built]  # One may be local to a function.
    classes = [each for each in dict.fromkeys(classes) if each.__module__ == module.__name__]
    found = list(_sly_lexers([each for each in classes if is_sly(each)], project, trees))
    with_rules = [each for each in classes if _has_rules(dir(each)) or _sets_rules(each, project)]
    for owner in [module, *_without_bases([each for each in with_rules if not is_sly(each)])]:
        found += _ply_lexers(owner, project, trees)
    for built, holder in project.built:  # It may hold one that is made of another file's rules.
        if not found and any(built is each for each in vars(module).values()):
            found.append(_ply_lexer(built, holder, project, trees))
    if not found:
        tokens = find_span(project.source, r"\bself\.(tokens)\s*=")
        raise fail("cannot-load/" + ("instance" if tokens.text else "no-lexer"), tokens)
    return found


def _has_rules(names: Any) -> bool:
    return any(name.startswith("t_") for name in names)


def _sets_rules(cls: Any, project: Project) -> bool:
    """Whether the class is for PLY, and only its `__init__` can complete the rules."""
    text = ast.unparse(node) if (node := project.definition(cls.__init__)) else ""
    names = [*dir(cls), *re.findall(r"\w+", text)]
    return bool(_SETS_RULES.search(text)) and "tokens" in names and _has_rules(names)


def _try_calling(function: Any, project: Project) -> Any:
    """The function's result. If the call fails, None, and it does not count as having run."""
    had_run = set(project.has_run)
    with suppress(Exception), project.watching():
        return function()
    project.has_run = had_run
    return None


def _instance(cls: Any, project: Project) -> Any:
    """An instance of `cls` that the file has made, or else a new one, mostly without `__init__`."""
    made = [*(owner for _, owner in project.built[::-1]), *vars(project.module).values()]
    if not any(type(each) is cls for each in made) and _sets_rules(cls, project):
        made.append(_try_calling(cls, project))
    cls.__abstractmethods__ = frozenset()
    base: Any = next(each for each in cls.__mro__ if each.__module__ == "builtins")
    return next((each for each in made if type(each) is cls), None) or base.__new__(cls)


def _ply_lexers(owner: Any, project: Project, trees: RuleTrees) -> list[Lexer]:
    """The lexer of `owner`, a module or a class, as a list. It is empty if there is none."""
    rules = [each for name, each in vars(owner).items() if name.startswith("t_")]
    # A class that is itself given to `lex` has rules that take a token and no `self`.
    is_bare = any(inspect.isfunction(f) and f.__code__.co_argcount == 1 for f in rules)
    holder = owner if is_bare or owner is project.module else _instance(owner, project)
    if built := [lexer for lexer, each in project.built if each is holder]:
        return [_ply_lexer(built[-1], holder, project, trees)]
    if not (hasattr(holder, "tokens") and _has_rules(dir(holder))):
        return []
    log, (flags, doubtful) = io.StringIO(), _reflags(owner, project)
    # A class's rules need not pass PLY's checks: its project may build with `optimize`.
    options: dict[str, Any] = {"reflags": flags, "optimize": owner is not project.module}
    try:
        made = ply.lex(holder, errorlog=ply.PlyLogger(log), lextab="", **options)
    except Exception as error:  # Reading an attribute can run any of the file's code.
        logged = re.findall("(?m)^ERROR: (.*)", log.getvalue())
        named = re.search(r"\bt_\w+", problem := printable(logged[0] if logged else str(error)))
        span = _definition(named[0] if named else "tokens", None, project.source)
        raise fail("cannot-load/rules", span, problem=problem) from None
    lexer = _ply_lexer(made, holder, project, trees)
    lexer.losses = [diagnose("not-imported/outside", each, subject="reflags") for each in doubtful]
    return [lexer]


def _reflags(owner: Any, project: Project) -> tuple[int, list[Span]]:
    """The first `reflags` in the source, or PLY's default, and the places that may give others."""
    given: dict[Span, int | None] = {}
    for tree, module in project.modules(getattr(owner, "__mro__", [])[:-1]).items():
        for node in nodes_in(tree) if project.is_own(module) else ():
            if "reflags" in (getattr(node, "arg", ""), getattr(node, "value", "")):
                given[span := project.span(node)] = None
                with suppress(Exception):  # It may need an argument.
                    given[span] = int(eval(ast.unparse(node.value), vars(module)))
    flags = next((each for each in given.values() if each is not None), re.VERBOSE)
    return flags, [span for span, each in given.items() if each != flags]


def _without_bases(classes: list[type]) -> list[type]:
    return [one for one in classes if not any(one in other.__mro__[1:] for other in classes)]


def _start_of(owner: type | None, source: Source) -> Span:
    return find_span(source, rf"^\s*class\s+({owner.__name__})\b") if owner else source.span(0, 0)


def _definition(name: str, owner: type | None, source: Source) -> Span:
    """Where the class, or the base from which it has the name, defines it."""
    definer = next((each for each in owner.__mro__ if name in vars(each)), None) if owner else None
    word, start = re.escape(name), _start_of(definer, source).start
    return find_span(source, rf"\b({word})\s*(?::.*)?[=(](?!=)", rf"\b({word})\b", start=start)


def _ply_lexer(built: Any, holder: Any, project: Project, trees: RuleTrees) -> Lexer:
    source, states = project.source, []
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
    return Lexer("PLY", states, types, span, project, live=built, instance=instance)


def _sly_lexers(classes: list[type], project: Project, trees: RuleTrees) -> Iterator[Lexer]:
    """Each class that no other enters or extends is a lexer. Those that it enters are states."""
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
            states = [_sly_state(each, project.source, trees) for each in reached]
            states[0].name = "INITIAL"
            types = sorted({str(name) for each in reached for name in each._token_names})
            span, made = _start_of(start, project.source), _instance(start, project)
            yield Lexer("SLY", states, types, span, project, live=made, instance=made)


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
