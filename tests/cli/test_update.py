"""`lexgen update`, and `check` with several specs."""

import json
import os
import re
from pathlib import Path

import pytest
from support import ROOT, needs_core, needs_links, python

SPEC = "WORD = /\\w+/\nSPACE = ' ' -> skip\n"
OPTIONS = [
    [],
    ["--simple"],
    ["--adapter", "stream", "--adapter", "ply", "--max-states", "500"],
    ["--runtime", "pkg/shared.py", "--core-source"],
    ["--encoding", "cp1252"],
]


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def made(cli):
    Path("pkg").mkdir()
    Path("s.lex").write_text(SPEC)

    def make(*options, spec="s.lex", output="pkg/s.py"):
        result = cli(spec, "-o", output, *options)
        assert result.exit_code == 0, result.stderr

    return make


def set_command(path, command):
    text = Path(path).read_text("utf-8")
    Path(path).write_text(re.sub(r"(?m)(?<=: )lexgen .*", lambda _: command, text, count=1))


@pytest.mark.parametrize("options", OPTIONS, ids=" ".join)
def test_it_writes_what_the_command_would(cli, made, options):
    made(*options)
    assert cli("update", "--check", "pkg/s.py").output == "pkg/s.py: up to date\n"
    Path("s.lex").write_text(SPEC + "PLUS = '+'\n")
    before = files()
    result = cli("update", "--check", "pkg/s.py")
    assert result.exit_code == 1 and files() == before
    assert re.search(r"s\.py:\d+:1: error: this file is out of date", result.stderr)
    assert re.search(r"\+.*PLUS", result.stderr)

    assert cli("update", "pkg/s.py").output == "pkg/s.py: updated\n"
    updated = files()
    made(*options)
    assert updated == files() != before


@pytest.mark.parametrize("options", OPTIONS[:2], ids=" ".join)
@pytest.mark.parametrize("name", ["it's a spec", "größe 😀", "-x", "$(a) `b`;c", "long name " * 12])
def test_any_name_of_a_spec_is_read_back(cli, made, monkeypatch, name, options):
    Path(f"{name}.lex").write_text(SPEC)
    made(*options, spec=f"./{name}.lex", output="s.py")
    Path(f"{name}.lex").write_text("OTHER = 'x'")
    monkeypatch.chdir("pkg")
    assert cli("update", "../s.py").exit_code == 0
    assert "OTHER" in Path("../s.py").read_text("utf-8")


