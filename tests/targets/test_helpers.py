"""The spec's Python, beside the module's own names."""

import keyword

import pytest
from support import ROOT, linter, scanner_of

import lexgen
from lexgen.targets.helpers import _RESERVED_BUILTINS, _SHARED, _global_names, _globals_among
from lexgen.targets.module import _RESERVED_NAMES

EVERYTHING = (ROOT / "tests" / "frozen" / "everything.lex").read_text("utf-8")


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("name", ["BACKEND", "tokenize_arrays", "Document", "memoryview", "_Scan"])
def test_a_helper_may_have_a_name_that_the_module_gained_later(name):
    scanner = scanner_of(f"A = /a+/ -> value({name})\n%{{\ndef {name}(text): return len(text)\n%}}")
    assert [token.value for token in scanner.tokenize(["a", "a"])] == [2]
    assert getattr(scanner, name)("abc") == 3


@pytest.mark.usefixtures("backend")
def test_the_module_gives_way_to_all_names_at_once(tmp_path):
    plain, adapters = scanner_of(EVERYTHING), ["stream", "ply", "sly"]
    names = _global_names(lexgen.generate(EVERYTHING, adapters=adapters))
    names -= {*_RESERVED_NAMES, *_RESERVED_BUILTINS, *_SHARED, *keyword.kwlist, "inside", "halve"}
    names = {name for name in names if name[:2] != "__" and not name.endswith(("Lexer", "Stream"))}
    spec = EVERYTHING + "\n%{\n" + "".join(f"{name} = None\n" for name in sorted(names)) + "%}"
    crowded = lexgen.compile(spec, adapters=adapters)
    (tmp_path / "in").write_text(EVERYTHING, "utf-8")

    def seen(module):
        tokens = module.tokenize(tmp_path / "in", errors="token", keep_skipped=True)
        return [(token._fields(), str(token.error)) for token in tokens]

    assert len(names) > 50 and seen(crowded) == seen(plain)


def test_parsing_a_part_of_the_module_finds_the_same_globals():
    source = lexgen.generate('A = "a"')
    names = _global_names(source)
    assert [name for name in names if _globals_among({name}, source) != {name}] == []
    assert _globals_among({"text", "self", "Literal", "absent"}, source) == set()


@pytest.mark.parametrize(
    ("python_code", "line", "help"),
    [
        ("-> value(f)\n%{\ndef f(text):\n    return tabel[text]\ntable = {}\n%}", 4, "`table`"),
        ("-> value(lambda text: json.loads(text))", 1, "import json"),
        (
            "-> value(f)\n%{\nclass f:\n    def __init__(self, t):\n        helper()\n%}",
            5,
            "define",
        ),
    ],
)
def test_an_undefined_name_in_a_helper_is_a_warning(cli, python_code, line, help):
    result = cli("check", "-", stdin=f"A = 'a' {python_code}")
    assert result.exit_code == 0 and help in result.stderr
    assert result.stderr.startswith(f"<stdin>:{line}:") and "[undefined-name]" in result.stderr
    assert cli("check", "-", stdin=f"%allow undefined-name\nA = 'a' {python_code}").stderr == ""


@pytest.mark.parametrize(
    "code",
    [
        "def f(t: Unknown) -> Other:\n    x: Third = [n for n in t]\n    return Token('A', x)",
        "def f(t):\n    global seen\n    return (seen := t)\n"
        "def g():\n    return seen, __name__, tokenize",
        "from math import *\ndef f(t): return sqrt(t)",
        "class f:\n    size = 1\n    double = size * 2\n    def m(self): return super().m()",
        "def f(t):\n    try: import json\n    except OSError as e: print(e)\n    return json",
    ],
)
def test_defined_names_get_no_warning(cli, code):
    assert cli("check", "-", stdin=f"A = 'a' -> value(f)\n%{{\n{code}\n%}}").stderr == ""


@pytest.mark.parametrize("formatter", [["ruff", "format", "--isolated"], ["black", "-q"]])
def test_formatters_leave_a_scanner_alone(tmp_path, formatter):
    pytest.importorskip(formatter[0])
    specs = ["A = /\\w/", EVERYTHING + "%{\nx  =  'a'\n%}"]
    for number, spec in enumerate(specs):
        (tmp_path / f"s{number}.py").write_text(lexgen.generate(spec, adapters=["ply"]), "utf-8")
    done = linter(*formatter, "--diff", "--check", *tmp_path.iterdir(), cwd=tmp_path)
    assert done.returncode == 0, done.stdout


@pytest.mark.usefixtures("backend")
@pytest.mark.parametrize("form", ["[c for c in 'a']", "{c for c in 'a'}", "{c: 0 for c in 'a'}"])
def test_the_variable_of_a_comprehension_is_no_helper(form):
    scanner = scanner_of(f"A = [ab] -> value({form}.__contains__)")
    assert [token.value for token in scanner.tokenize("ab")] == [True, False]


@pytest.mark.usefixtures("backend")
def test_helpers_may_be_given_from_outside(tmp_path):
    spec = "A = 'a' -> value(twice)\nB = 'b' -> value(lambda text: _Scan(min))\nC = 'c' -> value(f)"
    (path := tmp_path / "s.lex").write_text(spec + "\n%{\ndef f(text): return twice(text)\n%}")
    for factor in (2, 3):
        helpers = {"twice": lambda text, n=factor: text * n, "_Scan": str, "min": factor}
        values = [token.value for token in lexgen.load(path, helpers=helpers).tokenize("abc")]
        assert values == ["a" * factor, str(factor), "c" * factor]
    with pytest.raises(lexgen.SpecError, match="did you mean `twice`"):
        lexgen.compile("A = 'a' -> value(twcie)", helpers={"twice": str})


@pytest.mark.parametrize("helpers", [{"Token": 1}, {"len": 1}, {"f": 1}, {"a b": 1}, {1: 1}, [len]])
def test_bad_helpers_are_refused(helpers):
    with pytest.raises((TypeError, ValueError), match="`helpers`"):
        lexgen.compile("A = 'a'\n%{\ndef f(): pass\n%}", helpers=helpers)
