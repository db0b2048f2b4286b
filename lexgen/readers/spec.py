"""A spec, read into located statements."""

from __future__ import annotations

from typing import Any

from lark import Token, Tree, UnexpectedInput

from lexgen.diagnostics import Findings, Source, Span, diagnose, fail
from lexgen.limits import MAX_NESTING
from lexgen.readers import syntax
from lexgen.readers.literals import quoted_pattern, repeated, unquote
from lexgen.readers.parsing import Reading, parser
from lexgen.readers.python_code import Python, read_expression
from lexgen.readers.regex import check_flags, read_regex
from lexgen.readers.spec_statements import split_statements
from lexgen.readers.syntax_errors import syntax_error
from lexgen.readers.typography import check_literal

_ALLOWED_IN_BLOCKS = (*syntax.RULE_LISTS, "%define")
_ATOMS = {
    "NAME": syntax.Reference,
    "ANCHOR": syntax.Anchor,
    "END_OF_INPUT": syntax.EndOfInput,
    "DEFAULT": syntax.Default,
    "OTHER": syntax.Other,
}


def read_statements(source: Source, findings: Findings) -> list[syntax.Statement]:
    reader = _SpecReader(source, findings)
    for tokens in split_statements(reader.reading):
        with findings.collecting():
            reader.read(tokens)
    if reader.block:
        findings.add(diagnose("unclosed-bracket", reader.block.span, opener="{", closer="}"))
    return reader.statements


