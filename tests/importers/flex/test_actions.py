"""The C of actions: what is translated, and what gets a warning."""

import re
import shutil
import subprocess
from functools import cache

import pytest
from click.testing import CliRunner
from support import scan, scanner_of, until_error

from lexgen.cli import main

pytestmark = pytest.mark.usefixtures("backend")


@cache
def imported(rules, code="", modes=""):
    text = f"%option nodefault\n%{{ {code}\n%}}\n{modes}\n%%\n{rules}\n"
    result = CliRunner().invoke(main, ["import", "-"], input=text, catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result


def values(spec, text, **options):
    return [(token.type, token.value) for token in scanner_of(spec).tokenize(text, **options)]


@pytest.mark.parametrize(
    ("statement", "text", "value"),
    [
        ("yylval = atoi(yytext)", "12", 12),
        ("yylval.real = (float) atof( yytext )", "1.5", 1.5),
        ("yylval->n = strtol(yytext, NULL, 16)", "0x1f", 31),
        ("yylval.n = strtol(yytext, NULL, 0)", "017", 15),
        ('sscanf(yytext, "%d", &yylval.n)', "7", 7),
        ('sscanf(yytext, "#%x", &yylval.n)', "#ff", 255),
        ("yylval.n = strtol(yytext, 0, 0)", "-010", -8),
        ("yylval.n = strtol(yytext, 0, 0)", "09", 0),
        ("yylval.n = strtol(yytext + 2, 0, 2)", "0b101", 5),
        ("char *end; yylval.n = strtol(yytext, &end, 10)", "5x", 5),
        ("yylval = atoi(yytext)", "10L", 10),
        ("yylval = atoi(yytext)", "1.5", 1),
        ("yylval = atof(yytext)", "1.5f", 1.5),
        ("yylval = 0x04", "x", 4),
        ("yylval = 010", "x", 8),
        ("yylval.c = yytext[1]", "'a'", "a"),
        ("yylval = *yytext - '0'", "7", 7),
        ("yylval.op = PLUS", "+", "PLUS"),
        ("yylval.s = strdup(yytext)", "ab", "ab"),
        ("yylval.s = strndup(yytext + 1, yyleng - 2)", "'ab'", "ab"),
        ("yytext[yyleng - 1] = 0; yylval.s = strdup(yytext + 1)", "'ab'", "ab"),
        ("std::string s(yytext); yylval = new std::string(s.substr(1, s.size() - 2))", "'a'", "a"),
        ("yylval.s = malloc(yyleng + 1); strcpy(yylval.s, yytext)", "ab", "ab"),
        ("char *p = yyalloc(3); yylval.s = strdup(strcpy(p, yytext)); yyfree(p)", "ab", "ab"),
        ("yylval.s = strdup(yytext); if (yyleng == 1) yylval.s = NULL", "a", None),
        ("yylval.s = strdup(yytext); if (yyleng == 1) yylval.s = NULL", "ab", "ab"),
        ("std::string s(yytext); std::string::size_type n = s.find('b'); yylval = n", "ab", 1),
        ('char b[9]; sprintf(b, "<%s:%02d>", yytext, yyleng); yylval.s = strdup(b)', "a", "<a:01>"),
        ("cool_yylval.boolean = true", "t", True),
        ('strcpy(yylval.message, "no good")', "x", "no good"),
        ("line++; column += yyleng; yylloc.first_line = yylineno; count()", "x", "x"),
        ("int i; for (i = 0; i < yyleng; i++) if (yytext[i] == '\\n') lineno++", "x", "x"),
        ('printf("return } %s\\n", yytext)', "x", "x"),
        ('if (tracing) fprintf(log, "%s", yytext); ECHO', "x", "x"),
        ('yylval.s = "\\"\\"\\" %} \\\\"; int token = 1; if (!token) return U', "x", '""" %} \\'),
    ],
)  # fmt: skip
def test_values_and_positions_need_no_warning(statement, text, value):
    result = imported(f"[^z]+ {{ {statement}; return T; }}")
    assert result.stderr == ""
    assert values(result.stdout, text) == [("T", value)]


@pytest.mark.parametrize(
    ("pattern", "function", "text", "value"),
    [
        ("[0-9.]+", "atof", "1.5.2", 1.5),
        ("[0-9.]+", "atof", ".", 0),
        ("[0-9]+.[0-9]+", "atof", "1x5", 1),
        (r"[0-9]+\.[0-9]*e?", "atof", "1.e", 1),
        (r"[0-9]*\.[0-9]*", "atof", ".", 0),
        ("0x[0-9a-f]+", "atof", "0x10", 16),
        ("-?[0-9]*", "atoi", "-", 0),
        ("[-0-9]+", "atoi", "1-2", 1),
        ("[-+]*[0-9]+", "atoi", "--1", 0),
        ("[0-9,]+", "atoi", "1,000", 1),
        ("[0-9_]+", "atoi", "1_0", 1),
    ],
)
def test_atoi_and_atof_read_the_longest_prefix(pattern, function, text, value):
    spec = imported(f"{pattern} {{ yylval = {function}(yytext); return N; }}").stdout
    assert values(spec, text) == [("N", value)]


def test_plain_c_needs_no_helper():
    spec = imported(
        "-?{D}+ { yylval = atoi(yytext); return keep(A); }\n"
        "{D}+\\.{D}*([eE][-+]?{D}+)? { yylval = atof(yytext); TOKEN(F); }\n"
        "b { break; return B; }\n"
        "c { continue; }\n"
        "d return yy::parser::make_D(loc);",
        "int col; int keep(int t) { col += yyleng; return t; }\n#define TOKEN(t) return T_##t",
        "D [0-9]",
    ).stdout
    assert "value(int)" in spec and "value(float)" in spec and "%{" not in spec
    assert scan(spec, "bc-1d2.") == ["A -1", "D d", "T_F 2."]


# Each computes `n`, from a match of "a1b22".
FRAGMENTS = [
    "n = -7 / 2 * 10 + -7 % 2;",
    "int i = 0; n = i++ && i++; n += 10 * i; n += 100 * (i-- || i--); n += 1000 * i;",
    "int i = 1; n = i++ ? ++i : i--; n = n * 10 + i;",
    "for (int i = 0; i < yyleng; i++) { if (!isdigit(yytext[i])) continue; n += yytext[i]; }",
    "int i = 0; do { if (++i == 2) continue; n += i; } while (i < 4);",
    "for (char *p = yytext; *p; p++) switch (*p) { case 'a': n += 1; default: n += 10; break;"
    " case '2': if (n > 40) break; n += 100; }",
    "for (char *p = yytext; *p; p++) { switch (*p) { case 'a': continue; case 'b': break; } n++; }",
    "int k = 1; { int k = 2; n += k; } n = n * 10 + k;",
    "char b[9] = \"xy\"; strncat(b, yytext, 2); n = strlen(b) * 10 + (strcmp(b, \"xya1\") == 0);",
    "char *p = strchr(yytext, 'b'); n = p ? p - yytext : -1; n += 10 * !strchr(yytext, 'q');",
    "int a[4] = {1, 2}; a[3] = 5; n = a[0] + a[1] + a[2] + a[3];",
    "char b[9]; memset(b, 0, sizeof(b)); memcpy(b, yytext + 3, 2); n = atoi(b);",
    "int i = 0; again: n += 10; if (++i < 3) { n++; goto again; } n *= 2;",
    "n = factorial(yyleng) + TWICE(1 + 2);",
    "n = counter() * 10; n += counter();",
    "double x = 7; x /= 2; n = x * 3; n += (int) 2.9;",
    "n = 1 < 2 < 2; n += (3 & 1 == 1) * 10; n += !5 + ~0;",
    "n = yytext[yyleng] + toupper(yytext[0]);",
]  # fmt: skip
FUNCTIONS = """
#define TWICE(x) 2 * x
int factorial(int n) { if (n < 2) return 1; return n * factorial(n - 1); }
int counter(void) { static int calls = 3; return calls++; }
"""


@pytest.mark.skipif(not shutil.which("cc"), reason="cc is absent")
def test_c_computes_what_the_compiler_does(tmp_path):
    headers = "".join(f"#include <{each}.h>\n" for each in ["ctype", "stdio", "stdlib", "string"])
    blocks = "".join(f'{{ int n = 0; {each} printf("%d ", n); }}\n' for each in FRAGMENTS)
    program = f'int main(void) {{ char yytext[] = "a1b22"; int yyleng = 5; {blocks} }}'
    (tmp_path / "main.c").write_text(headers + FUNCTIONS + program)
    subprocess.run(["cc", "-w", "main.c", "-o", "a.exe"], cwd=tmp_path, check=True)
    expected = subprocess.run(tmp_path / "a.exe", capture_output=True, check=True).stdout.split()
    modes = [f"S{number}" for number in range(len(FRAGMENTS))]
    rules = [
        f"<{mode}>.+ {{ int n = 0; {fragment} yylval = n; return N; }}"
        for mode, fragment in zip(modes, FRAGMENTS, strict=True)
    ]
    result = imported("\n".join([*rules, ". ;"]), FUNCTIONS, f"%x {' '.join(modes)}")
    assert "[flex-" not in result.stderr
    for mode, fragment, value in zip(modes, FRAGMENTS, expected, strict=True):
        assert values(result.stdout, "a1b22", mode=mode) == [("N", int(value))], fragment


@pytest.mark.parametrize(
    ("action", "message"),
    [
        ('printf("Illegal character \'%s\' at line %d\\n", yytext, line);', "Illegal character"),
        ('{ fprintf(stderr, "Error: no good\\n"); exit(1); }', "no good"),
        ('yyerror("too long");', "too long"),
        (f'yyerror("{"very " * 20}long");', "very " * 20 + "long"),
        ('std::cerr << "line " << line << ": bad text " << yytext << std::endl;', "bad text"),
        ('{ char m[80]; sprintf(m, "stray %c", *yytext); yyerror(m); }', "stray"),
        ('{ adjust(); EM_error(EM_tokPos, "illegal token"); }', "illegal token"),
        ('fprintf(stderr, "%s is no name\\n", yytext);', "this is no name"),
        ("lexical_error();", "this text is not allowed here"),
    ],
)  # fmt: skip
def test_a_rule_that_only_prints_an_error_is_an_error(action, message):
    result = imported(f"a return A;\nb+ {action}")
    assert result.stderr == "" and f'error("{message}")' in result.stdout
    tokens, error = until_error(scanner_of(result.stdout), "ab")
    assert (len(tokens), error.message, error.column) == (1, message, 2)


@pytest.mark.parametrize("action", ["return '\\0';", "return 0;", "yyterminate();", "exit(0);"])
def test_returning_zero_ends_the_scan(action):
    result = imported(f"a return A;\n<*>q {action}\n<<EOF>> return END;")
    assert (result.stderr, scan(result.stdout, "aqa?q")) == ("", ["A a"])
    assert scan(result.stdout, "a") == ["A a", "END "]


def test_a_character_keeps_its_type_through_a_cast():
    spec = imported("a return int('+');\nb return (int) '-';\nc return 300;").stdout
    assert scan(spec, "abc") == ["+ a", "- b", "300 c"]


def test_names_and_comments_that_look_like_something_else():
    code = "/* Between %{ and %} is C. */ char text[9];"
    rules = "a { BEGIN(string); memset(&text, 0, 9); }\n<string>b { BEGIN(0); return B; }"
    result = imported(rules, code, "%x string")
    assert (result.stderr, scan(result.stdout, "ab")) == ("", ["B b"])


def test_characters_stay_declared_types_beside_a_helper():
    rules = "[-+] { if (n++) return AGAIN; return yytext[0]; }\n[^-+] { n = 0; return *yytext; }"
    spec = imported(rules, "int n;").stdout
    assert scan(spec, "+-a-") == ["+ +", "AGAIN -", "a a", "- -"]
    assert {"+", "-", "AGAIN"} <= set(scanner_of(spec).TOKEN_TYPES)


def test_an_error_in_a_function_waits_for_the_end_of_the_action():
    code = 'int n; void add() { if (++n == 2) { yyerror("full"); return; } }'
    result = imported("a { add(); n += 0; }\nb { add(); yylval = n; return B; }", code)
    assert result.stderr == ""
    assert values(result.stdout, "aaab", errors="token") == [("ERROR", "a"), ("B", 4)]
    assert values(result.stdout, "aba") == [("B", 2)]


def test_a_computed_type_has_the_name_of_its_number():
    code = "\n#define ONE 258\n#define TWO 259"
    assert scan(imported("a+ return ONE + yyleng - 1;\n, ;", code).stdout, "a,aa") == [
        "ONE a",
        "TWO aa",
    ]


def test_declarations_inside_namespaces_are_found():
    code = 'namespace a { namespace { int n = 2; } extern "C" { int f() { return n++; } } }'
    result = imported("a { yylval = f(); return A; }", code)
    assert (result.stderr, values(result.stdout, "aa")) == ("", [("A", 2), ("A", 3)])


def test_state_belongs_to_one_scan_and_can_be_given():
    spec = imported("a { yylval = ++n; return A; }", "int n = 5;").stdout
    assert values(spec, "aa") == values(spec, "aa") == [("A", 6), ("A", 7)]
    context = {"n": 0}
    assert (values(spec, "a", context=context), context) == ([("A", 1)], {"n": 1})


def test_a_position_that_an_action_reads_is_kept():
    rules = "a { if (column++ == 0) return FIRST; return A; }\n\\n column = 0;"
    assert scan(imported(rules, "int column;").stdout, "aa\na") == ["FIRST a", "A a", "FIRST a"]


def test_a_variable_of_yylex_starts_again_after_a_token():
    spec = imported("  int n = 0;\na n++;\nb { yylval = n; return B; }").stdout
    assert values(spec, "aabab") == [("B", 2), ("B", 1)]


def test_yylval_is_carried_to_the_rule_that_returns():
    rules = """
"<" { yylval.s = malloc(99); *yylval.s = 0; BEGIN(S); }
<S>[a-z] strcat(yylval.s, yytext);
<S>> { BEGIN(0); return TEXT; }"""
    result = imported(rules, modes="%x S")
    assert (result.stderr, values(result.stdout, "<ab><>")) == ("", [("TEXT", "ab"), ("TEXT", "")])


def test_a_saved_start_condition_and_yyless():
    rules = "<*>#+ { saved = YY_START; yyless(1); BEGIN(C); }\n<C>#*; BEGIN(saved);\ns BEGIN(S);"
    result = imported(
        f"{rules}\n<S>a {{ BEGIN(0); return IN_S; }}\na return A;", "int saved;", "%x C S"
    )
    assert (result.stderr, scan(result.stdout, "##;as#;a")) == ("", ["A a", "IN_S a"])


def test_the_next_modes_end_rule_follows():
    rules = "s BEGIN(S);\n<S><<EOF>> { BEGIN(INITIAL); return OPEN; }\n<<EOF>> return END;"
    assert scan(imported(rules, modes="%x S").stdout, "s") == ["OPEN ", "END "]


@pytest.mark.parametrize("end", ["EOF", "0"])
def test_input_ends_as_the_loop_expects_however_the_text_is_split(end):
    loop = f"int c, p = 0; while ((c = input()) != {end} && !(p == '*' && c == '/')) p = c;"
    scanner = scanner_of(imported(f'"/*" {{ {loop} }}\na return A;\n<<EOF>> return END;').stdout)
    text = "a/*/\n**/a/* a"
    for source in (text, iter(text)):
        assert [(t.type, t.line) for t in scanner.tokenize(source)] == [
            ("A", 1),
            ("A", 2),
            ("END", 2),
        ]
    assert "".join(token.text for token in scanner.tokenize(text, keep_skipped=True)) == text


def test_a_loop_that_never_sees_the_end_is_an_error():
    scanner = scanner_of(imported("# while (input() != ';');").stdout)
    assert "input ends" in until_error(scanner, "#a")[1].message


@pytest.mark.parametrize(
    ("action", "said"),
    [
        ("{ if (depth) BEGIN(0); }", "the value of `depth`"),
        ("{ if (bad()) return BAD; BEGIN(0); }", "`bad`"),
        ("{ unput('x'); return T; }", "unput"),
        ("{ count++; REJECT; }", "`REJECT`"),
        ("{ return lookup(yytext); }", "lookup"),
        ("{ *next++ = yytext[0]; }", "*next++"),
        ("{ yylval = convert(yytext); return T; }", "convert"),
        ("{ yylval.a = 1; yylval.b = 2; return T; }", "yylval.b"),
        ("{ if (yyleng > LIMIT) return LONG; return T; }", "LIMIT"),
        ("{ in_string = 1; }", "in_string"),
        ("{ inline_ok = 1; return T; }", "inline_ok"),
        ("{ drop_line(); return T; }", "drop_line"),
        ("{ depth++; }", "depth"),
        ("{ colour = 1; }", "colour"),
        ("{ if (peek()) lineno++; }", "peek"),
        ("TOKEN(X);", "TOKEN"),
        ("ECHO;", "prints"),
        ("{ skip_line(); }", "skip_line"),
        ("NEWLINE;", "NEWLINE"),
        ("{ yyleng--; return T; }", "yyleng--"),
        ('printf("a b");', "prints"),
        ("{ BEGIN(saved); }", "saved"),
        ("{ if (yyleng > 1) yymore(); }", "yymore"),
        ("{ goto done; }", "goto done"),
        ("{ int n = 3; while (n) n = step(n); yylval = n; return T; }", "step"),
    ],
)
def test_any_other_action_is_kept_and_reported(action, said):
    result = imported(f"a+ {action}")
    assert result.stderr.startswith("<stdin>:6:1: warning:")
    assert said in result.stderr.split("\n")[0]
    assert f"# Not translated in full: {action}\n" in result.stdout
    assert until_error(scanner_of(result.stdout), "aa")[1] is None


@pytest.mark.parametrize(
    ("code", "rules", "said"),
    [
        ("int depth;", "a depth++;", "actions set `depth`, but none reads it"),
        ("int strict;", "a if (strict) return A;", "read `strict`, but none sets it"),
        ("int n; void f() { n = 2; }", "a if (n--) return A;", "`f` sets `n`"),
        ("int n;", "a update(&n);\nb if (n) return B;", "what other rules do to `n`"),
        ("void f() { g(); return; g(); }", "a f();", "the body of `f`"),
        ("void count() { g(); }", "a { count(); return A; }", "the body of `count`"),
        ("int limit = LIMIT;", "a if (yyleng > limit) return A;", "the value of `limit`"),
        ("int on;", "a on = NO;\nb if (on) return B;", "the value of `on`"),
        ("\n#define YY_USER_INIT BEGIN(0)", "a ;", "`YY_USER_INIT` may change"),
        ("\n#define YY_USER_ACTION g();", "a ;", "`YY_USER_ACTION` may change"),
        ("int n; void yyerror(char *f, ...) { n++; }", 'a yyerror("x");', "body of `yyerror`"),
        ("void start() { BEGIN(S); }", "a ;", "`start` sets the start condition"),
        ("", "  depth = 0;\na ;", "runs whenever the scanner is called"),
    ],
)
def test_state_is_never_dropped_silently(code, rules, said):
    assert said in imported(rules, code).stderr


@pytest.mark.parametrize(
    ("code", "action"),
    [
        ("".join(f"\n#define M{n} M{n + 1} M{n + 1}" for n in range(40)), "M0;"),
        ("".join(f"void f{n}() {{ line++; f{n + 1}(); f{n + 1}(); }}" for n in range(40)), "f0();"),
        ("", "yylval = " + "-(" * 400 + "yyleng" + ")" * 400 + ";"),
        ("", "while (yyleng) " * 30 + "return A;"),
        ("", "line++;" * 200),
    ],
    ids=["macros", "functions", "operators", "loops", "statements"],
)
def test_c_that_is_too_large_gets_the_warning(code, action):
    assert re.search(r"\[flex-action\]", imported(f"a {action}", code).stderr)
