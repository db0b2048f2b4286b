"""From the minimal DFA to tables, and from the tables to Python source."""

ADAPTERS = {
    "stream": ["TokenStream"],
    "lark": ["LarkLexer"],
    "ply": ["PlyLexer"],
    "sly": ["SlyLexer"],
    "pygments": ["PygmentsLexer", "CustomLexer"],
}
"""Each adapter, with the public names that it adds to the module."""
