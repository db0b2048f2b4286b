"""Listing and reading the members of a zip or tar archive.

No member is ever written out under its name. So no name, link or device can reach the file system,
and what a system forbids in a name does not matter. Sizes are counted as the bytes arrive, because
an archive may lie about them.
"""

from __future__ import annotations

import copy
import io
import re
import stat
import sys
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import IO, NamedTuple

from lexgen.diagnostics import SpecError, fail

# Canvas turns a second `x.tar.gz` into `x.tar-1.gz`.
ARCHIVE_SUFFIX = re.compile(r"(?i)(?:\.tar(?:-\d+)?)?\.(?:zip|tar|t?gz|t?bz2|t?xz|rar|7z|zst)\Z")
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma"}
_UNSUPPORTED = {b"Rar!\x1a": "rar", b"7z\xbc\xaf": "7z", b"\x28\xb5\x2f\xfd": "zstd"}
_ENCRYPTED_FLAG, _UTF8_FLAG = 0x1, 0x800
_LONGEST_NAME = 4_000
CHUNK = 1 << 16

Chunks = Callable[[str], Iterator[bytes]]
"""Gives a file's contents, or raises a SpecError about the path that it is called with."""


class Allowance:
    """How much may still be unpacked."""

    def __init__(self, megabytes: int = 200, files: int = 20_000) -> None:
        self.megabytes, self.files = megabytes, files
        self._bytes_read = self._files_seen = 0

    def metered(self, chunks: Iterator[bytes], path: str) -> Iterator[bytes]:
        for chunk in chunks:
            self._bytes_read += len(chunk)
            if self._bytes_read > self.megabytes * 1_000_000:
                raise fail("cannot-read/archive-size", path, limit=self.megabytes)
            yield chunk

    def count(self, files: int, path: str) -> None:
        self._files_seen += files
        if self._files_seen > self.files:
            raise fail("cannot-read/archive-count", path, limit=self.files)


class Member(NamedTuple):
    parts: tuple[str, ...]
    chunks: Chunks | None  # A folder has none.


def list_members(
    file: IO[bytes], path: str, allowance: Allowance, spool: Callable[[], IO[bytes]]
) -> list[Member]:
    """The members, sorted. `spool` gives a temporary file for an archive that is compressed."""
    with _reporting_damage(path):
        start = file.read(8)
        file.seek(0)
        for magic, name in _UNSUPPORTED.items():
            if start.startswith(magic):
                raise fail("cannot-read/archive-format", path, name=name)
        for magic, module in _COMPRESSIONS.items():
            if start.startswith(magic):
                with import_module(module).open(file) as stream:
                    file = spool()
                    file.writelines(allowance.metered(chunks_of(stream), path))
        file.seek(0)
        is_tar = file.read(262)[257:] == b"ustar"
        file.seek(0)
        if not is_tar and (start.startswith(b"PK") or path.lower().endswith(".zip")):
            members = _zip_members(file, path, allowance)
        elif is_tar or not re.search(r"(?i)(?<!\.tar)\.(?:gz|bz2|xz)\Z", path):
            members = _tar_members(file, path, allowance)
        else:  # One compressed file, such as `scanner.l.gz`.
            name = _parts(path)[-1].rpartition(".")[0]
            members = iter([Member((name,), partial(_whole, file))])
        return sorted((each for each in members if each.parts), key=lambda each: each.parts)


def chunks_of(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, CHUNK), b"")


def _whole(file: IO[bytes], path: str) -> Iterator[bytes]:
    file.seek(0)
    return chunks_of(file)


@contextmanager
def _reporting_damage(path: str) -> Iterator[None]:
    try:
        yield
    except SpecError:
        raise
    except NotImplementedError:
        raise fail("cannot-read/compression", path) from None
    except Exception as error:  # On bad data, the libraries raise errors of a dozen classes.
        reason = str(error)[:100] or type(error).__name__
        raise fail("cannot-read/damaged", path, reason=reason) from None


def _parts(name: str) -> tuple[str, ...]:
    """A root, a drive and `..` are dropped, so `ann/../bob/x` is still Ann's."""
    if len(name) > _LONGEST_NAME:
        name = f"{name[: _LONGEST_NAME // 2]}…{name[-_LONGEST_NAME // 2 :]}"
    parts = re.split(r"[/\\]", re.sub(r"^[A-Za-z]:(?=[/\\])", "", name))
    return tuple(part for part in parts if part not in ("", ".", ".."))


def _zip_members(file: IO[bytes], path: str, allowance: Allowance) -> Iterator[Member]:
    if isinstance(file, io.BytesIO):  # ZipFile would load millions of entries before we saw one.
        copy.copy(allowance).count(file.getvalue().count(b"PK\1\2"), path)
    archive = zipfile.ZipFile(file)
    allowance.count(len(archive.infolist()), path)
    for info in archive.infolist():
        name = info.filename
        if not info.flag_bits & _UTF8_FLAG:
            with suppress(UnicodeError):  # macOS writes UTF-8 without saying so.
                name = name.encode("cp437").decode()
        is_folder = name.endswith(("/", "\\"))
        yield Member(_parts(name), None if is_folder else partial(_zip_chunks, archive, info))


def _zip_chunks(archive: zipfile.ZipFile, info: zipfile.ZipInfo, path: str) -> Iterator[bytes]:
    if info.flag_bits & _ENCRYPTED_FLAG:
        raise fail("cannot-read/encrypted", path)
    if stat.S_ISLNK(info.external_attr >> 16):
        raise fail("cannot-read/special", path)
    info.file_size = sys.maxsize  # Otherwise bytes beyond the claimed size would go uncounted.
    # With the other methods, zipfile unpacks all that it reads, and 50 bytes can hold 45 MB.
    size = CHUNK if info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) else 32
    with _reporting_damage(path), archive.open(info) as file:
        assert isinstance(file, zipfile.ZipExtFile)
        file.MIN_READ_SIZE = size
        yield from iter(partial(file.read1, size), b"")


def _tar_members(file: IO[bytes], path: str, allowance: Allowance) -> Iterator[Member]:
    archive = tarfile.TarFile(fileobj=file, encoding="utf-8", errors="replace")
    for info in archive:
        allowance.count(1, path)
        chunks = None if info.isdir() else partial(_tar_chunks, archive, info)
        yield Member(_parts(info.name), chunks)
    file.seek(archive.offset)
    if set(file.read(tarfile.BLOCKSIZE)) != {0}:  # tarfile takes a bad header for the end.
        raise tarfile.ReadError("no end marker")


def _tar_chunks(archive: tarfile.TarFile, info: tarfile.TarInfo, path: str) -> Iterator[bytes]:
    with _reporting_damage(path):
        if not info.isreg() or not (file := archive.extractfile(info)):
            raise fail("cannot-read/special", path)
        yield from chunks_of(file)
