"""Finding the hand-ins, and reading one."""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from lexgen.diagnostics import Diagnostic, Source, Span, SpecError, fail
from lexgen.files import BYTE_ORDER_MARKS, argument_text, decode_source, read_source
from lexgen.grading.hand_ins.archives import ARCHIVE_SUFFIX, Allowance
from lexgen.grading.hand_ins.choosing import matches
from lexgen.grading.hand_ins.entries import (
    Entry,
    class_allowance,
    is_within,
    opened,
    require_regular,
    unpacked,
    walk,
)
from lexgen.grading.hand_ins.platforms import own_names, upload_named
from lexgen.readers.includes import read_included

_INCLUDE = re.compile(r"""(?m)^[ \t]*%include[ \t]*["']([^"'\n]+)""")

Contents = bytes | tuple[Diagnostic, ...]
"""A file's bytes, compressed so that a class takes little memory; or why they could not be read."""


class HandIn(NamedTuple):
    path: str
    folder: str | None = None  # The folder on disk in which it was found.
    contents: Contents | None = None  # If these are given, the path is not opened.
    included: tuple[tuple[str, Contents], ...] = ()

    @classmethod
    def failed(cls, path: str, error: SpecError) -> HandIn:
        return cls(path, contents=tuple(error.diagnostics))


def is_folder_or_archive(path: str) -> bool:
    return os.path.isdir(path) or bool(ARCHIVE_SUFFIX.search(path))


def archives_among(paths: Sequence[str]) -> list[str]:
    """The archives on disk that these paths name or hold."""
    return [entry.path for path in paths for entry in walk(path) if entry.is_archive]


def find_hand_ins(
    paths: Iterable[str], only: Sequence[str] = (), encoding: str | None = None
) -> list[HandIn]:
    """A folder or archive stands for all the files in it, apart from hidden ones."""
    found: list[HandIn] = []
    for path in paths:
        try:
            inside = list(_hand_ins_in(path, only, encoding))
        except SpecError as error:
            inside = [HandIn.failed(path, error)]
        if not inside:
            nothing = fail("cannot-read/no-match" if only else "cannot-read/empty-folder", path)
            if os.path.isdir(path):
                raise nothing
            inside = [HandIn.failed(path, nothing)]  # It may be one student's archive of many.
        found += inside
    return list(dict.fromkeys(found))


def _hand_ins_in(path: str, only: Sequence[str], encoding: str | None) -> Iterator[HandIn]:
    if not is_folder_or_archive(path):
        yield HandIn(path)
        return
    with opened(path) as entries:
        shelf = Shelf(entries, class_allowance(), encoding)
        for entry in entries:
            files = list(unpacked([entry], Allowance()))
            own_shelf = Shelf(files, Allowance(), encoding) if entry.is_archive else shelf
            for file in files:
                if file.is_hidden or (only and not file.problem and not matches(only, file.path)):
                    continue
                is_on_disk = file.folder and not file.problem
                yield HandIn(file.path, file.folder) if is_on_disk else own_shelf.hand_in(file)


class Shelf:
    """Files that may include one another. They are read early, while their archives are open."""

    def __init__(self, files: Iterable[Entry], allowance: Allowance, encoding: str | None) -> None:
        self._allowance, self._encoding = allowance, encoding
        self._files = {
            (_uploader(file), _include_key(os.path.join(os.path.dirname(file.path), name))): file
            for file in files
            if file.chunks
            for name in own_names(os.path.basename(file.path))
        }

    def contents(self, file: Entry) -> Contents:
        try:
            return zlib.compress(file.read(self._allowance), 1)
        except SpecError as error:
            return tuple(error.diagnostics)

    def text(self, contents: Contents) -> str:
        """The contents, decoded leniently. That is good enough to tell what kind of file it is."""
        data = zlib.decompress(contents) if isinstance(contents, bytes) else b""
        declared = (codec for bom, codec in BYTE_ORDER_MARKS if data.startswith(bom))
        text = data.decode(next(declared, self._encoding or "utf-8"), "replace")
        return Source.of_file("", text).text

    def hand_in(self, file: Entry) -> HandIn:
        contents = self.contents(file)
        included: dict[str, Contents] = {}
        pending = [(file.path, contents)]
        for path, including in pending:
            for name in _INCLUDE.findall(self.text(including)):
                key = _include_key(os.path.join(os.path.dirname(path), name))
                part = self._files.get((_uploader(file), key))
                if part and key not in included:
                    included[key] = self.contents(part)
                    pending.append((key, included[key]))
        return HandIn(file.path, None, contents, tuple(included.items()))


def _uploader(file: Entry) -> str | None:
    """The student that a platform's file name gives. Some put all students in one folder."""
    upload = upload_named(os.path.basename(file.path))
    return upload.student if upload else None


def _include_key(path: str) -> str:
    return os.path.normpath(argument_text(path))


def _source(path: str, contents: Contents, encoding: str | None, prefers_utf8: bool) -> Source:
    if not isinstance(contents, bytes):
        raise SpecError(contents)
    return decode_source(argument_text(path), zlib.decompress(contents), encoding, prefers_utf8)


def read_hand_in(hand_in: HandIn, encoding: str | None) -> Source:
    path = hand_in.path
    if hand_in.contents is not None:
        return _source(path, hand_in.contents, encoding, prefers_utf8=False)
    require_regular(path, hand_in.folder)
    return read_source(Path(path) if path == "-" else path, encoding)


def read_included_by(hand_in: HandIn, path: str, place: Span) -> Source:
    folder = os.path.dirname(hand_in.path)
    if not is_within(path, argument_text(folder) if hand_in.contents else folder):
        raise fail("cannot-read/outside", place)
    if hand_in.contents is None:
        return read_included(path, place)
    contents = dict(hand_in.included).get(_include_key(path))
    if contents is None:
        raise fail("cannot-read/not-handed-in", place, path=path)
    return _source(path, contents, place.source.encoding, prefers_utf8=True)
