"""Reading a lexer for PLY, SLY or Lark from its file, to check it or to write it as a spec."""


def is_library_file(path: str) -> bool:
    return path.lower().endswith((".py", ".lark"))
