"""What the editor adapter needs to know of a spec: its colours, and what its Python depends on."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator

from lexgen.rules.model import Spec
from lexgen.targets.styles import token_styles

# From Pygments' styles to the token types of the Language Server Protocol. The longest fit counts.
_SEMANTIC_TYPES = {
    "Comment": "comment",
    "Comment.Preproc": "macro",
    "Keyword": "keyword",
    "Keyword.Type": "type",
    "Literal": "string",
    "Name": "variable",
    "Name.Attribute": "property",
    "Name.Builtin": "function",
    "Name.Class": "class",
    "Name.Decorator": "decorator",
    "Name.Exception": "class",
    "Name.Function": "function",
    "Name.Namespace": "namespace",
    "Name.Property": "property",
    "Name.Tag": "type",
    "Number": "number",
    "Operator": "operator",
    "Operator.Word": "keyword",
    "String": "string",
    "String.Regex": "regexp",
}
_POSITIONS = {"start", "end", "line", "column", "end_line", "end_column", "set_position"}
_REFLECTION = {"getattr", "attrgetter", "repr", "hash", "vars", "eval", "exec", "globals"}
_READING_METHODS = {
    "get", "keys", "values", "items", "index", "count", "copy", "join", "format", "startswith",
    "endswith", "match", "fullmatch", "search", "sub", "findall", "finditer", "split", "find",
}  # fmt: skip


def editor_context(spec: Spec) -> dict[str, object]:
    legend = tuple(dict.fromkeys(_SEMANTIC_TYPES.values()))
    types = {kind: _semantic_type(style) for kind, style in token_styles(spec).items()}
    return {
        "semantic_types": legend,
        "semantic_kinds": {kind: legend.index(name) for kind, name in types.items() if name},
        "depends_on": _depends_on(spec),
    }


def _semantic_type(style: str) -> str | None:
    style = style.replace("Literal.String", "String").replace("Literal.Number", "Number")
    while style and style not in _SEMANTIC_TYPES:
        style = style.rpartition(".")[0]
    return _SEMANTIC_TYPES.get(style)


def _depends_on(spec: Spec) -> str:
    """What a scan may depend on beside the text and the scanner's state. In doubt, it says more."""
    if not spec.callables:
        return ""
    trees = [code.tree for code in (*spec.code, *spec.callables)]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    calls = any(rule.actions.has("tokens") for rule in spec.rules)
    if spec.given_names:
        return "anything"
    if any(_may_keep_state(spec, nodes)) or (calls and any(_runs_unseen_code(nodes))):
        return "anything"
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    reads_positions = attributes & _POSITIONS or (attributes | names) & _REFLECTION
    return "positions" if calls and reads_positions else ""


def _may_keep_state(spec: Spec, nodes: list[ast.AST]) -> Iterator[bool]:
    """Whether a function may change something that outlives its call, other than its arguments."""
    top = [node for block in spec.code for node in ast.iter_child_nodes(block.tree)]
    lasting = {node.name for node in top if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    variables = {
        name.id
        for node in top
        if not isinstance(node, ast.FunctionDef | ast.ClassDef)
        for name in ast.walk(node)
        if isinstance(name, ast.Name) and isinstance(name.ctx, ast.Store)
    }
    for function in (node for node in nodes if isinstance(node, ast.FunctionDef | ast.Lambda)):
        defaults = [*function.args.defaults, *filter(None, function.args.kw_defaults)]
        yield not all(isinstance(each, ast.Constant | ast.Name) for each in defaults)
        for node in ast.walk(function):
            yield isinstance(node, ast.Global | ast.Nonlocal)
            if isinstance(node, ast.Attribute | ast.Subscript):
                yield not isinstance(node.ctx, ast.Load) and _root(node) in lasting | variables
            elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
                yield _root(node.func) in variables and node.func.attr not in _READING_METHODS
            elif isinstance(node, ast.Call) and _root(node.func) == "next":
                yield any(_root(argument) in variables for argument in node.args)
    # An object that is called, or a method of one, can keep state of its own.
    for code in spec.callables:
        callee = getattr(code.tree, "body", None)
        yield isinstance(callee, ast.Call) or _root(callee) in variables - _lambdas(top)


def _lambdas(top: list[ast.AST]) -> set[str | None]:
    assigned = (node for node in top if isinstance(node, ast.Assign))
    return {_root(node.targets[0]) for node in assigned if isinstance(node.value, ast.Lambda)}


def _root(node: ast.AST | None) -> str | None:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else None


def _runs_unseen_code(nodes: list[ast.AST]) -> Iterator[bool]:
    """Whether the spec imports anything but the standard library, which a `call` could use."""
    for node in nodes:
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [each.name for each in node.names]
            modules = names if isinstance(node, ast.Import) else [node.module or ""]
            yield any(name.partition(".")[0] not in sys.stdlib_module_names for name in modules)
