"""Finding hand-ins in a class's folders and archives."""

import gzip
import io
import json
import os
import pickle
import random
import shutil
import struct
import tarfile
import warnings
import zipfile

import pytest

from lexgen.diagnostics import SpecError
from lexgen.grading.formats import FORMATS
from lexgen.grading.hand_ins.archives import Allowance
from lexgen.grading.hand_ins.choosing import matches
from lexgen.grading.hand_ins.finding import find_hand_ins, read_hand_in

RIGHT, WRONG = "N = [0-9]+\n", "N = [0-9]\n"
FLEX = "%option nodefault\n%%\n[0-9]+ return N;\n"


def pairs(files):
    for name, data in files.items() if isinstance(files, dict) else files:
        yield name, data.encode() if isinstance(data, str) else data


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Of duplicate names.
        for name, data in pairs(files):
            archive.writestr(name, data)
    return file.getvalue()


def tarred(files, compression="", type=tarfile.REGTYPE):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=f"w:{compression}") as archive:
        for name, data in pairs(files):
            info = tarfile.TarInfo(name)
            info.size, info.type, info.linkname = len(data), type, "../ref.l"
            archive.addfile(info, io.BytesIO(data))
    return file.getvalue()


def patched(archive, offset, form, value):
    """With a field of the first entry in the zip's central directory changed."""
    data = bytearray(archive)
    struct.pack_into(form, data, data.index(b"PK\1\2") + offset, value)
    return bytes(data)


@pytest.fixture
def grade(cli, tmp_path):
    def run(files, *options, reference=("ref.l", FLEX), form="class.zip"):
        (tmp_path / reference[0]).write_text(reference[1])
        if form == "class":
            (tmp_path / "staged.zip").write_bytes(zipped(files))
            shutil.unpack_archive(tmp_path / "staged.zip", tmp_path / form)
        else:
            (tmp_path / form).write_bytes(zipped(files) if "zip" in form else tarred(files, "gz"))
        before = sorted(tmp_path.rglob("*"))
        result = cli("grade", reference[0], form, "--format=json", *options)
        assert sorted(tmp_path.rglob("*")) == before and not result.stderr
        rows = map(json.loads, result.stdout.replace("\\\\", "/").splitlines())
        return {row.get("student", row["file"]): row for row in rows}

    return run


def verdicts(rows):
    return {name: row["verdict"] for name, row in rows.items()}


