"""Finding the DFA for a lexer's regexes: in this process, on disk, or by building it."""

from __future__ import annotations

import re
import sys
from functools import cached_property

from lexgen import cache
from lexgen.runtime.cores import _find_core, _installed_core
from lexgen.version import __version__

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    Alternation = tuple[Sequence[Any], bool]
    """Compiled regexes of the form `(?P<A>...)|(?P<B>...)`, which are tried in order; and whether
    a match must take the whole text."""

TABLE_FORMAT = 4
_REVISION = 3  # Raise this when the same regexes are to give other tables.
_MOST_KEPT = 64
_automata: dict[str, Automaton] = {}
_matchers: dict[tuple[tuple[int, ...], ...], tuple[Any, tuple[Any, ...]]] = {}


def find_core() -> Any:
    return _find_core(TABLE_FORMAT, _installed_core)


def _mode_name(regexes: Sequence[Any]) -> str:
    written = [(regex.pattern, int(regex.flags), _module_of(regex)) for regex in regexes]
    return cache.digest(ascii(written).encode())


def _module_of(regex: Any) -> str:
    """The module that compiled this. For `regex`, whose Unicode tables vary, also its version."""
    if isinstance(regex, re.Pattern):
        return "re"
    return f"{type(regex).__module__} {getattr(sys.modules.get('regex'), '__version__', '')}"


class _Token:
    """Tables need a class with the slots of a scanner's tokens, though a drop-in makes none."""

    __slots__ = ("_end", "_start", "_window", "text", "type", "value")


class Automaton:
    """A table model with a mode for each of some alternations, loaded by the C core."""

    def __init__(self, core: Any, model: Any) -> None:
        self._core = core
        self._tables = None if model is None else core.Tables(model, {}, _Token, *[None] * 4)
        self._types = [rule["type"] for rule in model["rules"]] if model else []
        self._modes = set(model["modes"]) if model else set()

    @property
    def is_empty(self) -> bool:
        return not self._modes

    def matcher(self, mode: str, regexes: Sequence[Any]) -> Any:
        """The core's `RuleMatcher` for a mode. None if it has no DFA, and `re` must match."""
        if mode not in self._modes:
            return None
        # A rule's type is the name of its group. For any other type, the core asks `re`.
        groups = {
            name: (name, index, group)
            for index, regex in reversed(list(enumerate(regexes)))
            for name, group in regex.groupindex.items()
        }
        winners = tuple(map(groups.get, self._types))
        return self._core.RuleMatcher(self._tables, mode, tuple(regexes), winners)

    def matcher_by_names(self, mode: str) -> Any:
        """As `matcher`, for a loop that needs only the winner's name and so no compiled regex."""
        if mode not in self._modes:
            return None
        return self._core.RuleMatcher(self._tables, mode, (None,), self._names)

    @cached_property
    def _names(self) -> tuple[tuple[str, int, int] | None, ...]:
        return tuple(
            [(sys.intern(each), 0, 0) if each.isidentifier() else None for each in self._types]
        )


def automaton_for(core: Any, key: object, modes: Callable[[], dict[str, Alternation]]) -> Automaton:
    """The automaton for `modes()`, which is called only if no cache has one under `key`.

    `key` must determine the modes, and its `ascii()` must be the same in every process.
    """
    versions = __version__, TABLE_FORMAT, _REVISION, sys.version_info[:3]
    name = cache.digest(ascii((versions, key)).encode())
    if not (automaton := _automata.get(name) or _from_disk(core, name)):
        try:
            from lexgen.dropins.building import build_model

            model = build_model(modes())
        except (ImportError, MemoryError, RecursionError):
            return Automaton(core, None)  # This process cannot build now, and `re` needs less.
        automaton = Automaton(core, model)
        cache.write(name, model)
    return _keep(_automata, name, automaton)  # type: ignore[no-any-return]


def _from_disk(core: Any, name: str) -> Automaton | None:
    try:
        return Automaton(core, cache.read(name))
    except (OSError, ValueError, RecursionError):
        return None


def matchers_for(core: Any, states: list[list[Any]]) -> tuple[Any, ...]:
    """For the regexes of each state of a lexer, a `RuleMatcher` or None."""
    # Some programs build their lexer anew for each input. Then `re` gives the same objects.
    identities = tuple([tuple(map(id, regexes)) for regexes in states])
    if not (known := _matchers.get(identities)):
        names = [_mode_name(each) if all(map(_is_regex, each)) else "" for each in states]
        modes: dict[str, Alternation] = {
            name: (regexes, False) for name, regexes in zip(names, states, strict=True) if name
        }
        found = tuple(map(automaton_for(core, sorted(modes), modes.copy).matcher, names, states))
        known = _keep(_matchers, identities, (states, found))  # `states` keeps the ids in use.
    return known[1]


def _is_regex(regex: Any) -> bool:
    """Whether `re` or `regex` has compiled it. SLY takes any module that looks like those two."""
    return isinstance(regex, (re.Pattern, getattr(sys.modules.get("regex"), "Pattern", re.Pattern)))


def _keep(kept: dict[Any, Any], key: Any, value: Any) -> Any:
    if len(kept) >= _MOST_KEPT:
        kept.clear()
    kept[key] = value
    return value
