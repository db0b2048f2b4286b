"""What callables and parsers can ask of a scan: includes, positions and modes."""

import copy
import pickle
import warnings

import pytest
from support import scanner_of, until_error

pytestmark = pytest.mark.usefixtures("backend")
FILES = r"""
INCLUDE = /<[^>]*>/  -> call(lambda t, scanner: scanner.include(*scanner.context(t.text[1:-1])))
LINE    = /#[0-9]+ ?[a-z]*\n?/ -> call(renumber)
WORD    = /[a-z]+/
RAW     = "!"        -> begin(RAW), skip
SPACE   = /\s+/      -> skip
END     = <<EOF>>
%mode RAW { REST = /[^!]+/ }
%{
def renumber(token, scanner):
    line, _, name = token.text[1:].strip().partition(" ")
    scanner.set_position(int(line), name or None)
%}
"""
MODES = """
WORD  = /[a-z]+/
SPACE = " " -> skip
%mode RAW { TEXT = /[^;]+/
            STOP = ";" }
%allow mode-never-entered
"""


def places(text, **options):
    tokens = scanner_of(FILES).tokenize(text, filename="main", **options)
    return [f"{t.filename}:{t.line}:{t.column} {t.text}".strip() for t in tokens]


def test_included_tokens_come_next_with_their_own_places():
    texts = {"one": "x\n <two> y", "two": "z"}
    found = places("a <one> b", context=lambda name: (texts[name], name))
    assert found == ["main:1:1 a", "one:1:1 x", "two:1:1 z", "one:2:8 y", "main:1:9 b", "main:1:10"]


def test_an_included_file_has_its_name_and_its_errors(tmp_path):
    (tmp_path / "bad").write_text("x\n $")
    scanner = scanner_of(FILES)
    tokens, error = until_error(scanner, "a <bad> b", context=lambda name: [tmp_path / name])
    assert [token.text for token in tokens] == ["a", "x"]
    assert (error.filename, error.line, error.column) == (str(tmp_path / "bad"), 2, 2)
    _, error = until_error(scanner, "a\n<absent>", context=lambda name: [tmp_path / name])
    assert (error.line, error.filename) == (2, None) and "cannot include" in error.message


def test_a_mode_lasts_across_the_end_of_an_include():
    assert places("<f>a b", context=lambda name: ("!", name)) == ["main:1:4 a b"]


def test_includes_nest_only_so_deep():
    tokens, error = until_error(scanner_of(FILES), "<f>", context=lambda name: ("a <f>", name))
    assert (len(tokens), error.filename, error.column) == (50, "f", 3)
    assert error.message == "includes are nested more than 50 deep"


@pytest.mark.parametrize("split", [str, list])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a\n#10 f\nb\n c", ["main:1:1 a", "f:10:1 b", "f:11:2 c", "f:11:3"]),
        ("#10\ta\r\nb", ["main:1:5 a", "main:10:1 b", "main:10:2"]),
        ("#7 f\t" + " " * 9000 + "a\nb", ["main:1:9006 a", "f:7:1 b", "f:7:2"]),
        ("#7 f\n#20\na", ["f:20:1 a", "f:20:2"]),
        ("#7 f\n" + "\n" * 9000 + "a", ["f:9007:1 a", "f:9007:2"]),
    ],
    ids=range(5),
)
def test_set_position_numbers_the_next_line(split, text, expected):
    assert places(split(text)) == expected


def test_an_error_has_the_position_that_was_set():
    _, error = until_error(scanner_of(FILES), "#40 f\na $")
    assert str(error).startswith("f:40:3: error: unexpected character '$'\n 40 | a $")
    assert "cannot have the number" in until_error(scanner_of(FILES), "#" + "9" * 30)[1].message


@pytest.mark.parametrize("split", [str, list])
def test_a_parser_changes_the_mode_for_the_very_next_token(split):
    tokens, found = scanner_of(MODES).tokenize(split("a raw b c;d raw;e " * 300)), []
    for token in tokens:
        found.append(token.text)
        if token.text == "raw":
            tokens.scanner.push("RAW")
        elif token.type == "STOP":
            tokens.scanner.pop()
    assert found == ["a", "raw", " b c", ";", "d", "raw", ";", "e"] * 300


def test_a_parsers_push_that_is_never_popped_is_an_error_there():
    module = scanner_of(MODES)
    tokens = module.tokenize("ab cd")
    next(tokens)
    tokens.scanner.push("RAW")
    with pytest.raises(module.LexError, match="1:3: error: the input ends inside the RAW"):
        list(tokens)
    with pytest.raises(module.LexError, match="closes nothing"):
        module.tokenize("").scanner.pop()


def test_setting_an_unknown_attribute_warns_and_still_works():
    module = scanner_of("A = 'a' -> call(lambda token, scanner: setattr(scanner, 'line', 5))")
    tokens = module.tokenize("aa")
    with pytest.warns(RuntimeWarning, match="a scanner has no `line`") as said:
        list(tokens)
    assert (len(said), tokens.scanner.line) == (1, 5)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        module.Scanner().context = []
        type("Mine", (module.Scanner,), {})().depth = 0


@pytest.mark.parametrize("duplicate", [copy.copy, lambda t: pickle.loads(pickle.dumps(t))])
@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("a\n#40 f b\nc", [(1, 1), (1, 2), (2, 2), (2, 2), (2, 40), (40, 40)]),
        ("a\n#40 f\nb\nc", [(1, 1), (1, 2), (40, 40), (40, 41), (41, 41)]),
        ("#40 f \n\nb", [(1, 41), (41, 41)]),
        ("\n\n#1 f \nb", [(1, 3), (3, 1), (1, 1)]),
    ],
)
def test_a_copy_of_a_token_after_set_position_ends_where_it_does(text, lines, duplicate):
    for source in (text, list(text)):
        tokens = list(scanner_of(FILES).tokenize(source, keep_skipped=True))
        tokens = [token for token in tokens if token.type not in ("LINE", "END")]
        copies = list(map(duplicate, tokens))
        assert [(token.line, token.end_line) for token in copies] == lines
        assert copies == tokens
