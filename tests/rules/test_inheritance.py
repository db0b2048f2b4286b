"""`%mode B(A)`, against the same rules written out."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import error_codes, scan

import lexgen

RULES = ["[ab]+", "'ab'", "'a' -> priority(1)", "/a(?!b)/", "<<OTHER>>", "<<EOF>>", "[bc] -> skip"]
OWN_RULES = st.lists(st.sampled_from(RULES), min_size=1, max_size=3)


@pytest.mark.parametrize("option", ["", "%option first_match\n"])
@settings(max_examples=settings().max_examples // 5)  # Each builds two scanners.
@given(own=st.tuples(*[OWN_RULES] * 4), order=st.permutations(range(4)))
def test_a_mode_is_its_own_rules_and_then_those_of_its_bases(option, own, order):
    heads = ["D(B, C)", "B(INITIAL)", "C(INITIAL)", "INITIAL"]
    bodies = [
        "\n".join(f"{head[0]}{number} = {rule}" for number, rule in enumerate(rules))
        for head, rules in zip(heads, own, strict=True)
    ]
    bodies[3] += "\nLAST = 'c'"
    derived = "".join(f"%mode {heads[n]} {{\n{bodies[n]}\n}}\n" for n in order)
    modules = lexgen.compile(option + derived), lexgen.compile(option + "\n".join(bodies))
    for text in ["ab", "a", "abc?ba", "?b?", "ca"]:
        found, expected = (
            [(t.type, t.text) for t in module.tokenize(text, mode=mode, errors="token")]
            for module, mode in zip(modules, ["D", "INITIAL"], strict=True)
        )
        assert found == expected


def test_a_rule_of_every_mode_keeps_its_place_among_those_of_the_base(backend):
    spec = "A = 'a'\n%mode M(INITIAL) { B = 'b' }\n%mode * { ANY = /./ }"
    assert scan(spec, "abc", mode="M") == ["A a", "B b", "ANY c"]


def test_inherited_rules_share_their_states():
    base = "%keywords alpha beta gamma\nNAME = [a-z]+\n"
    alone, both = (
        lexgen.compile(base + more)._TABLES for more in ("", "%mode M(INITIAL) { X = '!' }")
    )
    assert len(both["states"]) == len(alone["states"]) + 2


def test_a_base_need_not_be_entered_and_may_lose_in_an_heir(cli):
    spec = """
    %mode BASE { NAME = [a-z]+ }
    %mode INITIAL(BASE) { OPEN = "[" -> push(M) }
    %mode M(BASE) {
        WORD = [a-z]+
        CLOSE = "]" -> pop
    }
    """
    assert cli("check", "--strict", "-", stdin=spec).exit_code == 0
    assert "`WORD` is the mode's own" in cli("check", "--overlaps", "-", stdin=spec).stderr


@pytest.mark.parametrize(
    ("heads", "code"),
    [
        (["M(INITAL)"], "unknown-mode"),
        (["M(M)"], "cyclic-definition"),
        (["M(N)", "N(O)", "O(M)"], "cyclic-definition"),
        (["M()"], "unexpected-text"),
        (["M(INITIAL"], "unexpected-text"),
        (["M0", *(f"M{n + 1}(M{n})" for n in range(40))], "too-deep"),
    ],
)
def test_bad_bases(heads, code):
    spec = "".join(f"%mode {head} {{\nB = 'b'\n}}\n" for head in heads)
    assert error_codes(f"A = 'a'\n{spec}")[0] == code
