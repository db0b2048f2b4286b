"""The course's own test inputs."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexgen.diagnostics import fail
from lexgen.files import BYTE_ORDER_MARKS, argument_text
from lexgen.grading.hand_ins.archives import Allowance
from lexgen.grading.hand_ins.entries import Entry, disk_entry, opened
from lexgen.grading.hand_ins.finding import is_folder_or_archive

MAX_INPUT_BYTES = 1_000_000


class CourseInput(NamedTuple):
    path: str
    data: bytes
    text: str  # Its line ends are as in the file. A byte that cannot be decoded is a surrogate.

    @property
    def name(self) -> str:
        return argument_text(os.path.basename(self.path))

    @property
    def latin_1(self) -> str:
        return self.data.decode("latin-1")


def read_inputs(paths: Iterable[str], encoding: str | None) -> list[CourseInput]:
    """A folder or archive stands for its files."""
    found = []
    for path in paths:
        if is_folder_or_archive(path):
            with opened(path) as entries:
                inside = list(_read(entries, encoding))
        else:
            inside = list(_read([disk_entry(path)], encoding))
        if not inside:
            raise fail("cannot-read/no-inputs", path)
        found += inside
    return found


def _read(entries: Iterable[Entry], encoding: str | None) -> Iterator[CourseInput]:
    allowance = Allowance()
    for entry in entries:
        if entry.chunks and not entry.is_hidden:
            if len(data := entry.read(allowance)) > MAX_INPUT_BYTES:
                raise fail("cannot-read/large-input", entry.path, limit=MAX_INPUT_BYTES)
            declared = (codec for mark, codec in BYTE_ORDER_MARKS if data.startswith(mark))
            try:
                text = data.decode(next(declared, encoding or "utf-8"), "surrogateescape")
            except UnicodeError:
                text = data.decode("utf-8", "surrogateescape")
            yield CourseInput(entry.path, data, text.removeprefix("\ufeff"))
