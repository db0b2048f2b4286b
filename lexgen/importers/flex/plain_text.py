"""`yytext` as a `str`.

The translator writes every C string as a `Pointer`. An action that only reads `yytext` can use
`token.text` in its place, and then often needs no helper at all.
"""

from __future__ import annotations

import ast
import copy
import re

from lexgen.importers.c import library
from lexgen.importers.c.markers import MODE_CHANGES, Block, callee, parsed, walk
from lexgen.importers.c.translation_unit import RuleFacts

_FINAL_VALUE = "token.value = c_value(token.value)"
_COPY = re.compile(r"token\.value\.copy\((?!.*token\.value)(.*)\)")
_INTO_TEXT = re.compile(r"yytext(?: \+ (\d+))?")
_KEEPS_CHARACTERS = {"token", "len", "c_string", "c_unsigned"}


def with_plain_text(body: Block, rule: RuleFacts, is_bytes: bool) -> tuple[Block, bool]:
    """The body, and whether it still needs `yytext` as memory."""
    text = "token.text.decode('ascii', 'surrogateescape')" if is_bytes else "token.text"
    module = ast.Module(_with_values_joined(body), [])
    plain = _Rewriter(rule, text).visit(copy.deepcopy(module)).body
    if not any(isinstance(node, ast.Name) and node.id == "yytext" for node in walk(plain)):
        return plain, False
    return [*parsed(f"yytext = Pointer({text})"), *_Rewriter(rule, "").visit(module).body], True


def _with_values_joined(block: Block) -> Block:
    """Join the steps that make a token's value, if only changes of mode come between."""
    result: Block = []
    for statement in block:
        if isinstance(statement, ast.If | ast.While):
            statement.body = _with_values_joined(statement.body)
            statement.orelse = _with_values_joined(statement.orelse)
        last = next((each for each in reversed(result) if callee(each) not in MODE_CHANGES), None)
        old, code = ast.unparse(last) if last else "", ast.unparse(statement)
        if not isinstance(last, ast.Assign) or not old.startswith("token.value = "):
            result.append(statement)
        elif code == _FINAL_VALUE:
            last.value = _expression(f"c_value({ast.unparse(last.value)})")
        elif old == "token.value = Pointer()" and (copied := _COPY.fullmatch(code)):
            last.value = _expression(f"Pointer({copied[1]})")
        else:
            result.append(statement)
    return result


def _expression(code: str) -> ast.expr:
    return ast.parse(code, mode="eval").body


class _Rewriter(ast.NodeTransformer):
    def __init__(self, rule: RuleFacts, text: str) -> None:
        """`text` is the code for the characters of `yytext`. It is empty if they may change."""
        self._rule, self._text = rule, text

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        if self._text and ast.unparse(node.value) == "yytext" and isinstance(node.ctx, ast.Load):
            return _expression(f"c_at({self._text}, {ast.unparse(node.slice)})")
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        code = self._plainer(node)
        return ast.copy_location(_expression(code), node) if code else node

    def _plainer(self, node: ast.Call) -> str | None:
        first = f"c_at({self._text}, 0)"
        match callee(node), [ast.unparse(each) for each in node.args]:
            case "str", _:
                return self._string(node.args[0])
            case "c_value", _:
                return self._value(self._string(node.args[0]) or ast.unparse(node.args[0]))
            case "yytext.length", _ if self._text:
                return f"len({self._string(ast.Name('yytext'))})"
            case "yytext.read", ["len(token.text)"]:
                return self._text
            case "c_chr", [code] if code == first:
                return f"{self._text}[0]"
            case "c_return", [_, _, code] if code == first:
                return "first_character(token, scanner)"
            case "c_atoi", ["token.text"] if self._rule.number == "int":
                return "int(token.text)"
            case "c_float", ["token.text"] if self._rule.number:
                return "float(token.text)"
        return None

    def _string(self, pointer: ast.expr) -> str | None:
        """The characters at a pointer, where they are known without one."""
        match pointer:
            case _ if self._text and (found := _INTO_TEXT.fullmatch(ast.unparse(pointer))):
                code = f"{self._text}[{found[1]}:]" if found[1] else self._text
                return f"c_string({code})" if "\0" in self._rule.may_have else code
            case ast.Call(ast.Name("Pointer" | "c_literal"), [ast.Constant(str(text))]):
                return repr(library.c_string(text))
            case ast.Call(ast.Name("Pointer"), [text]) if not isinstance(text, ast.List):
                code = ast.unparse(text)
                is_cut = callee(text) in ("str", "c_string")
                is_free = _is_input(code) and "\0" not in self._rule.may_have
                return code if is_cut or is_free else f"c_string({code})"
        return None

    def _value(self, code: str) -> str:
        match _expression(code):
            case ast.Constant(value):
                return repr(library.c_value(value))
        if code == self._text:
            return "token.text"
        return code if _is_input(code) and "decode" not in code else f"c_value({code})"


def _is_input(code: str) -> bool:
    """Whether the code gives only characters of the token's text."""
    for node in ast.walk(_expression(code)):
        match node:
            case ast.Name(name) if name not in _KEEPS_CHARACTERS:
                return False
            case ast.Attribute(_, "value") | ast.Constant(str()) if "decode" not in code:
                return False
    return True
