"""Public test data, and the scanning cases, all read in place."""

import json
import runpy

import pytest
from support import ROOT, shared, until_error

import lexgen

pytestmark = pytest.mark.usefixtures("backend")


def test_json_test_suite():
    paths = sorted(shared("conformance/json").glob("y_*.json"))
    assert len(paths) == 95
    reader = runpy.run_path(str(ROOT / "examples" / "json_reader.py"))
    for path in paths:
        assert repr(reader["loads"](path)) == repr(json.loads(path.read_bytes())), path.name
    for bad in ["", "[1,]", "[,1]", "[1 2]", '{"a":1,}', "{1:2}", '{"a"}', "1 2"]:
        with pytest.raises(reader["scanner"].LexError):
            reader["loads"](bad)


@pytest.mark.parametrize("engine", lexgen.ENGINES)
def test_scanning_cases_in_every_split(engine):
    tomllib = pytest.importorskip("tomllib")
    for case in tomllib.loads(shared("cases/scanning.toml").read_text("utf-8"))["case"]:
        scanner, text = lexgen.compile(case["spec"], engine=engine), case["input"]
        halves = [[text[:at], text[at:]] for at in range(len(text))]
        for source in [text, list(text), *halves]:
            tokens, error = until_error(scanner, source)
            assert [f"{token.type} {token.text}" for token in tokens] == case["tokens"], case[
                "name"
            ]
            assert (error and [error.line, error.column]) == case.get("error")
            if "lines" in case:
                assert [token.line for token in tokens] == case["lines"]