def test_a_file_that_is_up_to_date_is_not_touched(cli, made):
    made()
    scanner = Path("pkg/s.py")
    scanner.write_bytes(saved := b"\xef\xbb\xbf" + scanner.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("update", scanner).exit_code == 0 and scanner.read_bytes() == saved


def test_the_files_beside_a_scanner_are_its_too(cli, made):
    made(*OPTIONS[3])
    whole = files()
    Path("pkg/shared.py").unlink()
    with open("pkg/s_core.c", "a") as source:
        source.write("int mine;\n")
    said = cli("update", "--check", "pkg/s.py").stderr
    assert "shared.py: error: this file is missing" in said and "-int mine;" in said
    assert cli("update", "pkg/s.py").exit_code == 0 and files() == whole
    assert cli("update", *sorted(Path("pkg").iterdir())).exit_code == 0


@needs_core
def test_a_missing_library_is_compiled_again(cli, made):
    made("--core-source")
    set_command("pkg/s.py", "lexgen ../s.lex -o s.py --native")
    assert cli("update", "--check", "pkg/s.py").exit_code == 0
    assert cli("update", "pkg/s.py").exit_code == 0
    code = "import pkg.s, sys; print(pkg.s.BACKEND, 'lexgen' in sys.modules)"
    assert python("-S", "-c", code).stdout == "native False\n"


def test_one_failure_leaves_all_files_as_they_were(cli, made):
    Path("t.lex").write_text(SPEC)
    made(), made(spec="t.lex", output="t.py")
    Path("s.lex").write_text("A = 'a'")
    Path("t.lex").write_text("A = (")
    before = files()
    result = cli("update", "pkg/s.py", "t.py", "s.lex", "absent.py", "pkg")
    assert result.exit_code == 1 and files() == before
    assert "t.lex:1:" in result.stderr and result.stderr.count("[bad-header]") == 3


@pytest.mark.parametrize(
    "command",
    [
        "lexgen ../s.lex -o ../mine.py",
        "lexgen ../s.lex -o s.py --runtime ../new.py",
        "lexgen ../s.lex -o s.py --runtime {folder}/new.py",
        "lexgen ../s.lex -o s.py --runtime mine.py",
        "lexgen ../s.lex -o s.py --runtime empty.py",
        "lexgen ../s.lex -o s.py --runtime __init__.py",
        "lexgen ../s.lex -o s.py --runtime new.pth",
        "lexgen ../s.lex -o s.py --runtime ''",
        "lexgen ../s.lex -o s.py --core-source",
        "lexgen ../s.lex; touch new",
        "lexgen $(touch new)",
        "touch new",
        "lexgen check mine.py",
        "lexgen mine.py",
        "lexgen s.py",
        "lexgen ../s.lex --help",
        "lexgen ../s.lex --check",
        "lexgen ../s.lex --encoding rot13",
        "lexgen -",
        f"lexgen {os.devnull}",
        "lexgen ../s.lex\\x00",
        "lexgen \\ud800",
        "lexgen '../s.lex",
        "lexgen \\q",
        "lexgen " + "a" * 5000,
        "lexgen",
        "",
    ],
    ids=lambda command: command[:50],
)
def test_a_header_is_data(cli, made, command):
    made()
    for name in ("mine.py", "pkg/mine.py", "pkg/s_core.c"):
        Path(name).write_text("open('new', 'w')\n")
    Path("pkg/empty.py").touch()
    set_command("pkg/s.py", command.format(folder=Path.cwd().as_posix()))
    before = files()
    result = cli("update", "pkg/s.py", stdin=SPEC)
    assert result.exit_code == 1 and ": error: " in result.stderr
    assert files() == before


@needs_links
def test_a_link_does_not_lead_the_runtime_elsewhere(cli, made):
    made("--runtime", "pkg/shared.py")
    Path("pkg/shared.py").unlink()
    Path("pkg/shared.py").symlink_to("../elsewhere.py")
    assert cli("update", "pkg/s.py").exit_code == 1 and not Path("elsewhere.py").exists()


def test_nothing_is_run_and_a_copy_is_updated_in_its_own_place(cli, made):
    Path("s.lex").write_text(SPEC + "%{\nopen('ran', 'w')\n%}\n")
    made("--core-source")
    original = Path("pkg/s.py").read_text("utf-8")
    Path("pkg/t.py").write_text(original + "open('ran', 'w')\n", "utf-8")
    assert cli("update", "pkg/t.py").exit_code == 0
    assert sorted(os.listdir("pkg")) == ["s.py", "s_core.c", "t.py", "t_core.c"]
    assert Path("pkg/s.py").read_text("utf-8") == original and not Path("ran").exists()


@pytest.mark.parametrize("options", OPTIONS[:2], ids=" ".join)
def test_the_recorded_unicode_version_stays(cli, made, options):
    """A colleague's Python may have any version. The two are on both sides of this Python's."""
    for version in ("13.0", "16.0"):
        Path("s.lex").write_text(SPEC)
        made(*options)
        scanner = Path("pkg/s.py")
        text = re.sub(r"Unicode [\d.]+", f"Unicode {version}.0 (Python 3).", scanner.read_text())
        scanner.write_text(text)
        assert cli("update", scanner).exit_code == 0
        assert f"Unicode {version}.0.\n" in scanner.read_text()
        assert cli("update", "--check", scanner).exit_code == 0
        assert cli("s.lex", "-o", scanner, *options, "--check").exit_code == 0
        if not options:
            updated = scanner.read_bytes()
            Path("s.lex").write_text(f'{SPEC}%unicode "{version}"')
            made()
            assert scanner.read_bytes() == updated

    Path("s.lex").write_text(f'{SPEC}%unicode "14.0"')
    assert cli("update", scanner).exit_code == 0 and "Unicode 14.0.0." in scanner.read_text()
    scanner.write_text(scanner.read_text().replace("14.0.0", "99.0.0"))
    assert "[unknown-unicode]" in cli("update", scanner).stderr


def test_a_header_without_a_usable_command_says_what_to_do(cli):
    Path("old.py").write_bytes((ROOT / "tests/frozen/release_1/words.py.txt").read_bytes())
    assert cli("-", "-o", "piped.py", stdin=SPEC).exit_code == 0
    for name, said in {"old.py": "has no command", "piped.py": "not read from a file"}.items():
        result = cli("update", name)
        assert result.exit_code == 1 and said in result.stderr
        assert "lexgen SPEC -o FILE" in result.stderr


def test_check_takes_several_specs(cli, backend):
    Path("good.lex").write_text(SPEC + '%test "a" => WORD')
    Path("bad.lex").write_text("A = (")
    assert cli("check", "good.lex", "good.lex").exit_code == 0
    result = cli("check", "bad.lex", "absent.lex", "good.lex")
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        "bad.lex: 1 error, 0 warnings",
        "absent.lex: 1 error, 0 warnings",
        "good.lex: 0 errors, 0 warnings, 1 of 1 tests pass",
    ]
    lines = cli("check", "good.lex", "bad.lex", "--format=json").stdout.splitlines()
    assert [(each["spec"], each["ok"]) for each in map(json.loads, lines)] == [
        ("good.lex", True),
        ("bad.lex", False),
    ]
    assert cli("check").exit_code == cli("check", "-", "-").exit_code == 2


@pytest.mark.skipif(os.name != "nt", reason="other shells expand patterns themselves")
def test_a_pattern_is_expanded_on_windows(cli, made):
    made()
    assert cli("check", "*.lex").exit_code == cli("update", "pkg/*.py").exit_code == 0
