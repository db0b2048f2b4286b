"""`lexgen grade` and `lexgen equiv` on files."""

import csv
import io
import json
import multiprocessing
import os
import time

import pytest

from lexgen.grading.grader import Grader

REFERENCE = 'NUMBER = [0-9]+\nSPACE = " " -> skip\n'
ENDS_IN_AB = "  a b\n->p {p,q} p\nq - r\n*r - -\n"


@pytest.fixture
def grade(cli, tmp_path):
    def run(reference, files, *options):
        (tmp_path / "reference").write_text(reference, "utf-8")
        for name, text in files.items():
            (path := tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        result = cli("grade", "reference", "in", "--format=json", *options)
        rows = list(map(json.loads, result.stdout.splitlines()))
        assert result.exit_code == any(row["verdict"] != "same" for row in rows), result.stderr
        return {os.path.basename(row.pop("file")): row for row in rows}

    return run


def verdicts(rows):
    return {name: row["verdict"] for name, row in rows.items()}


def test_languages_of_every_kind(grade):
    files = {
        "dfa.csv": "state,a,b\n->0,1,0\n1,1,2\n*2,1,0\n",
        "grammar.txt": "S -> aS | bS | ab\n",
        "sub/regex.txt": "(a+b)*ab\n".encode("utf-16"),
        "wrong.txt": "(a+b)*b",
        "spec.lex": REFERENCE,
        ".hidden": "",
    }
    rows = grade(ENDS_IN_AB, files, "--syntax=textbook")
    assert list(verdicts(rows).values()) == ["same", "same", "invalid", "same", "different"]
    assert rows["wrong.txt"] == {
        "verdict": "different",
        "example": "b",
        "reason": 'the submission matches "b", and the reference does not',
    }


def test_scanners_of_both_kinds(grade):
    files = {
        "flex.l": '%option nodefault\n%%\n[0-9]+ return NUMBER;\n" "+ ;\n',
        "one.lex": "NUMBER = [0-9]",
    }
    rows = grade(REFERENCE, files)
    assert verdicts(rows) == {"flex.l": "same", "one.lex": "different"}
    assert (
        rows["one.lex"]["reason"]
        == 'on " ", the reference gives no tokens; the submission gives an error'
    )


def test_bad_files_get_their_verdicts(grade):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    rows = "".join(f"{n} {n + 1} {n + 1}\n" for n in range(1, 30))
    files = {
        "bomb.jff": f'<!DOCTYPE s [<!ENTITY e0 "a">{entities}]><structure>&e12;</structure>',
        "binary.jff": bytes(range(256)),
        "empty.txt": "",
        "huge.txt": "a" * 2_100_000,
        "nested.txt": "(" * 5000 + "a" + ")" * 5000,
        "nfa.txt": f" a b\n->0 0,1 0\n{rows}*30 - -",
        "regex.txt": "[ab]*a[ab]{30}",
        "right.txt": "[ab]*ab",
    }
    rows = grade(ENDS_IN_AB, files, "--max-states=200")
    wanted = {"nfa.txt": "undecided", "regex.txt": "undecided", "right.txt": "same"}
    assert verdicts(rows) == dict.fromkeys(files, "invalid") | wanted
    assert rows["bomb.jff"]["reason"].startswith(os.path.join("in", "bomb.jff:1:"))


def test_no_code_is_run(grade, tmp_path):
    touch = "open('ran', 'w')"
    files = {
        "block.lex": f"{REFERENCE}%{{\n{touch}\n%}}",
        "value.lex": f"NUMBER = [0-9] -> value({touch})",
        "call.lex": f"NUMBER = [0-9]+ -> call({touch})\nSPACE = ' ' -> skip",
        "lexer.py": f"t_NUMBER = '[0-9]+'\ntokens = ['NUMBER']\n{touch}",
        "both.py": f"{touch}\n'''\n%%\n'''",
    }
    rows = grade(f"{REFERENCE}%{{\n{touch}\n%}}", files)
    assert [rows[name]["verdict"] for name in list(files)[:4]] == [
        "same",
        "different",
        "undecided",
        "invalid",
    ]
    assert not (tmp_path / "ran").exists()


@pytest.mark.skipif(os.name != "posix", reason="it makes links and a pipe")
def test_a_hand_in_reaches_only_its_own_folder(grade, tmp_path):
    own = tmp_path / "in" / "own"
    own.mkdir(parents=True)
    (own / ".link").symlink_to(tmp_path / "reference")
    (own / ".up").symlink_to(tmp_path)
    (own / "copy.lex").symlink_to(tmp_path / "reference")
    (own / "loop").symlink_to(own)
    os.mkfifo(own / "pipe.lex")
    outside = [
        "../../reference",
        tmp_path / "reference",
        ".link",
        ".up/reference",
        "../own2/.part",
        ".up/absent",
    ]
    files = {f"own/{n}.lex": f'%include "{path}"' for n, path in enumerate(outside)}
    files |= {"own2/.part": REFERENCE, "own/.parts/a.lex": '%include "../.part"'}
    files |= {"own/.part": REFERENCE, "own/right.lex": '%include ".parts/a.lex"\n%include common'}
    rows = grade(REFERENCE, files)
    assert rows.pop("right.lex")["verdict"] == "same"
    assert set(verdicts(rows).values()) == {"invalid"} and len(rows) == len(outside) + 3
    assert all("only files in its own folder" in rows[f"{n}.lex"]["reason"] for n in range(6))


@pytest.mark.skipif(multiprocessing.get_all_start_methods()[0] != "fork", reason="patches a worker")
def test_a_worker_that_hangs_or_dies_costs_one_verdict(grade, monkeypatch):
    mishaps = {
        "dies": lambda: os._exit(1),
        "fails": lambda: 1 / 0,
        "grows": lambda: bytes(1 << 50),
        "hangs": lambda: time.sleep(600),
    }
    real = Grader.grade

    def unlucky(self, hand_in):
        mishaps.get(os.path.basename(hand_in.path), int)()
        return real(self, hand_in)

    monkeypatch.setattr(Grader, "grade", unlucky)
    rows = grade("a", dict.fromkeys([*mishaps, "right"], "a"), "--time-limit=2")
    assert verdicts(rows) == dict.fromkeys(mishaps, "undecided") | {"right": "same"}
    assert multiprocessing.active_children() == []


def test_cells_and_lines_stay_text(cli, tmp_path):
    for name, text in {"ref.re": "a", "=1+1.re": "a|=2", "@x.re": "a|\x1b"}.items():
        (tmp_path / name).write_text(text)
    written = cli("grade", "ref.re", "=1+1.re", "@x.re", "ref.re", "--format=csv").stdout
    rows = list(csv.DictReader(io.StringIO(written)))
    assert [(row["file"], row["example"]) for row in rows] == [
        ("'=1+1.re", "'=2"),
        ("'@x.re", "\\x1b"),
        ("ref.re", ""),
    ]
    assert "\x1b" not in written + cli("grade", "ref.re", "@x.re").stdout


def test_what_stops_all_grading(cli, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "bad.re").write_text("(")
    (tmp_path / "a.re").write_text("a")
    assert "no files to grade" in cli("grade", "a.re", "empty").stderr
    assert cli("grade", "bad.re", "a.re").stderr.startswith("bad.re:1:1: error")
    assert "would overwrite" in cli("grade", "a.re", "bad.re", "-o", "bad.re").stderr
    (tmp_path / "part.lex").write_text(REFERENCE)
    (tmp_path / "whole.lex").write_text('%include "part.lex"')
    assert "would overwrite" in cli("grade", "whole.lex", "a.re", "-o", "part.lex").stderr


@pytest.mark.parametrize(
    ("second", "verdict", "example"),
    [("[ab]*ab", "same", None), ("[ab]*b", "different", "b"), ("(", "invalid", None)],
)
def test_equiv_as_json(cli, tmp_path, second, verdict, example):
    (tmp_path / "nfa.txt").write_text(ENDS_IN_AB)
    result = cli("equiv", "nfa.txt", second, "--format=json")
    found = json.loads(result.stdout)
    assert (found["verdict"], found["example"], result.exit_code) == (
        verdict,
        example,
        verdict != "same",
    )


def test_equiv_warns_of_a_missing_file(cli):
    assert "there is no file `mine.jff`" in cli("equiv", "a", "mine.jff").stderr


def test_a_limit_gives_no_advice_on_explaining(cli, tmp_path):
    (tmp_path / "n.nfa").write_text("  a b\n->p {p,q} p\nq r r\nr s s\n*s - -\n")
    result = cli("equiv", "n.nfa", "n.nfa", "--max-states=5")
    assert "DFA needs more than 5 states" in result.stderr and "explain" not in result.stderr


@pytest.mark.parametrize(
    ("name", "text", "code"),
    [("g.grammar", "S -> aS | b#", "[foreign-pattern]"), ("r.regex", "[A-z]+", "[mixed-range]")],
)
def test_the_warnings_of_a_regex_or_grammar_are_shown(cli, grade, name, text, code):
    assert code in grade("a*b", {name: text})[name]["reason"]
    assert cli("equiv", "a*b", f"in/{name}").stderr.count(code) == 1


def test_the_warning_of_a_regex_argument_is_shown_once(cli):
    assert cli("equiv", "a", "[A-z]+").stderr.count("[mixed-range]") == 1


@pytest.mark.parametrize("options", [[], ["--per-student"]])
def test_a_label_before_a_right_regex_is_named(grade, options):
    labels = ["L =", "r =", "Answer:", "L(M) =", "1."]
    files = {f"{n}{end}": f"{x} (0+1)*01" for n, x in enumerate(labels) for end in ("a.txt", ".re")}
    files |= {"title.re": "Task\n(0+1)*01", "named.txt": "Name: Ann\nAnswer: (0+1)*01"}
    files |= {"wrong.txt": "L = (0+1)*0", "ok.txt": "# Task 1\n(0+1)*01"}
    rows = grade("(0+1)*01", files, "--syntax=textbook", *options)
    assert len(rows) == len(files) and rows.pop("ok.txt")["verdict"] == "same"
    for name, row in rows.items():
        assert row["verdict"] == "different"
        assert ("without this label" in row["reason"]) == (name != "wrong.txt")


def test_a_label_and_a_union_are_named_together(grade):
    reason = grade("a|b", {"a.txt": "L = (a+b)"})["a.txt"]["reason"]
    assert "without this label" in reason and "as a union, the two" in reason


def test_one_rule_is_still_a_spec(grade):
    assert verdicts(grade("N = [0-9]+", {"a.txt": "N = [0-9][0-9]*"})) == {"a.txt": "same"}
    for spec in ('A = "a"+', "A = [a]\nB = [b]"):
        assert "this is a spec" in grade("a+", {"a.txt": spec})["a.txt"]["reason"]


def test_the_hint_on_a_union_promises_nothing_for_the_other_file(grade):
    files = {"a.txt": "[01]*01"}
    reason = grade("(0+1)*01", files)["a.txt"]["reason"]
    assert "write `|`, or add `--syntax textbook` if both files can be read" in reason
    assert verdicts(grade("(0|1)*01", files)) == {"a.txt": "same"}


@pytest.mark.parametrize(
    ("options", "warns"),
    [("m.csv", True), ("m.JSON", True), ("m.txt", False), ("m.csv --format=text", False)],
)
def test_a_suffix_of_another_format_gets_a_warning(cli, tmp_path, options, warns):
    (tmp_path / "a.re").write_text("a")
    result = cli("grade", "a.re", "a.re", "-o", *options.split())
    assert result.exit_code == 0 and ("[other-format]" in result.stderr) == warns
    assert (tmp_path / options.split()[0]).read_text().startswith("same: a.re")


def test_a_scanners_look_alikes_are_shown(cli, grade):
    files = {"a.l": "%%\n“-=” return A;\n", "b.lex": 'A = "\N{EN DASH}="\n'}
    rows = grade('%%\n"-=" return A;\n', files)
    assert all("[look-alike]" in rows[name]["reason"] for name in files)
    assert "[look-alike]" in cli("grade", "in/a.l", "reference").stderr


def test_a_token_named_error_is_told_from_an_error(grade):
    rows = grade("%%\na return A;\n.|\\n return ERROR;\n", {"a.lex": 'A = "a"'})
    assert "gives an ordinary token named ERROR " in rows["a.lex"]["reason"]
    assert rows["a.lex"]["reason"].endswith("the submission gives an error")
