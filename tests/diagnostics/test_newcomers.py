"""What comes from flex, PLY or ANTLR gets one message, with the hint that fits."""

import pytest

import lexgen
from lexgen.analysis.callables import wrong_helpers
from lexgen.diagnostics import Source
from lexgen.diagnostics.render import render
from lexgen.pipeline import read_any_spec


def said(text):
    try:
        spec = read_any_spec(Source("s.lex", text + "\n"))
    except lexgen.SpecError as error:
        return error.diagnostics
    return list(dict.fromkeys([*spec.warnings, *wrong_helpers(spec)]))


@pytest.mark.parametrize(
    ("spec", "hint"),
    [
        ("INT = [0-9]+ { return INT; }", "remove it"),
        ("INT = [0-9]+ return NUM;", "`-> type(NUM)`"),
        ("INT = [0-9]+ return INT", "the rule's name is the type"),
        ("INT = [0-9]+ {\n  yylval = atoi(yytext);\n  return INT;\n}\nB = 'b'", "`-> value(int)`"),
        ("INT = \\d+ { return INT; }", "slashes, /\\d+/,"),
        ("WS = ' ' { /* nothing */ }", "`-> skip`"),
        ("%mode M {\n  A = 'a' {\n    BEGIN(N);\n  }\n}", "`-> begin(N), skip`"),
        ("A = 'a' { if (x) return A; }", "`-> call(function)`"),
        ("A = 'a'{3", "add `}`"),
        ('"if" { return IF; }', '`IF = "if"`'),
        ("[ \\t]+ ;", "`NAME = [ \\t]+ -> skip`"),
        ("<STR>A = 'a'", "`%mode STR { }`"),
        ("A = '=>' -> DARROW", "`-> type(DARROW)`"),
        ("A = '=>' -> return DARROW", "`-> type(DARROW)`"),
        ("A = 'a' -> INT", "`-> type(INT)`"),
        ("A = 'a' -> int", "`-> value(int)`"),
        ("A = 'a' -> str.lower", "`-> value(str.lower)`"),
        ("A = 'a' -> value float", "`-> value(float)`"),
        ("A = 'a' -> f\n%{ def f(token, scanner): pass %}", "`-> call(f)`"),
        ("A = 'a' -> M\n%mode M { B = 'b' }", "`-> push(M)`"),
        ("A = 'a' -> mode(M)", "`-> begin(M)`"),
        ("A = 'a' -> channel(HIDDEN)", "`-> skip`"),
        ("A = 'a' -> SKIP", "did you mean `skip`"),
        ("A = 'a' -> skip more", "actions look like"),
        ("A = 'a' push(M)", "`-> push(M)`"),
        ("A = 'a' /* note */", "starts with `#`"),
        ("A = '//' .*", "/./ is any character"),
        ("A = EOF", "`<<EOF>>`"),
        ("A = ;", '";"'),
        ("A = + { return A; }", '"+"'),
        ("A = (\n  'a' ,\n)", "between slashes"),
        ("A ::= 'a'", "`A = pattern`"),
        ("A = [a-z&&[^aeiou]]", "`[a-z] - [aeiou]`"),
        ("A = [a-z]{-}[aeiou]", "`[a-z] - [aeiou]`"),
        ("A = /[\\w--\\d]/", "`[a-z] - [aeiou]`"),
        ("fragment D : [0-9] ;", "`%define D = pattern`"),
        ("def t_A(t):\n    r'a'\n\n    return t\nA = 'a'", "between `%{` and `%}`"),
        ("%option noyywrap", "an option of flex"),
        ("%{\n#include <stdio.h>\nint n;\n%}", "code is Python"),
    ],
)
def test_a_first_mistake(spec, hint):
    (found,) = said(spec)
    assert found.severity == "error" and hint in found.help


