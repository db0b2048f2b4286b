"""As a program"""

from __future__ import annotations

import os as _os
import sys as _sys

from lexgen.runtime.public.errors import _printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _shown(value: object) -> str:
    try:
        return repr(value)
    except ValueError:  # An integer may be too long to print.
        return f"<{type(value).__name__}>"


def _as_text(token: Any) -> str:
    line = f"{f'{token.line}:{token.column}':<7} {_printable(token.type):<15} {token.text!r}"
    if token.error:
        return f"{line}: {_printable(token.error.message)}"
    if token.value is not token.text:  # only: value call unquote foreign
        return f"{line} -> {_printable(_shown(token.value))}"
    return line


def _for_json(value: object) -> str:
    return value.decode("latin-1") if isinstance(value, bytes) else repr(value)


def _as_json(token: Any) -> str:
    import json

    fields = {name: getattr(token, name) for name in token.__match_args__}
    fields |= {"error": token.error.message} if token.error else {}
    if isinstance(token.text, bytes):  # only: bytes
        fields["text"] = _for_json(token.text)
    try:  # only: bytes value call unquote foreign
        return json.dumps(fields, default=_for_json, allow_nan=False)
    except (TypeError, ValueError):
        fields["value"] = _shown(token.value)
    return json.dumps(fields, default=repr)


def _is_closed_pipe(error: OSError) -> bool:
    if _os.name == "nt" and not error.filename and error.errno == 22:  # Windows: EINVAL.
        return True
    return isinstance(error, BrokenPipeError)


def _print_tokens(tokens: Any, form: str) -> int:
    """Gives the exit status."""
    try:
        try:
            for token in tokens:
                print(_as_json(token) if form == "json" else _as_text(token))
        finally:
            _sys.stdout.flush()
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if _is_closed_pipe(error):  # Python flushes once more as it exits, and would complain.
            _os.dup2(_os.open(_os.devnull, _os.O_WRONLY), _sys.stdout.fileno())
            return 0
        message = f"{error.filename or 'output'}: error: {error.strerror}"
        print(_printable(message), file=_sys.stderr)
        return 1
    except ValueError as error:  # A LexError.
        print(error, file=_sys.stderr)
        return 1
    return 0


def _named_source(path: str) -> tuple[str, Any]:
    from pathlib import Path

    return ("<stdin>", _sys.stdin.buffer) if path == "-" else (path, Path(path))


def _use_utf8(*streams: Any) -> None:
    """A terminal keeps its own encoding, unless that is the C locale's."""
    for stream in streams:
        if hasattr(stream, "reconfigure"):
            own = stream.isatty() and stream.encoding != "ascii"
            stream.reconfigure(encoding=None if own else "utf-8", errors="backslashreplace")


def _main(scanner: Any) -> int:
    import argparse

    parser = argparse.ArgumentParser(description="Print the tokens of a file, a line each.")
    parser.add_argument("name", metavar="FILE", help="a file, or - for standard input")
    parser.add_argument("--format", choices=["text", "json"], default="text")
    parser.add_argument("--encoding", help="of text; UTF-8 by default")
    parser.add_argument("--errors", choices=["raise", "token", "skip"], default="raise")
    parser.add_argument("--keep-skipped", action="store_true")
    parser.add_argument("--mode", choices=list(scanner._backend.tables["modes"]), default="INITIAL")
    options = vars(parser.parse_args())
    try:  # only: text
        "x".encode(options["encoding"] or "utf-8")
    except (LookupError, UnicodeError):
        parser.error(f"there is no text encoding {options['encoding']!r}")
    _use_utf8(_sys.stdout, _sys.stderr)
    name, source = _named_source(options.pop("name"))
    form, encoding = options.pop("format"), options.pop("encoding")
    return _print_tokens(scanner(filename=name, **options)._tokenize(source, encoding), form)