BLACKBOARD = "Lab_1_{}_attempt_2026-03-01-10-15-00{}".format
LAYOUTS = {
    "moodle": (
        {
            "Ann Lee_11_assignsubmission_file/n.l": FLEX,
            "Ann Lee_11_assignsubmission_onlinetext/onlinetext.html": "<p>Hi</p>",
            "Bo_12_assignsubmission_file_/w.zip": zipped({"n.l": WRONG}),
            "Cy_13_assignsubmission_onlinetext/onlinetext.html": "<p>Sorry</p>",
        },
        "Ann Lee_11_assignsubmission_file|Bo_12_assignsubmission_file_"
        "|Cy_13_assignsubmission_onlinetext",
    ),
    "moodle without folders": (
        {
            "Ann_11_assignsubmission_file_n.l": '%include "part.lex"',
            "Ann_11_assignsubmission_file_part.lex": RIGHT,
            "Bo_12_assignsubmission_file_n.l": WRONG,
            "Cy_13_assignsubmission_file_n.pdf": "%PDF",
        },
        "Ann_11|Bo_12|Cy_13",
    ),
    "canvas": (
        {
            "leeann_11_901_n-1.l": FLEX,
            "leeann_11_902_report.pdf": "%PDF",
            "mabo_LATE_12_903_w.tar-1.gz": tarred({"n.l": WRONG}, "gz"),
            "ocy_13_text.html": "<p>Sorry</p>",
        },
        "leeann_11|mabo_12|ocy_13",
    ),
    "blackboard": (
        {
            BLACKBOARD("a_lee", ".txt"): "Name: Ann Lee (a_lee)\nAssignment: Lab_1\n",
            BLACKBOARD("a_lee", "_n.l"): FLEX,
            BLACKBOARD("bo", "_w.zip"): zipped({"n.l": WRONG}),
            BLACKBOARD("cy", ".txt"): "Name: Cy (cy)\nAssignment: Lab_1\n",
        },
        "a_lee|bo|cy",
    ),
    "gradescope": (
        {
            "assignment_7_export/submission_1/n.l": FLEX,
            "assignment_7_export/submission_2/n.l": WRONG,
            "assignment_7_export/submission_3/": "",
            "assignment_7_export/submission_metadata.yml": "---\nsubmission_1:\n  :submitters:\n"
            "  - :name: Ann\n    :sid: '1'\n  - :sid: '4'\n    :name: 'Di'\n  :score: 0.0\n",
        },
        "Ann, Di (submission_1)|submission_2|submission_3",
    ),
    "github classroom": (
        {
            "lab-submissions/lab-ann/src/n.l": FLEX,
            "lab-submissions/lab-ann/.git/n.l": WRONG,
            "lab-submissions/lab-bo/n.l": WRONG,
            "lab-submissions/lab-cy/README.md": "# Lab",
            "__MACOSX/lab-submissions/._lab-ann": "\0",
        },
        "lab-ann|lab-bo|lab-cy",
    ),
    "names that only look like canvas's": (
        {
            "lab_1_2026_ann.zip": zipped({"n.l": FLEX}),
            "lab_1_2026_bo.zip": zipped({"n.l": WRONG}),
            "lab_1_2026_cy.zip": zipped({}),
        },
        "lab_1_2026_ann|lab_1_2026_bo|lab_1_2026_cy",
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("form", "options"), [("class.zip", []), ("class", ["--only=N.l"])])
def test_platforms(grade, layout, form, options):
    files, names = LAYOUTS[layout]
    rows = grade(files, "--per-student", *options, form=form)
    assert verdicts(rows) == dict(
        zip(names.split("|"), ["same", "different", "invalid"], strict=True)
    )


@pytest.mark.parametrize("path", ["ann/n.l", "ann/w.zip", "all/ann/n.l"])
def test_a_class_of_one(grade, path):
    files = {path: zipped({"n.l": FLEX}) if "zip" in path else FLEX, f"{path}.pdf": "%PDF"}
    assert verdicts(grade(files, "--per-student")) == {"ann": "same"}


def test_other_files_do_not_get_in_the_way(grade):
    others = {
        "Makefile": 'CC = "gcc"',
        "lex.yy.c": 'x = "a";',
        "README": FLEX,
        "notes.md": FLEX,
        "parser.y": "%token N\n%%\ns: N;",
        "tests/in.txt": 'x = "a"',
        "java/n.lex": "%%\n%class Lexer\n%%\n[0-9]+ { return N; }\n",
        "out.ll": "define i32 @main()",
        "n.l~": WRONG,
        "n.l.bak": WRONG,
        "._n.l": "\0",
        "report.docx": zipped({"n.l": WRONG}),
        "copy/n.l": FLEX,
        "n.l": FLEX,
    }
    files = {f"ann/{name}": data for name, data in others.items()}
    rows = grade(files | {"bo/n.txt": RIGHT, "cy.l": FLEX, "roster.csv": "a,b"}, "--per-student")
    assert {name: (row["verdict"], row["reason"]) for name, row in rows.items()} == dict.fromkeys(
        ["ann", "bo", "cy"], ("same", "")
    )


def test_languages_are_told_from_notes(grade):
    files = {
        "ann/dfa.txt": "  a\n->*p p\n",
        "ann/input.txt": "aaa",
        "bo/answer.txt": "a+",
        "bo/README.txt": "Mine",
        "bo/notes.txt": "It was\nvery hard indeed.",
        "cy/dfa.txt": "  a\n->p p p p\n",
        "di/n.l": FLEX,
        "roster.csv": "name,id\nann,1\n",
    }
    rows = grade(files, "--per-student", reference=("ref.re", "a*"))
    assert verdicts(rows) == {"ann": "same", "bo": "different", "cy": "invalid", "di": "invalid"}
    assert rows["cy"]["reason"].startswith("class.zip/cy/dfa.txt:1:")
    assert rows["ann"]["reason"] == "not graded, as less like a hand-in: input.txt"


def test_several_candidates(grade):
    files = [("ann/a.l", FLEX), ("ann/b.lex", RIGHT), ("bo/a.l", FLEX), ("bo/old/a.l", WRONG)]
    files += [("cy/a.l", WRONG), ("cy/a.l", RIGHT), ("di/a.l", FLEX), ("di/b.zip", "PK")]
    files += [(f"ed/{n}.lex", f'N = "{n}"') for n in range(11)]
    rows = grade(files, "--per-student")
    assert list(verdicts(rows).values()) == ["same", "undecided", "undecided", "same", "invalid"]
    assert rows["ann"]["reason"].endswith("each is `same`: a.l, b.lex")
    assert "a.l is `same`, old/a.l is `different`" in rows["bo"]["reason"]
    assert rows["di"]["reason"].startswith("not read: class.zip/di/b.zip")


def test_a_bad_archive_costs_one_row(grade, monkeypatch):
    monkeypatch.setattr(Allowance.__init__, "__defaults__", (1, 50))
    good, large = zipped({"n.l": FLEX}), {"n.l": bytes(1_100_000)}
    deep = good
    for _ in range(4):
        deep = zipped({"in.zip": deep})
    bad = {
        "cut.zip": (good[:-30], "damaged"),
        "cut1.tgz": (tarred({"n.l": FLEX}, "gz")[:-20], "damaged"),
        "cut2.tar": (tarred({"a": "", "n.l": FLEX})[:600], "damaged"),
        "checksum.zip": (patched(good, 16, "<I", 1), "damaged"),
        "secret.zip": (patched(good, 8, "<H", 1), "encrypted"),
        "deflate64.zip": (patched(good, 10, "<H", 9), "not supported"),
        "renamed.zip": (b"Rar!\x1a\7\0", "this is rar"),
        "seven.7z": (b"7z\xbc\xaf\x27\x1c", "this is 7z"),
        "liar.zip": (patched(zipped(large, zipfile.ZIP_BZIP2), 24, "<I", 9), "1 MB"),
        "large.tgz": (tarred(large, "gz"), "1 MB"),
        "many.zip": (zipped({str(n): "" for n in range(51)}), "50 files"),
        "many1.tar": (tarred({str(n): "" for n in range(51)}), "50 files"),
        "deep.zip": (deep, "4 deep"),
        "link.tar": (tarred({"n.l": ""}, type=tarfile.SYMTYPE), "not a regular"),
        "link1.zip": (patched(good, 38, "<I", 0o120777 << 16), "not a regular"),
        "device.tar": (tarred({"n.l": ""}, type=tarfile.CHRTYPE), "not a regular"),
    }
    rows = grade({name: bad[name][0] for name in bad} | {"zoe.zip": good}, "--per-student")
    assert rows.pop("zoe")["verdict"] == "same"
    for name, (_, words) in bad.items():
        row = rows[name.partition(".")[0]]
        assert row["verdict"] == "invalid" and words in row["reason"]
        assert row["reason"].startswith(f"class.zip/{name}")


def test_formats_and_odd_names(grade):
    good = {"n.l": FLEX}
    files = {f"{c}.tar.{c}": tarred(good, c) for c in ("gz", "bz2", "xz")}
    files |= {f"{method}.ZIP": zipped(good, method) for method in (0, 12, 14)}
    files |= {"one.l.gz": gzip.compress(FLEX.encode()), "tar.zip": tarred(good)}
    shown = [f"{name}/n.l" for name in files if name != "one.l.gz"] + ["one.l.gz/one.l"]
    odd = {"../../a.l": "a.l", "/b.l": "b.l", "C:\\c\\d.l": "c/d.l", "x" * 300: "x" * 300}
    files["odd.zip"] = zipped(dict.fromkeys([*odd, "1111.l", "2222.l"], FLEX))
    files["odd.zip"] = (
        files["odd.zip"].replace(b"1111", "Zoë".encode()).replace(b"2222", b"Jos\x82")
    )
    shown += [f"odd.zip/{name}" for name in [*odd.values(), "Zoë.l", "José.l"]]
    rows = grade(files, form="class.tgz")
    assert verdicts(rows) == {f"class.tgz/{name}": "same" for name in shown}


@pytest.mark.parametrize("form", ["class.zip", "class"])
def test_includes_reach_only_a_students_own_files(grade, form):
    own = {"n.lex": '%include "p/a.lex"', "p/a.lex": "%include '../b.lex'", "b.lex": RIGHT}
    files = {"ann/w.zip": zipped(own), "bo/n.lex": '%include "../ed.lex"', "ed.lex": RIGHT}
    files |= {"cy.lex": '%include "ed.lex"', "di/n.lex": '%include "p.lex"', "di/p.lex": "N = ("}
    rows = grade(files, "--per-student", form=form)
    assert list(verdicts(rows).values()) == ["same", "invalid", "invalid", "invalid", "same"]
    assert rows["di"]["reason"].startswith(f"{form}/di/p.lex:1:")


def test_students_in_one_folder_include_their_own_files(grade):
    whole = '%include "p.lex"'
    files = {"a_1_1_n.l": whole, "a_1_2_p.lex": RIGHT, "b_2_3_n.l": whole, "b_2_4_p.lex": WRONG}
    assert list(verdicts(grade(files, "--only=n.l")).values()) == ["same", "different"]


def test_damage_anywhere_is_an_error_and_never_another_text(tmp_path):
    draw = random.Random(1)
    for whole in [zipped({"n.l": FLEX}, m) for m in (0, 8, 12, 14)] + [tarred({"n.l": FLEX}, "xz")]:
        for _ in range(50):
            data = bytearray(whole)
            data[draw.randrange(len(data))] = draw.randrange(256)
            (tmp_path / "a.zip").write_bytes(data)
            for hand_in in pickle.loads(pickle.dumps(find_hand_ins([str(tmp_path / "a.zip")]))):
                try:
                    assert read_hand_in(hand_in, None).text == FLEX
                except SpecError as error:
                    assert "a.zip" in str(error)


def test_globs():
    path = os.path.join("class.zip", "ann", "src", "Cool[1].L")
    found = ["*.l", "cool[1].l", "src/*.l", "./src\\*", "ann/**/*.l", "**/src/**", "*/*/c*"]
    assert all(matches([glob], path) for glob in found)
    assert not any(matches([glob], path) for glob in ["ool*", "a*.l", "ann/*.l", "*.ll", ""])


@pytest.mark.parametrize("submission", ["in", os.path.join("in", "a.zip")])
def test_an_archive_is_not_overwritten(cli, tmp_path, submission):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.zip").write_bytes(zipped({"n.l": FLEX}))
    (tmp_path / "ref.l").write_text(FLEX)
    assert "would overwrite" in cli("grade", "ref.l", submission, "-o", "in/a.zip").stderr


def test_rows_may_have_more_columns():
    row = {"student": "=a", "file": "f", "verdict": "same", "example": None, "reason": ""}
    rows = [row, row | {"passed": 0, "total": 2}]
    assert FORMATS["csv"](rows).splitlines() == [
        "student,file,verdict,example,reason,passed,total",
        '"\'=a","f","same","","","",""',
        '"\'=a","f","same","","","0","2"',
    ]
    assert FORMATS["text"](rows).endswith("=a (f)\n    passed 0, total 2\n2 students: 2 same\n")
    assert json.loads(FORMATS["json"](rows).splitlines()[0])["total"] is None


@pytest.mark.parametrize(
    ("name", "options", "why"),
    [
        ("work.docx", [], "only plain text is read"),
        ("onlinetext.html", [], "only plain text is read"),
        ("n.l~", [], "a file of this name never counts"),
        ("n.py", [], "it does not look like a spec or a flex file"),
        ("other.l", ["--only=n.l"], "it does not match `--only`"),
    ],
)
def test_a_student_without_a_hand_in_is_told_why(grade, name, options, why):
    rows = grade({"ann/n.l": FLEX, f"bo/{name}": "x"}, "--per-student", *options)
    said = f"class.zip/bo: error: no hand-in was found among {name} ({why}"
    assert rows["bo"]["reason"].startswith(said)
