"""Keeping the plugins out of a standalone parser.

`gen_standalone` copies a parser's options into a module that must run without Lark or lexgen. It
writes them with `repr`, or with `pickle` if it compresses. Lark has no hook for leaving an option
out, and `Lark.save` pickles the same options, where the plugins must stay. So a plugin looks at the
call stack, and is written as None if `gen_standalone` is on it. Lark reads that as "no plugin".
"""

from __future__ import annotations

import copyreg
import sys
from abc import ABCMeta

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Plugin(ABCMeta):
    """The type of the classes in `lexgen.lark.plugins`."""

    def __repr__(cls) -> str:
        return "None" if _is_left_out(cls) else super().__repr__()


def _is_left_out(plugin: Plugin) -> bool:
    frame: Any = sys._getframe()
    while frame and frame.f_globals.get("__name__") != "lark.tools.standalone":
        frame = frame.f_back
    # A program's own subclass may change the results, so it is never left out silently.
    return frame is not None and plugin.__module__ == "lexgen.lark"


def _reduce(plugin: Plugin) -> Any:
    return (type(None), ()) if _is_left_out(plugin) else plugin.__qualname__


copyreg.pickle(Plugin, _reduce)
