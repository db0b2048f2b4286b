"""A TOML 1.0.0 reader with a hand-written parser: python reader.py pyproject.toml"""

import json
import sys
from pathlib import Path

import lexgen

# A real project would import the file of `lexgen toml.lex --adapter stream -o scanner.py`.
scanner = lexgen.load(Path(__file__).with_name("toml.lex"), adapters=["stream"])


def loads(text, filename=None):
    """The document as a dict. Raises `scanner.LexError`, which has a line and a column."""
    return Parser(scanner.TokenStream(text, filename=filename)).document()


class Parser:
    def __init__(self, tokens):
        self.tokens = tokens
        # How each table came about, by its id. Inline tables and arrays are absent: they are final.
        self.origins = {}

    def document(self):
        tokens, table = self.tokens, (root := {})
        tokens.accept("NEWLINE")
        while tokens.peek():
            token = tokens.expect("KEY", "[", "[[")
            if token.type == "KEY":
                self.pair(table, token)
            else:
                table = self.header(root, is_array=token.type == "[[")
            if not tokens.accept("NEWLINE") and tokens.peek():
                raise tokens.error("expected the end of the line")
        return root

    def header(self, table, is_array):
        tokens = self.tokens
        key = tokens.expect("KEY")
        while tokens.accept("."):
            table = self.enter(table, key, None, ("implied", "dotted", "header", "array"))
            table = table[-1] if isinstance(table, list) else table
            key = tokens.expect("KEY")
        tokens.expect("]]" if is_array else "]")
        if not is_array:
            return self.enter(table, key, "header", ("implied",))
        self.enter(table, key, "array", ("array",)).append(table := {})
        return table

    def enter(self, table, key, origin, allowed):
        """The table under `key`. If there is one already, its origin must be allowed."""
        if key.value not in table:
            inner = table[key.value] = [] if origin == "array" else {}
            self.origins[id(inner)] = origin or "implied"
        elif self.origins.get(id(inner := table[key.value])) not in allowed:
            raise self.tokens.error(f"{key.value!r} is defined already", key)
        elif origin:
            self.origins[id(inner)] = origin
        return inner

    def pair(self, table, key):
        tokens = self.tokens
        while tokens.expect("=", ".").type == ".":
            table = self.enter(table, key, "dotted", ("implied", "dotted"))
            key = tokens.expect("KEY")
        if key.value in table:
            raise tokens.error(f"{key.value!r} is defined already", key)
        try:
            table[key.value] = self.value()
        except RecursionError:
            raise tokens.error("this key's value is nested too deeply", key) from None

    def value(self):
        tokens = self.tokens
        token = tokens.expect("SCALAR", "[", "{")
        if token.type == "SCALAR":
            return token.value
        if token.type == "[":
            items = []
            while not tokens.accept("]"):
                items.append(self.value())
                if tokens.expect(",", "]").type == "]":
                    break
            return items
        table, token = {}, tokens.expect("KEY", "}")
        while token.type == "KEY":
            self.pair(table, token)
            if (token := tokens.expect(",", "}")).type == ",":
                token = tokens.expect("KEY")
        return table


if __name__ == "__main__":
    # Read as bytes, since a lone "\r" is an error. Bad bytes become characters that no rule takes.
    source = Path(sys.argv[1]).read_bytes().decode("utf-8", "surrogateescape")
    try:
        print(json.dumps(loads(source, sys.argv[1]), indent=2, default=str))
    except scanner.LexError as error:
        sys.exit(str(error))
