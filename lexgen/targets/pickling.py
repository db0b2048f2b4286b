"""Pickling the tokens, errors and Scanners of a module that `compile` or `load` has made.

Pickle finds a class by its module's name, and another process cannot import such a module. So each
pickle starts with the module's `Origin`. For `multiprocessing`, that has the module's source. Any
other pickle stays small, and has only the name. Where the module is missing, the runtime's own
classes stand in for its `Token` and `LexError`, which hold only data.

Stored pickles name `origin_named` and `rebuilt`, so these two must stay here.
"""

from __future__ import annotations

import pickle
import sys
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from operator import attrgetter
from types import ModuleType
from typing import Any

from lexgen.targets.loading import NAMING_LOCK, run_module
from lexgen.targets.module import shared_runtime

_Recipe = tuple[bytes, dict[str, bytes]]  # The compressed source, and each helper's pickle.
_CLASSES = ("Token", "LexError", "Scanner")
_origins: dict[str, Origin] = {}  # By the names of their modules.
_stand_ins: dict[str, Origin] = {}


class Origin:
    was_sent = False  # Whether a pickle has brought the module, and no `compile` has returned it.

    def __init__(self, module: ModuleType, source: str, helpers: Mapping[str, object]) -> None:
        self.module, self.source, self.helpers = module, source, helpers
        for name in _CLASSES:
            kind = getattr(module, name)
            kind.__reduce_ex__ = self._with_origin(kind.__reduce_ex__)

    def _with_origin(self, reduce: Callable[..., Any]) -> Callable[..., Any]:
        def __reduce_ex__(instance: object, protocol: int) -> Any:
            maker, arguments, *rest = reduce(instance, protocol)
            if getattr(maker, "__module__", None) == self.module.__name__:
                maker = maker.__qualname__
            return rebuilt, (self, maker, *arguments), *rest

        return __reduce_ex__

    def __reduce__(self) -> Any:
        return origin_named, (self.module.__name__,)

    @cached_property
    def recipe(self) -> _Recipe:
        """A helper that does not pickle is empty here. Tokens can do without it."""
        helpers = dict.fromkeys(self.helpers, b"")
        for name, helper in self.helpers.items():
            with suppress(Exception):
                helpers[name] = pickle.dumps(helper)
        return zlib.compress(self.source.encode("utf-8", "surrogatepass")), helpers


def make_picklable(module: ModuleType, source: str, helpers: Mapping[str, object]) -> Origin:
    from multiprocessing.reduction import ForkingPickler

    ForkingPickler.register(Origin, _for_another_process)
    with NAMING_LOCK:
        origin = _origins[module.__name__] = Origin(module, source, dict(helpers))
    return origin


def claim_module(source: str) -> ModuleType | None:
    """The module with this source that a pickle has brought, once. A worker that compiles its
    parent's spec then has the classes of the tokens that it was sent."""
    with NAMING_LOCK:
        for origin in _origins.values():
            if origin.was_sent and origin.source == source and not origin.helpers:
                origin.was_sent = False
                return origin.module
    return None


def _for_another_process(origin: Origin) -> Any:
    return origin_named, (origin.module.__name__, origin.recipe if origin.source else None)


def origin_named(name: str, recipe: _Recipe | None = None) -> Origin:
    with NAMING_LOCK:
        if known := _origins.get(name) or _compiled_here(name):
            sys.modules.setdefault(name, known.module)  # For the classes of the spec's own Python.
            return known
        if recipe is None:
            return _stand_ins.get(name) or _stand_ins.setdefault(name, _stand_in(name))
        source = zlib.decompress(recipe[0]).decode("utf-8", "surrogatepass")
        helpers = {key: _helper(key, pickled) for key, pickled in recipe[1].items()}
        module = sys.modules[name] = ModuleType(name)
        run_module(module, source, helpers)
        origin = make_picklable(module, source, helpers)
        origin.was_sent = True
        return origin


def _compiled_here(name: str) -> Origin | None:
    """Of the same spec. Two processes may have compiled it a different number of times, and each
    time gives the name another number at its end."""
    stem = "_".join(name.split("_")[:3])
    found = (each for own, each in _origins.items() if own.startswith(stem) and not each.was_sent)
    return next(found, None)


def _stand_in(name: str) -> Origin:
    """It is kept out of `sys.modules`, where the real module may yet take this name."""
    run_module(module := ModuleType(name), shared_runtime().source, {})
    return Origin(module, "", {})


def rebuilt(origin: Origin, maker: Any, *arguments: Any) -> Any:
    return (attrgetter(maker)(origin.module) if isinstance(maker, str) else maker)(*arguments)


def _helper(name: str, pickled: bytes) -> object:
    def missing(*arguments: object) -> None:
        raise RuntimeError(f"the helper `{name}` could not be sent to this process")

    with suppress(Exception):
        return pickle.loads(pickled)
    return missing
