"""Patterns that are malformed, doubtful, or beyond a DFA."""

from lexgen.diagnostics.wording import error, variant, warning

_HYPHEN = "a hyphen itself is `\\-`"
_CLASSES = (
    "join whole classes, outside slashes, with `-`, `&` or `|`: `[a-z] - [aeiou]`;\n"
    "for these signs themselves, put `\\` before them"
)
WORDINGS = {
    "bad-escape": error("`{found}` is not a valid escape", "a backslash itself is `\\\\`"),
    "bad-escape/x": variant(help="it is written like `\\x41`"),
    "bad-escape/u": variant(help="it is written like `\\u00e9`"),
    "bad-escape/U": variant(help="it is written like `\\U0001f600`"),
    "bad-escape/N": variant(help="it is written like `\\N{{DIGIT ONE}}`"),
    "bad-escape/in-quotes": variant(
        help="quoted text is literal: write `\\{found}`, or use a regex between slashes"
    ),
    "bad-range": error(
        "`{found}` is not a range from a lower character to a higher one",
        "a hyphen itself is `\\-`; for a range, swap the ends",
    ),
    "bad-range/hyphen": variant(help=_HYPHEN),
    "bad-range/operation": variant(help=_CLASSES),
    "unexpected-text/class-operation": variant(
        "{found} joins or nests classes as another tool does", help=_CLASSES
    ),
    "bad-repeat": error(
        "`{found}` has nothing to repeat", "to match the character itself, put `\\` before it"
    ),
    "bad-repeat/twice": variant("`{found}` repeats a repeat", help="put the first in parentheses"),
    "bad-repeat/order": variant(
        "`{found}` asks for at least {low} and at most {high}", help="swap the numbers"
    ),
    "bad-group": error(
        "`{found}` does not start a group that lexgen knows",
        "the groups are (...), (?:...), (?P<name>...), (?i:...), (?=...), (?!...),\n"
        "(?<=...) and (?<!...)",
    ),
    "bad-group/late-flags": variant(
        help="move it to the start of the regex, or write {opener}:...)"
    ),
    "back-reference": error(
        "a DFA cannot remember what a group matched, so `{found}` is impossible",
        "write one alternative for each case, or use a mode with `call`",
    ),
    "look-around": error("a DFA cannot honour `{found}`"),
    "look-around/width": variant(
        "`{found}` looks back at texts of different lengths",
        help="give each length a look-behind of its own, or use `after(...)` or a mode",
    ),
    "look-around/far": variant(
        "`{found}` looks back more than {limit} characters",
        help="a first `^`, `\\A` or `\\b` counts as one; for more, use `after(...)` or a mode",
    ),
    "look-around/outside-spec": variant(
        help="trailing context has a meaning only in a rule of a spec"
    ),
    "look-around/split": variant(
        "this rule's assertions decide where its trailing context begins, and both parts vary "
        "in length",
        help="give one part a fixed length, or write `(?!(?!regex))`, which adds no length",
    ),
    "misplaced-anchor": error(
        "`{found}` cannot stand under `~`, after `-`, or on both sides of `&`",
        "move it out of the set operation; the character itself needs a `\\`",
    ),
    "lazy-repeat": error(
        "this lazy repeat has no fixed closing text right after it",
        "put the closing text after it, as in /<!--.*?-->/; the rest of a line is /.*/",
    ),
    "lazy-repeat/operand": variant(
        "under `~`, after `-`, or on both sides of `&`, a lazy repeat must stop at fixed text",
        help='say what the body may hold and repeat greedily, as in /"([^"\\\\]|\\\\.)*"/',
    ),
    "possessive-repeat": error(
        "a DFA never backtracks, so `{found}` has no meaning",
        "use a plain repeat or group; for a repeat of a repeat, add parentheses",
    ),
    "not-a-byte": error(
        "`{found}` is not a byte, and `%option bytes` is on",
        "write each byte as an escape from \\x00 to \\xff",
    ),
    "mixed-range": warning(
        "the range `{found}` also holds [ \\ ] ^ _ and `", "write [A-Za-z] for the letters"
    ),
    "mixed-range/hyphen": variant("the range `{found}` also holds {extras}", help=_HYPHEN),
    "foreign-pattern": warning("here `{found}` is {meaning}"),
    "foreign-pattern/optional": variant(
        "here `{found}` is a class of single characters", help="an optional part is `(...)?`"
    ),
    "foreign-pattern/name-in-class": variant(
        "here `{found}` is a class that holds braces and letters",
        help="a definition cannot stand in a class: join the two with `|`",
    ),
    "foreign-pattern/name-as-class": variant(
        "here `{found}` is a class of these letters, and uses no definition",
        help="use a name without brackets: `{name}?` is optional, and `/./s - {name}` is any other"
        " character",
    ),
    "foreign-pattern/quotes-in-class": variant(
        "here the quotes in `{found}` are characters of the class", help="write `{meant}`"
    ),
    "foreign-pattern/named-class": variant(
        "here `{found}` is a class that holds a colon and these letters",
        help="the named classes are such as `[[:alpha:]]`, `/\\w/` and `/\\p{{L}}/`",
    ),
    "foreign-pattern/class-operation": variant(
        "here `{found}` does not join or nest classes: its signs match themselves", help=_CLASSES
    ),
    "foreign-pattern/hash-difference": variant(
        "here `#` starts a comment, so nothing is taken out of `{found}`",
        help="a difference is `[a-z] - [aeiou]`",
    ),
    "foreign-pattern/complement": variant(
        "here `{found}` is every text but these, of any length",
        help="one character but these is `[^{members}]`",
    ),
    "foreign-pattern/up-to": variant(
        "here `{found}` is every other text, of any length, even one that contains this",
        help='all up to and including a text is `/./s*? "text"`; to leave one out, write `a - b`',
    ),
    "foreign-pattern/quoted-regex": variant(
        "here `{found}` matches just these characters", help="a regex goes between slashes"
    ),
    "foreign-pattern/quotes-in-regex": variant(
        "here the quotes of `{found}` match quotes", help="in a regex, write `\\{sign}`"
    ),
    "foreign-pattern/blanks-in-regex": variant(
        "here the blanks in `{found}` match blanks",
        help="remove them, or give the regex the flag `x`; a blank that is meant can be `[ ]`",
    ),
    "foreign-pattern/plus": variant(
        "here this `+` repeats the text before it",
        help="a sequence needs no sign, and a choice is `|`; for a repeat, leave out the blank",
    ),
    "foreign-pattern/definition": variant(
        "here `{subject}` is a rule that makes tokens, and not only a part of `{user}`",
        help="if it is only a part, write `%define {subject} = ...`;\n"
        "if its tokens are meant, add `%allow foreign-pattern {subject}`",
        related="`{user}` uses it here",
    ),
    "foreign-pattern/ignore": variant(
        "here `{subject}` is a rule like any other, and makes tokens",
        help="to drop text, add `-> skip`; any one of several characters is a class, as `[ \\t]`",
    ),
    "foreign-pattern/literals": variant(
        "here `literals` is a rule like any other",
        help='a token for each sign is `%literals "+" "-"`',
    ),
    "foreign-pattern/range": variant(
        "here `{found}` is a difference", help="a range is [{low}-{high}]"
    ),
    "foreign-pattern/textbook": variant(
        "here `{found}` is a letter", help="for its usual meaning, add `--syntax textbook`"
    ),
    "foreign-pattern/union": variant(
        "this `+` is read as a repeat, but may be meant as a union",
        help="for a union, write `|` or add `--syntax textbook`; a repeat can also be `{{1,}}`",
    ),
    "foreign-pattern/same-in-textbook": variant(
        "this `+` is read as a repeat; as a union, the two would be the same: write `|`, "
        "or add `--syntax textbook` if both files can be read in that syntax"
    ),
    "foreign-pattern/same-in-python": variant(
        "this `+` is read as a union; as a repeat, the two would be the same",
        help="write `aa*` for a repeat, or leave out `--syntax textbook` if neither file needs it",
    ),
    "foreign-pattern/same-without-label": variant(
        "`{found}` is read as part of the regex; without this label, the two would be the same",
        help="write the regex alone; a title goes on a line that starts with `# `",
    ),
    "foreign-pattern/same-as-epsilon": variant(
        "`{found}` is read as a symbol; as ε, the empty string, the two would be the same",
        help="write `ε`, or in JFLAP leave the label empty",
    ),
    "foreign-pattern/same-without-blank": variant(
        "a blank is read as a symbol here; without blanks, the two would be the same",
        help="remove the blanks",
    ),
    "foreign-pattern/jflap-symbol": variant(
        "`{found}` is read as a symbol, as JFLAP does",
        help="JFLAP has only `+` for a union, `*`, parentheses, and `!` for the empty string",
    ),
    "foreign-pattern/jflap-terminal": variant(
        "`{found}` is read as a terminal, as JFLAP does",
        help="in JFLAP, give each production a row of its own, and type no blanks",
    ),
    "foreign-pattern/jflap-epsilon": variant(
        "`{found}` is read as the empty string, but JFLAP reads it as a terminal",
        help="in JFLAP, leave the right side empty",
    ),
    "foreign-pattern/stand-in": variant(
        "`{found}` is read as it is spelt, but may be meant as ε, the empty string",
        help='write `ε` for the empty string; in a grammar, "{found}" is surely the terminal',
    ),
    "foreign-pattern/slash-terminal": variant(
        "this `/` is read as a terminal, but may be meant to part two alternatives",
        help='write `|` between alternatives, and "/" for the terminal',
    ),
    "foreign-pattern/slash-bar": variant(
        "this `/` is read as `|`", help='write `|` between alternatives, and "/" for the terminal'
    ),
    "foreign-pattern/full-stop": variant(
        "this `.` is read as a terminal, but may be meant as the end of a sentence",
        help='remove it, or write "." for the terminal',
    ),
    "foreign-pattern/epsilon": variant(
        "here `{found}` is a character, not the empty string",
        help="an optional part is `(...)?`; if the character is meant, put `\\` before it",
    ),
    "foreign-pattern/alphabet": variant(
        "here `{found}` is one symbol, not the whole alphabet",
        help="write the alphabet out, as in `(a+b)`; if the symbol is meant, write `\\{found}`",
    ),
    "foreign-pattern/operator": variant(
        "here `{found}` is a symbol, not an operator",
        help="the operators are `+` for union, and `*`; if the symbol is meant, write `\\{found}`",
    ),
    "foreign-pattern/hash-terminal": variant(
        "this `#` is a terminal, because it touches the symbol before it",
        help='write "#" for the terminal, or put a blank before a comment',
    ),
    "foreign-pattern/hash-comment": variant(
        "this `#` starts a comment, so `{found}` is no part of the production",
        help='write "#" for the terminal, or give the comment a line of its own',
    ),
    "nonstandard-regex": warning("Python's `re` refuses `{found}`"),
    "nonstandard-regex/count": variant(
        "`{found}` has nothing to repeat, so it matches its own characters",
        help="put what it repeats before it, or write `\\{found}` for the text",
    ),
    "nonstandard-regex/repeated-anchor": variant(
        "`{found}` repeats an anchor, which Python's `re` refuses",
        help="remove the repeat; the character itself needs a `\\`",
    ),
    "nonstandard-regex/flags": variant(
        "the flags of `{found}` contradict each other", help="remove one of them"
    ),
    "nonstandard-regex/group-name": variant(
        help="give each group a name of its own, which is an identifier"
    ),
    "nonstandard-regex/comment-end": variant(
        "a comment in this regex ends at `\\)`, where Python's `re` would read on",
        help="remove that backslash",
    ),
    "nonstandard-regex/comment-backslash": variant(
        "this comment ends with its line, but in Python's `re` the `\\` would continue it",
        help="remove the backslash, or put something after it",
    ),
    "long-escape": warning(
        "`\\u` takes four digits, so this is U+{first} and then `{rest}`",
        "write `\\U{whole}` for one character",
    ),
}
