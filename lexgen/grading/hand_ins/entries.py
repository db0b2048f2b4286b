"""The files of a folder or an archive, in one form."""

from __future__ import annotations

import io
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import NamedTuple

from lexgen.diagnostics import SpecError, fail
from lexgen.files import MAX_FILE_BYTES
from lexgen.grading.hand_ins.archives import (
    ARCHIVE_SUFFIX,
    Allowance,
    Chunks,
    Member,
    chunks_of,
    list_members,
)

MAX_DEPTH = 4
_CLUTTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")


class Entry(NamedTuple):
    path: str  # As it is shown. It leads through archives as if they were folders.
    parts: tuple[str, ...]  # The end of the path: the names below the submission.
    chunks: Chunks | None  # A folder has none.
    folder: str | None = None  # The folder on disk that it lies in, if any.
    problem: SpecError | None = None  # Why this archive or folder could not be opened.

    @property
    def is_hidden(self) -> bool:
        return any(map(is_hidden, self.parts))

    @property
    def is_archive(self) -> bool:
        return bool(self.chunks and ARCHIVE_SUFFIX.search(self.path))

    def read(self, allowance: Allowance) -> bytes:
        """A file's contents, if it is small enough to be a hand-in."""
        if self.problem:
            raise self.problem
        assert self.chunks
        data = bytearray()
        for chunk in allowance.metered(self.chunks(self.path), self.path):
            data += chunk
            if len(data) > MAX_FILE_BYTES:  # Decoding will refuse it.
                break
        return bytes(data[: MAX_FILE_BYTES + 1])


def class_allowance() -> Allowance:
    return Allowance(megabytes=2_000, files=200_000)


def is_hidden(name: str) -> bool:
    return name.startswith(".") or name in _CLUTTER


def is_within(path: str, folder: str) -> bool:
    """Whether `path` is inside `folder`, after following every link and `..` in both."""
    return os.path.realpath(path).startswith(os.path.join(os.path.realpath(folder), ""))


def require_regular(path: str, folder: str | None) -> None:
    if folder is not None and not is_within(path, folder):
        raise fail("cannot-read/link", path)
    if os.path.exists(path) and not os.path.isfile(path):  # Reading a pipe could wait for ever.
        raise fail("cannot-read/special", path)


def _disk_chunks(folder: str | None, path: str) -> Iterator[bytes]:
    require_regular(path, folder)
    try:
        with open(path, "rb") as file:
            yield from chunks_of(file)
    except OSError as error:
        raise fail("cannot-read", path, reason=error.strerror) from None


def disk_entry(path: str) -> Entry:
    """A file that the user named."""
    return Entry(path, (), partial(_disk_chunks, None))


def walk(top: str) -> Iterator[Entry]:
    """All that is under `top`. What cannot be read is listed too, so that it gets a verdict."""
    pending = [Entry(top, (), None)]
    while pending:
        entry = pending.pop()
        path, parts = entry.path, entry.parts
        file = entry._replace(chunks=partial(_disk_chunks, entry.folder or top))
        if not os.path.isdir(path):
            yield file
            continue
        try:
            if parts and os.path.islink(path):
                require_regular(path, entry.folder)
            names = sorted(os.listdir(path), reverse=True)
        except SpecError as error:
            yield file._replace(problem=error)
            continue
        except OSError as error:
            yield file._replace(problem=fail("cannot-read", path, reason=error.strerror))
            continue
        if parts:
            yield entry
        shown = (name for name in names if not is_hidden(name))
        pending += (Entry(os.path.join(path, name), (*parts, name), None, path) for name in shown)


@contextmanager
def opened(path: str) -> Iterator[list[Entry]]:
    """The entries of a folder or archive that the user named. Raises SpecError."""
    if os.path.isdir(path):
        yield list(walk(path))
        return
    require_regular(path, None)
    with ExitStack() as files:
        try:
            file = files.enter_context(open(path, "rb"))
        except OSError as error:
            raise fail("cannot-read", path, reason=error.strerror) from None
        # The system removes a TemporaryFile, however the process ends.
        members = list_members(
            file, path, class_allowance(), lambda: files.enter_context(tempfile.TemporaryFile())
        )
        yield _inside(Entry(path, (), None), members)


def _inside(archive: Entry, members: list[Member]) -> list[Entry]:
    return [
        Entry(os.sep.join([archive.path, *parts]), archive.parts + parts, chunks)
        for parts, chunks in members
    ]


def unpacked(entries: Iterable[Entry], allowance: Allowance, depth: int = 1) -> Iterator[Entry]:
    """The files, with each archive replaced by its members. A bad archive stays, with a problem."""
    for entry in entries:
        if not entry.chunks:
            continue
        if not entry.is_archive or entry.is_hidden or entry.problem:
            yield entry
            continue
        try:
            if depth > MAX_DEPTH:
                raise fail("cannot-read/archive-depth", entry.path, limit=MAX_DEPTH)
            file = io.BytesIO()
            file.writelines(allowance.metered(entry.chunks(entry.path), entry.path))
            file.seek(0)
            members = list_members(file, entry.path, allowance, io.BytesIO)
        except SpecError as error:
            # A new error, because this one's traceback holds all that was unpacked.
            yield entry._replace(problem=SpecError(error.diagnostics))
        else:
            yield from unpacked(_inside(entry, members), allowance, depth + 1)
