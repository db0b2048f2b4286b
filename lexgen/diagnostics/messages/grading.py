"""Grading: the reasons that `grade` and `equiv` give, and what stops them."""

from collections import Counter
from collections.abc import Iterable, Sequence

from lexgen.diagnostics.wording import error, variant, warning

KINDS = {
    "spec": "a spec",
    "flex": "a flex file",
    "automaton": "an automaton",
    "grammar": "a grammar",
    "regex": "a regex",
}

# {0} and {1} are the two things that are compared.
GRADED = ("the reference", "the submission")
SAME_LANGUAGE = "{0} and {1} match the same texts"
SAME = {
    "text": "{0} and {1} give the same tokens",
    "value": "{0} and {1} give the same tokens and values",
    "output": "{0} and {1} print the same",
}
OTHER_LANGUAGE = "{does} matches {text}, and {does_not} does not"
OTHER_TOKENS = "on {text}, {0} gives {2}; {1} gives {3}"
EMPTY_TEXT = '"" (the empty string)'
LONG_TEXT = "{start} ({length:,} characters)"
MAY_BE_SHORTER = " (a shorter example may exist)"
UNLESS_VALUE_RAISES = ", unless its `value` raises an error here, which `--run-code` would show"
MORE_ERRORS = " (and {count} more)"
READ_AS_LATIN_1 = "the file is not UTF-8, and was read as Latin-1"

# What a scanner gives.
NO_TOKENS = "no tokens"
NO_OUTPUT = "no output"
STREAMS = ("the output {}", "{} on standard error")
NAMED_ERROR = "an ordinary token named {}"
WITHOUT_VALUE = "{} without a value"
ENDINGS = {
    "error": "an error",
    "endless": "and never ends",
    "unknown": "and then what is not known",
}
AT_LINE = "line {line}: {what}"
UNTRANSLATED = "not translated: {parts}"
UNDEFINED = "what this C does is undefined"
ENDS_WITH_MORE = "flex may fail if it meets the input's end twice after `yymore`"
AWAITS_EOF = "this loop waits for `input()` to give EOF, which depends on flex's version"
NO_YYLEX = "`main` does not get as far as `yylex`"
REFERENCE_ENDLESS = "an <<EOF>> action runs again and again"
ENDLESS_LOOP = "a loop goes on for {count:,} rounds"
ENDLESS_ACTIONS = "actions keep running at one place in the input"
ENDLESS_TOKENS = "it keeps giving tokens"
ENDLESS_OUTPUT = "it prints more than {count:,} characters"
PROGRAM_TIME = "it was stopped after {seconds:g} s"
PROGRAM_STATUS = "exit status {status}"

# Why there is no verdict.
GAPS = {
    "action": "there is no proof with {found}",
    "code": "their code differs, so there is no proof",
    "indent": "there is no proof with `%indent`",
    "bytes": "one reads bytes and the other text, so only ASCII was tried",
    "stack": "the stack of modes has no bound, and was followed to a depth of {depth}",
    "limit": "the search reached its limit, which `--max-states` raises",
    "program": "a program cannot be proved right",
    "time": "the time ran out before {count:,} more were tried, which `--time-limit` raises",
}
# Any other step is called by its name.
STEPS = {"call": "a callable", "split": "trailing context where both parts vary in length"}
FLEX_STEPS = STEPS | {
    "call": "actions that move the input, do more beside `yymore`, or read the mode"
}
DEFAULT_CHAIN = "a long chain of `<<DEFAULT>>` rules"
IN_FILE = "in {}, {}"
WITHOUT_CALLS = "; with the callables left out, {}"
TRY_RUN_CODE = "; `--run-code` lets a spec's Python run"
TOKENS_AGREE = "the tokens are the same, but "
UNREPORTED = "on {text} {0} reports an error, and {1} does not"
OTHER_MEMBER = "{0} sets `{2}` where {1} sets `{3}`"
SHARED_NUMBER = "{1} gives {2} and {3} the same number"
ONLY_PRINTS = "this scanner prints its tokens and returns none, so it needs a reference that prints"
OUT_OF_TIME = "grading reached the limit of {seconds} s, which `--time-limit` raises"
OUT_OF_MEMORY = "grading ran out of memory"
WORKER_DIED = "the process that graded this file ended, perhaps for lack of memory"
GRADING_FAILED = "lexgen failed on this file: {reason}"
_MOST_NAMES = 3

WORDINGS = {
    "cannot-compare": error(
        "this is {kind}, but {other} is {other_kind}",
        "specs and flex files compare with each other, and so do automata, grammars and regexes",
    ),
    "cannot-compare/output": variant(
        "this is {kind}, but {other} is {other_kind}, and what they print is to be compared",
        help="only two flex files, or two specs, compare by their output",
    ),
    "cannot-compare/no-tokens": variant(
        "this scanner returns no tokens, so only its output can be compared",
        help="leave out `--compare`",
    ),
    "cannot-compare/spec-output": variant(
        "a spec prints only if its Python runs", help="add `--run-code`"
    ),
    "cannot-compare/option": variant(
        "this is {kind}, and `{option}` is for {wanted}", help="leave out `{option}`"
    ),
    "cannot-read/program": variant(
        "this command cannot be run: {reason}",
        help='give a program and its arguments as one argument: `--program "python scanner.py"`',
    ),
    "cannot-read/no-inputs": variant("this folder has no inputs"),
    "cannot-read/large-input": variant("an input may have at most {limit:,} bytes"),
    "other-format": warning(
        "this file gets plain text, though its name ends in `{suffix}`",
        "add `--format {form}`; `--format text` hides this warning",
    ),
    "flex-action/reference": variant(
        "no submission can be proved the same as this reference: {why}",
        help="differences are still found on the inputs that do not reach that C",
    ),
    "flex-differs/also-prints": variant(
        "this scanner prints, but only the tokens that it returns are compared",
        help="`--compare output` compares what it prints, and `--compare value` hides this warning",
    ),
    "foreign-pattern/no-such-file": variant(
        "there is no file `{found}`, so this is read as a regex",
        help="if it is a regex, write `({found})`",
    ),
}


def undecided(causes: Iterable[str], tried: int = 0, stops: Sequence[str] = ()) -> str:
    """`stops` has the reason for each input that a scanner could not be followed through."""
    causes = list(causes)
    count = f" on {tried:,} input{'' if tried == 1 else 's'}" if tried else ""
    if stops:
        why = Counter(stops).most_common(1)[0][0]
        said = "" if any(why in each for each in causes) else f": {why}"
        count += f" ({len(stops):,} of them followed only in part{said})"
    return f"no difference was found{count}, but {'; '.join(causes)}"


def failed_inputs(names: list[str]) -> str:
    others = f" and {len(names) - _MOST_NAMES} more" if names[_MOST_NAMES:] else ""
    return f"it fails {', '.join(names[:_MOST_NAMES])}{others}; "
