"""The generated module's source, and that of the runtime which several may share."""

from __future__ import annotations

import hashlib
import os
import re
import shlex
from functools import cache
from typing import Any, NamedTuple

from lexgen.regex.unicode_versions import Unicode
from lexgen.resources import templates
from lexgen.tables.model import FORMAT, Tables
from lexgen.tables.tagged_dfa import TaggedDfa
from lexgen.targets import ADAPTERS
from lexgen.targets.adapters import adapter_context
from lexgen.targets.editor import editor_context
from lexgen.targets.features import FEATURES, features_of
from lexgen.targets.helpers import check_helpers
from lexgen.targets.name_clashes import renamed
from lexgen.targets.python_text import Name, escaped, written
from lexgen.targets.runtime_source import (
    RuntimeSource,
    all_definitions,
    joined,
    names_in,
    runtime_source,
    step_function,
    step_functions,
)
from lexgen.targets.tables_source import callables_source, is_fixed, tables_source
from lexgen.version import __version__

# No helper may take these names. If it takes another of the module's, name_clashes.py renames that.
_RESERVED_NAMES = ["TOKEN_TYPES", "LexError", "Scanner", "Token", "tokenize"]
PUBLIC_NAMES = [*_RESERVED_NAMES, "BACKEND", "TOKEN_LABELS", "TokenType", "tokenize_arrays"]
_PUBLIC_CLASSES = ["_UNSET", "Token", "LexError", "Scanner"]  # `Token` needs the first.
_NEEDS_TOKEN_TYPE = re.compile("TokenType|__getattr__")
_STRING = re.compile(r"""(?s:"{3}.*?"{3})|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|# .*""")


class ModuleForm(NamedTuple):
    """What the command line says about a generated module."""

    adapters: tuple[str, ...] = ()
    core: str = ""  # The name of its own extension module, if it has one.
    runtime: str = ""  # The name of the module that has the runtime, if not this one.
    is_in_package: bool = False  # Only type checkers go by this.
    command: tuple[str, ...] = ()  # The arguments of `lexgen`, if they are known.
    unicode: Unicode | None = None  # In place of Python's own, if the spec has no `%unicode`.


def emit_module(tagged: TaggedDfa, tables: Tables, form: ModuleForm) -> str:
    spec, origin = tagged.spec, os.path.basename(tagged.spec.source.name)
    chosen = [name for name in ADAPTERS if name in form.adapters]
    adapter_names = [name for adapter in chosen for name in ADAPTERS[adapter]]
    command = form.command or (origin, *(word for name in chosen for word in ("--adapter", name)))
    # The template gets placeholders such as `ßcode` for text that `renamed` must not touch. The
    # user's other text is escaped to ASCII, so nothing looks like one. In a dict, a placeholder has
    # `**` before it, so that the template's text is still valid Python.
    parts = {f"ß{name}": text for name, text in tables_source(tables, tagged)._asdict().items()}
    parts["ßcode"] = "\n\n\n".join(block.text.strip() for block in spec.code)
    parts["ßcallables"] = callables_source(tagged)
    context = {
        "spec": spec,
        "form": form._replace(adapters=tuple(chosen)),
        "origin": origin,
        "command": shlex.join(["lexgen", *command]),
        "public_names": sorted(PUBLIC_NAMES + adapter_names, key=lambda n: (not n.isupper(), n)),
        "types": tables["types"],
        "other_types": tuple(spec.possible_types[len(tables["types"]) :]),
        "labels": {kind: spec.labels[kind] for kind in spec.possible_types if kind in spec.labels},
        # The module's own code cannot reach a name that `__getattr__` makes.
        "needs_token_type": _NEEDS_TOKEN_TYPE.search(parts["ßcode"] + parts["ßcallables"]),
        "steps": {name: Name(step_function(name)) for name in tables["effects"]},
        "has_fixed_rules": any(map(is_fixed, tables["rules"])),
        "has_unicode": bool(parts["ßunicode"]),
        "release": shared_runtime().release if form.runtime else "",
        **adapter_context(spec, chosen),
        **(editor_context(spec) if "editor" in chosen else {}),
    }
    # What the template itself mentions decides which parts of the runtime it gets.
    wanted = names_in(_STRING.sub("", _render("module", RuntimeSource([], [], [], []), context)))
    if form.runtime:
        elsewhere = {name for each in all_definitions() if each.is_standard for name in each.names}
        runtime = runtime_source(wanted | {*_RESERVED_NAMES}, FEATURES, elsewhere)
    else:
        resumes = not {"lark", "ply", "sly"}.isdisjoint(chosen)
        runtime = runtime_source(wanted | {*_PUBLIC_CLASSES}, features_of(tables, resumes=resumes))
    # The rules go in before the renaming, because they call `_fixed`, which a helper may be named.
    frame = _render("module", runtime, context).replace("ßrules", parts["ßrules"])
    taken = check_helpers(spec, frame, [*_RESERVED_NAMES, *set(adapter_names) - {"Document"}])
    return re.sub(r"\**(ß[a-z]+)", lambda part: parts[part[1]], renamed(frame, taken))


class SharedRuntime(NamedTuple):
    source: str
    release: str  # A scanner runs only with a runtime that has the one it was made for.


@cache
def shared_runtime() -> SharedRuntime:
    """All of the runtime, but for the adapters that import other libraries."""
    names = [name for each in all_definitions() if each.is_standard for name in each.names]
    steps = {name: Name(step_function(name)) for name in step_functions()}
    text = _render("runtime", runtime_source(names, FEATURES), {"steps": steps})
    digest = hashlib.sha256(text.encode()).hexdigest()[:8]
    release = f"lexgen {__version__}, format {FORMAT}, {digest}"
    return SharedRuntime(text.replace("ßrelease", release), release)


def _render(template: str, runtime: RuntimeSource, context: dict[str, Any]) -> str:
    environment = templates()
    environment.filters.update(escaped=escaped, written=written)
    definitions = runtime.definitions
    public = [each for name in _PUBLIC_CLASSES for each in definitions if each.names == (name,)]
    return environment.get_template(f"scanner/{template}.py.jinja").render(
        context,
        version=__version__,
        runtime=runtime,
        public_classes=joined(public, titled=False),
        sections=joined(each for each in definitions if each not in public),
    )
