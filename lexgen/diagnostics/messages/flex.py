"""Importing flex files."""

from collections.abc import Iterable
from itertools import groupby

from lexgen.diagnostics.wording import error, variant, warning

_UNTRANSLATED = "part of this rule's action is not translated: {parts}; the rule "
_SET_IN_CONTEXT = "set `scanner.context[{name!r}]`, or give `tokenize` a `context` that has it"

WORDINGS = {
    "flex-syntax": error("{problem}"),
    "flex-syntax/not-flex": variant("this is no flex file: it has no `%%` line"),
    "flex-syntax/spec-rule": variant(
        "this looks like a rule of a lexgen spec, but `%%` makes this a flex file",
        help="a spec has no sections: remove `%%`",
    ),
    "flex-syntax/definition": variant("expected a definition, an option or `%%`"),
    "flex-syntax/last-bar": variant("no rule follows this `|`"),
    "flex-syntax/two-contexts": variant("`/` and `$` cannot go together"),
    "flex-syntax/short-pattern": variant("this pattern ends too early"),
    "flex-syntax/misplaced": variant(
        "{found} cannot stand here in a flex pattern", help="to match it, put it between quotes"
    ),
    "flex-syntax/blank": variant("a blank in a pattern needs quotes or a `\\`"),
    "flex-syntax/context-in-definition": variant("trailing context cannot stand in a definition"),
    "unknown-name/flex": variant(help="define it before the first `%%`"),
    "unknown-mode/flex": variant(help="declare it: `%x {name}`"),
    "flex-action": warning(
        _UNTRANSLATED + "gives `{type}`{guess}",
        "its C stands as a comment in the imported spec: finish it with `value`, `call` or a mode",
    ),
    "flex-action/skipped": variant(_UNTRANSLATED + "is skipped{guess}"),
    "flex-action/many": variant(
        "the actions of {count} rules are not translated in full: {parts}; "
        "they are at lines {lines}",
        help="the imported spec has each one's C as a comment, above a guess at what it gives",
    ),
    "flex-default-rule": warning(
        "flex would ECHO input that no rule matches; here it is a LexError",
        'scan with errors="skip" or errors="token", or add a last rule for `.|\\n`',
    ),
    "flex-differs": warning("this behaves differently in flex"),
    "flex-differs/bytes": variant(
        "this class picks out bytes of UTF-8, so the scanner reads bytes, not text"
    ),
    "flex-differs/latin-1": variant(
        "these bytes are read as the Latin-1 characters with the same numbers"
    ),
    "flex-differs/empty-match": variant(
        "in flex this rule can also match no text; here it needs a character"
    ),
    "flex-differs/option": variant(
        "`{name}` is not followed: patterns are read as flex reads them by default"
    ),
    "flex-differs/hook": variant(
        "`{name}` may change what the scanner does, and is not translated"
    ),
    "flex-differs/entry-code": variant(
        "this C runs whenever the scanner is called, and is not translated"
    ),
    "flex-differs/mode-set-outside": variant(
        "`{name}` sets the start condition, but no action calls it, so it is not translated",
        help="to start in another mode, give `tokenize` a `mode`",
    ),
    "flex-differs/never-read": variant(
        "actions set `{name}`, but none reads it; the C that does is not translated",
        help="its value is in `scanner.context[{name!r}]`",
    ),
    "flex-differs/never-set": variant(
        "actions read `{name}`, but none sets it, so it keeps its first value", help=_SET_IN_CONTEXT
    ),
    "flex-differs/set-outside": variant(
        "`{function}` sets `{name}`, but no action calls it, so it is not translated",
        help=_SET_IN_CONTEXT,
    ),
    "flex-differs/no-lines": variant(
        "actions read `yylineno`, which stays 1 because nothing counts the lines",
        help="add `%option yylineno`",
    ),
}

# Why a part of an action is not translated.
OMISSIONS = {
    "statement": "`{name}`",
    "function": "`{name}`, which this file does not define",
    "body": "the body of `{name}`",
    "value": "the value of `{name}`",
    "second-value": "a second value, `{name}`",
    "shared": "sharing `{name}` with C in another file",
    "state": "what other rules do to `{name}`",
    "more": "`yymore` together with other work",
    "printing": "what it prints",
    "condition": "C that depends on `{name}` in an `#if`, which a header may define",
    "macro": "a macro, `#if` or `#include` that cannot be followed",
    "copy": "copying a whole struct",
    "order": "the order in which C evaluates `{name}`",
    "format": "the format `{name}`",
    "member": "the conversion to `{name}`, whose type this file does not declare",
    "pointer": "a pointer that may lead into `yytext`, kept in `{name}`",
    "beyond": "going beyond the shortest match of the pattern",
    "buffer": "`yytext` as memory, in an action that moves or keeps the input",
    "late-text": "`yytext`, `yyleng` or `yylineno` after `input`, `unput` or the input's end",
    "less-after-more": "`yyless` of text that `yymore` may have kept",
    "unput": "`unput` of what may not be the last character read",
    "unput-end": "`unput` of the 0 that `input` gives at the end, which flex would scan",
    "line-start": "where `^` matches after text is given back",
    "line": "setting `yylineno` while flex counts the lines too",
    "mode": "returning `{name}`, which in C is the number of a start condition",
    "zero": "returning `{name}`, a number that ends the scan for Bison",
    "old-value": "the value that an earlier `{name}` has left in `yylval`",
    "later-value": "setting `yylval` for a later token",
    "next-end": "the `<<EOF>>` action that flex runs after this one",
}
_MOST_OMISSIONS = 4
_MOST_TYPES = 6
_MOST_RANGES = 40

# Messages of the imported scanner.
DEFAULT_ERROR = "this text is not allowed here"
NO_RULE_MATCHES = "no rule matches"
ASSUMED = "These are from other files, and are taken to do what their names say: {names}."


def omitted_parts(omissions: Iterable[tuple[str, str]]) -> str:
    parts = dict.fromkeys(OMISSIONS[cause].format(name=name) for cause, name in omissions)
    return ", ".join(list(parts)[:_MOST_OMISSIONS])


def guess(types: Iterable[str]) -> str:
    """`types` are those that the untranslated C may return."""
    listed = " or ".join(f"`{each}`" for each in list(dict.fromkeys(types))[:_MOST_TYPES])
    return f", which is a guess: the C may return {listed}" if listed else ""


def line_ranges(lines: Iterable[int]) -> str:
    runs = groupby(enumerate(dict.fromkeys(lines)), key=lambda pair: pair[1] - pair[0])
    ranges = ([line for _, line in run] for _, run in runs)
    texts = [f"{each[0]}-{each[-1]}" if each[1:] else str(each[0]) for each in ranges]
    return ", ".join(texts[:_MOST_RANGES]) + (", ..." if texts[_MOST_RANGES:] else "")
