"""Documents to output, one format to a module."""

from __future__ import annotations

from collections.abc import Callable

from lexgen.explain.dot import document_to_dot
from lexgen.explain.formats.html import as_html
from lexgen.explain.formats.jff import as_jff
from lexgen.explain.formats.json import as_json
from lexgen.explain.formats.markdown import as_markdown
from lexgen.explain.formats.svg import as_svg
from lexgen.explain.formats.text import as_text
from lexgen.explain.formats.tikz import as_tikz
from lexgen.explain.sections import Document

FORMATS: dict[str, Callable[[Document], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "json": as_json,
    "dot": document_to_dot,
    "svg": as_svg,
    "html": as_html,
    "tikz": as_tikz,
    "jff": as_jff,
}
