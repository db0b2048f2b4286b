"""Tables from ordered trees, with no spec."""

import pytest

from lexgen.limits import Budget
from lexgen.regex.expr import concat, repeat, union
from lexgen.regex.extended import Group, LookBehind, literal
from lexgen.runtime.automaton.dfa import _Dfa
from lexgen.tables.first_match import first_match_tables, is_supported

RULES = [
    (union([literal("a"), literal("ab")]), "A"),
    (concat([literal("a"), Group(repeat(literal("b"), 0, None), "x")]), "B"),
    (literal("c"), "UNUSED"),
]


def last_accept(tables, mode, text):
    dfa, state, found = _Dfa(tables, {}, {}), tables["modes"][mode]["starts"][0], None
    for length, char in enumerate(text, 1):
        state = dfa.edges[state][dfa.classes.symbol_of(ord(char))]
        if (rule := dfa.accepts[state]) is not None:
            found = dfa.rules[rule].type, length
    return found


def test_each_mode_has_its_own_order():
    tables = first_match_tables(RULES, {"INITIAL": [0, 1], "M": [1, 0], "EMPTY": []}, Budget())
    assert [last_accept(tables, mode, "abb") for mode in tables["modes"]] == [
        ("A", 1),
        ("B", 3),
        None,
    ]
    assert last_accept(tables, "M", "a") == ("B", 1)
    assert tables["rules"][1]["steps"][0][:2] == ("groups", ("x",))
    assert [rule["type"] for rule in tables["rules"]] == [kind for _, kind in RULES]


@pytest.mark.parametrize(
    "expr",
    [
        repeat(literal("a"), 0, 1),
        concat([LookBehind(repeat(literal("a"), 1, 2)), literal("b")]),
        concat([LookBehind(literal("a" * 101)), literal("b")]),
    ],
)
def test_what_no_table_can_hold(expr):
    assert not is_supported(expr)
    with pytest.raises(ValueError, match="'A'"):
        first_match_tables([(expr, "A")], {"INITIAL": [0]}, Budget())
