"""Rules, actions, directives and productions that are used wrongly."""

from lexgen.diagnostics.messages.syntax import PRODUCTION_EXAMPLE, RULE_EXAMPLE
from lexgen.diagnostics.wording import error, variant

# For each directive and setting of `%indent`: what it takes, and an example.
_ARGUMENTS = {
    "action": ("{takes}", "{example}"),  # An action's declaration has both.
    "value-constant": ("one callable", "value(lambda text: {body})"),
    "call-constant": ("one callable", "call(lambda token, scanner: {body})"),
    "%include": ("one quoted path, or `common`", '%include "numbers.lex"'),
    "%line_ends": ("quoted texts, and stands once in a spec", r'%line_ends "\n" "\r\n"'),
    "%unicode": ("one quoted version, and always the same", '%unicode "15.0"'),
    "blocks": ("token types", 'blocks(":")'),
    "strict_tabs": ("no argument", "strict_tabs"),
    "strict_brackets": ("no argument", "strict_brackets"),
    "%label": ("types or modes, and then a quoted text", '%label NAME "a name"'),
    "%keywords": ("a list", "%keywords if else while"),
    "%literals": ("a list", '%literals "+" "=="'),
    "%option": ("a list", "%option ignorecase"),
    "%tokens": ("a list", "%tokens TYPE_NAME"),
    "%style": ("a list", "%style Name.Builtin PRINT INPUT"),
    "%allow": ("a list", "%allow never-wins NAME"),
    "%indent": ("settings, and stands once in a spec", "%indent newline(NEWLINE), tab(8)"),
    "newline": ("one token type", "newline(NEWLINE)"),
    "brackets": ("pairs of token types", 'brackets("(" ")", "[" "]")'),
    "comments": ("token types", "comments(COMMENT)"),
    "tab": ("a width from 1 to 100", "tab(8)"),
}
WORDINGS = {
    "no-rules": error("this spec has no rules", RULE_EXAMPLE),
    "no-rules/mode": variant("the mode `{name}` has no rules"),
    "no-rules/grammar": variant("this grammar has no rules", help=PRODUCTION_EXAMPLE),
    "empty-match": error(
        "`{name}` can match the empty string, so the scanner would never move on",
        "require one character at least: `+` in place of `*`, say",
    ),
    "misplaced-eof": error("`{found}` must be a rule's whole pattern", "give it its own rule"),
    "bad-arguments": error("`{name}` has the wrong arguments"),
    **{
        f"bad-arguments/{name}": variant(f"`{{name}}` takes {wanted}", help=f"write `{example}`")
        for name, (wanted, example) in _ARGUMENTS.items()
    },
    "bad-arguments/brace": variant(
        "this text has a lone `{found}`",
        help="`{{name}}` inserts a group, and `{found}{found}` is the brace itself",
    ),
    "bad-arguments/long-line-end": variant("a line end has at most {limit} characters"),
    "bad-arguments/many-line-ends": variant("a spec has at most {limit} line ends"),
    "bad-arguments/overlapping-line-ends": variant(
        "the line end {first} can overlap {second}, so the text nearby cannot tell where lines end",
        help="one line end may hold another only at its end, or as the first of two characters",
    ),
    "default-cycle": error(
        "`<<DEFAULT>>` rules lead from `{mode}` back to it, so the scanner would never move on",
        "the modes are {cycle}: let one of these rules go elsewhere, or remove it",
    ),
    "default-cycle/no-move": variant(
        "this `<<DEFAULT>>` rule does not change the mode, so the scanner would never move on",
        help="add `pop`, `push(...)` or `begin(...)`; any one character is /./s",
    ),
    "conflicting-actions": error(
        "`{name}` cannot go with `{other}`", "remove one of them", "`{other}` is here"
    ),
    "python-syntax": error("this is not valid Python: {reason}"),
    "python-syntax/c": variant(help="a spec's code is Python; a flex file needs its `%%` line"),
    "python-syntax/future": variant(
        "this is not valid Python: a `__future__` import cannot stand in the middle of the module"
    ),
    "python-syntax/too-deep": variant("this is not valid Python: it is nested too deeply"),
    "not-regular": error(
        "the production `{production}` has more than one nonterminal",
        "a regular grammar has only `A -> aB` and `A -> a`, or only `A -> Ba` and `A -> a`",
    ),
    "not-regular/middle": variant(
        "the production `{production}` has its nonterminal in the middle"
    ),
    "not-regular/mixed": variant(
        "the production `{production}` is {side}-linear, in a {other}-linear grammar",
        related="this production is {other}-linear",
    ),
    "undefined-nonterminal": error(
        "`{name}` has no production", 'add one, or write "{name}" for the terminal'
    ),
}
