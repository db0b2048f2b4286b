"""Small files of each kind that is easy to get wrong. The expected tokens are flex 2.6.4's.

A header declares the tokens A, B, C, I, S and F, and `union { long i; double f; char *s; } yylval`.
"""

import re

import pytest
from click.testing import CliRunner
from support import scanner_of, shared

from lexgen.cli import main

pytestmark = pytest.mark.usefixtures("backend")


def imported(text):
    """The spec, and its warnings with their lines."""
    result = CliRunner().invoke(main, ["import", "-"], input=text, catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    found = re.findall(
        r"<stdin>:(\d+):\d+: warning: (.*) \[flex-(?:action|differs)\]", result.stderr
    )
    return result.stdout, [(int(line), message) for line, message in found]


def file_of(code, rules):
    return f"{code}\n%%\n{rules}\n" if code.startswith("%") else f"%{{\n{code}\n%}}\n%%\n{rules}\n"


def tokens(spec, text):
    return [shown(token) for token in scanner_of(spec).tokenize(text, errors="skip")]


def shown(token):
    if token.type == "S":
        data = token.value.encode("utf-8", "surrogateescape")
        return "S=" + "".join(chr(each) if 31 < each < 127 else f"\\x{each:02x}" for each in data)
    if token.type in ("I", "F"):
        return f"{token.type}={token.value!r}"
    return token.type if token.type.isalpha() else f"'{token.type}'"


# The C that the warning of each of these cases must point at. All others must be exact.
WARNED_CASES = {
    "yylineno is assigned": "yylineno = ",
    "a struct is copied": "= cur;",
    "unput of another character": "unput",
    "a flag of printf": "%#o",
    "the start of a line after yyless": "yyless",
}


def test_the_shared_cases():
    tomllib = pytest.importorskip("tomllib")
    for case in tomllib.loads(shared("cases/flex-actions.toml").read_text("utf-8"))["case"]:
        spec, warnings = imported(case["flex"])
        if concerned := WARNED_CASES.get(case["name"]):
            lines = case["flex"].split("\n")
            assert any(concerned in lines[line - 1] for line, _ in warnings), case["name"]
        else:
            assert (warnings, tokens(spec, case["input"])) == ([], case["tokens"]), case["name"]


TEXT = "yylval.s = strdup(yytext); return S;"
EXACT = [
    ("#define X B\n#undef X\n#define X A", "a return X;\n%%\n#undef X\n#define X C", "a", "A"),
    ("#define M N\n#define N(x) x", "a return M(B);", "a", "B"),
    ("", 'a {\n#ifdef DEBUG\nprintf("a");\n#endif\nreturn B; }', "a", "B"),
    ("", "[ab] { yylval.i = yylineno; return I; }\n\\n yylineno++;", "a\nb", "I=1 I=2"),
    ("%option yylineno", "a\\n { yyless(1); yylval.i = yylineno; return I; }\n\\n ;", "a\n", "I=1"),
    ("", "ab { yylval.s = strdup(yytext); yyless(1); return S; }\nb return B;", "ab", "S=ab B"),
    ("", "a yymore();\nb { yylval.i = yyleng; return I; }", "abb", "I=2 I=1"),
    ("", f"a yymore();\nc {{ {TEXT} }}", "a?c", "S=c"),
    ("int n;", "a { n++; yymore(); }\nb { yylval.i = n + yyleng; return I; }", "aab", "I=5"),
    ("#define ECHO", "a return A;", "ab", "A"),
    (f"#define ECHO do {{ {TEXT} }} while (0)", "a return A;", "ab", "A S=b"),
    ("#define atoi(s) 7", "[0-9]+ { yylval.i = atoi(yytext); return I; }", "12", "I=7"),
    ('char *String() { return "x"; }', "a { yylval.s = String(); return S; }", "a", "S=x"),
    ("", "a { char c = 200; yylval.i = c; return I; }", "a", "I=-56"),
    ("", ".+ { yylval.i = *yytext * 1000 - (uint8_t) *yytext; return I; }", "é", "I=-61195"),
    ("char b[9]; int n;", "[^;] b[n++] = *yytext;\n; yylval.s = b; return S;", "é;", r"S=\xc3\xa9"),
    ("", 'a { yylval.i = strlen("é"); return I; }', "a", "I=2"),
    ("", "a { yylval.f = 7 / 2; return F; }", "a", "F=3.0"),
    ("", "a { int n = 3.9; n *= 1.5; yylval.i = n; return I; }", "a", "I=4"),
    ("", "a { _Bool b = 5; yylval.i = b; return I; }", "a", "I=1"),
    ("#define YYSTYPE short", "a { yylval = 70000.5 - 69000; return I; }", "a", "I=1000"),
    ("", "[0-9]+ { yylval.i = strtol(yytext, 0, 10); return I; }", "9" * 5000, f"I={2**63 - 1}"),
    ("", "a { yylval.i = strlen(yytext) - 2 > 0; return I; }", "a", "I=1"),
    ("", f"[^z]+ {{ {TEXT} }}", "a\0b", "S=a"),
    ("", ". return yytext[0];", "+\0-", "'+'"),
    ("", "a { yylval.i = input() == EOF; return I; }", "a", "I=0"),
    ("int last;", "a { if (last == A) return last = B; last = A; return A; }", "aaa", "A B A"),
    ("", "  int n = 0;\na n++;\nc return C;\nb { yylval.i = n; return I; }", "acab", "C I=1"),
    ("", "a { static int n; return n++ ? A : B; }\nb { static int n; n++; }", "baa", "B A"),
    ("int d;", "a d++;\n<<EOF>> { if (d > 0) { d--; return B; } yyterminate(); }", "aa", "B B"),
    ("int realval;", "a { realval = 3; yylval.i = realval + 1; return I; }", "a", "I=4"),
    ("char b[9], *pos = b;", "a { *pos++ = 'x'; yylval.s = b; return S; }", "aa", "S=x S=xx"),
    ("%x Q", "a { BEGIN(Q); yylval.i = YY_START; return I; }", "a", "I=1"),
    ("", "a { const char c = '+'; return c; }", "a", "'+'"),
    ("#define YY_USER_INIT { yyin = stdin; }", "a return A;", "a", "A"),
    ("", 'a { char *p = "ab", *end = "ab" + 2; return p + 2 == end ? A : B; }', "a", "A"),
    ("int yywrap() { return (1); }", "a return A;", "a", "A"),
]  # fmt: skip


@pytest.mark.parametrize(("code", "rules", "text", "expected"), EXACT, ids=range(len(EXACT)))
def test_exact(code, rules, text, expected):
    spec, warnings = imported(file_of(code, rules))
    assert (warnings, tokens(spec, text)) == ([], expected.split())


# The last item is in the line that must get the warning.
WARNED = [
    ("", "a {\n#ifdef __STDC__\nreturn A;\n#endif\n}", "`__STDC__` in an `#if`", "a {"),
    ("#ifdef X\n#elif Y\nint n = 1;\n#else\nint n;\n#endif", "a return n++;", "`X`, `Y`", "n++"),
    ("", "a { yylval.i = yylineno; return I; }", "nothing counts the lines", "%%"),
    ("%option yylineno", "a { input(); yylval.i = yylineno; return I; }", "after `input`", "input"),
    ("struct P { int n; } c; void f(struct P p) { p.n = 5; }", "a f(c);", "whole struct", "f(c)"),
    ("struct P { unsigned n : 1; } c;", "a { yylval.i = ++c.n; return I; }", "c.n", "++c"),
    ("", f"ab {{ unput('b'); {TEXT} }}", "after `input`, `unput`", "unput"),
    ("", "a { int c = input(); if (c) unput(c); return *yytext; }", "after `input`", "unput"),
    ("", "a { int c = input(); unput(c); }", "the 0 that `input` gives", "unput"),
    ("", "ab { yytext[1] = 'c'; yyless(1); }", "`yytext` as memory", "yyless"),
    ("%x Q", "a yymore();\nb { yyless(0); BEGIN(Q); }\n<Q>. ;", "may have kept", "yyless"),
    ("", "a { yylval.i = yytext[-1]; return I; }", "beyond the shortest match", "-1"),
    ("char *k;", "a k = yytext;\nb return *k;", "may lead into `yytext`", "k = y"),
    ("#define YY_BREAK", "a ;\nb return B;", "YY_BREAK", "a ;"),
    ("#undef YY_NULL\n#define YY_NULL C", "a return A;", "`YY_NULL` may change", "undef"),
    ("#define YY_INPUT(b, n, m) n = (b[0] = tolower(getchar())) > 0;", "a ;", "YY_INPUT", "b[0]"),
    ("int yywrap() { return 0; }", "a ;", "`yywrap` may change", "yywrap"),
    ("int stoi(s) char *s; { return 3; }", "a return stoi(yytext);", "body of `stoi`", "a ret"),
    ("", "a { yylval.i = 3.7; return I; }", "conversion to `yylval.i`", "3.7"),
    ("", "a { yylval.i = B; return I; }", "the value of `B`", "= B"),
    ("", "a { yylval.i = isalpha(*yytext); return I; }", "isalpha", "isalpha"),
    ("", 'a { int n; printf("ab%n", &n); return n; }', "printf", "%n"),
    ("", "a { yylval.i = 5; return I; }\nb return I;", "an earlier `I`", "b return"),
    ("", "a yylval.i = 5;\nb return I;", "for a later token", "= 5"),
    ("int n; int f() { return ++n; }", "a { yylval.i = f() - f(); return I; }", "order", "f() -"),
    ("#define END 0", "<<EOF>> return END;\na ;", "ends the scan", "EOF"),
    ("", "a return -1;", "ends the scan", "-1"),
    ("%x STRING", "a return STRING;\n<STRING>b ;", "number of a start condition", "a return"),
    ("int n; /* std:: */", "a { int &r = n; r++; return n; }", "&n", "&r"),
    ("", "a { std::stringstream s; int n; s << yytext; s >> n; return n; }", "s>>n", ">>"),
]  # fmt: skip


@pytest.mark.parametrize(("code", "rules", "said", "place"), WARNED, ids=range(len(WARNED)))
def test_warned(code, rules, said, place):
    text = file_of(code, rules)
    lines = text.split("\n")
    _, warnings = imported(text)
    assert any(said in message and place in lines[line - 1] for line, message in warnings), warnings


@pytest.mark.parametrize(
    ("action", "given", "said"),
    [
        ("{ try { return A; } catch (...) { fail(); } }", "A", "the rule gives `A`"),
        ("{ try { return A; } catch (E &e) { return B; } }", "A", "a guess: the C may return `B`"),
        ("{ std::vector<int> v; { v.at<1>(); return A; } }", "A", "the rule gives `A`"),
        ("{ if (is_type(yytext)) return B; else return A; }", "A", "may return `B` or `A`"),
        ("{ if (fits(yytext)) return A; else return ERROR; }", "A", "may return `A` or `ERROR`"),
        ("{ if (is_type(yytext)) return B; return A; }", "A", "a guess: the C may return `B`"),
        ("return WRAP(A);", "A", "a guess"),
    ],
)
def test_an_action_that_is_not_translated_still_gives_its_token(action, given, said):
    spec, [(_, message)] = imported(f"%%\na {action}\n")
    assert said in message and tokens(spec, "a") == [given]


def test_a_guessed_token_has_its_value_as_text():
    spec, _ = imported("%%\na { strncpy(yylval.s, yytext, 5); if (ok()) return S; }\n")
    assert tokens(spec, "a") == ["S=a"]


def test_a_loop_that_only_differs_at_the_end_of_the_input_is_kept():
    loop = (
        "int c; while ((c = input())) if (c == '*') { if ((c = input()) == ')') break; unput(c); }"
    )
    spec, warnings = imported(f'%%\n"(*" {{ {loop} }}\na return A;\n')
    assert len(warnings) == 1 and tokens(spec, "(*a**)a") == ["A"]


def test_many_rules_with_one_cause_share_a_warning():
    rules = "".join(f"k{n} KEYWORD(K{n});\n" for n in range(50))
    spec, warnings = imported(f"%%\n{rules}a return other();\nk KEYWORD(K);\n")
    assert [line for line, _ in warnings] == [2, 52]
    assert "51 rules" in warnings[0][1] and warnings[0][1].endswith("lines 2-51, 53")
    assert spec.count("# Not translated in full") == 52


def test_the_uses_of_a_macro_of_the_file_share_a_warning():
    rules = "\n".join(f"k{n} GIVE(K{n});" for n in range(9))
    _, [(_, message)] = imported(file_of("#define GIVE(kind) throw kind", rules))
    assert "9 rules" in message


def test_a_buffer_that_other_code_allocates_has_memory():
    rules = "a { strcat(b, yytext); yylval.s = b; return S; }\n%%\nvoid f() { b = calloc(9, 1); }"
    spec, [(_, message)] = imported(file_of("char *b;", rules))
    assert "`f` sets `b`" in message and tokens(spec, "aa") == ["S=a", "S=aa"]


def test_what_is_assumed_of_other_files_is_listed():
    spec, warnings = imported("%%\na { adjust(); yylval.s = String(yytext); return S; }\n")
    assert not warnings and "their names say: adjust, String." in spec


def test_structs_that_double_in_size_get_the_warning():
    structs = "".join(f"struct s{n + 1} {{ struct s{n} a, b; }};" for n in range(40))
    code = f"struct s0 {{ int a; }}; {structs} struct s40 big;"
    assert imported(file_of(code, f"a return big{'.a' * 41};"))[1]
