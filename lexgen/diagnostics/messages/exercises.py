"""Exercises on automata, the formats that they are written in, and the report's server."""

from lexgen.diagnostics.wording import error, variant

_SMALLER = "explain a smaller automaton, or raise `--max-states`"
_ASCII_CLASSES = "use a smaller class, such as `[a-z]`, or another format"

WORDINGS = {
    "too-many-states/automaton": variant(
        "this automaton or its DFA has more than {limit:,} states", help=_SMALLER
    ),
    "too-much-work/automaton": variant(
        "this automaton needs more than {limit:,} steps", help=_SMALLER
    ),
    "too-much-work/elimination": variant(
        "the regex of this automaton grows too large to show",
        help="a regex can be exponentially longer than its automaton; for `--automaton`,\n"
        "add `--minimiser moore` to eliminate the states of the minimal DFA instead",
    ),
    "too-much-work/order": variant(
        "in this order, the regex grows too large to show",
        help="try another `--order`, or leave it out",
    ),
    "bad-order": error(
        "`--order` names `{name}`, which is no state of the automaton to be eliminated",
        "its states are: {known}\npart the names by commas, and put a list with braces in quotes",
    ),
    "bad-order/twice": variant("`--order` names `{name}` twice", help="name each state once"),
    "cannot-express": error("the result cannot be written in this format"),
    "cannot-express/textbook": variant(
        "textbook syntax has no way to write `{label}`", help="use `--syntax python`"
    ),
    "cannot-express/class": variant(
        "JFLAP needs a transition for each character, and `{label}` has {count:,}",
        help=_ASCII_CLASSES,
    ),
    "cannot-express/xml": variant(
        "`{label}` has the character U+{point:04X}, which a JFLAP file cannot hold",
        help=_ASCII_CLASSES,
    ),
    "cannot-express/starts": variant(
        "this scanner has several start states, and a JFLAP file has one",
        help="explain a spec without modes and look-behind, or use another format",
    ),
    "cannot-express/too-large": variant(
        "the JFLAP file would have more than {limit:,} characters", help="use another format"
    ),
    "cannot-express/no-automaton": variant(
        "this step has no automaton", help="give `--step` the number of a step that has one"
    ),
    "cannot-express/no-graph": variant(
        "this step has no diagram", help="give `--step` the number of a step that has one"
    ),
    "cannot-express/no-picture": variant(
        "there is no diagram here that fits a page",
        help="choose a step that has a diagram of at most {limit} edges",
    ),
    "cannot-serve": error(
        "cannot listen on port {port}: {reason}", "leave out `--port`, and a free one is chosen"
    ),
}
