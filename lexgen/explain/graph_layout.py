"""Places for a graph's vertices on a grid, for the formats that must work without Graphviz."""

from __future__ import annotations

from collections import Counter
from statistics import fmean

from lexgen.explain.sections import Graph

Places = dict[int, tuple[float, float]]
"""Each vertex's column and row. Rows count downwards, and neighbours are at least 1 apart."""
_MOST_COLUMNS = 12


def place(graph: Graph) -> Places:
    targets: dict[int, list[int]] = {vertex.key: [] for vertex in graph.vertices}
    for arrow in graph.arrows:
        if arrow.source is not None:
            targets[arrow.source].append(arrow.target)
    if graph.is_tree:
        return _tree(targets)
    roots = [arrow.target for arrow in graph.arrows if arrow.source is None] + list(targets)
    # With shortest paths, an ε-edge that skips a loop would draw the loop's end beside its start.
    has_skips = any(arrow.source is not None and not arrow.reads for arrow in graph.arrows)
    depths = (_longest_paths if has_skips else _shortest_paths)(roots, targets)
    return _in_columns(depths, targets)


def _tree(children: dict[int, list[int]]) -> Places:
    """The vertices are in preorder. Leaves take a column each, and a parent is over its middle."""
    depths: dict[int, int] = {}
    for key, below in children.items():
        depths |= dict.fromkeys(below, depths.setdefault(key, 0) + 1)
    leaves = [key for key, below in children.items() if not below]
    columns = {key: float(column) for column, key in enumerate(leaves)}
    for key, below in reversed(children.items()):
        if below:
            columns[key] = (columns[below[0]] + columns[below[-1]]) / 2
    return {key: (columns[key], depths[key]) for key in children}


def _shortest_paths(roots: list[int], targets: dict[int, list[int]]) -> dict[int, int]:
    depths: dict[int, int] = {}
    for root in roots:
        pending = [] if root in depths else [root]
        depths.setdefault(root, 0)
        for key in pending:
            fresh = [target for target in dict.fromkeys(targets[key]) if target not in depths]
            depths |= dict.fromkeys(fresh, depths[key] + 1)
            pending += fresh
    return depths


def _longest_paths(roots: list[int], targets: dict[int, list[int]]) -> dict[int, int]:
    """Each vertex's depth by its longest path, without the back edges of a depth-first search."""
    finished: dict[int, int] = {}
    depths: dict[int, int] = {}
    stack = [(-1, iter(roots))]
    while stack:
        following = next((key for key in stack[-1][1] if key not in depths), None)
        if following is None:
            finished[stack.pop()[0]] = len(finished)
        else:
            depths[following] = 0
            stack.append((following, iter(targets[following])))
    for key in reversed(finished):
        for target in targets.get(key, ()):
            if finished[target] < finished[key]:
                depths[target] = max(depths[target], depths[key] + 1)
    return depths


def _in_columns(depths: dict[int, int], targets: dict[int, list[int]]) -> Places:
    """A column for each depth, ordered by its predecessors' rows. A long drawing wraps round."""
    columns: dict[int, list[int]] = {}
    for key, depth in depths.items():
        columns.setdefault(depth, []).append(key)
    height = max(Counter(depths.values()).values(), default=0)
    rows_before: dict[int, list[float]] = {}
    places: Places = {}
    for depth, keys in sorted(columns.items()):
        band, column = divmod(depth, _MOST_COLUMNS)
        keys.sort(key=lambda key: fmean(rows_before.get(key, [height])))
        for index, key in enumerate(keys):
            row = index + (height - len(keys)) / 2
            x = _MOST_COLUMNS - 1 - column if band % 2 else column
            places[key] = (x, row + band * (height + 0.5))
            for target in targets[key]:
                rows_before.setdefault(target, []).append(row)
    return places
