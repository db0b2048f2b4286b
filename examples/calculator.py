"""A calculator with a hand-written parser: python calculator.py "let r = 2" "3.14 * r ** 2" """

import operator
import sys
from pathlib import Path

import lexgen

# A real project would import the file of `lexgen calc.lex --adapter stream -o calc.py`.
calc = lexgen.load(Path(__file__).with_name("calc.lex"), adapters=["stream"])
OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Calculator:
    def __init__(self):
        self.variables = {}

    def run(self, line):
        tokens = calc.TokenStream(line)
        name = None
        if tokens.accept("LET"):
            name = tokens.expect("NAME").text
            tokens.expect("=")
        value = self.sum(tokens)
        tokens.expect_end()
        if name:
            self.variables[name] = value
        return value

    def sum(self, tokens):
        value = self.product(tokens)
        while sign := tokens.accept("+", "-"):
            value = OPERATIONS[sign.type](value, self.product(tokens))
        return value

    def product(self, tokens):
        value = self.power(tokens)
        while sign := tokens.accept("*", "/"):
            value = OPERATIONS[sign.type](value, self.power(tokens))
        return value

    def power(self, tokens):
        if tokens.accept("-"):
            return -self.power(tokens)
        base = self.atom(tokens)
        return base ** self.power(tokens) if tokens.accept("**") else base

    def atom(self, tokens):
        token = tokens.expect("NUMBER", "NAME", "(")
        if token.type == "NUMBER":
            return token.value
        if token.type == "NAME":
            if token.text not in self.variables:
                raise tokens.error(f"{token.text} has no value", token)
            return self.variables[token.text]
        value = self.sum(tokens)
        tokens.expect(")")
        return value


if __name__ == "__main__":
    calculator = Calculator()
    try:
        for line in sys.argv[1:] or sys.stdin:
            print(f"{calculator.run(line):g}")
    except (calc.LexError, ArithmeticError) as error:
        sys.exit(str(error))
