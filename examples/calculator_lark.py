"""The calculator with Lark's parser: python calculator_lark.py "let r = 2" "3.14 * r ** 2" """

import sys
from pathlib import Path

from lark import Lark, Transformer, UnexpectedInput, v_args

import lexgen

calc = lexgen.load(Path(__file__).with_name("calc.lex"), adapters=["lark"])

GRAMMAR = """
?start: sum | "let" NAME "=" sum -> assign
?sum: product | sum "+" product -> add | sum "-" product -> sub
?product: power | product "*" power -> mul | product "/" power -> truediv
?power: atom | atom "**" power -> pow | "-" power -> neg
?atom: NUMBER -> number | NAME -> variable | "(" sum ")"

%declare NAME NUMBER
"""


@v_args(inline=True)
class Evaluate(Transformer):
    from operator import add, mul, neg, pow, sub, truediv

    def __init__(self):
        self.variables = {}

    def number(self, token):
        return token.value

    def variable(self, name):
        return self.variables[name]

    def assign(self, name, value):
        self.variables[name] = value
        return value


if __name__ == "__main__":
    parser = Lark(GRAMMAR, parser="lalr", lexer=calc.LarkLexer, transformer=Evaluate())
    try:
        for line in sys.argv[1:] or sys.stdin:
            print(f"{parser.parse(line):g}")
    except (UnexpectedInput, ArithmeticError) as error:
        sys.exit(str(error))
    except KeyError as error:
        sys.exit(f"{error.args[0]} has no value")
