"""The example specs and programs, on real input."""

import io
import os
import re
import sys
import sysconfig
import tokenize
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT, example, python, until_error

import lexgen


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_passes_its_tests_without_warnings(cli, name):
    result = cli("check", "--strict", ROOT / "examples" / name)
    assert (result.exit_code, result.stderr) == (0, "")
    assert re.search(r"([1-9]) of \1 tests pass", result.stdout)


@pytest.mark.parametrize("name", EXAMPLES)
def test_all_engines_write_the_same_example(name):
    spec = (ROOT / "examples" / name).read_text("utf-8")
    assert len({lexgen.generate(spec, engine=engine) for engine in lexgen.ENGINES}) == 1


@pytest.mark.parametrize("program", ["calculator", "calculator_lark", "calculator_ply"])
def test_a_calculator_runs_end_to_end(program):
    path = ROOT / "examples" / f"{program}.py"
    done = python(path, "let r = 2", "3 * r ** 2 - -1 # area", "(1 + 2) / 4", "-2 ** 2", "2 $")
    assert done.stdout.split() == ["2", "13", "0.75", "-4"]
    assert done.returncode == 1
    assert "'$'" in done.stderr
    assert "Traceback" not in done.stderr + python(path, "1 + * 2").stderr


def test_c_scans_the_headers_of_cpython():
    headers = sorted(Path(sysconfig.get_path("include")).rglob("*.h"))
    if not headers:
        pytest.skip("this Python has no header files")
    for header in headers:
        text = header.read_text("utf-8")
        tokens = list(example("c.lex").tokenize(text, errors="token", keep_skipped=True))
        assert "".join(token.text for token in tokens) == text
        for token in tokens:
            # The prose of an #error line, such as a lone apostrophe, is no C.
            line = text.split("\n")[token.line - 1] if token.type == "ERROR" else "#error"
            assert re.match(r"\s*#\s*error", line), (header.name, token)


def cpython_tokens(text):
    """None if `tokenize` does not accept the text."""
    found = []
    try:
        for token in tokenize.generate_tokens(io.StringIO(text).readline):
            kind = tokenize.tok_name[token.type]
            if kind == "ERRORTOKEN":
                return None
            if kind in ("INDENT", "DEDENT"):
                found.append((kind, token.start[0]))
            elif kind in ("NAME", "NUMBER", "STRING", "OP"):
                found.append(
                    (token.string if kind == "OP" else kind, token.string, token.start, token.end)
                )
    except (tokenize.TokenError, SyntaxError):
        return None
    return found


def our_tokens(text):
    tokens, error = until_error(example("python.lex"), text)
    assert error is None
    last_line = text.count("\n") + 1 + (not text.endswith("\n"))
    return [
        (t.type, last_line if t.start == len(text) else t.line)
        if t.type in ("INDENT", "DEDENT")
        else (t.type, t.text, (t.line, t.column - 1), (t.end_line, t.end_column - 1))
        for t in tokens
        if t.type != "NEWLINE"
    ]


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="from 3.12 on, `tokenize` splits f-strings")
def test_python_agrees_with_cpython_on_its_library():
    """One file in 25, or with LEXGEN_WHOLE_LIBRARY=1 all of them."""
    library = Path(sysconfig.get_path("stdlib"))
    paths = sorted(path for path in library.rglob("*.py") if "site-packages" not in path.parts)
    compared = 0
    for path in paths[:: 1 if os.environ.get("LEXGEN_WHOLE_LIBRARY") else 25]:
        try:
            with tokenize.open(path) as file:
                text = file.read()
        except (SyntaxError, UnicodeError):
            continue
        if (expected := cpython_tokens(text)) is not None:
            assert our_tokens(text) == expected, path
            compared += 1
    print(f"compared {compared} of {len(paths)} files")
    assert compared > 10


def test_values_in_sql_and_cool():
    sql = example("sql.lex").tokenize("""SeLeCt "a""b", 'it''s', größe""")
    assert [token.value for token in sql] == ["SeLeCt", 'a"b', ",", "it's", ",", "größe"]
    cool = example("cool.lex").tokenize('fALSE 12 "a\\n\\"b\\\nc" (* (* *) *)')
    assert [token.value for token in cool] == [False, 12, 'a\n"b\nc']
