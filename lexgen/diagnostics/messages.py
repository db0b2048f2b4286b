"""The wording of every message, under its stable code."""

from typing import NamedTuple


class Wording(NamedTuple):
    severity: str
    message: str
    help: str
    related: str


def _error(message: str, help: str = "", related: str = "") -> Wording:
    return Wording("error", message, help, related)


def _warning(message: str, help: str = "", related: str = "") -> Wording:
    return Wording("warning", message, help, related)


def _note(message: str, help: str = "", related: str = "") -> Wording:
    return Wording("note", message, help, related)


_FILES = {
    "cannot-read": _error("cannot read this file: {reason}"),
    "cannot-write": _error("cannot write this file: {reason}"),
    "bad-encoding": _error(
        "this is not valid {encoding} text: {reason}",
        "save the file as UTF-8, or name its encoding: `--encoding {guess}`, say",
    ),
    "overwrites-input": _error("the output would overwrite an input", "give `-o` another name"),
    "out-of-date": _error("this file is {state}", "run the same command without `--check`"),
    "cannot-draw": _error(
        "cannot draw the diagram: {reason}",
        "install Graphviz so that `dot` is on the PATH, or install lexgen with its extra:\n"
        'pip install ".[diagrams]" in lexgen\'s folder. `--format dot` needs neither',
    ),
}

_SYNTAX = {
    "unexpected-text": _error("expected {expected}, found {found}"),
    "missing-equals": _error("`=` is missing after `{name}`", "write `{name} = pattern`"),
    "bare-regex": _error(
        "`{found}` has no meaning outside a regex",
        "put a regex between slashes, /{pattern}/, and literal text between quotes",
    ),
    "raw-string": _error("a regex goes between slashes, not in a raw string", "write /{pattern}/"),
    "curly-quote": _error("{found} is a curly quote", "use a straight quote: \" or '"),
    "foreign-comment": _error("`{found}` does not start a comment", "a comment starts with `#`"),
    "unclosed-regex": _error(
        "this regex is not closed",
        "end it with `/` on the same line, and close each `[`; a slash inside it is `\\/`",
    ),
    "unclosed-quote": _error("this text is not closed", "end it with {quote} on the same line"),
    "unclosed-bracket": _error("this `{opener}` is never closed", "add `{closer}`"),
    "unopened-bracket": _error("this `{closer}` closes nothing", "remove it, or add `{opener}`"),
    "misplaced-statement": _error(
        "{what} cannot stand inside a `%mode` block",
        "move it out, or close the block with `}}`",
        "the block opens here",
    ),
}

_NAMES = {
    "unknown-name": _error(
        "`{name}` is not defined",
        'add `%define {name} = ...`; literal text is "{name}", and a regex is /{name}/',
    ),
    "unknown-mode": _error("there is no mode `{name}`", "add a block: `%mode {name} {{ ... }}`"),
    "unknown-action": _error("there is no action `{name}`", "the actions are {known}"),
    "unknown-option": _error("there is no option `{name}`", "the options are {known}"),
    "unknown-directive": _error("there is no directive `{name}`", "the directives are {known}"),
    "unknown-flag": _error("there is no flag `{name}` here", "the flags are {known}"),
    "unknown-warning": _error("there is no warning `{name}`", "the warnings are {known}"),
    "unknown-style": _error("`{name}` is no Pygments style", "a style starts with one of {known}"),
    "unknown-type": _error(
        "no rule makes the token type `{name}`",
        "if a `call` makes it, declare it: `%tokens {name}`",
    ),
    "unknown-property": _error(
        "`{name}` is not a known class of characters",
        "examples: \\p{{L}}, \\p{{Greek}}, \\p{{XID_Start}}, [[:alpha:]]",
    ),
    "duplicate-definition": _error(
        "`{name}` is defined twice", "rename one, or join them", "it is first defined here"
    ),
    "cyclic-definition": _error(
        "`{name}` is defined in terms of itself: {cycle}",
        "repeat with `*` or `+`; for nesting, use a mode with `push` and `pop`",
    ),
}

_PATTERNS = {
    "bad-escape": _error("`{found}` is not a valid escape", "a backslash itself is `\\\\`"),
    "bad-range": _error(
        "`{found}` is not a range from a lower character to a higher one",
        "a hyphen itself is `\\-`; for a range, swap the ends",
    ),
    "bad-repeat": _error("{problem}", "to match the character itself, put `\\` before it"),
    "bad-group": _error(
        "`{found}` does not start a group that lexgen knows",
        "the groups are (...), (?:...), (?P<name>...), (?i:...), (?=...) and (?![class])",
    ),
    "back-reference": _error(
        "a DFA cannot remember what a group matched, so `{found}` is impossible",
        "write one alternative for each case, or use a mode with `call`",
    ),
    "look-around": _error(
        "a DFA cannot honour `{found}`",
        "a rule may start with `^` or `\\b`, and end with `$`, `\\b`, `(?![class])` or "
        "`(?=regex)`;\nexclude whole texts with `a - b`, and remember what came before in a mode",
    ),
    "misplaced-anchor": _error(
        "`{found}` works only {where} a rule",
        "split the rule in two, or spell out the characters; the character itself needs a `\\`",
    ),
    "lazy-repeat": _error(
        "this lazy repeat {problem}",
        "`*?` and `+?` stop at fixed text, as in /<!--.*?-->/; otherwise say what the body may\n"
        'hold and repeat greedily, as in /"([^"\\\\]|\\\\.)*"/',
    ),
    "possessive-repeat": _error(
        "a DFA never backtracks, so `{found}` has no meaning",
        "use a plain repeat or group; for a repeat of a repeat, add parentheses",
    ),
    "not-a-byte": _error(
        "`{found}` is not a byte, and `%option bytes` is on",
        "write each byte as an escape from \\x00 to \\xff",
    ),
    "mixed-range": _warning(
        "the range `{found}` also holds {extras}", "write [A-Za-z] for the letters"
    ),
    "foreign-pattern": _warning("here `{found}` is {meaning}"),
    "long-escape": _warning(
        "`\\u` takes four digits, so this is U+{first} and then `{rest}`",
        "write `\\U{whole}` for one character",
    ),
}

