"""The steps of the two constructions that number positions."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from lexgen.engines.followpos import FollowposRun
from lexgen.engines.glushkov import GlushkovRun
from lexgen.engines.positions import Node, Positions
from lexgen.explain.automata import Describer, braces
from lexgen.explain.sections import Arrow, Graph, Section, Table, Vertex

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_DEEPEST_SHOWN = 20  # Levels of indentation. The tree of a long literal has thousands.


def _symbol(position: int, positions: Positions, describer: Describer) -> str:
    return describer.mask(positions.masks[position]) if positions.masks[position] else "#"


def _labeller(positions: Positions, describer: Describer) -> Callable[[Node], str]:
    def label(node: Node) -> str:
        if not node.operator:
            return _symbol(node.first[0], positions, describer) + str(node.first[0]).translate(
                _SUBSCRIPTS
            )
        return {"|": "+" if describer.textbook else "|", "·": "•"}.get(node.operator, node.operator)

    return label


def _top_down(roots: list[Node]) -> Iterator[tuple[Node, int | None, str]]:
    """Each node, with its parent's index and the lines that draw its place in the tree."""
    pending: list[tuple[Node, int | None, str, str]] = [(r, None, "", "") for r in reversed(roots)]
    index = 0
    while pending:
        node, parent, own, below = pending.pop()
        yield node, parent, own
        below = below[-3 * _DEEPEST_SHOWN :]
        for at, child in enumerate(reversed(node.children)):
            branch, trunk = ("├─ ", "│  ") if at else ("└─ ", "   ")
            pending.append((child, index, below + branch, below + trunk))
        index += 1


def _syntax_tree(
    roots: list[Node], positions: Positions, describer: Describer
) -> tuple[Table, Graph]:
    label = _labeller(positions, describer)
    table = Table(["node", "nullable", "firstpos", "lastpos"], [])
    graph = Graph([], [], is_tree=True)
    for index, (node, parent, lines) in enumerate(_top_down(roots)):
        describer.spend(200)
        first, last = describer.members(node.first), describer.members(node.last)
        table.rows.append([lines + label(node), "yes" if node.nullable else "no", first, last])
        graph.vertices.append(Vertex(index, label(node), f"{first} {last}".replace(", ", ",")))
        if parent is not None:
            graph.arrows.append(Arrow(parent, index))
    return table, graph


def _linearised(root: Node, label: Callable[[Node], str]) -> str:
    def bracketed(node: Node, weaker: str) -> list[Node | str]:
        return ["(", node, ")"] if node.children and node.operator in weaker else [node]

    parts = []
    pending: list[Node | str] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, str) or not node.children:
            parts.append(node if isinstance(node, str) else label(node))
        elif node.operator == "·":
            pending += reversed([part for child in node.children for part in bracketed(child, "|")])
        elif node.operator == "|":
            pending += reversed(
                [part for child in node.children for part in (label(node), child)][1:]
            )
        else:
            pending += [node.operator, *reversed(bracketed(node.children[0], "|·*+?"))]
    return "".join(parts)


def _follow_table(positions: Positions, describer: Describer, heading: str) -> Table:
    rows = [
        [
            str(position),
            _symbol(position, positions, describer),
            describer.members(positions.followpos(position)),
        ]
        for position in range(1, len(positions.masks))
    ]
    return Table(["position", "symbol", heading], rows)


def followpos_sections(run: FollowposRun, describer: Describer) -> list[Section]:
    table, graph = _syntax_tree(run.trees, run.positions, describer)
    follow = _follow_table(run.positions, describer, "followpos")
    for marker, (number,) in run.markers.items():
        follow.rows[marker - 1][1] = f"# {describer.pattern(number)}".strip()
    return [
        Section(
            "The syntax tree",
            "The pattern gets the end marker #, and each leaf a position. firstpos and lastpos "
            "are the positions that can start and end a node's text.",
            [table],
            graph,
        ),
        Section(
            "followpos",
            "At a concatenation, the right side's firstpos follows each of the left side's "
            "lastpos. At a star, the node's own firstpos follows each of its lastpos.",
            [follow],
        ),
        Section(
            "The states",
            "The start is the root's firstpos. On a symbol, a state goes to the union of "
            "followpos over its positions with that symbol. A state that holds # accepts.",
            [describer.dfa_table(run.dfa, "positions", list(map(braces, run.states)))],
            describer.dfa_graph(run.dfa),
        ),
    ]


def glushkov_sections(run: GlushkovRun, describer: Describer) -> list[Section]:
    label = _labeller(run.positions, describer)
    rows = [
        [
            describer.named(number, _linearised(tree, label)),
            "yes" if tree.nullable else "no",
            describer.members(tree.first),
            describer.members(tree.last),
        ]
        for number, tree in enumerate(run.trees)
    ]
    return [
        Section(
            "The linearised expression, First and Last",
            "Each symbol is marked with its position. First and Last are the positions that can "
            "start and end a match.",
            [Table(["expression", "nullable", "First", "Last"], rows)],
            _syntax_tree(run.trees, run.positions, describer)[1],
        ),
        Section(
            "Follow",
            "The positions that can come right after each position.",
            [_follow_table(run.positions, describer, "Follow")],
        ),
        Section(
            "The position NFA",
            "State 0 leads to First, and each position to its Follow. An edge carries the symbol "
            "of its target. The states of Last accept, and so does 0 if the pattern is nullable.",
            [describer.nfa_table(run.nfa)],
            describer.nfa_graph(run.nfa),
        ),
        describer.subsets_section(
            "The subsets",
            "Only the subsets that can be reached from {0} are built.",
            run.dfa,
            run.subsets,
        ),
    ]
