"""`value(int)` and `value(float)`, for which the core has shortcuts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import scanner_of, until_error

pytestmark = [
    pytest.mark.usefixtures("backend"),
    pytest.mark.parametrize("convert", [int, float]),
]

EDGES = [
    *(str(sign * (2**bits + step)) for sign in (1, -1) for bits in (63, 64) for step in (-1, 0, 1)),
    *(digit * count for digit in "09" for count in (18, 19, 20, 63, 64, 5000)),
    *["-0", "+0", "007", "-1", "+", "-", "--1", "+-1", "1-", "1_0", "1_", "0x10", "1/", "1:"],
    *["-0.0", ".5", "5.", ".", "1e", "e1", "1e+", "1E-2", "1.2.3", "1,5", "-.e1", "1e23"],
    *["1e309", "-1e309", "1e-400", "-1e-400", "5e-324", "1e99999999999999999999"],
    *["9007199254740993", "1.7976931348623159e308", "inf", "-Infinity", "nan"],
    *["-.", "-.0", "0.3", ".999999999999999", "99999999999999.9", "9.999999999999999"],
    *[" 1", "1 ", "1\n", "1\0", "\0", "\u0661", "1\u0131", "\xb2", "\U0001d7d9"],
]
NUMBERS = st.one_of(
    st.integers().map(str),
    st.floats().map(repr),
    st.from_regex(r"[-+]?[0-9]{0,20}\.?[0-9]{0,20}[eE][-+]?[0-9]{1,3}", fullmatch=True),
    st.from_regex(r"-?[0-9]{0,9}\.[0-9]{0,9}", fullmatch=True),
    st.text("0123456789+-.eE_ \0\u0661", min_size=1, max_size=6),
)


def check(convert, number):
    """The skipped character sets the width of the text."""
    spec = f"N = /[^;]+/ -> value({convert.__name__})\nREST = /;.*/ -> skip"
    cases = [(spec, number, ";" + wide) for wide in ("", "\u20ac", "\U0001f600")]
    for source, text, rest in [*cases, ("%option bytes\n" + spec, number.encode(), b"")]:
        tokens, error = until_error(scanner_of(source), text + rest)
        try:
            expected = convert(text)
        except ValueError as cause:
            assert error.message.endswith(str(cause))
            assert (error.offset, error.end_offset) == (0, len(text))
        else:  # `repr` tells -0.0 from 0.0, and 1 from 1.0.
            assert [repr(token.value) for token in tokens] == [repr(expected)]


def check_arrays(convert, number):
    """`tokenize_arrays` makes no values, but must know which would fail."""
    scanner = scanner_of(f"N = /[^;]+/ -> value({convert.__name__})\nREST = ';' -> skip")
    try:
        convert(number)
        kind = 0
    except ValueError:
        kind = 1
    assert list(scanner.tokenize_arrays(f"1;{number};1;", errors="token")[0]) == [0, kind, 0]


def test_edges_are_as_in_python(convert):
    for number in EDGES:
        check(convert, number)
        check_arrays(convert, number)


@given(NUMBERS)
def test_numbers_are_as_in_python(convert, number):
    check(convert, number)
    check_arrays(convert, number)
