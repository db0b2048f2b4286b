"""Noticing that a file has been saved."""

from __future__ import annotations

import os
import time

_POLL_SECONDS = 0.1
_Stamp = tuple[int, ...] | None


class Watcher:
    """It polls by path, so it also sees a file that is replaced, or that does not exist yet."""

    def __init__(self) -> None:
        self._stamps: dict[str, _Stamp] = {}

    def add(self, path: str) -> None:
        """Call this before reading the file, so that a save during the build is not missed."""
        self._stamps.setdefault(path, _stamp(path))

    def wait_for_save(self) -> None:
        """Return once a file has changed and then held still: a save may take several steps."""
        previous = self._stamps
        while True:
            time.sleep(_POLL_SECONDS)
            current = {path: _stamp(path) for path in self._stamps}
            if current == previous != self._stamps:
                return
            previous = current


def _stamp(path: str) -> _Stamp:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
