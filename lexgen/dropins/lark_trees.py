"""Taking apart the callback that Lark has made for a rule, so that the C core can do its work.

Such a callback is a nest of objects. From the outside in: `PropagatePositions`, a `ChildFilter`,
`ExpandSingleChild`, and what makes the node. Each layer that is known becomes some arguments of a
`LarkReduction`. The core calls whatever remains, as Lark would.
"""

from __future__ import annotations

import sys
from functools import cached_property, partial
from types import FunctionType

from lark import Transformer, Tree, visitors
from lark import parse_tree_builder as builders

from lexgen.dropins.lark_internals import unknown, version_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Reductions:
    """Makes the `LarkReduction`s of one parser. If Lark must build the trees, `reason` says why."""

    def __init__(self, core: Any, callbacks: dict[Any, Any]) -> None:
        self._core, self._callbacks = core, callbacks
        self.reason = "" if version_of("trees") else unknown("trees")
        self.positions_reason = ""
        if not (positions := version_of("positions")):
            self.positions_reason = unknown("positions")
        elif positions == (1, 1, 6):
            self.positions_reason = "Lark 1.1.6 has a fault in `propagate_positions`"
        self.has_container_offsets = positions != (1, 1, 5)

    def of(self, rule: Any) -> Any:
        callback = self._callbacks.get(rule)
        origin = sys.intern(str(rule.origin.name))  # Not Lark's Token, which is slow to compare.
        layers = {} if self.reason else self._layers(callback)
        return self._core.LarkReduction(rule, origin, len(rule.expansion), callback, **layers)

    def _layers(self, layer: Any) -> dict[str, Any]:
        found: dict[str, Any] = {}
        if not self.positions_reason and type(layer) is builders.PropagatePositions:
            found.update(has_positions=True, node_filter=layer.node_filter)
            layer = layer.node_builder
        if type(layer) is builders.ChildFilterLALR:
            found.update(kept=tuple(layer.to_include), nones_after=layer.append_none)
            layer = layer.node_builder
        elif type(layer) is builders.ChildFilterLALR_NoPlaceholders:
            found.update(kept=tuple([(*each, 0) for each in layer.to_include]))
            layer = layer.node_builder
        if type(layer) is builders.ExpandSingleChild:
            found.update(gives_only_child=True)
            layer = layer.node_builder
        return found | self._maker(layer)

    def _maker(self, maker: Any) -> dict[str, Any]:
        if type(maker) is partial and len(maker.args) == 1 and not maker.keywords:
            if _only_stores_arguments(maker.func):
                return {"maker": maker.func, "data": maker.args[0]}
            handler = self._closure(maker.func, "default_callback").get("default_handler")
            is_default = getattr(handler, "__func__", None) is Transformer.__default__
            if is_default and _only_stores_arguments(Tree):
                return {"maker": Tree, "data": maker.args[0]}
        closure = self._closure(maker, "f")
        if closure and closure.get("wrapper") is visitors._vargs_inline:
            method = closure["func"]
            is_wrapped = type(method) is visitors._VArgsWrapper
            return {"maker": method.base_func if is_wrapped else method, "passes_each": True}
        return {"maker": maker}

    def _closure(self, function: Any, name: str) -> dict[str, Any]:
        """The closure of `function`, if it is Lark's wrapper `name` around a transformer's method.

        Empty for any other function.
        """
        if type(function) is not FunctionType or function.__globals__ is not vars(builders):
            return {}
        if function.__code__.co_name != name or not self._knows_transformers:
            return {}
        values = [cell.cell_contents for cell in function.__closure__ or ()]
        return dict(zip(function.__code__.co_freevars, values, strict=True))

    @cached_property
    def _knows_transformers(self) -> bool:
        return bool(version_of("transformers"))


def _only_stores_arguments(tree_class: Any) -> bool:
    return (
        issubclass(type(tree_class), type)
        and type(tree_class).__call__ is type.__call__
        and tree_class.__new__ is object.__new__
        and tree_class.__init__ is Tree.__init__
    )
