"""A scan's state as data"""

from __future__ import annotations

from lexgen.runtime.input.renumbering import _renumbered
from lexgen.runtime.input.window import _MARGIN, _Window
from lexgen.runtime.public.tokens import _Annotated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _saved(scan: Any) -> dict[str, Any]:
    """The state between two feeds, for a pickle. Either back end can go on from it."""
    window, buffer, output = scan.flush(), scan.buffer, scan.output
    state = {"window": window.saved(buffer.start, len(window.text))}
    if buffer.held:
        token = buffer.take("", buffer.start, buffer.start, keeps_held=True)
        state["held"] = token._window.saved(token._start, token._end)
    state["unmatched"] = output.unmatched and output.unmatched()
    state["held_error"] = output.held_error and output.held_error()  # only: hold
    state["previous"] = output.previous  # only: after
    state["stalls"] = scan.stalls  # only: call
    state["defaults"] = scan.modes.defaults  # only: default
    state["stack"] = tuple(  # only: modes
        (mode, pushed.saved(at, at + _MARGIN)) for mode, pushed, at in scan.modes.stack
    )
    if layout := output.indentation:  # only: indentation
        lead = layout.lead  # Its end is saved as a distance back from the scan's place.
        back = -1 if lead.end is None else window.offset + buffer.start - lead.end
        blocks = tuple(layout.widths[1:]), tuple(each[:3] for each in layout.brackets)
        state["layout"] = *blocks, layout.in_statement, layout.may_open_block, (*lead.widths, back)
        state["moved"] = scan.modes.moved
        state["openers"] = tuple(
            (token._window.saved(token._start, token._end + _MARGIN), token._end - token._start)
            for *_, token in layout.brackets
            if layout.settings["strict_brackets"]
        )
    return {name: value for name, value in state.items() if value}


def _restore(scan: Any, state: dict[str, Any]) -> None:
    buffer, output = scan.buffer, scan.output
    buffer.window = _restored_window(scan, state["window"])
    buffer.start = buffer.furthest = buffer.window.first
    if "held" in state:
        window = _restored_window(scan, state["held"])
        buffer.held, buffer.held_rest = (window, window.first), buffer.start
        buffer.held_pieces = [window.text[window.first :]]
    if "unmatched" in state:
        output.unmatched, buffer.wants_match = lambda: state["unmatched"], True
        buffer.furthest += 1
    if "held_error" in state:  # only: hold
        output.held_error = lambda: state["held_error"]
    output.previous = state.get("previous", 0)  # only: after
    scan.stalls = state.get("stalls", (-1, 0))  # only: call
    scan.modes.defaults = state.get("defaults", (-1, 0))  # only: default
    for mode, saved in state.get("stack", ()):  # only: modes
        window = _restored_window(scan, saved)
        scan.modes.stack.append((mode, window, window.first))
    if "layout" in state:  # only: indentation
        layout, scan.modes.moved = output.indentation, state.get("moved", (-1, 0))
        widths, brackets, layout.in_statement, layout.may_open_block, lead = state["layout"]
        layout.widths += widths
        openers = state.get("openers") or [(state["window"], 0)] * len(brackets)
        for bracket, (saved, length) in zip(brackets, openers):
            window = _restored_window(scan, saved)
            token = _Annotated("ERROR", window, window.first, window.first + length)
            layout.brackets.append((*bracket, token))
        layout.lead.widths = lead[:2]
        layout.lead.end = None if lead[2] < 0 else buffer.window.offset + buffer.start - lead[2]


def _restored_window(scan: Any, saved: tuple[Any, ...]) -> _Window:
    arguments: Any = *saved[:-1], scan.dfa.plain_lines
    if saved[-1]:  # only: call
        return _renumbered(_Window(*arguments), saved[2], *saved[-1])
    return _Window(*arguments)
