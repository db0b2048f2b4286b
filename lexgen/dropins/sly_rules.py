"""Reading the body of a SLY lexer's class. The attributes that result have SLY's names."""

from __future__ import annotations

from lexgen.dropins.originals import installed, or_original

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

SLY = installed("sly.lex")


@or_original(SLY)
class PatternError(Exception):
    """A rule's regex is invalid, or matches the empty text."""


@or_original(SLY)
class LexerBuildError(Exception):
    """The class does not describe a lexer."""


class TokenStr(str):
    """A string in a class body. `NAME["if"] = IF` gives one text of a rule another type."""

    key: Any
    remap: Any

    def __new__(cls, value: str, key: Any = None, remap: Any = None) -> TokenStr:
        made = super().__new__(cls, value)
        made.key, made.remap = key, remap
        return made

    def __setitem__(self, text: str, kind: str) -> None:
        if self.remap is not None:
            self.remap[self.key, text] = kind

    def __delitem__(self, text: str) -> None:
        self[text] = self.key


class _Before:
    """`NAME = before(OTHER, regex)` puts a rule ahead of one that is inherited."""

    def __init__(self, tok: str, pattern: str) -> None:
        self.other, self.regex = tok, pattern


def _with_regexes(first: str, *others: str) -> Callable[[Any], Any]:
    """The decorator `_`."""

    def decorate(function: Any) -> Any:
        choices = [f"({regex})" for regex in (first, *others)]
        earlier = [function.pattern] if hasattr(function, "pattern") else []
        function.pattern = "|".join(choices + earlier)
        return function

    return decorate


class _ClassBody(dict):  # type: ignore[type-arg]
    """The names of a class while its body runs. A name in capitals needs no definition."""

    def __init__(self) -> None:
        super().__init__(_=_with_regexes, before=_Before)
        self.remap: dict[tuple[str, str], str] = {}
        self.before: dict[str, str] = {}
        self.deleted: list[str] = []

    def __missing__(self, name: str) -> TokenStr:
        if name.startswith("_") or not name.rpartition("ignore_")[2].isupper():
            raise KeyError(name)
        return TokenStr(name, name, self.remap)

    def __setitem__(self, name: str, value: Any) -> None:
        if isinstance(value, _Before):
            self.before[name], value = value.other, value.regex
        if isinstance(value, str):
            value = TokenStr(value, name, self.remap)
        if isinstance(regex := self.get(name), str) and not isinstance(value, property):
            if not callable(value):
                raise AttributeError(f"Name {name} redefined")
            value.pattern = regex  # A function takes over the regex of the same name.
        super().__setitem__(name, value)

    def __delitem__(self, name: str) -> None:
        self.deleted.append(name)
        if name in self or not name.isupper():
            super().__delitem__(name)


class LexerMeta(getattr(SLY, "LexerMeta", type)):  # type: ignore[misc]
    """Builds a lexer when its class is defined."""

    @classmethod
    def __prepare__(cls, name: str, bases: tuple[type, ...], /, **options: Any) -> Any:
        return _ClassBody()

    def __new__(cls, name: str, bases: tuple[type, ...], body: Any) -> Any:
        del body["_"], body["before"]
        plain = {key: str(each) if type(each) is TokenStr else each for key, each in body.items()}
        lexer: Any = type.__new__(cls, name, bases, plain)
        lexer._attributes, lexer._remap = dict(body), body.remap
        lexer._before, lexer._delete = body.before, body.deleted
        lexer._build()
        return lexer


def build(lexer: Any) -> None:
    """Give the class its rules, after those that it inherits, and their regex."""
    if "tokens" not in vars(lexer):
        raise LexerBuildError(f"{lexer.__qualname__} class does not define a tokens attribute")
    lexer._token_names = {*lexer._token_names, *lexer.tokens}
    _add_remappings(lexer)
    lexer._collect_rules()
    lexer._ignored_tokens, lexer._token_funcs = set(lexer._ignored_tokens), dict(lexer._token_funcs)
    groups = []
    for name, rule in lexer._rules:
        kind = name.removeprefix("ignore_")
        if kind != name:
            lexer._ignored_tokens.add(kind)
        if callable(rule):
            lexer._token_funcs[kind] = rule
        groups.append(_checked_group(lexer, kind, rule))
    if not groups:
        return
    lexer._master_re = lexer.regex_module.compile("|".join(groups), lexer.reflags)
    if not isinstance(lexer.ignore, str):
        raise LexerBuildError("ignore specifier must be a string")
    if any(not isinstance(literal, str) for literal in lexer.literals):
        raise LexerBuildError("literals must be specified as strings")


def _add_remappings(lexer: Any) -> None:
    lexer._remapping = dict(lexer._remapping)  # As in SLY, the base class shares the inner dicts.
    for (kind, text), new_kind in lexer._remap.items():
        lexer._remapping.setdefault(kind, {})[text] = new_kind
    targets = {kind for by_text in lexer._remapping.values() for kind in by_text.values()}
    if unknown := targets - lexer._token_names:
        raise LexerBuildError(f"{', '.join(unknown)} not included in token(s)")


def ordered_rules(lexer: Any) -> list[tuple[str, Any]]:
    """A rule that replaces an inherited one takes its place. A new one comes last."""
    bases: list[Any] = [base for base in lexer.__bases__ if isinstance(base, LexerMeta)]
    rules = [rule for base in bases for rule in base._rules]
    latest = dict(rules)
    for name, value in lexer._attributes.items():
        has_regex = hasattr(value, "pattern")
        if not (has_regex or name in lexer._token_names or name.startswith("ignore_")):
            if isinstance(value, str) and name[0] != "_" and name not in ("ignore", "literals"):
                raise LexerBuildError(f"{name} does not match a name in tokens")
            continue
        if callable(value) and not has_regex:
            raise LexerBuildError(f"function {value} doesn't have a regex pattern")
        if name in latest:
            rules[rules.index((name, latest[name]))] = (name, value)
        elif isinstance(value, str) and (other := lexer._before.get(name)) in latest:
            rules.insert(rules.index((other, latest[other])), (name, value))
        else:
            rules.append((name, value))
        latest[name] = value
    return [rule for rule in rules if rule[0] not in lexer._delete]


def _checked_group(lexer: Any, kind: str, rule: Any) -> str:
    # To SLY, a compiled regex, or a flag named `ignore_...`, is a rule that never matches.
    if not (callable(rule) or isinstance(rule, str)):
        return f"(?P<{kind}>(?!))"
    group = f"(?P<{kind}>{rule if isinstance(rule, str) else rule.pattern})"
    try:
        regex = lexer.regex_module.compile(group, lexer.reflags)
    except Exception as error:
        raise PatternError(f"Invalid regex for token {kind}") from error
    if regex.match(""):
        raise PatternError(f"Regex for token {kind} matches empty input")
    return group
