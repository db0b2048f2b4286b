"""The step `unquote`"""

from __future__ import annotations

from lexgen.runtime.public.errors import LexError, _blame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lexgen.runtime.steps.match import _Match

_LACKS_QUOTES = "this string is too short to have two quotes"
_HAS_PREFIX = "this string must start with its quote, and not with a letter"
_CONTROL_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v"))
_HEX_LENGTHS = {"x": 2, "u": 4, "U": 8}

# These patterns also match bad escapes, and characters that cannot stand for themselves.
_JSON_ESCAPE = (
    r"\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}"  # A surrogate pair.
    r"|\\(?:u[0-9a-fA-F]{0,4}|.?)|[\0-\x1f]"
)
_PYTHON_BYTES_ESCAPE = r"\\(?:[0-7]{1,3}|x[0-9a-fA-F]{0,2}|\r\n|[\0-\x7f]|\Z)|\r\n?|[\x80-\xff]"
_PYTHON_ESCAPE = (
    r"\\(?:[0-7]{1,3}|x[0-9a-fA-F]{0,2}|u[0-9a-fA-F]{0,4}|U[0-9a-fA-F]{0,8}|N\{[^}]*\}|\r\n|.?)"
    r"|\r\n?"
)
# C joins lines before it reads escapes, so a backslash and a line end may stand at each `~`.
_C_SPLICE = r"\\(?:\r\n?|\n)"
_C_ESCAPE = _C_SPLICE + (
    r"|\\~(?:[0-7](?:~[0-7]){0,2}|x(?:~[0-9a-fA-F]+)*"
    r"|u(?:~[0-9a-fA-F]){0,4}|U(?:~[0-9a-fA-F]){0,8}|.?)"
).replace("~", f"(?:{_C_SPLICE})*")


def _unquote_step(match: _Match, style: str) -> LexError | None:
    try:
        match.token.value = _UNQUOTERS[style](match.token.text)
    except LexError as error:
        return _blame(match.token, error)
    return None


def _unquote_raw(text: Any) -> Any:
    if len(text) < 2:
        raise LexError(_LACKS_QUOTES)
    if len(text) >= 6 and text[0] == text[1] == text[2] and text[-1] == text[-2] == text[-3]:
        return text[3:-3]
    return text[1:-1]


def _unquote_doubled(text: Any) -> Any:
    if len(text) < 2:
        raise LexError(_LACKS_QUOTES)
    body, quote = text[1:-1], text[-1:]
    if quote not in body:
        return body
    pieces, at = body.split(quote * 2), 1
    for piece in pieces:
        if quote in piece:
            raise LexError("a quote inside this string must be doubled", at=at + piece.index(quote))
        at += len(piece) + 2
    return quote.join(pieces)


def _unquote_json(text: Any, is_bytes: bool = False) -> Any:
    if isinstance(text, bytes):  # only: bytes
        try:
            _unquote_raw(text).decode("utf-8", "surrogatepass")
        except UnicodeDecodeError as error:
            at = (len(text) - len(error.object)) // 2 + error.start
            raise LexError("this string is not valid UTF-8", at=at) from None
        return _unquote_json(text.decode("latin-1"), True).encode("latin-1")
    body = _unquote_raw(text)
    if "\\" not in body and body.isprintable():
        return body
    return _unescaped(text, body, _JSON_ESCAPE, _json_escape, is_bytes)


def _unquote_python(text: Any, is_bytes: bool = False) -> Any:
    if isinstance(text, bytes):  # only: bytes
        return _unquote_python(text.decode("latin-1"), True).encode("latin-1")
    body = _unquote_raw(text)
    if text[0].isalpha():
        raise LexError(_HAS_PREFIX, at=0)
    if is_bytes and ("\\" in body or not body.isascii()):  # only: bytes
        return _unescaped(text, body, _PYTHON_BYTES_ESCAPE, _python_escape, is_bytes)
    if "\\" not in body and "\r" not in body:
        return body
    return _unescaped(text, body, _PYTHON_ESCAPE, _python_escape, is_bytes)


def _unquote_c(text: Any, is_bytes: bool = False) -> Any:
    if isinstance(text, bytes):  # only: bytes
        return _unquote_c(text.decode("latin-1"), True).encode("latin-1")
    body = _unquote_raw(text)
    if text[0].isalpha():
        raise LexError(_HAS_PREFIX, at=0)
    return _unescaped(text, body, _C_ESCAPE, _c_escape, is_bytes) if "\\" in body else body


