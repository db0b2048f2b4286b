"""The file of another tool gets one error that names the tool."""

import json
import time

import pytest

import lexgen
from lexgen.diagnostics import Source
from lexgen.readers.other_tools import find_tool

PYGMENTS = """from pygments.lexer import RegexLexer
class SumLexer(RegexLexer):
    tokens = {"root": [(r"\\d+", None)]}
"""
PLY = "tokens = ['INT']\ndef t_INT(t):\n    r'\\d+'\n    return t\ndef t_error(t): pass\n"
# What the error calls the tool, the line that it points at, and the file.
FILES = [
    ("ANTLR", 2, "/* Sums */\nlexer grammar Sum;\nINT : [0-9]+ ;\nWS : ' ' -> skip ;\n"),
    ("ANTLR", 1, "grammar Sum;\nsum\n  : INT '+' INT\n  ;\n"),
    ("JFlex", 3, "import a.b;\n%%\n%class Sum\nD = [0-9]\n%%\n{D}+ { return 1; }\n"),
    ("JFlex", 4, "%%\nD=[0-9]\n%%\n<YYINITIAL>{D}+ { return new Yytoken(1); }\n"),
    ("ML-Lex", 5, "fun eof () = EOF\n%%\nd=[0-9];\n%%\n{d}+ => (INT yytext);\n"),
    ("re2c", 2, "int lex(void) {\n  /*!re2c\n  [0-9]+ { return 1; }\n  */\n}\n"),
    ("ocamllex", 2, "let d = ['0'-'9']\nrule token = parse\n  | d+ { INT }\n"),
    ("Alex", 2, "$d = 0-9\ntokens :-\n  $d+ { Int }\n"),
    ("Ragel", 1, "%%{\n  machine sum;\n  main := digit+;\n}%%\n%% write data;\n"),
    ("JavaCC", 1, 'PARSER_BEGIN(Sum)\nPARSER_END(Sum)\nTOKEN : { <PLUS: "+"> }\n'),
    ("yacc", 1, "%token INT\n%%\nsum : INT '+' INT ;\n"),
    ("TextMate", 1, '{"scopeName":"source.sum","patterns":[{"match":"[0-9]+"}]}'),
    ("TextMate", 2, "name: Sum\nscopeName: source.sum\npatterns:\n  - match: '[0-9]+'\n"),
    ("TextMate", 3, "<?xml?>\n<plist><dict>\n<key>scopeName</key>\n<key>patterns</key>\n"),
    ("Pygments", 2, PYGMENTS),
    ("PLY", 2, PLY),
    ("Lark", 1, "start: INT\n%import common.INT\n"),
]


@pytest.mark.parametrize(("tool", "line", "text"), FILES)
def test_one_error_from_every_front_end(cli, tmp_path, tool, line, text):
    with pytest.raises(lexgen.SpecError) as raised:
        lexgen.compile(text)
    (error,) = raised.value.diagnostics
    assert (error.code, error.line) == ("other-tool", line) and tool in error.message

    (tmp_path / "given.txt").write_text(text)
    (tmp_path / "good.lex").write_text("A = 'a'")
    for command in [["-o", "s.py"], ["check"], ["import"], ["grade", "good.lex"]]:
        result = cli(*command, "given.txt")
        assert result.exit_code == 1
        assert (result.stdout + result.stderr).count("error: ") == 1
        assert repr(error).replace("<spec>", "given.txt") in result.stdout + result.stderr


@pytest.mark.parametrize("command", ["check", "import"])
def test_python_files(cli, tmp_path, command):
    (tmp_path / "colours.py").write_text(PYGMENTS)
    assert "seems to be a Pygments lexer" in cli(command, "colours.py").stderr
    (tmp_path / "both.py").write_text(PYGMENTS + PLY)
    assert cli(command, "both.py").exit_code == 0
    (tmp_path / "broken.py").write_text(PYGMENTS + PLY + "1 / 0\n")
    assert "ZeroDivisionError" in cli(command, "broken.py").stderr


@pytest.mark.parametrize(
    "text",
    [
        # Specs, each with a mistake.
        "lexer grammar Sum;\nINT : [0-9]+\n",
        "INT : [0-9]+ ;\n",
        "number: /[0-9]+/\nspace: ' '\n%ignore space\n",
        'repository: "repository"\nmatch: "match"\nA = b\n',
        "A = 'a'\ndef t_INT(t):\n    return t\n",
        f"A = b\n%{{\n{PYGMENTS}{PLY}%}}\n",
        "# As in /*!re2c\nA = b\n",
        # Files for flex: valid ones, then with a mistake.
        '%%\nYYINITIAL return 1;\n"a" return 2;\n%%\nvoid f() { if (a &&\n(b)) {\n} }\n',
        '%%\n%class\n%%\n/*\n"a" { return 1; }\n*/\n',
        "%start A\n%%\nhttp: return 1;\n",
        '%token A\n%%\n"a" return A;\n',
        "%%\nD [0-9]\n%%\n{D}+ { return 1; }\n",
        # An automaton.
        "start: q0\nq0 a q1\n",
    ],
)
def test_other_files_are_not_taken_for_a_tools(text):
    assert find_tool(Source("s", text)) is None


def test_a_valid_spec_is_never_refused(cli, tmp_path):
    spec = "tokens = 'a'\nt_NAME = 'b'\n"
    assert find_tool(Source("s", spec))
    (tmp_path / "s.lex").write_text(spec)
    assert json.loads(cli("check", "s.lex", "--format=json").stdout)["diagnostics"] == []


@pytest.mark.parametrize("start", ["", "%%\n%class A\n%%\n", "grammar A;\na:"])
def test_time_is_linear(start):
    for piece in [" ", "\n", "{", "a ", "/*", '"', "rule a\n", "%{\n"]:
        began = time.process_time()
        find_tool(Source("s", start + piece * 40_000))
        assert time.process_time() - began < 1, piece
