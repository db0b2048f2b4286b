"""The directives that take a list of words."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import product

from lexgen.diagnostics import fail, suggestion
from lexgen.diagnostics.messages import MESSAGES
from lexgen.readers import syntax
from lexgen.readers.literals import quoted_pattern
from lexgen.readers.syntax import RULE_LISTS, Directive, Word
from lexgen.readers.syntax_errors import unknown_directive
from lexgen.regex.expr import fixed_text
from lexgen.regex.unicode_versions import Unicode, known_versions
from lexgen.rules.line_ends import checked_line_ends
from lexgen.rules.model import Indentation, Spec
from lexgen.rules.signatures import Signature, bad_arguments, known_name

_OPTIONS = ("ignorecase", "ascii", "bytes", "first_match")
_STYLES = [
    "Comment",
    "Error",
    "Escape",
    "Generic",
    "Keyword",
    "Literal",
    "Name",
    "Number",
    "Operator",
    "Other",
    "Punctuation",
    "String",
    "Text",
    "Whitespace",
]
_BRACKETS = (("(", ")"), ("[", "]"), ("{", "}"))
_TYPES = ("NAME", "STRING")
_INDENT_SETTINGS = {
    "newline": Signature(_TYPES),
    "brackets": Signature(_TYPES, many=True),
    "comments": Signature(_TYPES, many=True),
    "blocks": Signature(_TYPES, many=True),
    "strict_tabs": Signature(),
    "strict_brackets": Signature(),
    "tab": Signature(("INTEGER",)),
}


def _words(directive: Directive, least: int = 1) -> list[Word]:
    name, calls = directive.name.text, directive.arguments
    takes_actions = name in RULE_LISTS
    if (
        len(calls) < least
        or any(call.arguments is not None or not call.word.text for call in calls)
        or (directive.actions and not takes_actions)
    ):
        raise bad_arguments(name, directive.span)
    return [call.word for call in calls]


def _is_exact_text(word: Word) -> bool:
    """Whether it is between quotes, with no `i` after them."""
    return word.kind == "STRING" and not word.span.text.endswith("i")


def listed_rules(directive: Directive) -> list[syntax.Rule]:
    """The rules that `%keywords` or `%literals` stands for."""
    return [
        syntax.Rule(
            word.span,
            word._replace(text=word.text.upper()) if directive.name.text == "%keywords" else word,
            quoted_pattern(word),
            directive.actions,
            modes=directive.modes,
        )
        for word in _words(directive)
    ]


def _option(directive: Directive, spec: Spec) -> None:
    for word in _words(directive):
        if word.text not in _OPTIONS:
            hint = suggestion("ignorecase" if "case" in word.text else word.text, _OPTIONS)
            known = ", ".join(_OPTIONS)
            is_flex = re.match(r"(?:no)?(?:yy|input|unput|default|stack)", word.text)
            key = "unknown-option/flex" if is_flex else "unknown-option"
            raise fail(key, word.span, name=word.text, known=known, hint=hint)
        spec.options.add(word.text)


def _line_ends(directive: Directive, spec: Spec) -> None:
    words = _words(directive)
    if not all(map(_is_exact_text, words)):
        raise bad_arguments("%line_ends", directive.span)
    spec.line_ends = checked_line_ends(words, spec.is_bytes)


def _unicode(directive: Directive, spec: Spec) -> None:
    word, *others = _words(directive)
    if others or not _is_exact_text(word):
        raise bad_arguments("%unicode", directive.span)
    if not (chosen := Unicode.named(word.text)):
        known = ", ".join(version.removesuffix(".0") for version in known_versions())
        raise fail("unknown-unicode", word.span, name=word.text, known=known)
    if spec.has_fixed_unicode and chosen != spec.unicode:
        raise bad_arguments("%unicode", directive.span)
    spec.unicode, spec.has_fixed_unicode = chosen, True


def _tokens(directive: Directive, spec: Spec) -> None:
    spec.declared_types += [word.text for word in _words(directive)]


def _allow(directive: Directive, spec: Spec) -> None:
    code, *subjects = _words(directive)
    known = [name for name, wording in MESSAGES.items() if wording.severity != "error"]
    if code.text not in known:
        hint = suggestion(code.text, known)
        raise fail("unknown-warning", code.span, name=code.text, known=", ".join(known), hint=hint)
    spec.allowed |= {(code.text, word.text) for word in subjects} or {(code.text, "")}


def check_types(words: list[Word], spec: Spec) -> list[str]:
    known = dict.fromkeys([*spec.token_types, *(rule.actions.type for rule in spec.rules), "ERROR"])
    for word in words:
        if word.text not in known:
            hint = suggestion(word.text, known)
            raise fail("unknown-type", word.span, name=word.text, hint=hint)
    return [word.text for word in words]


def _style(directive: Directive, spec: Spec) -> None:
    style, *types = _words(directive, least=2)
    family = style.text.partition(".")[0]
    if family not in _STYLES or not re.fullmatch(r"[A-Z][A-Za-z]*(\.[A-Z][A-Za-z]*)*", style.text):
        hint = suggestion(family, _STYLES) if family not in _STYLES else ""
        known = ", ".join(_STYLES)
        raise fail("unknown-style", style.span, name=style.text, known=known, hint=hint)
    spec.styles |= dict.fromkeys(check_types(types, spec), style.text)


def _label(directive: Directive, spec: Spec) -> None:
    *names, label = _words(directive, least=2)
    if not _is_exact_text(label) or not label.text.strip():
        raise bad_arguments("%label", directive.span)
    known = [*spec.possible_types, *(rule.actions.type for rule in spec.rules), *spec.modes]
    for word in names:
        if word.text not in known:
            hint = suggestion(word.text, known)
            raise fail("unknown-type/label", word.span, name=word.text, hint=hint)
        spec.labels[word.text] = label.text


def _indent(directive: Directive, spec: Spec) -> None:
    if directive.actions:
        raise bad_arguments("%indent", directive.span)
    found = spec.indentation = Indentation(brackets=_bracket_pairs(spec))
    for call in directive.arguments:
        setting, words = known_name(call, _INDENT_SETTINGS, "unknown-option"), call.arguments or []
        if not _INDENT_SETTINGS[setting].fits(words):
            raise bad_arguments(setting, call.span)
        if setting == "tab":
            found.tab = int(words[0].text)
        elif setting == "newline":
            found.newline = words[0].text
        elif setting in ("strict_tabs", "strict_brackets"):
            setattr(found, setting, True)
        elif setting in ("comments", "blocks"):
            setattr(found, setting, check_types(words, spec))
        else:
            types = check_types(words, spec)
            found.brackets = list(zip(types[::2], types[1::2], strict=False))
        if not 0 < found.tab <= 100 or (setting == "brackets" and len(words) % 2):
            raise bad_arguments(setting, call.span)
    if found.newline not in spec.token_types:
        raise fail("unknown-type/newline", directive.span, name=found.newline)


def _bracket_pairs(spec: Spec) -> list[tuple[str, str]]:
    """The pairs of types whose rules match just opening brackets, and just their closers."""
    texts: dict[str, set[str | None]] = {}
    for rule in spec.rules:
        if rule.actions.makes_token:
            is_whole = not rule.actions.extensions
            own = {fixed_text(branch.expr) for branch in rule.branches if is_whole}
            texts.setdefault(rule.actions.type, set()).update(own or [None])
    openers = [name for name in texts if texts[name] <= set("([{")]
    closers = [name for name in texts if texts[name] <= set(")]}")]
    pairs = [
        (opener, closer)
        for opener, closer in product(openers, closers)
        if any(left in texts[opener] and right in texts[closer] for left, right in _BRACKETS)
    ]
    # A bracket with no partner of its own kind pairs with any, as in the interval `(0, 1]`.
    paired = {name for pair in pairs for name in pair}
    return pairs + [pair for pair in product(openers, closers) if not paired.issuperset(pair)]


_Handler = Callable[[Directive, Spec], None]
# Some directives affect how rules are checked, and the others name the types that rules make.
BEFORE_RULES: dict[str, _Handler] = {"%option": _option, "%tokens": _tokens, "%allow": _allow}
ONLY_ONCE = ("%indent", "%line_ends")
AFTER_OPTIONS: dict[str, _Handler] = {"%line_ends": _line_ends, "%unicode": _unicode}
AFTER_RULES: dict[str, _Handler] = {"%indent": _indent}
AFTER_TYPES: dict[str, _Handler] = {"%style": _style, "%label": _label}  # `%indent` adds some.


def check_known(directive: Directive) -> None:
    known = {*RULE_LISTS, *BEFORE_RULES, *AFTER_OPTIONS, *AFTER_RULES, *AFTER_TYPES}
    if directive.name.text not in known:
        raise unknown_directive(directive.name.span)
