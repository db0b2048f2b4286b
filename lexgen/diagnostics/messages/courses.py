"""Automata as input, grading, samples, the values of tests, and the simple scanner."""

from lexgen.diagnostics.wording import error, note, variant, warning

_TABLE_FORM = (
    "a table has a row of input symbols, and then a row for each state:\n"
    "      a        b\n"
    "->p   {{p, q}}   p\n"
    " *q   -        -"
)
JFLAP_TYPES = {
    "pda": "a pushdown automaton",
    "turing": "a Turing machine",
    "turingbb": "a Turing machine",
    "block_tm": "a Turing machine",
    "mealy": "a Mealy machine",
    "mealy_machine": "a Mealy machine",
    "moore": "a Moore machine",
    "moore_machine": "a Moore machine",
    "grammar": "a grammar",
    "re": "a regular expression",
    "regex": "a regular expression",
    "lsystem": "an L-system",
}
FULL_FEATURES = {
    "at_end": "`<<EOF>>`",
    "default": "`<<DEFAULT>>`",
    "other": "`<<OTHER>>`",
    "after": "`after` or `not_after`",
    "tail": "trailing context",
    "assertion": "an anchor or look-around",
    "bytes": "`%option bytes`",
    "indentation": "`%indent`",
    "line_ends": "`%line_ends`",
    "size": "a table of more than a million cells",
}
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
    "bad-automaton": error("this is neither a transition table nor a JFLAP file", _TABLE_FORM),
    "bad-automaton/xml": variant(
        "this is not well-formed XML: {reason}", help="save the file again in JFLAP"
    ),
    "bad-automaton/doctype": variant(
        "a JFLAP file has no DOCTYPE, and lexgen reads none", help="save the file again in JFLAP"
    ),
    "bad-automaton/not-jflap": variant(
        "this XML is not a JFLAP automaton", help="save a finite automaton in JFLAP"
    ),
    "bad-automaton/other-type": variant(
        "this JFLAP file holds {what}, not a finite automaton",
        help="in JFLAP, draw a finite automaton, or convert this to one",
    ),
    "bad-automaton/missing": variant(
        "this `{element}` has no `{part}`", help="save the file again in JFLAP"
    ),
    "bad-automaton/unknown-id": variant(
        "no state has the id `{name}`", help="save the file again in JFLAP"
    ),
    "bad-automaton/no-initial": variant(
        "this automaton has no initial state",
        help="in JFLAP, right-click a state and choose Initial",
    ),
    "bad-automaton/no-start": variant(
        "this table has no start state",
        help="put `->` before its name, or add a line such as `start: {name}`",
    ),
    "bad-automaton/twice": variant(
        "`{name}` is listed twice", help="join the two", related="it is first listed here"
    ),
    "bad-automaton/heading": variant(
        "`{found}` is not an input symbol",
        help="a column is headed by one character, a list such as `a,b`,\n"
        "a range such as `0-9`, or `ε`",
    ),
    "bad-automaton/no-heading": variant(
        "this cell is in a column that has no symbol",
        help="give the column a heading, or put a set of states in braces: `{{p, q}}`",
    ),
    "bad-automaton/short-row": variant(
        "this row has cells for {count} of the {wanted} columns",
        help="write `-` or `∅` where there is no transition",
    ),
    "bad-automaton/state-name": variant(
        "this row does not start with the name of one state",
        help="write a name such as `q0`, with `->` for a start state and `*` for a final one",
    ),
    "bad-automaton/unknown-state": variant(
        "the state `{name}` has no row", help="add a row for it, or write `-` for no transition"
    ),
    "bad-automaton/yes-or-no": variant("`{found}` is neither yes nor no", help="write yes or no"),
    "bad-automaton/too-large": variant(
        "this automaton has more than {limit:,} transitions", help="use fewer or smaller ranges"
    ),
    "doubtful-automaton": warning(
        "this automaton has no final state, so it accepts nothing",
        "in a table, put `*` before the name of each final state",
    ),
    "doubtful-automaton/commas": variant(
        "the label `{found}` is read as a choice, but JFLAP reads it as one string",
        help="in JFLAP, give each symbol a transition of its own",
    ),
    "doubtful-automaton/epsilon": variant(
        "the label `{found}` is read as the empty string, but JFLAP reads it as a letter",
        help="in JFLAP, leave the label empty",
    ),
    "not-simple": error(
        "{what} needs the full scanner, because it uses {feature}", "leave out `--simple`"
    ),
    "not-simple/spec": variant("this spec needs the full scanner, because it uses {feature}"),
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
    "cannot-read/link": variant("this is a link to a place outside its folder"),
    "cannot-read/special": variant("this is not a regular file"),
    "cannot-read/empty-folder": variant("this folder has no files to grade"),
    "cannot-read/outside": variant("a submission may include only files in its own folder"),
    "foreign-pattern/no-such-file": variant(
        "there is no file `{found}`, so this is read as a regex",
        help="if it is a regex, write `({found})`",
    ),
    "cannot-compare": error(
        "this is {kind}, but {other} is {other_kind}",
        "specs and flex files compare with each other, and so do automata, grammars and regexes",
    ),
}
