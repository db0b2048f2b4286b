"""Where the input comes from"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_BLOCK_SIZE = 1 << 15


def _name_of(source: Any) -> str | None:
    name = source.__fspath__() if hasattr(source, "__fspath__") else getattr(source, "name", None)
    return name if isinstance(name, str) else None


def _blocks(source: Any) -> Iterator[Any]:
    """The contents of a path, buffer or file. A pipe is never asked for more than it has."""
    if hasattr(source, "__fspath__"):
        with open(source, "rb") as file:
            yield from _blocks(file)
    elif _is_buffer(source):
        source = source if memoryview(source).c_contiguous else bytes(source)
        for start in range(0, memoryview(source).nbytes, _BLOCK_SIZE):
            yield bytes(memoryview(source).cast("B")[start : start + _BLOCK_SIZE])
    elif hasattr(source, "readline") and getattr(source, "seekable", bool)():
        while block := source.read(_BLOCK_SIZE):
            yield block + source.readline(_BLOCK_SIZE)
    else:
        # Ask the class: a `codecs` reader would lend the `read1` of the bytes beneath it.
        read = "read1" if hasattr(type(source), "read1") else "readline"
        while block := (getattr(source, read, None) or source.read)(_BLOCK_SIZE):
            yield block


def _is_buffer(source: Any) -> bool:
    try:
        memoryview(source).release()
    except TypeError:
        return False
    return True


def _is_stored(source: Any) -> bool:
    return hasattr(source, "__fspath__") or hasattr(source, "read") or _is_buffer(source)
