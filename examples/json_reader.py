"""A JSON reader on a token stream: python json_reader.py package.json"""

import sys
from pathlib import Path

import lexgen

# A real project would import the file of `lexgen json.lex --adapter stream -o scanner.py`.
scanner = lexgen.load(Path(__file__).with_name("json.lex"), adapters=["stream"])
CONSTANTS = {"TRUE": True, "FALSE": False, "NULL": None}


def loads(source):
    tokens = scanner.TokenStream(source)
    result = value(tokens)
    tokens.expect_end()
    return result


def value(tokens):
    if token := tokens.accept("STRING", "NUMBER"):
        return token.value
    if tokens.accept("{"):
        members = {}
        while not tokens.accept("}"):
            if members:
                tokens.expect(",")
            key = tokens.expect("STRING").value
            tokens.expect(":")
            members[key] = value(tokens)
        return members
    if tokens.accept("["):
        items = []
        while not tokens.accept("]"):
            if items:
                tokens.expect(",")
            items.append(value(tokens))
        return items
    return CONSTANTS[tokens.expect("TRUE", "FALSE", "NULL", "STRING", "NUMBER", "{", "[").type]


if __name__ == "__main__":
    try:
        print(loads(Path(sys.argv[1])))
    except scanner.LexError as error:
        sys.exit(str(error))
