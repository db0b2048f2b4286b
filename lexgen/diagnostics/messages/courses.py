"""Grading, samples, and the values of tests."""

from lexgen.diagnostics.wording import error, note, variant

KINDS = {
    "spec": "a spec",
    "flex": "a flex file",
    "automaton": "an automaton",
    "grammar": "a grammar",
    "regex": "a regex",
}

# The reasons that `grade` and `equiv` give. {0} and {1} are the two things that are compared.
GRADED = ("the reference", "the submission")
SAME_LANGUAGE = "{0} and {1} match the same texts"
SAME_TOKENS = "{0} and {1} give the same tokens"
OTHER_LANGUAGE = "{does} matches {text}, and {does_not} does not"
OTHER_TOKENS = "on {text}, {0} gives {2}; {1} gives {3}"
EMPTY_TEXT = '"" (the empty string)'
NO_TOKENS = "no tokens"
ENDINGS = {"end": "", "error": "an error", "call": "what a callable decides"}
MAY_BE_SHORTER = " (a shorter example may exist)"
MORE_ERRORS = " (and {count} more)"
UNDECIDED = "no difference was found, but {why}"
GAPS = {
    "action": "there is no proof with {found}",
    "indent": "there is no proof with `%indent`",
    "bytes": "one reads bytes and the other text, so only ASCII was tried",
    "stack": "the stack of modes has no bound, and was followed to a depth of {depth}",
    "limit": "the search reached its limit, which `--max-states` raises",
}
# Any other step is called by its name.
STEPS = {"call": "a callable", "split": "trailing context where both parts vary in length"}
DEFAULT_CHAIN = "a long chain of `<<DEFAULT>>` rules"
WITHOUT_CALLS = "; with the callables left out, {}"
OUT_OF_TIME = "grading reached the limit of {seconds} s, which `--time-limit` raises"
OUT_OF_MEMORY = "grading ran out of memory"
WORKER_DIED = "the process that graded this file ended, perhaps for lack of memory"
GRADING_FAILED = "lexgen failed on this file: {reason}"

WORDINGS = {
    "test-failed/value": variant("the value of {text} is {found}, not {wanted}"),
    "test-failed/message": variant(
        "the error at {text} does not say {wanted}", help="its message is: {found}"
    ),
    "test-failed/raises": variant(
        "this value cannot be checked: {reason}",
        help='write a Python expression, with text in quotes: `NUMBER(31) NAME("x")`',
    ),
    "bad-arguments/test-value": variant(
        "`{name}()` gives no value", help='write `{name}`, or a value as in `NUMBER(31) NAME("x")`'
    ),
    "no-sample": note(
        "no sample reaches this rule `{subject}`",
        "`lexgen check` shows whether it can win; samples do not follow a callable into a mode",
    ),
    "too-much-work/samples": variant(
        "finding samples needs more than {limit:,} steps", help="raise `--max-states`"
    ),
    "too-much-work/determinise": variant(
        "this automaton needs more than {limit:,} steps to determinise", help="raise `--max-states`"
    ),
    "too-many-states/determinise": variant(
        "this automaton's DFA needs more than {limit:,} states", help="raise `--max-states`"
    ),
    "foreign-pattern/no-such-file": variant(
        "there is no file `{found}`, so this is read as a regex",
        help="if it is a regex, write `({found})`",
    ),
    "cannot-compare": error(
        "this is {kind}, but {other} is {other_kind}",
        "specs and flex files compare with each other, and so do automata, grammars and regexes",
    ),
}
