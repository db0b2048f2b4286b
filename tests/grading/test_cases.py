"""The cases of hand-ins that were once misjudged."""

import json

import pytest
from support import ROOT

tomllib = pytest.importorskip("tomllib")
PATH = ROOT.parent / "shared" / "cases" / "grading.toml"
CASES = tomllib.loads(PATH.read_text("utf-8"))["case"] if PATH.exists() else []


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_verdict(cli, tmp_path, case):
    for name, key in (("a", "reference"), ("b", "submission")):
        (tmp_path / (name + case["suffix"])).write_text(case[key], "utf-8")
    row = json.loads(cli("grade", *(n + case["suffix"] for n in "ab"), "--format=json").stdout)
    assert row["verdict"] in case["verdicts"], row
    assert row["reason"] or not case.get("warns")
