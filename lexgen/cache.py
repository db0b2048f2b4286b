r"""The user's cache of what is slow to make.

It holds the drop-ins' tables, the parsers of lexgen's grammars, compiled templates and the sets of
`\p{...}`. A file is a line with a checksum, and then JSON or, for a template, code. Its name is a
digest of what it depends on, so an upgrade leads to another file.
"""

from __future__ import annotations

import os
import sys

from lexgen.version import __version__

try:
    from _blake2 import blake2b  # `hashlib` would load OpenSSL, which takes longer than all this.
except ImportError:
    from hashlib import blake2b

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_MOST_FILES = 200


def digest(data: bytes) -> str:
    return blake2b(data, digest_size=16).hexdigest()


def _folder() -> str:
    """Raises OSError if there is to be no cache."""
    if (folder := os.environ.get("LEXGEN_CACHE_DIR")) is None:
        usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
        base = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME", "")
        base = base if os.path.isabs(base) else os.path.expanduser(usual)
        folder = os.path.join(base, "lexgen") if os.path.isabs(base) else ""
    if not folder:
        raise FileNotFoundError
    return folder


def _checksum(name: str, body: bytes) -> bytes:
    """It covers the name too, so that one lexer's file cannot pass for another's."""
    return digest(name.encode() + body).encode()


def name_for(*key: object) -> str:
    """The name of the entry that depends on `key`, and on the versions of lexgen and Python."""
    return digest(ascii((__version__, sys.version, key)).encode())


def read(name: str) -> Any:
    """As `read_json`, with tuples in place of lists."""
    return _with_tuples(read_json(name))


def read_json(name: str, object_hook: Callable[[dict[str, Any]], Any] | None = None) -> Any:
    import json

    return json.loads(read_bytes(name), object_hook=object_hook)


def read_bytes(name: str, *, is_code: bool = False) -> bytes:
    """Raises OSError or ValueError if the file is missing or damaged.

    Anyone can compute a checksum. So code is read only if no other user can have put it there.
    """
    path = os.path.join(folder := _folder(), f"{name}.tables")
    if not os.path.isfile(path):
        raise FileNotFoundError(path)
    with open(path, "rb") as file:
        if is_code and not (_is_own(os.stat(folder)) and _is_own(os.fstat(file.fileno()))):
            raise PermissionError(path)
        checksum, _, body = file.read().partition(b"\n")
    if checksum != _checksum(name, body):
        raise ValueError(path)
    return body


def _is_own(status: os.stat_result) -> bool:
    """Whether only this user may write to it. On Windows, `stat` does not tell."""
    return os.name != "nt" and status.st_uid == os.geteuid() and not status.st_mode & 0o022


def _with_tuples(data: Any) -> Any:
    if type(data) is dict:
        return {key: _with_tuples(value) for key, value in data.items()}
    if type(data) is not list:
        return data
    for each in data:
        if type(each) is not int:
            return tuple(map(_with_tuples, data))
    return tuple(data)


def write(name: str, data: Any) -> None:
    import json

    write_bytes(name, json.dumps(data, separators=(",", ":")).encode())


def write_bytes(name: str, body: bytes) -> None:
    """The file appears whole or not at all. A failure costs only the next start's time."""
    import tempfile
    from contextlib import suppress

    with suppress(OSError):
        os.makedirs(folder := _folder(), mode=0o700, exist_ok=True)
        descriptor, partial = tempfile.mkstemp(".tables", dir=folder)
        try:
            with open(descriptor, "wb") as file:
                file.write(_checksum(name, body) + b"\n" + body)
            os.chmod(partial, 0o644)  # One user may fill a folder that others only read.
            os.replace(partial, os.path.join(folder, f"{name}.tables"))
        except BaseException:
            os.unlink(partial)
            raise
        _remove_oldest(folder)


def _remove_oldest(folder: str) -> None:
    with os.scandir(folder) as entries:
        files = [entry for entry in entries if entry.name.endswith(".tables")]
    if len(files) > _MOST_FILES:
        for entry in sorted(files, key=lambda entry: entry.stat().st_mtime)[: -_MOST_FILES // 2]:
            os.unlink(entry)