class _SpecReader:
    def __init__(self, source: Source, findings: Findings) -> None:
        self._grammar = parser("spec", "basic")
        self.reading = Reading(self._grammar, source.span())
        self.place = self.reading.place
        self.findings = findings
        self.statements: list[syntax.Statement] = []
        self.block: syntax.ModeBlock | None = None
        self._block_is_broken = False  # Its header had an error, so its `}` is not another.

    def read(self, tokens: list[Token]) -> None:
        first = tokens[0]
        span = self.place(first).to(self.place(tokens[-1]))
        if first.type == "CLOSE_BLOCK":
            self._close_block(span)
            return
        if self.block and first.startswith("%") and first not in _ALLOWED_IN_BLOCKS:
            found = diagnose(
                "misplaced-statement", self.place(first), name=first, related=self.block.span
            )
            self.findings.add(found)
        statement = self._placeholder(tokens, span)
        try:
            statement = self._statement(tokens, span)
        finally:
            if isinstance(statement, syntax.ModeBlock):
                self.block = statement
            elif tokens[-1] == "{":
                self._block_is_broken = True
            if statement:
                statement.modes = self.block.names if self.block else []
                self.statements.append(statement)

    def _close_block(self, span: Span) -> None:
        if not (self.block or self._block_is_broken):
            raise fail("unopened-bracket", span, opener="%mode NAME {", closer="}")
        self.block = None

    def _placeholder(self, tokens: list[Token], span: Span) -> syntax.Statement | None:
        """Replaces a statement that has an error, so that the names it declares are still known."""
        names = [self._word(token) for token in tokens[:20] if token.type == "NAME"]
        if not names:
            return None
        if tokens[0].type == "_MODE":
            return syntax.ModeBlock(span, names)
        if tokens[0].type == "_DEFINE":
            return syntax.Definition(span, names[0], None)
        is_rule = tokens[0].type == "NAME" and tokens[0] != "mode"
        return syntax.Rule(span, names[0], None, []) if is_rule else None

    def _statement(self, tokens: list[Token], span: Span) -> syntax.Statement:
        if tokens[0].type == "CODE":
            if len(tokens) < 2:
                raise fail("unclosed-bracket", span, opener="%{", closer="%}")
            return syntax.Code(self.place(tokens[1]))
        tree = self._parse(tokens)
        children, actions = tree.children, []
        if isinstance(children[-1], Tree) and children[-1].data == "actions":
            actions = [self._call(call) for call in children.pop().children]
        if tree.data == "mode":
            heads = [list(map(self._word, each.children)) for each in children]
            bases = [(name.text, base) for name, *words in heads for base in words]
            return syntax.ModeBlock(span, [words[0] for words in heads], bases)
        first = self._word(children[0])
        if tree.data == "rule":
            return syntax.Rule(span, first, self._pattern(children[1]), actions)
        if tree.data == "define":
            return syntax.Definition(span, first, self._pattern(children[1]))
        if tree.data == "test":
            expected = [each.children for each in children[1:]]
            types = [self._word(parts[0]) for parts in expected]
            return syntax.Test(span, first, types, [self._value(*parts) for parts in expected])
        if first.text in syntax.RULE_LISTS:
            for call in children[1:]:
                self._check_typography(call.children[0])
        return syntax.Directive(span, first, list(map(self._call, children[1:])), actions)

    def _parse(self, tokens: list[Token]) -> Any:
        parse = self._grammar.parse_interactive("")
        fed = depth = 0
        try:
            for token in tokens:
                depth += (token.type == "_OPEN") - (token.type == "_CLOSE")
                if depth > MAX_NESTING:
                    raise fail("too-deep", self.place(token), limit=MAX_NESTING)
                parse.feed_token(token)
                fed += 1
            return parse.feed_eof()  # type: ignore[no-untyped-call]
        except UnexpectedInput:
            raise syntax_error(tokens, fed, self.reading) from None

    def _word(self, token: Token) -> syntax.Word:
        span = self.place(token)
        text = unquote(span, self.findings) if token.type == "STRING" else str(token)
        return syntax.Word(token.type, text, span)

    def _value(self, kind: Token, code: Token | None = None) -> Python | None:
        if code is not None and not code.strip():
            raise fail("bad-arguments/test-value", self.place(kind), name=kind)
        return None if code is None else read_expression(self.place(code))

    def _check_typography(self, literal: Token) -> None:
        span = self.place(literal)
        if literal.type == "STRING":
            span = span.part(1, len(literal.removesuffix("i")) - 1)
        check_literal(span, self.findings)

    def _call(self, tree: Any) -> syntax.Call:
        word = self._word(tree.children[0])
        if len(tree.children) == 1:
            return syntax.Call(word, None, word.span)
        arguments = list(map(self._word, tree.children[1].children))
        last = arguments[-1].span if arguments else word.span
        end = self.reading.text.index(")", last.end) + 1
        return syntax.Call(word, arguments, word.span._replace(end=end))

    def _pattern(self, node: Any) -> syntax.Pattern:
        if isinstance(node, Token):
            return self._atom(node)
        children = node.children
        if node.data == "repeat":
            return repeated(self._pattern(children[0]), list(map(self.place, children[1:])))
        if node.data == "complement":
            item = self._pattern(children[-1])
            span = self.place(children[0]).to(item.span)
            return item if len(children) % 2 else syntax.Complement(span, item)
        items: list[syntax.Pattern] = []
        for before, child in zip([None, *children], children, strict=False):
            if getattr(child, "type", None) not in ("BAR", "AND", "MINUS"):
                item = self._pattern(child)
                excluded = getattr(before, "type", None) == "MINUS"
                items.append(syntax.Complement(item.span, item) if excluded else item)
        kinds = {"choice": syntax.Choice, "sequence": syntax.Juxtaposition}
        return kinds.get(node.data, syntax.Intersection)(items[0].span.to(items[-1].span), items)

    def _atom(self, token: Token) -> syntax.Pattern:
        span = self.place(token)
        if token.type == "STRING":
            self._check_typography(token)
            return quoted_pattern(self._word(token))
        if token.startswith("/*") and token.lstrip("/*")[:1].isspace():
            raise fail("foreign-comment", span.part(0, 2), found="/*")
        if token.type in ("REGEX", "COMMENTED_REGEX", "CLASS"):
            is_regex = token.type != "CLASS"
            end = token.rindex("/" if is_regex else "]") + 1
            body = span.part(1, end - 1) if is_regex else span.part(0, end)
            pattern = read_regex(body, check_flags(span.part(end, len(token))), self.findings)
            pattern.span = span
            return pattern
        return _ATOMS[token.type](span)
