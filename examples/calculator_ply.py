"""The calculator with PLY's parser: python calculator_ply.py "let r = 2" "3.14 * r ** 2" """

import operator
import sys
from pathlib import Path

from ply import yacc

import lexgen

calc = lexgen.load(Path(__file__).with_name("calc.lex"), adapters=["ply"])
OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
}

tokens = calc.PlyLexer.tokens  # "**" is among them as STAR_STAR.
precedence = [("left", "+", "-"), ("left", "*", "/"), ("right", "MINUS"), ("right", "STAR_STAR")]
variables = {}


def p_line(p):
    """line : value
    | LET NAME '=' value"""
    p[0] = p[len(p) - 1]
    if len(p) > 2:
        variables[p[2]] = p[0]


def p_operation(p):
    """value : value '+' value
    | value '-' value
    | value '*' value
    | value '/' value
    | value STAR_STAR value"""
    p[0] = OPERATIONS[p[2]](p[1], p[3])


def p_negation(p):
    """value : '-' value %prec MINUS"""
    p[0] = -p[2]


def p_atom(p):
    """value : NUMBER
    | '(' value ')'"""
    p[0] = p[len(p) // 2]


def p_variable(p):
    """value : NAME"""
    if p[1] not in variables:
        sys.exit(f"{p[1]} has no value")
    p[0] = variables[p[1]]


def p_error(token):
    sys.exit(f"unexpected {token.text!r} in column {token.column}" if token else "unexpected end")


if __name__ == "__main__":
    parser = yacc.yacc(write_tables=False, debug=False)
    try:
        for line in sys.argv[1:] or sys.stdin:
            print(f"{parser.parse(line, lexer=calc.PlyLexer()):g}")
    except (calc.LexError, ArithmeticError) as error:
        sys.exit(str(error))
