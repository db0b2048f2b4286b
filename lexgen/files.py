"""Reading files as people save them, and writing them whole or not at all."""

from __future__ import annotations

import codecs
import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import Any

from lexgen.diagnostics import Source, SpecError, fail
from lexgen.limits import MAX_SPEC_LENGTH

# UTF-32's little-endian byte-order mark begins with UTF-16's, so it is tried first.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
MAX_FILE_BYTES = 4 * (MAX_SPEC_LENGTH + 1)


def argument_text(argument: str) -> str:
    """An argument as it was typed. In an ASCII locale, Python leaves its UTF-8 undecoded."""
    try:
        return argument.encode("utf-8", "surrogateescape").decode()
    except UnicodeError:
        return argument


def read_source(
    path: str | os.PathLike[str], encoding: str | None = None, *, prefers_utf8: bool = False
) -> Source:
    """Read a spec or grammar; `-` is standard input.

    `prefers_utf8` says that `encoding` was named for another file. It then applies only if this
    one is not UTF-8.
    """
    return decode_source(*read_bytes(path), encoding, prefers_utf8)


def read_bytes(path: str | os.PathLike[str]) -> tuple[str, bytes]:
    """The file's name for messages, and its bytes."""
    name = "<stdin>" if path == "-" else argument_text(os.fspath(path))
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise fail("cannot-read", name, reason=error.strerror) from None
    _check_size(name, data)
    return name, data


def _check_size(name: str, data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise fail("spec-too-large/characters", name, limit=MAX_SPEC_LENGTH)


def decode_source(
    name: str, data: bytes, encoding: str | None, prefers_utf8: bool = False, keeps_cr: bool = False
) -> Source:
    """As `read_source`, for a file that has been read. `keeps_cr` leaves its line ends alone."""
    _check_size(name, data)
    declared = (codec for bom, codec in BYTE_ORDER_MARKS if data.startswith(bom))
    assumed = "utf-8" if not encoding or (prefers_utf8 and _is_utf8(data)) else encoding
    source = _decode(name, data, next(declared, assumed), keeps_cr)
    source.encoding = encoding
    return source


def _is_utf8(data: bytes) -> bool:
    try:
        return "\0" not in data.decode()[:2]  # ASCII in UTF-16 is valid UTF-8 too.
    except UnicodeDecodeError:
        return False


def _decode(name: str, data: bytes, encoding: str, keeps_cr: bool = False) -> Source:
    def error_after(before: str, key: str, **details: Any) -> SpecError:
        at = len(Source.of_file(name, before).text)
        place = Source.of_file(name, data.decode(encoding, "replace")).span(at, at + 1)
        return fail(key, place, encoding=encoding, **details)

    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        raise error_after(
            before, "bad-encoding/byte", byte=data[error.start], guess="cp1252"
        ) from None
    if "\0" in text[:2]:
        guess = "utf-16-be" if text[0] == "\0" else "utf-16-le"
        raise error_after("", "bad-encoding/utf-16", guess=guess)
    return Source(name, text.removeprefix("\ufeff")) if keeps_cr else Source.of_file(name, text)


def refuse_overwriting(output: str, inputs: Iterable[str | None]) -> None:
    for name in filter(None, inputs):
        if os.path.exists(name) and os.path.exists(output) and os.path.samefile(name, output):
            raise fail("overwrites-input", output)


def write_whole(output: str, text: str) -> None:
    """A failure leaves the old contents. The file keeps its links, owner and permissions."""
    try:
        _write(Path(output), text.encode("utf-8", "backslashreplace"))
    except OSError as error:
        raise fail("cannot-write", output, reason=error.strerror) from None


def write_all(texts: Mapping[str, str], drafts: Mapping[str, Path] | None = None) -> None:
    """As `write_whole`, for several files. If one fails, the others get their old contents back.

    Each of the `drafts` is a finished file. They are moved to their places last.
    """
    done: dict[Path, bytes | None] = {}
    try:
        for output, text in texts.items():
            path, old = Path(output), None
            with suppress(OSError):
                old = path.read_bytes() if path.is_file() else None
            is_new = not os.path.lexists(path)
            write_whole(output, text)
            if is_new or old is not None:
                done[path] = old
        for output, draft in (drafts or {}).items():
            try:
                draft.replace(output)
            except OSError as error:  # Windows does not replace a library that is in use.
                raise fail("cannot-write", output, reason=error.strerror) from None
    except BaseException:
        for path, old in done.items():
            with suppress(OSError):
                path.unlink() if old is None else _write(path, old)
        raise


def _write(path: Path, data: bytes) -> None:
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # A device or a pipe must be written to, never replaced.
        return
    target = Path(os.path.realpath(path))
    if not target.exists():
        with _draft_beside(target) as draft:
            draft.write_bytes(data)
            draft.replace(target)
        return
    open(target, "ab").close()  # Renaming would not respect a read-only file.
    if not _replace(target, data):
        _overwrite(target, data)


@contextmanager
def _draft_beside(target: Path) -> Iterator[Path]:
    draft = target.with_name(f".lexgen-{os.urandom(6).hex()}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def _replace(target: Path, data: bytes) -> bool:
    """Rename a new file over `target`, unless that is forbidden or would change its metadata."""
    old = target.stat()
    if old.st_nlink > 1:
        return False
    try:
        with _draft_beside(target) as draft:
            draft.chmod(stat.S_IMODE(old.st_mode))
            if _metadata(draft) != _metadata(target):
                return False
            draft.write_bytes(data)
            draft.replace(target)
    except OSError as error:
        # The folder is read-only, or the file is a mount point, as in a container.
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
            return False
        raise
    return True


def _metadata(path: Path) -> tuple[object, ...]:
    """Owner, group, mode and extended attributes. Linux keeps access control lists in the last."""
    status, attributes = path.stat(), {}
    if hasattr(os, "listxattr"):
        with suppress(OSError):  # Not every file system has them.
            attributes = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_uid, status.st_gid, status.st_mode, attributes


def _overwrite(target: Path, data: bytes) -> None:
    """Write into the file itself, and put its old contents back if that fails."""
    with open(target, "r+b", buffering=0) as file:
        old = file.readall()
        try:
            # The file grows first, so that a full disk shows before any old byte is changed.
            _write_at(file, len(old), data[len(old) :])
            _write_at(file, 0, data[: len(old)])
            file.truncate(len(data))
        except BaseException:
            file.truncate(len(old))
            _write_at(file, 0, old)
            raise


def _write_at(file: FileIO, offset: int, data: bytes) -> None:
    file.seek(offset)
    while data:
        data = data[file.write(data) :]
    os.fsync(file.fileno())  # A network file system may report a full disk only now.
