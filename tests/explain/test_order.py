"""`explain --to-regex --order`."""

import json
import re
from itertools import permutations, product
from random import Random

import pytest

MERGING = "a b\n->A B C\nB B C\n*C D trap\n*D D trap\ntrap trap trap"


@pytest.fixture
def eliminate(cli):
    """Gives the states in the order of their steps, and the regex."""

    def run(table, order, *options):
        arguments = "--automaton=-", "--to-regex", "--format=json", f"--order={order}", *options
        document = json.loads(cli("explain", *arguments, stdin=table).stdout)
        titles = [section["title"].partition("Eliminating ") for section in document["sections"]]
        return [name for _, is_step, name in titles if is_step], document["regex"]

    return run


@pytest.mark.parametrize("seed", range(12))
def test_every_order_gives_the_language(eliminate, seed):
    random, states = Random(seed), ["p", "q", "r", "s"][: 3 + seed % 2]
    moves = {
        key: random.sample(states, random.choice([0, 1] if key[1] == "ε" else [0, 1, 1, 2]))
        for key in product(states, "abε")
    }
    finals = random.sample(states, 2)
    table = "a b ε\n" + "\n".join(
        ("->" if state == "p" else "")
        + ("*" if state in finals else "")
        + " ".join([state, *("{" + ",".join(moves[state, char]) + "}" for char in "abε")])
        for state in states
    )

    def accepts(word):
        now = {"p"}
        for char in [*word, None]:
            for _ in states:
                now |= {to for state in now for to in moves[state, "ε"]}
            now = {to for state in now for to in moves[state, char]} if char else now
        return not now.isdisjoint(finals)

    words = ["".join(word) for length in range(6) for word in product("ab", repeat=length)]
    wanted, useful = list(filter(accepts, words)), eliminate(table, "")[0]
    for order in permutations(states):
        steps, regex = eliminate(table, ",".join(order))
        assert steps == [state for state in order if state in useful]
        assert list(filter(re.compile(regex).fullmatch, words)) == wanted


def test_a_partial_order_and_merged_names(eliminate, cli):
    default = eliminate(MERGING, "")
    assert eliminate(MERGING, default[0][0]) == eliminate(MERGING, "trap") == default
    assert eliminate(MERGING, " D ,, C,")[0][:2] == ["D", "C"]
    for order in ("{C,D},{A,B}", "{C, D}"):
        assert eliminate(MERGING, order, "--minimiser=moore")[0] == ["{C,D}", "{A,B}"]
    shown = cli("explain", "ab", "--to-regex", "--order=2,1").stdout
    assert re.findall(r"Eliminating (\d)", shown) == ["2", "1", "0"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--order=A,E,B"], "`E`, which is no state.*\n.*A, B, C, D, trap"),
        (["--order=start"], "`start`, which is no state"),
        (["--order=A,B,A"], "`A` twice"),
        (["--order={A,C},D", "--minimiser=moore"], "`{A,C}`, which is no state.*\n.*{A,B}, {C,D}"),
    ],
)
def test_wrong_names(cli, options, said):
    result = cli("explain", "--automaton=-", "--to-regex", *options, stdin=MERGING)
    assert result.exit_code == 1 and re.search(said, result.stderr)


def test_an_order_needs_to_regex_and_may_be_too_costly(cli):
    assert "--order needs --to-regex" in cli("explain", "a", "--order=0").stderr
    assert "in this order" in cli("explain", "[ab]*a[ab]{6}", "--to-regex", "--order=0").stderr
