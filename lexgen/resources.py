"""The grammars and templates that ship with the package."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexgen.cache import name_for, read_bytes, read_json, write, write_bytes

if TYPE_CHECKING:
    from jinja2 import Environment
    from jinja2.bccache import Bucket
    from lark import Lark


def folder(name: str) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it beside the package."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def load_grammar(name: str, **options: Any) -> Lark:
    """The LALR parser of a grammar. Building one is slow, so it is kept in the user's cache.

    Lark's own cache is a pickle. This one has the same data, as JSON.
    """
    import lark
    from lark.grammar import Rule
    from lark.lexer import TerminalDef

    text = (folder("grammars") / f"{name}.lark").read_text(encoding="utf-8")
    entry = name_for("parser", lark.__version__, text, options)
    with suppress(Exception):  # Lark may raise anything for data that it does not expect.
        return lark.Lark.load(read_json(entry, _with_int_keys))
    parser = lark.Lark(text, parser="lalr", **options)
    with suppress(Exception):  # A later Lark may have data that JSON cannot hold.
        data, memo = parser.memo_serialize([TerminalDef, Rule])
        write(entry, {"data": data, "memo": memo})
    return parser


def _with_int_keys(entries: dict[str, Any]) -> dict[str | int, Any]:
    """Lark numbers its states and symbols, and JSON turns those keys into strings."""
    return {int(key) if key.isdigit() else key: value for key, value in entries.items()}


@cache
def templates() -> Environment:
    """Compiling a template is slow, so the code is kept in the user's cache."""
    import jinja2

    escaped = ["html.jinja"]
    layout: Any = {"trim_blocks": True, "lstrip_blocks": True, "keep_trailing_newline": True}

    class Compiled(jinja2.BytecodeCache):
        def get_cache_key(self, name: str, filename: str | None = None) -> str:
            # Jinja itself refuses the code if the template's text has changed since.
            return name_for("template", jinja2.__version__, escaped, layout, name, filename)

        def load_bytecode(self, bucket: Bucket) -> None:
            with suppress(OSError, ValueError):
                bucket.bytecode_from_string(read_bytes(bucket.key, is_code=True))

        def dump_bytecode(self, bucket: Bucket) -> None:
            write_bytes(bucket.key, bucket.bytecode_to_string())

    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder("templates")),
        autoescape=jinja2.select_autoescape(escaped),
        undefined=jinja2.StrictUndefined,
        bytecode_cache=Compiled(),
        **layout,
    )
