"""The directives that take a list of words."""

from __future__ import annotations

import re
from collections.abc import Callable

from lexgen.diagnostics import fail, suggestion
from lexgen.diagnostics.messages import MESSAGES
from lexgen.regex.expr import fixed_text
from lexgen.spec import syntax
from lexgen.spec.actions import Signature, bad_arguments, checked_arguments
from lexgen.spec.hints import unknown_directive
from lexgen.spec.literals import quoted_pattern
from lexgen.spec.model import Indentation, Spec
from lexgen.spec.syntax import Directive, Word

_OPTIONS = ("ignorecase", "ascii", "bytes")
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
_TYPES = ("NAME", "STRING")
_INDENT_SETTINGS = {
    "newline": Signature(_TYPES, "one token type", "newline(NEWLINE)"),
    "brackets": Signature(_TYPES, "pairs of token types", 'brackets("(" ")", "[" "]")', True),
    "comments": Signature(_TYPES, "token types", "comments(COMMENT)", True),
    "tab": Signature(("INTEGER",), "a width from 1 to 100", "tab(8)"),
}
_EXAMPLES = {
    "%keywords": "%keywords if else while",
    "%literals": '%literals "+" "=="',
    "%option": "%option ignorecase",
    "%tokens": "%tokens TYPE_NAME",
    "%style": "%style Name.Builtin PRINT INPUT",
    "%allow": "%allow never-wins NAME",
}


def _words(directive: Directive, least: int = 1) -> list[Word]:
    name, calls = directive.name.text, directive.arguments
    takes_actions = name in ("%keywords", "%literals")
    if (
        len(calls) < least
        or any(call.arguments is not None or not call.word.text for call in calls)
        or (directive.actions and not takes_actions)
    ):
        example = _EXAMPLES[name]
        raise fail("bad-arguments", directive.span, name=name, wanted="a list", example=example)
    return [call.word for call in calls]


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
            raise fail("unknown-option", word.span, name=word.text, known=known, hint=hint)
        spec.options.add(word.text)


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


def _indent(directive: Directive, spec: Spec) -> None:
    example = "%indent newline(NEWLINE), tab(8)"
    if directive.actions or spec.indentation:
        wanted = "settings, and stands once in a spec"
        raise fail("bad-arguments", directive.span, name="%indent", wanted=wanted, example=example)
    found = spec.indentation = Indentation(
        openers=_types_of(spec, "([{"), closers=_types_of(spec, ")]}")
    )
    for call in directive.arguments:
        words = checked_arguments(call, _INDENT_SETTINGS, "unknown-option")
        setting = call.word.text
        if setting == "tab":
            found.tab = int(words[0].text)
        elif setting == "newline":
            found.newline = words[0].text
        elif setting == "comments":
            found.comments = check_types(words, spec)
        else:
            types = check_types(words, spec)
            found.openers, found.closers = types[::2], types[1::2]
        if not 0 < found.tab <= 100 or (setting == "brackets" and len(words) % 2):
            raise bad_arguments(call, _INDENT_SETTINGS[setting])
    if found.newline not in spec.token_types:
        hint = r"`%indent` needs a line-end token that is not skipped: NEWLINE = /\r?\n/"
        raise fail("unknown-type", directive.span, name=found.newline, hint=hint)


def _types_of(spec: Spec, brackets: str) -> list[str]:
    """The types of the rules that match one of these brackets, and nothing else."""
    fits: dict[str, bool] = {}
    for rule in spec.rules:
        if rule.actions.makes_token:
            texts = {fixed_text(branch.expr) for branch in rule.branches}
            is_bracket = bool(texts) and texts <= set(brackets)
            fits[rule.actions.type] = fits.get(rule.actions.type, True) and is_bracket
    return [name for name, is_bracket in fits.items() if is_bracket]


_Handler = Callable[[Directive, Spec], None]
BEFORE_RULES: dict[str, _Handler] = {"%option": _option, "%tokens": _tokens, "%allow": _allow}
AFTER_RULES: dict[str, _Handler] = {"%indent": _indent, "%style": _style}


def check_known(directive: Directive) -> None:
    if directive.name.text not in {*_EXAMPLES, *AFTER_RULES}:
        raise unknown_directive(directive.name.span)
