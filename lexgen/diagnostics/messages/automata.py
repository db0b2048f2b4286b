"""Automata as input."""

from lexgen.diagnostics.wording import error, variant, warning

_TABLE_FORM = (
    "a table has a row of input symbols, and then a row for each state:\n"
    "      a        b\n"
    "->p   {{p, q}}   p\n"
    " *q   -        -"
)
_EPSILON_OR_SYMBOL = (
    "write `ε` or `eps` for the empty string, and `'{found}'` for the symbol;\n"
    "in JFLAP, an empty label and `[{found}-{found}]`"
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

# The reasons of `grade --require`.
NOT_DFA = "the submission is not a DFA: {}"
NOT_DFA_CAUSES = {
    "regex": "it is a regex",
    "grammar": "it is a grammar",
    "starts": "`{0}` and `{1}` are both start states",
    "epsilon": "it has an ε-move from `{0}` to `{1}`",
    "word": "a transition from `{0}` reads `{1}`, which is more than one symbol",
    "choice": "on `{1}`, the state `{0}` goes to both `{2}` and `{3}`",
}
NOT_MINIMAL = "the submission is a DFA, but not a minimal one: {}"
NOT_MINIMAL_CAUSES = {
    "unreachable": "no input reaches the state `{0}`",
    "equivalent": "the states `{0}` and `{1}` are equivalent",
    "dead": "the states `{0}` and `{1}` are equivalent, as neither leads to a final state",
}

WORDINGS = {
    "bad-automaton": error(
        "this is neither a transition table, nor a list of transitions, nor a JFLAP file",
        _TABLE_FORM,
    ),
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
    "bad-automaton/not-grammar": variant(
        "this JFLAP file does not hold a grammar", help="in JFLAP, convert it to one"
    ),
    "not-regular/left-side": variant(
        "the left side of `{production}` is not one nonterminal",
        help="in JFLAP, a nonterminal is one capital letter",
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
        "this automaton has no start state",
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
    "bad-automaton/transition": variant(
        "this is neither a transition nor a line such as `start: p` or `final: q, r`",
        help="write `δ(p, a) = q` or `p -a-> q`; put `# ` before a comment",
    ),
    "bad-automaton/label": variant(
        "`{found}` is not an input symbol",
        help="a transition reads one character, any of a list such as `a,b`\n"
        "or of a range such as `0-9`, or `ε`",
    ),
    "bad-automaton/unlisted-state": variant(
        "`{name}` is not one of this automaton's states",
        help="check its spelling; a line `states: ...` must list them all",
    ),
    "bad-automaton/not-finite": variant(
        "`{found}` is not a state from which any transition starts",
        help="a finite automaton has no stack or tape; write a set of states as `{{p, q}}`",
    ),
    "bad-automaton/no-expression": variant(
        "this JFLAP file's regular expression is empty", help="the empty string is `!`"
    ),
    "bad-automaton/yes-or-no": variant("`{found}` is neither yes nor no", help="write yes or no"),
    "bad-automaton/too-large": variant(
        "this automaton has more than {limit:,} transitions", help="use fewer or smaller ranges"
    ),
    "doubtful-automaton": warning(
        "this automaton has no final state, so it accepts nothing",
        "put `*` before the name of each final state, or add a line such as `final: q2`",
    ),
    "doubtful-automaton/commas": variant(
        "the label `{found}` is read as a choice, but JFLAP reads it as one string",
        help="in JFLAP, give each symbol a transition of its own",
    ),
    "doubtful-automaton/epsilon": variant(
        "the label `{found}` is read as the empty string, but JFLAP reads it as text",
        help="in JFLAP, leave the label empty",
    ),
    "doubtful-automaton/blank": variant(
        "the label `{found}` has a blank at one end, which is read as a symbol, as JFLAP does",
        help="remove the blank",
    ),
    "doubtful-automaton/range": variant(
        "the label `{found}` is read as one character from `{first}` to `{last}`, as JFLAP does",
        help="JFLAP takes a label with `[` for one range; give each range or symbol a transition",
    ),
    "doubtful-automaton/empty-range": variant(
        "the label `{found}` is read as a range that holds no character, as JFLAP does",
        help="JFLAP takes a label with `[` for one range, such as `[0-9]`",
    ),
    "doubtful-automaton/bracket": variant(
        "the label `{found}` is read as plain text, but JFLAP 7 fails on it",
        help="JFLAP takes a label with `[` for one range; the bracket itself is `[[-[]`",
    ),
    "doubtful-automaton/start": variant(
        "no state is marked as the start, so `{name}` is taken for it",
        help="put `->` before its name, or add a line such as `start: {name}`",
    ),
    "doubtful-automaton/look-alike": variant(
        "`{found}` is read as ε, the empty string", help=_EPSILON_OR_SYMBOL
    ),
    "doubtful-automaton/stand-in": variant(
        "`{found}` is read as a symbol, but may be meant as ε, the empty string",
        help=_EPSILON_OR_SYMBOL,
    ),
}
