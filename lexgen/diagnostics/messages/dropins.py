"""Checking and importing the lexers of PLY, SLY and Lark."""

from lexgen.diagnostics.wording import error, note, variant, warning

OBSTACLES = {
    "reference": "it refers back to a group",
    "atomic": "it has an atomic group or a possessive repeat",
    "empty": "it can match no text",
    "look-behind": "it looks too far back",
    "locale": "it depends on the locale",
    "size": "its DFA would be too large",
    "syntax": "lexgen does not read all of its syntax",
}
AFTER_TEXT = "{example} after {before}"
TAKEN_BY = "`{winner}` in {example}"
REDUNDANT = "`{subject}` is redundant"
SKIPPED_FIRST = "`{winner}` skips the start of `{subject}`"
LIKEWISE = "{}\nlikewise: {}"
HARMLESS = "likely harmless: {listed}"
AND_MORE = "{}, and {} more that `--format json` lists"

SPEC_HEADER = "# Imported from {name}, a lexer for {library}."
TO_DO = "{} = NotImplemented  # Give it its value."
LEFT_OUT = "# {name} is left out: {reason}."

WORDINGS = {
    "cannot-load": error("{problem}"),
    "cannot-load/raises": variant("running this file fails: {problem}"),
    "cannot-load/rules": variant("PLY refuses these rules: {problem}"),
    "cannot-load/grammar": variant("Lark refuses this grammar: {problem}"),
    "cannot-load/no-lexer": variant(
        "this file has no lexer for PLY or SLY",
        help="name the file that has `tokens` and the `t_` rules, or the subclass of `Lexer`",
    ),
    "cannot-load/instance": variant(
        "`tokens` is set only in an instance, from something that this file does not supply",
        help="name a file that makes the instance and builds its lexer",
    ),
    "cannot-load/no-terminals": variant("this grammar has no terminals"),
    "never-wins/library": variant(
        help="have `{subject}` tried before `{winner}`, or remove it",
        related="`{winner}` is tried first",
    ),
    "never-wins/library-unexplained": variant(
        "`{subject}` never wins: it matches nothing, or only where an earlier rule does too",
        help="have it tried earlier, or remove it",
    ),
    "first-match-differs": warning(
        "in {example}, `{winner}` takes {taken}, though `{subject}` matches {longer}",
        "if the longer match is meant, have `{subject}` tried first, "
        r"or end `{winner}` with `\b` or a look-ahead",
        "`{winner}` is tried first",
    ),
    "first-match-differs/itself": variant(
        "in {example}, `{subject}` takes {taken}, though it also matches {longer}",
        help="if the longer match is meant, put the longer alternative first",
    ),
    "runs-on-re": warning(
        "`{subject}` runs on `re`, and is not checked: {reason}",
        "the drop-in gives the same tokens, but no faster where this rule can start",
    ),
    "too-much-work/library": variant(
        "comparing these rules takes too much work", help="raise the limit with --max-states"
    ),
    "not-imported": warning("`{subject}` is left out: {reason}"),
    "not-imported/rule": variant(help="write it with `until`, `take` or a mode"),
    "not-imported/end": variant(
        "`{subject}`, the function for the input's end, is left out",
        help="write it as a rule for `<<EOF>>`",
    ),
    "not-imported/attribute": variant(
        "`{subject}` uses `{name}`, which the imported spec does not offer in this way",
        help="rewrite its copy in the spec with `until`, `take`, `token.group` or a look-ahead",
    ),
    "not-imported/field": variant(
        "`{subject}` sets a token's `{name}`, but the spec's tokens take only its type and value",
        help="put it into the value, or use the token's own `start`, `line` and `column`",
    ),
    "not-imported/rest": variant(
        "`{subject}` uses the rest of the input, but in the spec the `{name}` is one character",
        help="add a rule for the text that it is meant to take",
    ),
    "not-imported/line": variant(
        "`{subject}` sets `{name}`, but the spec counts one line for each line feed",
        help="in its copy, use `scanner.set_position` if the number is meant",
    ),
    "not-imported/lines": variant(
        "`{subject}` may not count one line for each line feed, as the spec does, "
        "and a rule uses `lineno`",
        help='count them with `t.value.count("\\n")` if the spec\'s numbers are meant',
    ),
    "lines-differ": note(
        "`{subject}` may not count one line for each line feed. The spec does, so from there on "
        "its line numbers can differ"
    ),
    "not-imported/name": variant(
        "`{subject}` cannot be copied, so the spec lacks its value",
        help="give it one in the spec's Python",
    ),
    "not-imported/member": variant(
        "`{subject}` is set from outside the lexer, so the spec does not set it",
        help="set it in the spec's Python: an attribute belongs in `start_lexer`",
    ),
    "not-imported/outside": variant(
        "the tokens depend on `{subject}`, and the spec lacks this change to it",
        help="make the change in the spec's Python, or between two tokens",
    ),
    "not-imported/state": variant(
        "`{subject}` changes the state from outside the rules, which the spec does not do",
        help="use `tokenize(mode=...)`, or the scanner's `begin`, `push` and `pop`",
    ),
    "not-imported/filter": variant(
        "`{subject}` changes the text or the tokens outside the rules, which the spec does not do",
        help="wrap the scanner's `tokenize` in the same way",
    ),
    "not-imported/fails": variant(
        "the spec's copy of this lexer's Python fails: {problem}", help="mend it in the spec"
    ),
    "not-imported/declared": variant(
        "`{subject}` is only declared, so the spec makes no such token",
        help="do the post-lexer's work with `%indent` or `call`",
    ),
    "not-imported/class": variant(
        "`{subject}` is a lexer of its own, and is left out",
        help="import it from a file that has no other",
    ),
    "not-imported/context": variant(
        "the spec scans as Lark's basic lexer does, so in {example} `{winner}` takes the place "
        "of `{subject}` whatever the parser expects",
        help="use modes or `after`, or keep the grammar and use `lexgen.lark.plugins`",
    ),
}
