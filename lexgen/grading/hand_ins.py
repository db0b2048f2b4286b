"""Finding the hand-ins, and reading one."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lexgen.diagnostics import Source, Span, fail
from lexgen.files import read_source
from lexgen.readers.includes import read_included

_CLUTTER = ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")


class HandIn(NamedTuple):
    path: str
    folder: str | None = None  # The one in which it was found, unless it was named itself.


def find_hand_ins(paths: Iterable[str]) -> list[HandIn]:
    """A folder stands for its files, and those of its subfolders, apart from hidden ones."""
    found = []
    for path in paths:
        files = list(_files_in(path)) if os.path.isdir(path) else [HandIn(path)]
        if not files:
            raise fail("cannot-read/empty-folder", path)
        found += files
    return list(dict.fromkeys(found))


def _files_in(top: str) -> Iterator[HandIn]:
    """Links to folders and unreadable folders are listed too, so that they get a verdict."""
    pending = [HandIn(top)]
    while pending:
        entry = pending.pop()
        if not os.path.isdir(entry.path) or (entry.folder and os.path.islink(entry.path)):
            yield entry
            continue
        try:
            names = sorted(os.listdir(entry.path), reverse=True)
        except OSError:
            yield entry
        else:
            shown = (name for name in names if name[0] != "." and name not in _CLUTTER)
            pending += (HandIn(os.path.join(entry.path, name), entry.path) for name in shown)


def _is_within(path: str, folder: str) -> bool:
    """After following every link and `..` in both."""
    return os.path.realpath(path).startswith(os.path.join(os.path.realpath(folder), ""))


def read_hand_in(hand_in: HandIn, encoding: str | None) -> Source:
    path, folder = hand_in
    if folder is not None and not _is_within(path, folder):
        raise fail("cannot-read/link", path)
    if os.path.exists(path) and not os.path.isfile(path):  # Reading a pipe could wait for ever.
        raise fail("cannot-read/special", path)
    return read_source(Path(path) if path == "-" else path, encoding)


def read_included_by(hand_in: HandIn, path: str, place: Span) -> Source:
    if not _is_within(path, os.path.dirname(hand_in.path)):
        raise fail("cannot-read/outside", place)
    return read_included(path, place)
