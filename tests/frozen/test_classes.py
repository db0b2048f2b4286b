"""Frozen: grading a class as it arrives. Add new files; never change this one."""

import csv
import io
import json
import zipfile
from pathlib import Path

import pytest

RIGHT, WRONG = "N = [0-9]+\n", "N = [0-9]\n"


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "ref.lex").write_text(RIGHT)
    inner = io.BytesIO()
    with zipfile.ZipFile(inner, "w") as archive:
        archive.writestr("n.lex", WRONG)
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("ann/n.lex", RIGHT)
        archive.writestr("ann/README", "Mine.")
        archive.writestr("bob/work.zip", inner.getvalue())
        archive.writestr("cy/report.pdf", "%PDF")


def test_only(cli):
    result = cli("grade", "ref.lex", "class.zip", "--only=*.l", "--only=N.lex", "--format=json")
    rows = list(map(json.loads, result.stdout.splitlines()))
    assert [(Path(row["file"]).as_posix(), row["verdict"]) for row in rows] == [
        ("class.zip/ann/n.lex", "same"),
        ("class.zip/bob/work.zip/n.lex", "different"),
    ]
    assert "student" not in rows[0]


def test_per_student(cli):
    result = cli("grade", "ref.lex", "class.zip", "--per-student", "--format", "csv")
    rows = csv.DictReader(result.stdout.splitlines())
    assert [(row["student"], row["verdict"]) for row in rows] == [
        ("ann", "same"),
        ("bob", "different"),
        ("cy", "invalid"),
    ]
    assert result.exit_code == 1
