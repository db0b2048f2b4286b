"""Syntax errors in specs, regexes and grammars."""

from lexgen.diagnostics.wording import error, variant

RULE_EXAMPLE = "a rule looks like `NUMBER = /[0-9]+/`"
PRODUCTION_EXAMPLE = (
    "a production looks like `S -> aS | b | ε`; put signs such as `,` between quotes"
)
END_OF_LINE = "the end of the line"
_DEFINITION = "a definition has no actions, and looks like `%define digit = [0-9]`"
_ACTIONS = 'actions look like `-> push(STRING), type("+"), more`'
_NO_ACTION = "this is not how lexgen writes an action"
_MODE = "write `%mode NAME {{`, its rules, then `}}`"
_TEST = 'a test looks like `%test "x + 1" => NAME "+" NUMBER`'

# For each cause of `unexpected-text`: what was expected, and the help.
_EXPECTED = {
    "statement": ("a rule or a directive", RULE_EXAMPLE),
    "semicolon": (END_OF_LINE, "a rule ends with its line: remove `;`"),
    "second-rule": (END_OF_LINE, "give each rule a line of its own"),
    "pattern": ("a pattern", ""),
    "no-pattern": (
        "a pattern",
        "to go on, start the next line with `|`; a `#` itself needs quotes",
    ),
    "braced-name": (
        "a pattern",
        "outside a regex, a definition is used by its bare name: `{name}`",
    ),
    "arrow": ("`->`", "actions follow an arrow: `-> skip`"),
    "no-name": (
        "a rule's name",
        "a rule starts with its token's type: `{rule}`; a flex file needs its `%%` line",
    ),
    "python": (
        "a rule or a directive",
        "Python goes between `%{{` and `%}}`; a rule uses it with `-> value(function)`",
    ),
    "fragment": ("a rule or a directive", "a named part is `%define {name} = pattern`"),
    "token-list": (
        "a rule or a directive",
        "tokens need no list: each rule names its own, `%keywords` has words, and `%mode` states",
    ),
    "start-condition": ("a rule or a directive", "put the rule in a block: `%mode {name} {{ }}`"),
    "hyphen": ("a name", "a name has no hyphen: write `{name}`"),
    "equals": ("a name and `=`", "write `{name} = pattern`"),
    "late-equals": ("a name", "put the name, the `=` and the pattern's start on one line"),
    "action": ("an action", _ACTIONS),
    "comma": ("`,`", _ACTIONS),
    "argument": ("a name, a number or quoted text", _ACTIONS),
    "definition-name": ("a name", _DEFINITION),
    "definition-end": (END_OF_LINE, _DEFINITION),
    "mode-name": ("a name", _MODE),
    "mode-brace": ("`{{`", _MODE),
    "test-input": ("quoted text", _TEST),
    "test-arrow": ("`=>`", _TEST),
    "word": ("a name or quoted text", 'put signs and numbers between quotes: "+"'),
    "production": ("a production", PRODUCTION_EXAMPLE),
    "textbook": (
        "a symbol or `(`",
        "textbook syntax has symbols, `+` for union, `*`, parentheses, ε and ∅;\n"
        "put `\\` before any other sign",
    ),
}
# What to write for the syntax of Lark, ANTLR or flex. It may come before a rule's `=` or after.
_OTHER_TOOLS = {
    "look-ahead": "look-ahead goes between slashes: /(?=text)/",
    "range": "a range is a class: [a-z]",
    "count": "a count is `{{3}}` or `{{2,5}}`; `~` is the complement",
    "priority": "a priority is an action: `-> priority(2)`",
    "trailing-context": "trailing context is /(?=text)/",
}
for _form, _help in _OTHER_TOOLS.items():
    _EXPECTED[f"{_form}-in-pattern"] = ("a pattern or an action", _help)
    _EXPECTED[f"{_form}-after-name"] = ("`=`", _help)

WORDINGS = {
    "unexpected-text": error("expected {expected}, found {found}"),
    **{
        f"unexpected-text/{cause}": variant(f"expected {expected}, found {{found}}", help=help)
        for cause, (expected, help) in _EXPECTED.items()
    },
    "unexpected-text/other-action": variant(_NO_ACTION, help="write `-> {actions}`"),
    "unexpected-text/own-type": variant(
        _NO_ACTION,
        help="remove it: the rule's name is the type of its token;\n"
        "actions follow an arrow, as in `-> value(int)`",
    ),
    "unexpected-text/code": variant(
        _NO_ACTION,
        help="write a Python function between `%{{` and `%}}`, and run it with `-> call(function)`",
    ),
    "missing-equals": error("`=` is missing after `{name}`", "write `{name} = pattern`"),
    "missing-equals/directive": variant(help="did you mean `%{name}`?"),
    "missing-equals/keywords": variant(
        help="write `{name} = pattern`; a list of keywords needs `%keywords` on each line"
    ),
    "bare-regex": error(
        "`{found}` has no meaning outside a regex",
        "put a regex between slashes, /{pattern}/, and literal text between quotes",
    ),
    "bare-regex/sign": variant(help='put literal text between quotes: "{found}"'),
    "bare-regex/dot": variant(
        help="put it between slashes: /./ is any character but a line feed, and /./s is any at all"
    ),
    "raw-string": error("a regex goes between slashes, not in a raw string", "write /{pattern}/"),
    "curly-quote": error("{found} is a curly quote", "use a straight quote: \" or '"),
    "foreign-comment": error("`{found}` does not start a comment", "a comment starts with `#`"),
    "unclosed-regex": error(
        "this regex is not closed",
        "end it with `/` on the same line, and close each `[`; a slash inside it is `\\/`",
    ),
    "unclosed-quote": error("this text is not closed", "end it with {quote} on the same line"),
    "unclosed-bracket": error("this `{opener}` is never closed", "add `{closer}`"),
    "unopened-bracket": error("this `{closer}` closes nothing", "remove it, or add `{opener}`"),
    "misplaced-statement": error(
        "`{name}` cannot stand inside a `%mode` block",
        "move it out, or close the block with `}}`",
        "the block opens here",
    ),
}


def describe_found(text: str) -> str:
    """How a message names the text at a syntax error."""
    if not text.strip():
        return END_OF_LINE if text else "nothing more"
    return f"`{text[:30]}`"
