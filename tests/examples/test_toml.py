"""The TOML reader, on the public toml-test cases."""

import datetime
import json
import re
import runpy

import pytest
from support import ROOT, python, shared

READER = ROOT / "examples" / "toml" / "reader.py"


@pytest.fixture
def reader(backend):
    return runpy.run_path(str(READER))


def moment(kind):
    def read(text):
        text = re.sub(r"\.\d+", lambda fraction: fraction[0].ljust(7, "0")[:7], text)
        return kind.fromisoformat(text.replace("Z", "+00:00"))

    return read


LEAVES = {
    "string": str,
    "integer": int,
    "float": float,
    "bool": "true".__eq__,
    "datetime": moment(datetime.datetime),
    "datetime-local": moment(datetime.datetime),
    "date-local": moment(datetime.date),
    "time-local": moment(datetime.time),
}


def comparable(value, is_tagged):
    """`repr` tells 1 from 1.0 and True, and makes NaN equal to itself."""
    if isinstance(value, list):
        return [comparable(each, is_tagged) for each in value]
    if not isinstance(value, dict):
        return repr(value)
    if is_tagged and isinstance(value.get("type"), str):
        return repr(LEAVES[value["type"]](value["value"]))
    return {key: comparable(each, is_tagged) for key, each in value.items()}


def test_the_public_cases(reader):
    lines = shared("conformance/toml/toml-1.0.0.jsonl").read_text("utf-8").split("\n")
    cases = [json.loads(line) for line in lines if line]
    assert (len(cases), sum("value" in case for case in cases)) == (709, 210)
    names = "|".join(re.findall(r"\b[A-Z_]{3,}\b", READER.with_name("toml.lex").read_text("utf-8")))
    for case in cases:
        text = case.get("text") or bytes.fromhex(case.get("hex", "")).decode(
            errors="surrogateescape"
        )
        if "value" in case:
            found = comparable(reader["loads"](text), False)
            assert found == comparable(case["value"], True), case["name"]
            continue
        with pytest.raises(reader["scanner"].LexError) as raised:
            pytest.fail(f"{case['name']} gives {reader['loads'](text)}")
        error = raised.value
        lines = re.split(r"\r\n|\r|\n", text[: error.offset])
        assert (error.line, error.column) == (len(lines), len(lines[-1]) + 1), case["name"]
        assert not re.search(rf"\b({names}|mode)\b|Error", error.message), error.message


def test_the_spec_passes_its_checks(cli):
    assert cli("check", "--strict", READER.with_name("toml.lex")).exit_code == 0


@pytest.mark.parametrize(
    ("data", "output"),
    [
        (b"[a]\nb = 1979-05-27\n", '{\n  "a": {\n    "b": "1979-05-27"\n  }\n}\n'),
        (
            b"a = 1\nabc.d = 2\nabc = 3",
            "3:1: error: 'abc' is defined already\n 3 | abc = 3\n   | ^^^",
        ),
        (b'a = "x\\qy"', "1:7: error: this is no valid escape"),
        (b'a = "\xe9"', "1:6: error: a string cannot hold this"),
        (b"a = " + b"[" * 5000, "1:1: error: this key's value is nested too deeply"),
    ],
    ids=range(5),
)
def test_as_a_program(backend, tmp_path, data, output):
    (tmp_path / "in.toml").write_bytes(data)
    done = python(READER, tmp_path / "in.toml")
    assert output in done.stdout + done.stderr and done.returncode == ("error" in output)