def _unescaped(
    text: str, body: str, pattern: str, read: Callable[[str, bool], str], is_bytes: bool
) -> str:
    """`body` is `text` without its quotes. With `is_bytes`, each character stands for a byte."""
    import re

    def replacement(escape: re.Match[str]) -> str:
        try:
            return read(escape[0], is_bytes)
        except LexError as error:
            error._at, error._length = (len(text) - len(body)) // 2 + escape.start(), len(escape[0])
            raise

    return re.sub(pattern, replacement, body, flags=re.DOTALL)


def _json_escape(escape: str, is_bytes: bool) -> str:
    letter = escape[1:2]
    if escape[0] != "\\":
        raise LexError(f"the control character {escape!r} must be written as an escape")
    if letter == "u":
        code = _hex_code(escape[:6])
        if len(escape) > 6:
            code = 0x10000 + (code - 0xD800) * 0x400 + _hex_code(escape[6:]) - 0xDC00
        return _character(code, is_bytes)
    return _simple_escape(letter, '"\\/bfnrt')


def _python_escape(escape: str, is_bytes: bool) -> str:
    letter = escape[1:2]
    if escape[0] == "\r":
        return "\n"
    if escape[0] != "\\":  # only: bytes
        raise LexError("a byte beyond ASCII must be written as an escape")
    if letter in ("\n", "\r"):
        return ""
    if "0" <= letter <= "7":
        code = int(escape[1:], 8)
        return chr(code & 0xFF if is_bytes else code)
    if letter == "x" or (letter in ("u", "U") and not is_bytes):
        return _character(_hex_code(escape), False)
    if letter == "N" and not is_bytes:
        from unicodedata import lookup

        try:
            return chr(ord(lookup(escape[3:-1])))  # `ord` refuses a named sequence.
        except (KeyError, TypeError, ValueError):
            raise LexError("\\N must be followed by the name of a character, in braces") from None
    known = "'\"\\abfnrtv"
    return escape if letter and letter not in known else _simple_escape(letter, known)


def _c_escape(escape: str, is_bytes: bool) -> str:
    if "\n" in escape or "\r" in escape:
        import re

        escape = re.sub(_C_SPLICE, "", escape)
    if not escape:
        return ""
    letter = escape[1:2]
    if letter in ("u", "U"):
        code = _hex_code(escape)
        if (code < 0xA0 and chr(code) not in "$@`") or 0xD800 <= code <= 0xDFFF:
            raise LexError(f"U+{code:04X} cannot be written with \\{letter}")
        return _character(code, is_bytes)
    if escape == "\\x":
        raise LexError("\\x must be followed by a hexadecimal digit")
    if letter == "x" or "0" <= letter <= "7":
        code = int(escape.lstrip("\\x"), 16 if letter == "x" else 8)
        if is_bytes and code > 0xFF:  # only: bytes
            raise LexError("this escape is too large for a byte")
        return _character(code, False)
    return _simple_escape(letter, "'\"?\\abfnrtv")


def _simple_escape(letter: str, known: str) -> str:
    if not letter:
        raise LexError("a backslash cannot stand just before the closing quote")
    if letter not in known:
        raise LexError(f"a backslash cannot be followed by {letter!r}")
    return _CONTROL_ESCAPES.get(letter, letter)


def _hex_code(escape: str) -> int:
    length, digits = _HEX_LENGTHS[escape[1]], escape[2:]
    if len(digits) < length:
        raise LexError(f"{escape[:2]} must be followed by {length} hexadecimal digits")
    return int(digits, 16)


def _character(code: int, as_utf8: bool) -> str:
    if code > 0x10FFFF:
        raise LexError("this escape is too large for a character")
    if as_utf8:  # only: bytes
        return chr(code).encode("utf-8", "surrogatepass").decode("latin-1")
    return chr(code)


_UNQUOTERS: dict[str, Callable[[Any], Any]] = {
    "json": _unquote_json,  # only: json
    "python": _unquote_python,  # only: python
    "c": _unquote_c,  # only: c
    "doubled": _unquote_doubled,  # only: doubled
    "raw": _unquote_raw,  # only: raw
}
