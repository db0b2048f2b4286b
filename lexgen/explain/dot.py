"""Graphs in Graphviz's DOT language."""

from __future__ import annotations

from lexgen.diagnostics.render import printable
from lexgen.explain.sections import Document, Graph, Vertex

_LONGEST_LABEL = 60
_LONGEST_IN_CIRCLE = 5
_DEFAULTS = [
    'graph [fontname="Helvetica", nodesep=0.14, ranksep=0.3]',
    'node [fontname="Helvetica", fontsize=15, margin=0.04, width=0.42, height=0.42]',
    'edge [fontname="Courier", fontsize=16, arrowsize=0.7]',
]


def shortened(label: str) -> str:
    return label[:_LONGEST_LABEL] + "…" if len(label) > _LONGEST_LABEL else label


def _quoted(*lines: str) -> str:
    """Graphviz reads backslashes and HTML entities inside quotes, so both are escaped."""
    cut = map(shortened, filter(None, lines))
    safe = (
        printable(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        for line in cut
    )
    return '"' + "\\n".join(safe) + '"'


def _vertex(vertex: Vertex, is_tree: bool) -> str:
    lines = [vertex.label, vertex.note]
    shape = "doublecircle" if vertex.accepting else "circle"
    if is_tree:
        shape = "plaintext, ordering=out"
    elif vertex.note or len(vertex.label) > _LONGEST_IN_CIRCLE:
        lines = ["  ".join(filter(None, lines))]
        shape = (
            f'box, style=rounded, height=0, margin="0.1,0.03", peripheries={1 + vertex.accepting}'
        )
    colour = "" if vertex.colour is None else f', class="c{vertex.colour}"'
    return f"[label={_quoted(*lines)}, shape={shape}{colour}]"


def _statements(graph: Graph, prefix: str) -> list[str]:
    lines = [f"{prefix}{each.key} {_vertex(each, graph.is_tree)}" for each in graph.vertices]
    for number, (source, target, label, _) in enumerate(graph.arrows):
        tail = f"{prefix}start{number}" if source is None else f"{prefix}{source}"
        if source is None:
            lines.append(f"{tail} [label={_quoted(label)}, shape=plaintext, width=0, height=0]")
        style = "dir=none" if graph.is_tree else f"label={_quoted('' if source is None else label)}"
        lines.append(f"{tail} -> {prefix}{target} [{style}]")
    return lines


def _digraph(lines: list[str]) -> str:
    return "\n".join(["digraph {", *(f"  {line}" for line in _DEFAULTS + lines), "}"]) + "\n"


def _title(text: str) -> str:
    return f"label={_quoted(text)}; labeljust=l; labelloc=t"


def to_dot(graph: Graph, title: str = "") -> str:
    direction = "rankdir=TB" if graph.is_tree else "rankdir=LR"
    heading = [_title(title)] if title else []
    return _digraph([direction, *heading, *_statements(graph, "s")])


def document_to_dot(document: Document) -> str:
    """One graph, with a cluster for each step. All run downwards if any is a tree."""
    graphs = document.graphs()
    has_tree = any(graph.is_tree for _, _, graph in graphs)
    lines = ["rankdir=TB" if has_tree else "rankdir=LR"]
    # With rankdir=LR, Graphviz stacks clusters from the bottom up.
    for number, title, graph in graphs if has_tree else reversed(graphs):
        inside = [f"{_title(f'{number}. {title}')}; color=gray", *_statements(graph, f"g{number}_")]
        lines += [f"subgraph cluster_{number} {{", *(f"  {line}" for line in inside), "}"]
    return _digraph(lines)
