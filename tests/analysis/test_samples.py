"""`lexgen samples`."""

import json
from itertools import pairwise, product

import pytest
from support import ROOT, example

from lexgen.diagnostics import Source
from lexgen.engines.method import Method
from lexgen.limits import Budget
from lexgen.pipeline import build_scanner

pytestmark = pytest.mark.usefixtures("backend")


def samples(cli, spec):
    result = cli("samples", "-", "--format=json", stdin=spec)
    assert result.exit_code == 0
    return list(map(json.loads, result.stdout.splitlines())), result.stderr


@pytest.mark.parametrize("name", ["calc.lex", "json.lex", "cool.lex"])
def test_every_edge_is_taken(cli, name):
    spec = (ROOT / "examples" / name).read_text("utf-8")
    found, notes = samples(cli, spec)
    tagged = build_scanner(Source(name, spec), Method.named(), Budget()).tagged
    dfa, taken = tagged.dfa, set()
    for sample in found:
        text = sample["input"]
        tokens = example(name).tokenize(text, errors="token")
        assert [(t.type, t.text) for t in tokens] == [
            (t["type"], t["text"]) for t in sample["tokens"]
        ]
        # Walk the DFA as the textbook does, with the modes of these specs.
        at, stack = 0, ["INITIAL"]
        while at < len(text):
            state, match = tagged.starts_of(stack[-1], dfa)[0], None
            for end, char in enumerate(text[at:], at + 1):
                source, state = state, dfa.step(state, tagged.alphabet.class_of(char))
                taken.add((source, state))
                if state >= 0 and dfa.tags[state]:
                    match = end, tagged.accept_actions[dfa.tags[state][0][0]].rule
            if match is None:
                break
            at = match[0]
            for move in match[1].actions.moves:
                stack = stack[:-1] if move.verb == "pop" else [*stack, move.mode]
    assert {(source, to) for source, row in enumerate(dfa.edges) for to in row} <= taken
    assert notes == ""


@pytest.mark.parametrize(
    ("spec", "types"),
    [
        ('A = /a(?=bc)/\nB = /^b/\nC = /c$/\nD = "d" -> after(B)\nE = <<EOF>>', "ABCDE"),
        ('A = /<<(?P<w>[A-Z]+)/ -> until_line("{w}")', "A"),
        ("A = /[a-z]/\nB = /(?<=xyz)0/\nC = /1(?=xyz)/", "ABC"),
        ('A = /(?P<g>#+)"/ -> until("!{g}")\nB = /(?P<n>[1-9]):/ -> take(n)', "AB"),
        ('A = "a" -> push(M)\n%mode M {\nB = "b" -> push(M)\nC = <<DEFAULT>> -> pop\n}', "ABC"),
        ("%option bytes\nA = /\\xff+/\nB = /a+(?=b+)/\nC = /b/", "ABC"),
    ],
)
def test_every_rule_makes_a_token(cli, spec, types):
    found, notes = samples(cli, spec)
    made = {token["type"] for sample in found for token in sample["tokens"]}
    assert (made - {"ERROR"}, notes) == (set(types), "")


def test_values_errors_and_backing_up(cli):
    found, notes = samples(cli, 'N = /[0-9]+(\\.[0-9]+)?/ -> value(float)\nZERO = "0"')
    tokens = {each["input"]: [(t["type"], t["value"]) for t in each["tokens"]] for each in found}
    assert tokens["0."] == [("N", 0.0), ("ERROR", ".")]
    assert notes.startswith("<stdin>:2:1: note: no sample reaches this rule `ZERO`")


def inputs(cli, spec):
    return [each["input"] for each in samples(cli, spec)[0]]


def test_ends_of_ranges_and_what_is_just_outside(cli):
    found = inputs(cli, 'A = /[d-gp-tβ-δ]/\nSPACE = " " -> skip')
    assert {*"dgptβδ"} <= {*"".join(found)}
    assert {*"chouαε"} <= {*found}


@pytest.mark.parametrize("name", ["/\\w+/", "/[a-zA-Z]+/"])
def test_caseless_words_are_spelt_in_ascii(cli, name):
    found = inputs(cli, f'%keywords "if"i "ask"i\nNAME = {name}\nSPACE = " " -> skip')
    assert {"if", "If", "iF", "IF", "asK"} <= {*" ".join(found).split()}
    assert {*"\u0130\u0131\u017f\u212a"}.isdisjoint("".join(found))


def test_tokens_meet_each_other_and_the_end(cli):
    found, _ = samples(cli, '%literals "+" "(" ")" "<" "=" "<="\nN = /[0-9]+/\nS = " " -> skip')
    types = ["+", "(", ")", "<", "=", "<=", "N"]
    touching = {
        (one["type"], other["type"])
        for each in found
        for one, other in pairwise(each["tokens"])
        if one["column"] + len(one["text"]) == other["column"]
    }
    assert set(product(types, types)) - touching == {("N", "N"), ("<", "=")}
    assert {*types[:-1], "0"} <= {each["input"] for each in found}


def test_few_short_inputs_for_a_course_s_scanner(cli):
    found = inputs(cli, (ROOT / "examples/cool.lex").read_text("utf-8"))
    assert len(found) <= 600
    assert max(map(len, found)) <= 80
    assert {"(*(*(*", '"\n"'} <= {*found}
    assert any("(*(*(**)*)*)" in text for text in found)


def test_a_mode_with_no_way_back_still_shares_inputs(cli):
    spec = 'A = "%" -> begin(M)\n%mode M {\nN = /[a-z]+/\nI = /[0-9]+/\nS = " " -> skip\n}'
    assert any(text.startswith("%") and text.count(" ") > 3 for text in inputs(cli, spec))


def test_a_longer_count_gives_no_more_inputs(cli):
    found = inputs(cli, "A = /a{1,400}/")
    assert len(found) == len(inputs(cli, "A = /a{1,100}/"))
    assert any("a" * 401 in text for text in found)
