"""`unquote`, held against json, ast, SQLite and a C compiler."""

import ast
import json
import re
import shutil
import sqlite3
import subprocess
import sys
import warnings
from contextlib import closing
from unittest import mock

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support import needs_core, scanner_of, twins, until_error

import lexgen
from lexgen.rules.actions.unquote import STYLES

both_kinds = pytest.mark.parametrize("is_bytes", [False, True], ids=["str", "bytes"])

# Pieces of a string's body. Each keeps its backslashes in pairs, so that none ends the string.
PLAIN = [*"aDf0178 {}?/\t\x7f\xe9\xa0\u20ac\U0001f600"]
SIMPLE = ["\\" + letter for letter in "abefnrtvqNxuU089'\"\\/?\xe9\u20ac"]
NUMERIC = r"""
    \7 \12 \101 \377 \400 \777 \x4 \x41 \xfF \x100 \x0000041 \xD800 \x10FFFF \u12 \u0000 \u0024
    \u0041 \u0040 \u0060 \u009f \u00a0 \u00E9 \u07ff \u0800 \uffff \ud7ff \ud800 \uD83D \udbff
    \udc00 \uDE00 \udfff \ue000 \ud83d\ude00 \U0001F600 \U00010000 \U0010ffff \U00110000 \U0000d800
    \U0001F6 \UFFFFFFFF
""".split()  # noqa: SIM905
NAMED = [r"\N{DIGIT ONE}", r"\N{em dash}", r"\N{LF}", r"\N{KEYCAP DIGIT ONE}", r"\N{}", "\\N{\xe9}"]
SPLICES = ["\\\n", "\\\r\n", "\\\r"]


def bodies(*extra):
    hexadecimal = st.integers(0, 0xFFFF).map("\\u{:04x}".format)
    pieces = st.sampled_from(PLAIN) | st.sampled_from([*SIMPLE, *NUMERIC, *extra]) | hexadecimal
    return st.lists(pieces, max_size=5).map("".join)


def spec_of(style, is_bytes):
    """All the input is one token."""
    return "%option bytes\n" * is_bytes + f"S = /[\\s\\S]+/ -> unquote({style})"


def value_of(style, text):
    """None if there is an error."""
    tokens, error = until_error(scanner_of(spec_of(style, isinstance(text, bytes))), text)
    return None if error else tokens[0].value


def encoded(text, is_bytes):
    return text.encode("utf-8", "surrogatepass") if is_bytes and text is not None else text


@both_kinds
@given(bodies("\n", "\0", "\x1f", "\ud83d", "\ude00"))
@example(r"\ud83d\ude00\ud83d\u0041\ude00\ud83d\ud83d\ude00\ud83d")
@example(r"\ud83d\ude0")
def test_json_is_as_in_json_loads(backend, is_bytes, body):
    try:
        expected = json.loads(f'"{body}"')
    except ValueError:
        expected = None
    assert value_of("json", encoded(f'"{body}"', is_bytes)) == encoded(expected, is_bytes)


@both_kinds
@given(bodies(*NAMED, *SPLICES, "\n", "\r", "\r\n"), st.sampled_from(['"', "'", '"""', "'''"]))
@example("".join(NAMED[:3] + SPLICES) + "a\r\r\n\\q\\777", '"""')
@example(NAMED[3], '"')
def test_python_is_as_in_literal_eval(backend, is_bytes, body, quote):
    if re.search(r"(?<![\\\r])\n|(?<!\\)\r|\\\\[\r\n]", body):  # Only these can hold a line end.
        quote = quote[0] * 3
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            expected = ast.literal_eval("b" * is_bytes + quote + body + quote)
        except SyntaxError:
            expected = None
        warnings.simplefilter("error")
        assert value_of("python", encoded(quote + body + quote, is_bytes)) == expected


@both_kinds
@given(st.lists(st.sampled_from(["'", "''", "''", *'a"\\\n\xe9\u20ac\U0001f600'])).map("".join))
def test_doubled_is_as_in_sqlite(backend, is_bytes, body):
    with closing(sqlite3.connect(":memory:")) as database:
        try:
            # Without the brackets, a second string would be the column's name.
            [(expected,)] = database.execute(f"SELECT ('{body}')")
        except sqlite3.Error:
            expected = None
    assert value_of("doubled", encoded(f"'{body}'", is_bytes)) == encoded(expected, is_bytes)


C_PROGRAM = """
#include <stdio.h>
#define SHOW(s) for (size_t i = 0; i + 1 < sizeof s / sizeof *s; i++) \\
    printf("%lu ", (unsigned long)s[i] & (sizeof *s > 1 ? -1ul : 255ul)); puts("");
int main(void) {
"""