@pytest.mark.parametrize(
    ("spec", "text"),
    [
        ("A = '#' (~[\\n])*", "`[^\\n]`"),
        ("A = '<' ('\\\\' /./ | ~[>\\\\])* '>'", "`[^>\\\\]`"),
        ("A = '<' ~('a'|'c')", "`~('a'|'c')` is every text"),
        ("%define A = ~'>'\nB = '<' A*\nC = '(' A", "`[^>]`"),
        ("%define end = [>]\nA = '<' ~end+", "`[^>]`"),
        ("A = '/*' ~'*/'", "up to and including"),
        *(
            (f"A = /{form}/", f"`{form}` does not join or nest")
            for form in [
                "[a-z&&[^aeiou]]",
                "[\\p{L}&&\\p{Greek}]",
                "[[a-z]--[b]]",
                "[a-z-[aeiou]]",
                "[[a-d][m-p]]",
                "[a-z]{-}[aeiou]",
            ]
        ),
        ("A = [a-z&&def]", "does not join or nest"),
        ("A = [a-z] # [aeiou]", "starts a comment"),
        ("A = [^'a'-'z' '-']", "`[^a-z\\-]`"),
        ("A = [:jletter:]", "a colon"),
        ("SIGN = '-'\nA = [SIGN] [0-9]", "`SIGN?`"),
        ("A = '[0-9]+'", "between slashes"),
        ('A = /[0-9]+"."[0-9]+/', "`\\.`"),
        ("A = /if | else/", "the flag `x`"),
        ("A = 'a' + 'b'", "needs no sign"),
        ("A = [0-9]\nB = /{A}+\\./", "`%define A = ...`"),
        ("A = [ \\t]\nB = A+ -> skip", "`%define A = ...`"),
        ("exp = 'e' [0-9]+\nB = [0-9]+ exp?", "`%define exp = ...`"),
        ("t_ignore = ' \\t'", "`-> skip`"),
    ],
)
def test_a_form_with_another_meaning(spec, text):
    (found,) = said(spec)
    assert (found.code, found.severity) == ("foreign-pattern", "warning")
    assert text in render(found)
    assert said(f"{spec}\n%allow foreign-pattern {found.subject}") == []


@pytest.mark.parametrize(
    ("action", "helper", "text"),
    [
        ("value(f)", "def f(text): int(text)", "returns nothing"),
        ("value(f)", "def f(t): return int(t.value)", "gives it the text"),
        ("value(f())", "def f(text): return 1", "`value(f)`"),
        ("value(lambda: 1)", "", "`(text)`"),
        ("call(f)", "def f(t): return t", "`(token, scanner)`"),
        ("call(int)", "", "`value(int)`"),
        ("call(f)", "def f(t, s): t.value = int(t.text)", "is dropped"),
        ("call(lambda t, s: 'INT')", "", "returns no token"),
    ],
)
def test_a_helper_that_cannot_work(cli, action, helper, text):
    spec = f"A = [0-9]+ -> {action}\n%{{ {helper} %}}\n"
    result = cli("check", "--strict", "-", stdin=spec)
    assert result.exit_code == 1
    assert "[wrong-helper]" in result.stderr and text in result.stderr
    assert cli("check", "--strict", "-", stdin=f"{spec}%allow wrong-helper A").exit_code == 0


@pytest.mark.parametrize(
    "spec",
    [
        "A = [a-z]+ & ~'a' - 'b'",
        "%define other = ~('if' | 'do')\nA = [a-z]+ & other",
        "A = '(*' ~(/.*/s '*)' /.*/s) '*)'",
        r"A = /\[[^[\]]*]/ | /[][]/ | /[[(]]/ | [(){}&&||] | [[:alpha:][:digit:]] | ['\"']",
        'A = /"""("?"?[^"])*"""/ | /"."/ | /( |\\t)| a | b / | /a | b/x',
        "A = [0-9] # [1]\nabc = [abc]",
        "INT = [0-9]+\nDOT = '.'\nSIGN = [+-]\nFLOAT = SIGN? INT DOT INT",
        "DIGIT = [0-9]\nHEX = '#' DIGIT\n%test '1' => DIGIT",
        "ignore = 'ignore'\nclass: 'a' # as in:\n  B = '{'\n  C = 'c'",
        "A = 'a' -> value(f)\n%{ def f(text): return None %}",
        "A = 'a' -> value(f)\n%{ def f(text): raise LexError('no') %}",
        "A = 'a' -> value(f(2))\n%{ def f(base): return lambda text: int(text, base) %}",
        "A = 'a' -> value(f)\n%{\n@staticmethod\ndef f(): pass\n%}",
        "A = 'a' -> value(f)\n%{\ndef f(t):\n    t = g(t)\n    return t.value\n%}",
        "A = 'a' -> call(f)\n%{ def f(t, s): s.push('M') %}",
        "A = 'a' -> call(f)\n%{ def f(t, s): t.value = 1; s.context.append(t) %}",
        "A = 'a' -> call(f)\n%{ def f(t, s): t.value = 1; yield t %}",
        "A = 'a' -> more, call(f)\n%{ def f(t, *rest): t.value = 1 %}",
    ],
)
def test_a_sound_spec_gets_nothing(spec):
    assert said(spec) == []
