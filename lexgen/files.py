"""Reading files as people save them, and writing them whole or not at all."""

from __future__ import annotations

import codecs
import os
import stat
import sys
from collections.abc import Iterable
from pathlib import Path

from lexgen.diagnostics import Source, SpecError, fail
from lexgen.limits import MAX_SPEC_LENGTH

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_MAX_BYTES = 4 * (MAX_SPEC_LENGTH + 1)


def argument_text(argument: str) -> str:
    """An argument as it was typed. In an ASCII locale, Python leaves its UTF-8 undecoded."""
    try:
        return argument.encode("utf-8", "surrogateescape").decode()
    except UnicodeError:
        return argument


def read_source(path: str | os.PathLike[str], encoding: str | None = None) -> Source:
    """Read a spec or grammar; `-` is standard input."""
    name = "<stdin>" if path == "-" else argument_text(os.fspath(path))
    try:
        if path == "-":
            data = sys.stdin.buffer.read(_MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise fail("cannot-read", name, reason=error.strerror) from None
    if len(data) > _MAX_BYTES:
        raise fail("spec-too-large", name, limit=MAX_SPEC_LENGTH, unit="characters")
    marked = (marked for mark, marked in BYTE_ORDER_MARKS if data.startswith(mark))
    return _decode(name, data, next(marked, encoding or "utf-8"))


def _decode(name: str, data: bytes, encoding: str) -> Source:
    def fault(before: str, reason: str, guess: str) -> SpecError:
        at = len(Source.of_file(name, before).text)
        place = Source.of_file(name, data.decode(encoding, "replace")).span(at, at + 1)
        return fail("bad-encoding", place, encoding=encoding, reason=reason, guess=guess)

    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        raise fault(before, f"it holds the byte 0x{data[error.start]:02x}", "cp1252") from None
    if "\0" in text[:2]:
        guess = "utf-16-be" if text[0] == "\0" else "utf-16-le"
        raise fault("", "it looks like UTF-16 with no byte-order mark", guess)
    return Source.of_file(name, text)


def refuse_overwriting(output: str, inputs: Iterable[str | None]) -> None:
    for name in filter(None, inputs):
        if os.path.exists(name) and os.path.exists(output) and os.path.samefile(name, output):
            raise fail("overwrites-input", output)


def write_whole(output: str, text: str) -> None:
    """Replace `output` in one step, so that a failure leaves the old file as it was."""
    try:
        _replace(Path(output), text.encode("utf-8", "backslashreplace"))
    except OSError as error:
        raise fail("cannot-write", output, reason=error.strerror) from None


def _replace(path: Path, data: bytes) -> None:
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # A device or a pipe must be written to, never replaced.
        return
    target = Path(os.path.realpath(path))
    if target.exists():
        open(target, "ab").close()  # Renaming would not respect a read-only file.
    draft = target.with_name(f".lexgen-{os.urandom(6).hex()}.tmp")
    try:
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_up_to_date(output: str, text: str) -> None:
    """Line ends do not count: version control may have changed them."""
    try:
        current = Path(output).read_text(encoding="utf-8-sig", errors="replace")
    except FileNotFoundError:
        raise fail("out-of-date", output, state="missing") from None
    except OSError as error:
        raise fail("cannot-read", output, reason=error.strerror) from None
    if current != text:
        raise fail("out-of-date", output, state="out of date")
