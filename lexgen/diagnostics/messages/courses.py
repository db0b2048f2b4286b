"""Samples, and the values of tests."""

from lexgen.diagnostics.wording import note, variant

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
}
