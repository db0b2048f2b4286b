"""`%unicode`, and the data behind it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, error_codes, other_pythons, scan

import lexgen
from lexgen.regex import unicode
from lexgen.regex.charset import CharSet
from lexgen.regex.unicode_versions import PYTHONS_UNICODE, known_versions

# A letter that each version has added, by Unicode's DerivedAge.txt.
LETTERS = {
    "13.0": "\u08be",
    "14.0": "\u0870",
    "15.0": "\U0001123f",
    "15.1": "\U0002ebf0",
    "16.0": "\u1c89",
    "17.0": "\u088f",
}
WITH_SOURCE = os.environ | {"PYTHONPATH": str(ROOT)}


@pytest.mark.parametrize("interpreter", [sys.executable, *other_pythons()])
def test_the_data_is_what_re_does(interpreter):
    command = [interpreter, Path(__file__).with_name("add_unicode_version.py"), "--check"]
    said = subprocess.run(command, env=WITH_SOURCE, capture_output=True, text=True).stdout
    assert said.strip() in known_versions()


@given(st.lists(st.tuples(st.integers(0, 0x1F000), st.sampled_from([0, 1, 30, 5000])), max_size=3))
def test_folding_a_class_is_as_in_re(spans):
    chars = CharSet((low, low + length) for low, length in spans)
    assert PYTHONS_UNICODE.fold_case(chars) == unicode.fold_case(chars, False)


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("version", LETTERS)
def test_the_version_decides(version):
    spec = f"""%unicode "{version}"
        DIGIT = /\\d/
        CASED = "\\ua7c0"i | /[\\ua7cc]/i
        EDGE = /-\\b/
        WORD = /\\w/
        OTHER = /\\W/"""

    def types(text):
        return [each.split()[0] for each in scan(spec, text)]

    for added, letter in LETTERS.items():
        assert types(f"-{letter}") == (["EDGE", "WORD"] if added <= version else ["OTHER"] * 2)
    assert (types("\U00016ac0") == ["DIGIT"]) == (types("\ua7c1") == ["CASED"]) == (version >= "14")
    assert (types("\U00010d40") == ["DIGIT"]) == (types("\ua7cd") == ["CASED"]) == (version >= "16")
    assert f"Unicode {version}.0.\n" in lexgen.generate(spec)


def test_the_simple_scanner_keeps_to_the_version_too(cli):
    spec = '%unicode "13.0"\nWORD = /\\w/\nOTHER = /\\W/'
    exec(cli("-", "--simple", stdin=spec).stdout, module := {"__name__": __name__})
    tokens = module["tokenize"]("".join(LETTERS.values()))
    assert [token.type for token in tokens] == ["WORD"] + ["OTHER"] * 5


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        ('%unicode "12.1"', "unknown-unicode"),
        ('%unicode "15.0"\n%unicode "16.0"', "bad-arguments"),
        ("%unicode latest", "bad-arguments"),
        ("%unicode", "bad-arguments"),
    ],
)
def test_a_wrong_version_is_refused(lines, code):
    assert error_codes(f"{lines}\nA = /\\w/") == [code]


def test_a_spec_without_unicode_data_records_none():
    assert "Data for" not in lexgen.generate('%unicode "15.0"\nA = /[a-z]/')


GENERATE = """import sys
from lexgen.cli import main
for flags in [["--simple"], ["--adapter=stream", "--adapter=pygments"]]:
    main([sys.argv[1], *flags], standalone_mode=False)
"""


@pytest.mark.skipif(not other_pythons(), reason="there is no other Python")
def test_other_pythons_give_the_same_bytes(tmp_path):
    """They borrow this Python's packages. `regex` is compiled, so `\\p` is left out."""
    spec = tmp_path / "s.lex"
    spec.write_text(
        '%unicode "15.1"\nNEW = [\\U0002ebf0-\\U0002ee5d\\u1c89]\nKEY = "straße\\ua7c0"i\n'
        "NUMBER = /\\d+/ -> value(int)\nNAME = /[^\\W\\d]\\w*/\nSPACE = /\\s/ -> skip\n"
    )
    packages = {Path(__import__(name).__file__).parents[1] for name in ("click", "jinja2", "lark")}
    path = os.pathsep.join(map(str, [ROOT, *packages]))

    def generated(interpreter):
        command, settings = [interpreter, "-c", GENERATE, spec], os.environ | {"PYTHONPATH": path}
        done = subprocess.run(command, env=settings, capture_output=True)
        assert len(re.findall(rb"Unicode 15\.1\.0", done.stdout)) == 2, done.stderr
        return done.stdout

    others = other_pythons()
    assert generated(others[0]) == generated(others[-1]) == generated(sys.executable)
