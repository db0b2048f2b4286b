"""Names that are unknown, or defined wrongly."""

from lexgen.diagnostics.wording import error, variant

DID_YOU_MEAN = "did you mean `{near}`?"
FOREIGN_DIRECTIVES = {
    **dict.fromkeys(["%ignore", "%skip"], "give the rule the action `-> skip`"),
    **dict.fromkeys(["%x", "%s", "%start", "%state"], "write `%mode NAME {{ ... }}`"),
    "%token": "a rule needs no directive: `NAME = pattern`",
    "%import": "`%include common` gives definitions such as `integer` and `name`",
}
WORDINGS = {
    "unknown-name": error(
        "`{name}` is not defined",
        'add `%define {name} = ...`; literal text is "{name}", and a regex is /{name}/',
    ),
    "unknown-name/action": variant(help="an action follows an arrow: `-> {action}`"),
    "unknown-name/return": variant(
        help="the rule's name is the type of its token; for another type, write `-> type(NAME)`"
    ),
    "unknown-name/end": variant(help="the end of the input is `<<EOF>>`"),
    "unknown-mode": error("there is no mode `{name}`", "add a block: `%mode {name} {{ ... }}`"),
    "unknown-group": error(
        "this rule has no group `{name}`", "name a part of its regex: `(?P<{name}>...)`"
    ),
    "unknown-action": error(
        "there is no action `{name}`",
        "to set the type, write `type({name})`; the actions are {known}",
    ),
    "unknown-action/meant": variant(help="write `-> {meant}`"),
    "unknown-action/type": variant(
        help="write `-> type({name})`; without that, the rule's name is the type of its token"
    ),
    "unknown-option/flex": variant(
        help="that is an option of flex, and not needed here: remove it"
    ),
    "unknown-option": error("there is no option `{name}`", "the options are {known}"),
    "unknown-unicode": error("lexgen has no data for Unicode `{name}`", "it has {known}"),
    "unknown-unicode/header": variant(
        help="upgrade lexgen, or generate the scanner again with one of {known}"
    ),
    "unknown-directive": error("there is no directive `{name}`", "the directives are {known}"),
    **{f"unknown-directive/{name}": variant(help=how) for name, how in FOREIGN_DIRECTIVES.items()},
    "unknown-flag": error("there is no flag `{name}` here", "the flags are {known}"),
    "unknown-flag/multiline": variant(help="`^` and `$` always work on lines: remove it"),
    "unknown-warning": error("there is no warning `{name}`", "the warnings are {known}"),
    "unknown-style": error("`{name}` is no Pygments style", "a style starts with one of {known}"),
    "unknown-type": error(
        "no rule makes the token type `{name}`",
        "if a `call` makes it, declare it: `%tokens {name}`",
    ),
    "unknown-type/label": variant("there is no token type or mode `{name}`"),
    "unknown-type/newline": variant(
        help="`%indent` needs a line-end token that is not skipped: NEWLINE = /\\r?\\n/"
    ),
    "unknown-property": error(
        "`{name}` is not a known class of characters",
        "examples: \\p{{L}}, \\p{{Greek}}, \\p{{XID_Start}}, [[:alpha:]]",
    ),
    "unknown-property/bare-posix": variant(
        help="a POSIX class goes inside brackets of its own: [{name}]"
    ),
    "too-deep/mode": variant(
        "the mode `{name}` inherits from more than {limit} modes", help="join some of them"
    ),
    "duplicate-definition": error(
        "`{name}` is defined twice", "rename one, or join them", "it is first defined here"
    ),
    "cyclic-definition": error(
        "`{name}` is defined in terms of itself: {cycle}",
        "repeat with `*` or `+`; for nesting, use a mode with `push` and `pop`",
    ),
    "cyclic-definition/mode": variant(
        "the mode `{name}` inherits from itself: {cycle}",
        help="put the rules that they share in a mode of their own, and let each inherit from that",
    ),
}