def read_by_c(literals, folder):
    """The code units of each literal that the compiler accepts."""

    def compiled(chosen):
        lines = (f'#line 1 "literal{index}"\nSHOW({each})\n' for index, each in enumerate(chosen))
        (folder / "a.c").write_bytes(f"{C_PROGRAM}{''.join(lines)}}}\n".encode())
        command = ["cc", "-std=gnu11", "-pedantic-errors", "a.c", "-o", "a"]
        return subprocess.run(command, cwd=folder, capture_output=True, errors="replace").stderr

    rejected = set(map(int, re.findall(r"literal(\d+):[\d:]+ error", compiled(literals))))
    accepted = [each for index, each in enumerate(literals) if index not in rejected]
    assert "error" not in compiled(accepted)
    lines = subprocess.check_output([folder / "a"], text=True).splitlines()
    return {each: list(map(int, line.split())) for each, line in zip(accepted, lines, strict=True)}


@pytest.fixture(scope="module")
def c_strings(tmp_path_factory):
    """Some strings, and what C makes of them with and without the prefix U."""
    if not shutil.which("cc"):
        pytest.skip("cc is absent")
    if int(subprocess.check_output(["cc", "-dumpversion"]).split(b".")[0]) < 10:
        pytest.skip("this compiler accepts escapes beyond Unicode")
    found = {f'"{body}"' for body in SIMPLE + NUMERIC + SPLICES}

    @given(bodies(), st.sampled_from(SPLICES), st.integers(0, 30))
    def collect(body, splice, at):
        found.update([f'"{body}"', f'"{body[:at]}{splice}{body[at:]}"'])

    collect()
    literals = [prefix + string for string in sorted(found) for prefix in ("", "U")]
    return sorted(found), read_by_c(literals, tmp_path_factory.mktemp("c"))


@both_kinds
def test_c_is_as_in_a_compiler(backend, is_bytes, c_strings):
    strings, units = c_strings
    for string in strings:
        expected = units.get(string if is_bytes else "U" + string)
        if expected is not None and max(expected, default=0) > sys.maxunicode:
            expected = None  # A char32_t holds more than a character does.
        elif expected is not None:
            expected = bytes(expected) if is_bytes else "".join(map(chr, expected))
        assert value_of("c", encoded(string, is_bytes)) == expected, string


NOT_DOUBLED = [style for style in STYLES if style != "doubled"]


@both_kinds
@pytest.mark.parametrize(
    ("styles", "text", "value"),
    [
        (STYLES, '""', ""),
        (STYLES, "<a>", "a"),
        (STYLES, "`a`", "a"),
        (NOT_DOUBLED, '""""""', ""),
        (NOT_DOUBLED, '"""""', '"""'),
        (NOT_DOUBLED, '"""a"""', "a"),
        (NOT_DOUBLED, "<<<a>>>", "a"),
        (NOT_DOUBLED, '"""abc"', '""abc'),
        (NOT_DOUBLED, '"abc"""', 'abc""'),
        (["json", "python", "c"], r'"""\"\n"""', '"\n'),
        (["raw", "doubled"], '"\\n\r\n\\"', "\\n\r\n\\"),
        (["c"], '"a\r\n\\t"', "a\r\n\t"),
        (["doubled"], "''''", "'"),
        (["doubled"], "''''''", "''"),
        (["doubled"], "'''a'''", "'a'"),
        (["doubled"], "[[[a]]b]", "[[a]b"),
    ],
)
def test_quotes(backend, is_bytes, styles, text, value):
    for style in styles:
        assert value_of(style, encoded(text, is_bytes)) == encoded(value, is_bytes), style


@pytest.mark.parametrize(
    ("styles", "before", "bad", "after", "message"),
    [
        (STYLES, "", '"', "", "too short"),
        (["json", "python", "c"], '"\\n', "\\", '"', "just before the closing quote"),
        (["json", "python", "c"], '"""a', "\\", '"""', "just before the closing quote"),
        (["json", "python", "c"], '"\u20ac', r"\u12", 'g"', r"\u must be followed by 4 hex"),
        (["json", "c"], '"""a', r"\q", r'\z"""', "a backslash cannot be followed by 'q'"),
        (["json"], r'"\ud83d', r"\ude0", '"', "4 hexadecimal digits"),
        (["json"], '"a', "\n", 'b"', r"the control character '\n'"),
        (["json"], b'"""\xc3\xa9', b"\xff", b'a"""', "not valid UTF-8"),
        (["python", "c"], "", "r", '"a"', "must start with its quote"),
        (["python", "c"], '"a\r\nb', r"\U00110000", '0"', "too large for a character"),
        (["python"], '"', r"\x4", '"', "2 hexadecimal digits"),
        (["python"], '"', r"\N{NO SUCH}", 'a"', "the name of a character"),
        (["python"], '"', "\\N{\ud800}", 'a"', "the name of a character"),
        (["python"], '"', r"\N", '{a"', "the name of a character"),
        (["python"], b'"a\\', b"\xe9", b'"', "beyond ASCII"),
        (["c"], '"', r"\x", 'g"', "a hexadecimal digit"),
        (["c"], '"a\\\n', "\\x11\\\n0000", '"', "too large for a character"),
        (["c"], '"', r"\ud800", '"', r"U+D800 cannot be written with \u"),
        (["c"], b'"', rb"\400", b'0"', "too large for a byte"),
        (["doubled"], "'a''b''", "'", "c'", "must be doubled"),
    ],
)
def test_an_error_is_at_the_bad_text(backend, styles, before, bad, after, message):
    for style in styles:
        _, error = until_error(scanner_of(spec_of(style, type(bad) is bytes)), before + bad + after)
        assert (error.offset, error.end_offset) == (len(before), len(before + bad)), style
        assert message in error.message


