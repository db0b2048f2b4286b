"""Frozen: every public name and flag. Add to it, but never change what is here."""

from pathlib import Path

import pytest

import lexgen

SPEC = Path(__file__).with_name("everything.lex")
ADAPTERS = ["lark", "ply", "sly", "pygments", "stream"]


@pytest.mark.parametrize("name", ["everything.lex", "bytes.lex"])
def test_a_stored_spec_still_opens_and_means_the_same(cli, name):
    result = cli("check", "--strict", SPEC.with_name(name))
    assert (result.exit_code, result.stderr) == (0, "")


def test_the_package():
    assert {"followpos", "glushkov", "compose", "brzozowski", "items"} <= set(lexgen.ENGINES)
    assert {"thompson", "derivatives"} <= set(lexgen.ENGINES)
    assert lexgen.__version__
    settings = {"engine": "items", "adapters": ["stream"], "max_states": 1000}
    assert "def tokenize" in lexgen.generate(spec_text="A = 'a'", **settings)
    assert lexgen.compile(spec_text="A = 'a'", **settings).TOKEN_TYPES == ("A",)
    assert "HALF" in lexgen.load(path=SPEC, encoding="utf-8", **settings).TOKEN_TYPES
    for syntax, text in [("python", "a|b"), ("textbook", "a+b"), ("grammar", "S -> a | b")]:
        dfa = lexgen.minimal_dfa(regex=text, engine="glushkov", syntax=syntax, max_states=9)
        assert isinstance(dfa, lexgen.Dfa)
        assert (dfa.state_count, dfa.accepts(text="a"), dfa.to_dot()[:7]) == (2, True, "digraph")
    with pytest.raises(lexgen.SpecError) as raised:
        lexgen.generate("A = b")
    (found,) = raised.value.diagnostics
    assert (found.line, found.column, found.code, found.severity) == (1, 5, "unknown-name", "error")
    assert found.message and found.help


def test_the_generated_module(tmp_path):
    module, context = lexgen.load(SPEC), {}
    (tmp_path / "in").write_text('"é" <<$', "latin-1")
    options = {"errors": "token", "keep_skipped": True, "mode": "INITIAL", "filename": "f"}
    tokens = list(
        module.tokenize(source=tmp_path / "in", encoding="latin-1", context=context, **options)
    )
    assert context == {"mode": "INITIAL"}
    fields = {"type": "STRING", "text": '"é"', "value": "é", "start": 0, "end": 3}
    fields |= {"line": 1, "column": 1, "end_line": 1, "end_column": 4}
    assert {name: getattr(tokens[0], name) for name in fields} == fields
    assert module.Token(**fields) == module.Token(*fields.values()) == tokens[0]
    assert module.Token.__match_args__[:9] == tuple(fields)
    error = tokens[4].error
    assert isinstance(error, module.LexError) and isinstance(error, ValueError)
    assert (error.offset, error.line, error.column, error.filename, error.tokens) == (
        6,
        1,
        7,
        "f",
        [],
    )
    assert error.message and module.LexError("why").message == "why"
    scanner = module.Scanner(context=context, **options)
    assert [*scanner.feed(chunk='"é" <<$'), *scanner.close()] == tokens


def test_the_adapters():
    module = lexgen.compile("%literals '=='\nA = 'a'", adapters=ADAPTERS)
    assert module.LarkLexer and module.CustomLexer is module.PygmentsLexer
    ply = module.PlyLexer(errors="skip")
    ply.input("$==")
    token = ply.token()
    assert (token.type, token.value, token.lineno, token.lexpos) == ("EQUAL_EQUAL", "==", 1, 1)
    assert (token.text, token.column, ply.lineno, ply.lexpos) == ("==", 2, 1, 3)
    (token,) = module.SlyLexer(errors="skip").tokenize("$a")
    assert (token.type, token.value, token.lineno, token.index, token.end) == ("A", "a", 1, 1, 2)
    assert set(ply.tokens) == module.SlyLexer.tokens == {"A", "EQUAL_EQUAL"}
    stream = module.TokenStream("a==a", filename="f")
    assert stream.peek(ahead=1).type == "==" and stream.accept("A") and stream.expect("==")
    assert stream.error(message="why", token=next(stream)).column == 4
    stream.expect_end()


@pytest.mark.parametrize(
    "line",
    [
        "--version",
        "-h",
        "s.lex -o s.py --engine items --minimiser hopcroft --adapter ply --adapter lark --stats",
        "generate s.lex --output s.py --max-states 50 --encoding utf-8 --minimiser table-filling",
        "run s.lex in --format json --errors skip --keep-skipped --mode INITIAL --encoding utf-8",
        "run s.lex --text a --trace --format text --engine compose --max-states 50",
        "check s.lex --strict --format json --overlaps --gaps --backing-up --engine items",
        "check s.lex --max-states 50 --encoding utf-8",
        "explain a --syntax textbook --engine thompson --minimiser double-reversal --format dot",
        "explain --spec s.lex --format markdown -o out --max-states 50 --encoding utf-8",
        "explain --grammar g --format html",
        "compare a --syntax python --format json --max-states 50",
        "compare --spec s.lex --encoding utf-8",
        "compare --grammar g",
        "equiv a a --syntax textbook --engine items --max-states 50",
        "import f.l -o f.lex --encoding utf-8 --max-states 50",
        "report s.lex -o r.html --input in --engine items --max-states 50 --encoding utf-8",
    ],
)
def test_the_flags(cli, tmp_path, line):
    for name, text in {"s.lex": "A = 'a'", "in": "a", "g": "S -> a", "f.l": "%%\na ;"}.items():
        (tmp_path / name).write_text(text)
    assert cli(*line.split()).exit_code == 0
    if "s.py" in line:
        assert cli(*line.split(), "--check").exit_code == 0