_RULES = {
    "no-rules": _error("{where} has no rules", "a rule looks like `NUMBER = /[0-9]+/`"),
    "empty-match": _error(
        "`{name}` can match the empty string, so the scanner would never move on",
        "require one character at least: `+` in place of `*`, say",
    ),
    "misplaced-eof": _error("`<<EOF>>` must be a rule's whole pattern", "give it its own rule"),
    "bad-arguments": _error("`{name}` takes {wanted}", "write `{example}`"),
    "conflicting-actions": _error(
        "`{name}` cannot go with `{other}`", "remove one of them", "`{other}` is here"
    ),
    "python-syntax": _error("this is not valid Python: {reason}"),
    "name-collision": _error(
        "the generated module needs the name `{name}` for itself", "rename the helper"
    ),
    "undefined-helper": _error(
        "`{name}` is not defined in the spec's Python", "define or import it in a `%{{ %}}` block"
    ),
    "code-failed": _error("the spec's Python failed: {reason}"),
    "test-failed": _error("this test gives other tokens, from token {index} on"),
    "not-regular": _error(
        "the production `{production}` {problem}",
        "a regular grammar has only `A -> aB` and `A -> a`, or only `A -> Ba` and `A -> a`",
        "this production is {side}-linear",
    ),
    "undefined-nonterminal": _error(
        "`{name}` has no production", 'add one, or write "{name}" for the terminal'
    ),
}

_SMALLER = (
    "shrink counted repeats, above all after a loop that matches the same characters;\n"
    "match loosely and check the rest in `value(...)`; or raise `--max-states`"
)
_LIMITS = {
    "spec-too-large": _error("this file has more than {limit:,} {unit}", "is it the spec?"),
    "out-of-memory": _error("lexgen ran out of memory", "lower `--max-states` to find the rule"),
    "too-many-errors": _error("lexgen stops after {limit} errors", "is this file a spec?"),
    "too-deep": _error("this pattern nests more than {limit} levels deep", "flatten it"),
    "pattern-too-large": _error(
        "{what} has more than {limit:,} {unit} once it is written out",
        "use `+` or `*` for a large count, and check the length in `value(...)`",
    ),
    "too-many-states": _error("{what} needs more than {limit:,} states{engine}", _SMALLER),
    "too-much-work": _error("{what} needs more than {limit:,} steps to build{engine}", _SMALLER),
}

_AUTOMATON = {
    "never-wins": _warning(
        "`{subject}` never wins: {example} goes to `{winner}`",
        "move `{subject}` above `{winner}` or give it a higher `priority`; or remove it",
        "`{winner}` {reason}",
    ),
    "matches-nothing": _warning("`{subject}` matches no text at all", "check its set operators"),
    "mode-never-entered": _warning(
        "no rule enters the mode `{subject}`, so {example} is never scanned there",
        "add `push({subject})` or `begin({subject})` to a rule",
    ),
    "mode-never-left": _warning(
        "no rule leaves the mode `{subject}`: after {example} the scanner stays there",
        "add `pop` or `begin(...)` to one of its rules",
    ),
    "pop-always-fails": _warning(
        "`{subject}` pops, but nothing is ever pushed when it runs: {example} is an error",
        "enter its mode with `push`, or leave it with `begin(...)`",
    ),
    "unused-definition": _warning(
        "the definition `{subject}` is never used", "use it in a rule, or remove it"
    ),
    "greedy-body": _warning(
        "`{subject}` runs past its closing {delimiter}: {example} is one token",
        "make the repeat lazy with `*?`, or leave the delimiter out of the body",
    ),
    "hides-layout": _warning("`{subject}` takes {example}, so `%indent` never sees it"),
    "overlap": _note(
        "`{subject}` and `{winner}` both match {example}; `{winner}` wins",
        "",
        "`{winner}` {reason}",
    ),
    "no-match": _note("in mode `{subject}`, no rule matches {example}"),
    "backs-up": _note(
        "after {example} the scanner may back up to `{subject}` {token}",
        "a rule for {example} would spare it the second reading",
    ),
}

_FLEX = {
    "flex-syntax": _error("{problem}"),
    "flex-action": _warning(
        "part of this rule's action is not translated: {reason}; the rule {outcome}",
        "its C stands as a comment in the imported spec: finish it with `value`, `call` or a mode",
    ),
    "flex-default-rule": _warning(
        "flex would ECHO input that no rule matches; here it is a LexError",
        'scan with errors="skip" or errors="token", or add a last rule for `.|\\n`',
    ),
    "flex-differs": _warning("{problem}"),
}

MESSAGES = _FILES | _SYNTAX | _NAMES | _PATTERNS | _RULES | _LIMITS | _AUTOMATON | _FLEX