GATHERED = r"""
SPACE = /\s+/ -> skip
OPEN  = '"'   -> push(STRING), more
%mode STRING {
    PART   = /[^"\\]|\\./ -> more
    STRING = '"'          -> pop, unquote(python)
}
"""
WHOLE = r"""
SPACE  = /\s+/              -> skip
STRING = /"([^"\\]|\\.)*"/  -> unquote(python)
"""


@pytest.mark.parametrize("spec", [GATHERED, WHOLE], ids=["gathered", "whole"])
@pytest.mark.parametrize("size", [1, 3, 1000, 10_000])
def test_pieces_change_neither_values_nor_errors(backend, spec, size):
    text = '"a\\tb" "' + "\xe9" * 5000 + '\n  \\u12 " "\\x41"'
    scanner, tokens = scanner_of(spec).Scanner(errors="token"), []
    for at in range(0, len(text), size):
        tokens += scanner.feed(text[at : at + size])
    first, bad, last = tokens + scanner.close()
    assert (first.value, last.value) == ("a\tb", "A")
    assert text[bad.error.offset : bad.error.end_offset] == r"\u12"
    assert (bad.error.line, bad.error.column, bad.error.end_column) == (2, 3, 7)
    assert str(bad.error).endswith(" |   ^^^^")


def test_very_many_escapes_and_very_long_ones(backend):
    count = 50_000
    for style in ("json", "python", "c"):
        assert value_of(style, '"' + "a\\n" * count + '"') == "a\n" * count
    assert value_of("doubled", "'" + "a''" * count + "'") == "a'" * count
    assert value_of("c", '"\\x' + "0" * count + '41"') == "A"
    assert value_of("c", '"\\x' + "f" * count + '"') is None
    assert value_of("c", '"\\x1' + "\\\n" * count + 'g"') == "\1g"
    assert value_of("python", '"' + "\\N{" * count + '"') is None


def outcome(scanner, text):
    tokens, error = until_error(scanner, text)
    return (error.message, error.offset, error.end_offset) if error else tokens[0].value


@needs_core
@both_kinds
@pytest.mark.parametrize("style", STYLES)
@given(
    st.sampled_from(["", '"', '"', "'", '"""']),
    st.lists(bodies(*SPLICES) | st.sampled_from("\\\"'\r\n") | st.text(max_size=2), max_size=3),
    st.sampled_from(["utf-8", "latin-1"]),
)
def test_the_back_ends_agree(style, is_bytes, quote, pieces, encoding):
    text = quote + "".join(pieces) + quote or "a"
    text = text.encode(encoding, "replace") if is_bytes else text
    reference, native = (outcome(twin, text) for twin in twins(spec_of(style, is_bytes)))
    assert native == reference
    if isinstance(native, str):  # Equality does not tell ASCII's form from that of Latin-1.
        assert native.isascii() == reference.isascii()
    # `tokenize_arrays` makes no values, but must know which would fail.
    end = b";" if is_bytes else ";"
    python, core = twins(spec_of(style, is_bytes).replace(r"[\s\S]", "[^;]") + "\nEND = ';'")
    arrays = [
        each.tokenize_arrays(end + text + end + end, errors="token") for each in (python, core)
    ]
    assert arrays[0] == arrays[1]


@needs_core
@pytest.mark.parametrize("wide", ["", "\xe9", "\u20ac", "\U0001f600", None])
@pytest.mark.parametrize(
    ("style", "body"),
    [
        ("json", r"a\n\"\\\/\u00e9\ud83d\ude00"),
        ("python", "a\\n\\'\\\\\\xe9\\101\r\n"),
        ("c", r"a\n\"\\\?\x0e9\101\u20ac\U0001f600"),
        ("doubled", 'a""b'),
        ("raw", "a"),
    ],
)
def test_the_core_reads_common_escapes_itself(style, body, wide):
    reference, native = twins(spec_of(style, wide is None))
    for count in (0, 1, 300):
        text = encoded(f'"{body * count}{wide or ""}"', wide is None)
        with mock.patch.dict(native._UNQUOTERS, clear=True):
            assert outcome(native, text) == outcome(reference, text)


@both_kinds
@pytest.mark.parametrize("style", STYLES)
def test_a_scanner_has_only_its_style(style, is_bytes):
    source = lexgen.generate(spec_of(style, is_bytes))
    assert set(re.findall(r"def _unquote_(\w+)", source)) - {"raw"} == {"step", style} - {"raw"}
