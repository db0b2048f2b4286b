"""Actions are added to a copy of the package, in the way that docs/architecture.md describes."""

import json
import re
import shutil
from pathlib import Path

import pytest
from support import ROOT, python

import lexgen

DECLARATIONS = """
from lexgen.rules.declaration import Action
from lexgen.rules.signatures import Signature

def a_group(use):
    return (use.group(use.words[0]),)

DECLARED = [
    Action("line", "line", effects=("extent",)),
    Action("leave", "leave", effects=("mode",)),
    Action("even", "even", effects=("fields",)),
    Action("hide", "hide", effects=("drop",)),
    Action("pick", "pick(n)", "a group", Signature(("NAME",)), ("fields",), read=a_group),
]
"""
STEPS = '''"""More steps"""

from __future__ import annotations


def _line_step(match):
    if (found := match.text.find(match.as_text(";"), match.end)) < 0:
        return match.wait(lambda piece: match.as_text(";") not in piece, "no semicolon")
    match.end = found + 1


def _leave_step(match):
    match.scan.move("pop", "", match.start)


def _even_step(match):
    return "odd" if len(match.token.text) % 2 else None


def _hide_step(match):
    match.is_skipped = match.token.text == match.as_text("hh")


def _pick_step(match, name):
    match.token.value = match.groups.get(name)
'''
SCAN = """
import json, sys, scanner
text = sys.argv[1]
data = text.encode() if sys.argv[2] else text
def shown(token):
    value = token.error.message if token.error else token.value
    return [token.type, value.decode() if isinstance(value, bytes) else value]
cuts = [data] + [[data[at : at + n] for at in range(0, len(data), n)] for n in (1, 2, 3)]
found = [[shown(t) for t in scanner.tokenize(cut, errors="token")] for cut in cuts]
print(json.dumps([scanner.BACKEND, found]))
"""
STRIP = 'A = /[a_]+/ -> strip("_")\n'
CASES = {
    "fields": (STRIP, "_a_a_", [["A", "a_a"]]),
    "bytes": (f"%option bytes\n{STRIP}", "_a_a_", [["A", "a_a"]]),
    "extent": (
        'L = "#" -> line\nA = "a"',
        "a#b c;a#d",
        [["A", "a"], ["L", "#b c;"], ["A", "a"], ["ERROR", "no semicolon"]],
    ),
    "mode": (
        'A = "a" -> push(M)\n%mode M { B = "a" -> leave }',
        "aaaa",
        [["A", "a"], ["B", "a"], ["A", "a"], ["B", "a"]],
    ),
    "problem": ('A = /a+/ -> even\nS = " " -> skip', "aa a", [["A", "aa"], ["ERROR", "odd"]]),
    "drop": ('H = /h+/ -> hide\nS = " " -> skip', "h hh hhh", [["H", "h"], ["H", "hhh"]]),
    "groups": ("P = /<(?P<n>a*)>/ -> pick(n)", "<aa><>", [["P", "aa"], ["P", ""]]),
}


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    root = tmp_path_factory.mktemp("package")
    for name in ("templates", "grammars"):
        shutil.copytree(ROOT / name, root / name)
    shutil.copytree(Path(lexgen.__file__).parent, root / "lexgen")  # The one that has the core.
    manual = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    declaration, step, _ = re.findall(r"(?ms)^```python\n(.*?)^```", manual)
    (root / "lexgen/rules/actions/strip.py").write_text(declaration)
    (root / "lexgen/runtime/steps/strip.py").write_text(step)
    (root / "lexgen/rules/actions/others.py").write_text(DECLARATIONS)
    (root / "lexgen/runtime/steps/others.py").write_text(STEPS)
    return root


def lexgen_in(package, spec, *arguments):
    (package / "spec.lex").write_text(spec, "utf-8")
    return python("-m", "lexgen", *arguments, cwd=package)


@pytest.mark.parametrize("case", CASES)
def test_a_new_step_runs(package, backend, case):
    spec, text, expected = CASES[case]
    done = lexgen_in(package, spec, "spec.lex", "-o", "scanner.py")
    assert done.returncode == 0, done.stderr
    done = python("-B", "-c", SCAN, text, "b" * (case == "bytes"), cwd=package)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == [backend, [expected] * 4]


@pytest.mark.parametrize(
    ("argument", "code"), [('"€"', "not-a-byte"), ('"é"', "not-a-byte"), ('"x"i', "bad-arguments")]
)
def test_text_that_a_step_could_not_find_in_the_input_is_refused(package, argument, code):
    done = lexgen_in(package, f"%option bytes\nA = /a+/ -> strip({argument})", "spec.lex")
    assert done.returncode == 1 and f"[{code}]" in done.stderr


def test_simple_refuses_a_new_step(package):
    done = lexgen_in(package, STRIP, "spec.lex", "--simple")
    assert (done.returncode, done.stdout) == (1, "")
    assert "not-simple" in done.stderr and "strip" in done.stderr


def test_grade_leaves_a_new_step_undecided(package):
    (package / "reference.lex").write_text("A = /[a_]+/\n")
    done = lexgen_in(package, STRIP, "grade", "reference.lex", "spec.lex")
    assert "undecided" in done.stdout and "strip" in done.stdout
