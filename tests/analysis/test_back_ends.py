"""`check` scans on both back ends, and holds one against the other."""

import json
import os

import pytest
from support import needs_core

from lexgen.analysis import back_ends

pytestmark = [needs_core, pytest.mark.usefixtures("backend")]
RULES = 'WORD = /[a-z]+/\nNUMBER = /[0-9]+/\nSPACE = " " -> skip\n'
TEST = '%test "ab 12" => WORD NUMBER\n'


@pytest.fixture
def spoil(monkeypatch):
    """`spoil(backend, change)`: there, each token goes through `change`."""

    def install(backend, change):
        def spoilt(module):
            if backend == module.BACKEND:
                real = module.tokenize
                module.tokenize = lambda *source, **options: map(change, real(*source, **options))
            return module

        execute, execute_on = back_ends.execute, back_ends.execute_on
        monkeypatch.setattr(back_ends, "execute", lambda *given: spoilt(execute(*given)))
        monkeypatch.setattr(back_ends, "execute_on", lambda *given: spoilt(execute_on(*given)))

    return install


def checked(cli, spec):
    return json.loads(cli("check", "-", "--format=json", stdin=spec).stdout)


def codes(report):
    return [found["code"] for found in report["diagnostics"]]


def with_other_value(token):
    return token.replace(value=13) if token.type == "NUMBER" else token


def test_a_test_runs_on_both_back_ends(cli, spoil, backend):
    seen = set()
    for each in ("python", "native"):
        spoil(each, lambda token, each=each: seen.add((each, token.text)) or token)
    report = checked(cli, RULES + TEST)
    assert (report["tests"], codes(report)) == ({"passed": 1, "failed": 0}, [])
    assert seen >= {("python", "ab"), ("python", "12"), ("native", "ab"), ("native", "12")}
    assert os.environ["LEXGEN_BACKEND"] == backend


@pytest.mark.parametrize(("wrong", "right"), [("python", "native"), ("native", "python")])
def test_a_difference_is_an_error_that_asks_for_a_report(cli, spoil, wrong, right):
    spoil(wrong, lambda token: with_other_value(token) if token.text == "12" else token)
    (found,) = checked(cli, RULES + TEST)["diagnostics"]
    assert (found["code"], found["severity"], found["line"]) == ("back-ends-differ", "error", 4)
    result = cli("check", "-", stdin=RULES + TEST)
    assert result.exit_code == 1
    assert "the two back ends give different results on" in result.stderr
    assert f"{wrong}: NUMBER '12' at 1:4 to 1:6 -> 13\n" in result.stderr
    assert f"{right}: NUMBER '12' at 1:4 to 1:6\n" in result.stderr
    assert "please report it" in result.stderr


@pytest.mark.parametrize("wrong", ["python", "native"])
def test_a_test_that_fails_on_one_back_end_fails(cli, spoil, wrong):
    spoil(wrong, lambda token: token.replace(type="WORD") if token.text == "12" else token)
    report = checked(cli, RULES + TEST)
    assert report["tests"] == {"passed": 0, "failed": 1}
    assert "back-ends-differ" in codes(report)


def test_a_test_that_fails_alike_on_both_is_no_difference(cli):
    report = checked(cli, RULES + '%test "ab" => NUMBER\n')
    assert report["tests"] == {"passed": 0, "failed": 1}
    assert len(codes(report)) == 1 and "back-ends-differ" not in codes(report)


def test_without_tests_a_difference_is_shown_at_its_rule(cli, spoil):
    spoil("python", with_other_value)
    (found,) = checked(cli, RULES)["diagnostics"]
    assert (found["code"], found["line"]) == ("back-ends-differ", 2)


def test_python_that_differs_from_itself_is_no_difference(cli):
    spec = 'A = "a" -> value(lambda text: uuid4().hex)\n%{\nfrom uuid import uuid4\n%}\n'
    report = checked(cli, spec + '%test "a" => A\n')
    assert (report["tests"], codes(report)) == ({"passed": 1, "failed": 0}, [])
