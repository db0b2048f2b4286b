"""Random specs and inputs, held against the oracle and against each other."""

import random
import re
from bisect import bisect
from itertools import combinations, product

import oracle
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from strategies import LETTERS, cut, full_rules, inputs, plain_rules, regexes
from support import scanner_of, until_error

import lexgen
from lexgen.runtime.automaton.dfa import _Dfa

on_both_back_ends = pytest.mark.usefixtures("backend")


def assert_agrees(rules, texts):
    scanner = lexgen.compile(oracle.spec_text(rules))
    for text in texts:
        tokens, error = until_error(scanner, text)
        found = [(token.type, token.start, token.end) for token in tokens]
        assert (found, error and error.offset) == oracle.scan(rules, text), text
        for token in tokens:
            assert token.text == text[token.start : token.end]
            assert (token.line, token.column) == oracle.locate(text, token.start)
            assert (token.end_line, token.end_column) == oracle.locate(text, token.end)
        if error:
            assert (error.line, error.column) == oracle.locate(text, error.offset)


@on_both_back_ends
@given(plain_rules, inputs)
def test_plain_rules_agree_with_the_oracle(rules, texts):
    assert_agrees(rules, texts)


@on_both_back_ends
@given(full_rules, inputs)
def test_modes_context_and_set_operators_agree_with_the_oracle(rules, texts):
    assert_agrees(rules, texts)


@on_both_back_ends
@given(full_rules | plain_rules, st.integers(0, 1000))
def test_chunks_change_nothing_and_no_text_is_lost(rules, seed):
    scanner, chance = lexgen.compile(oracle.spec_text(rules)), random.Random(seed)
    for length in (3, 12, 400):  # The longest outgrows the margin that a window keeps.
        text = "".join(chance.choices([*LETTERS, "\r\n", "aaaaaaaaaaaaaaaaaa"], k=length))
        splits = [list(text), cut(text, chance.choices(range(len(text)), k=1 + length // 8))]
        for errors, keep in product(["raise", "token", "skip"], [False, True]):
            whole, error = until_error(scanner, text, errors=errors, keep_skipped=keep)
            for chunks in splits:
                tokens, fault = until_error(scanner, chunks, errors=errors, keep_skipped=keep)
                assert tokens == whole
                assert (fault and fault.args[:4]) == (error and error.args[:4])
            if errors == "token" and keep:
                assert "".join(token.text for token in whole) == text
                feeder = scanner.Scanner(errors=errors, keep_skipped=keep)
                assert [t for char in text for t in feeder.feed(char)] + feeder.close() == whole


@on_both_back_ends
@pytest.mark.parametrize(
    "ends", [["\n"], ["\r\n"], ["\r\n", "\n"], ["\r\n", "\r"], ["\n", "é", "😀"], [";\r\n", "\n"]]
)
def test_line_ends_decide_positions_and_anchors(ends):
    listed = " ".join(f'"{end}"'.replace("\r", r"\r").replace("\n", r"\n") for end in ends)
    rules = "BOTH = /^.$/s\nFIRST = /^./s\nLAST = /.$/s\nNEITHER = /./s"
    scanner, chance = scanner_of(f"%line_ends {listed}\n{rules}"), random.Random(listed)
    for length in [*range(12), 60, 5000]:
        text = "".join(chance.choices([*"aa;é😀\r\n", *ends], k=length))
        found = list(re.finditer("|".join(sorted(ends, key=len, reverse=True)), text))
        starts = [0, *(each.end() for each in found)]
        last = {len(text), *(each.start() for each in found)}
        wanted = []
        for at in range(len(text)):
            line = bisect(starts, at)
            is_first, is_last = starts[line - 1] == at, at + 1 in last
            kind = ["NEITHER", "LAST", "FIRST", "BOTH"][2 * is_first + is_last]
            wanted.append((kind, line, at + 1 - starts[line - 1]))
        for source in (text, list(text)):
            assert [(t.type, t.line, t.column) for t in scanner.tokenize(source)] == wanted, text


@given(full_rules)
def test_all_engines_write_the_same_module(rules):
    spec = oracle.spec_text(rules)
    assert len({lexgen.generate(spec, engine=engine) for engine in lexgen.ENGINES}) == 1


@given(plain_rules)
def test_the_emitted_dfa_is_minimal(rules):
    """Myhill and Nerode, on the module's own table: some text tells each two states apart."""
    scanner = lexgen.compile(oracle.spec_text(rules))
    dfa = _Dfa(scanner._TABLES, {}, {})
    table, accepts = dfa.edges, dfa.accepts
    assume(len(table) < 60)
    dead = len(table) - 1
    rows = [[target % len(table) for target in row] for row in table]

    def can_differ(pair):
        seen = [pair]
        for one, other in seen:
            if accepts[one] != accepts[other]:
                return True
            seen += set(zip(rows[one], rows[other], strict=True)) - set(seen)
        return False

    assert all(map(can_differ, combinations(range(len(table)), 2)))
    reached = [dfa.modes["INITIAL"]["starts"][0] % len(table)]
    for state in reached:
        reached += set(rows[state]) - set(reached)
    assert set(reached) | {dead} == set(range(len(table)))


@given(regexes, inputs)
def test_minimal_dfa_accepts_what_re_matches(regex, texts):
    for engine in lexgen.ENGINES:
        dfa = lexgen.minimal_dfa(regex, engine=engine)
        assert [dfa.accepts(text) for text in texts] == [
            bool(re.fullmatch(regex, t)) for t in texts
        ]


@on_both_back_ends
@given(
    st.sampled_from([".", "[ab]", "(.|\n)", r"(a.|[^a])", "[^c]", "(ab)"]),
    st.sampled_from(["*?", "+?"]),
    st.sampled_from(
        ["b", "ab", "aab", "aba", "(ab|c)", "a?b", "b+", "[bc]a", "a*c", "b{2}", "a+b"]
    ),
    st.sampled_from(["", "c*", "[ab]*"]),
    st.lists(st.text("abc\n", max_size=10), min_size=20, max_size=20),
)
def test_a_lazy_repeat_stops_where_re_stops(body, sign, delimiter, suffix, texts):
    regex = f"<{body}{sign}{delimiter}{suffix}"
    scanner = lexgen.compile(f"A = /{regex}/".replace("\n", r"\n"))
    for text in texts:
        tokens, _ = until_error(scanner, "<" + text)
        match = re.match(regex, "<" + text)
        assert [token.text for token in tokens] == ([match[0]] if match else [])
