"""Importing flex files, held against flex itself."""

import random
import shutil
import subprocess

import pytest
from support import error_codes, scan, scanner_of

import lexgen

HEAD = "%option noyywrap\n%{\nenum { R0, " + ", ".join(f"R{n}" for n in range(1, 20)) + " };\n%}\n"
MAIN = r"""
%%
int main(int count, char **inputs) {
    int rule = 0;
    yy_scan_string(inputs[1]);
    while ((rule = yylex())) printf(rule < 20 ? "R%d %d\n" : "%c %d\n", rule, (int) yyleng);
    return 0;
}
"""
# Each has the pieces of its inputs. Every mode ends with a rule for any character.
CASES = {
    "patterns": (
        [
            "a",
            "b",
            "ab",
            "1",
            "9",
            "_",
            "-",
            "]",
            ".",
            " ",
            "\n",
            "\\",
            '"',
            "\t",
            "A",
            "^",
            "$",
            "<",
        ],
        r"""
%top{
struct top { int field; };
}
%e 2000
%option never-interactive outfile="case.c"
   /* indented */
digit     [0-9]
the-word  [[:alpha:]_]({digit}|[[:lower:]])*
either    a|1
%%
    int unused = 0;
"a.b"|\"\\          return R1;
{either}{2,3}       return R2;
{the-word}          { return (R3); }
[]-]+               return R4;
[[:punct:]]{-}[.\\"]{+}[ ]{-}[\]^]  return R5;
\x2e\56|\t{2}       return R6;
 /* between rules */
{digit}+"."?{digit}{0,2}    |
[^[:print:]\n]      { /* } */ unused += 1; return R7; }
^^|$$a|a<           return R8;
[\\]+?\n            ;
.|\n                return R9;
""",
    ),
    "flags": (
        ["a", "A", "b", "B", "c", "C", "\n", " ", "x"],
        r"""
any  .
%%
(?i:ab(?-i:c))      return R1;
(?s:x{any}x)        return R2;
(?x: a /* no */ " " \ ?
   [ b] )           return R3;
(?i:[^a\n]c)        return R4;
b(?# a comment)a    return R5;
x{any}              return R6;
.|\n                return R7;
""",
    ),
    "caseless": (
        ["a", "A", "b", "B", "c", "C", "z"],
        r"""
%option caseless
%%
ab+         return R1;
[b-c]{2}    return R2;
(?-i:C)a    return R3;
z[[:^lower:]b]  return R6;
[^a-c]      return R4;
.           return R5;
""",
    ),
    "context": (
        ["a", "b", "c", "\n", "ab", " "],
        r"""
%%
^a|b        return R1;
c+$         return R2;
a+/bc*      return R3;
ab/c|\n     return R4;
^" "+       return R5;
b|cc$       return R6;
.|\n        return R7;
""",
    ),
    "conditions": (
        ["a", "b", "c", "(", ")", "[", "]", "!", "+", "-", "\n"],
        r"""
%option stack
%x EXCLUSIVE
%s INCLUSIVE OTHER
%{
int lines;
%}
%%
<INCLUSIVE,OTHER>aa return R1;
a                   return R2;
<*>!                { BEGIN 0; return R3; }
"["                 BEGIN(INCLUSIVE);
<INCLUSIVE>"]"      BEGIN OTHER;
<INITIAL,EXCLUSIVE>"("  { yy_push_state(EXCLUSIVE); return '('; }
<EXCLUSIVE>{
    ")"             { yy_pop_state(); return R4; }
    b               yymore();
    <OTHER>{
        c+          return R5;
    }
}
[-+]                return yytext[0];
<*>\n               { lines++; }
<*>[^\n]            return *yytext;
<EXCLUSIVE><<EOF>>  { yyterminate(); }
""",
    ),
    "high bytes": (
        ["a", "é", "名", "😀", " ", "→"],
        r"""
%option 8bit
%%
\xe2\x86\x92" "     return R1;
[a-z\200-\377]+     return R2;
" "                 return R3;
""",
    ),
    "UTF-8 by hand": (
        ["a", "é", "名", "😀"],
        r"""
%%
[\xc2-\xdf][\x80-\xbf]      return R1;
[\xe0-\xef][\x80-\xbf]{2}   return R2;
.                           return R3;
""",
    ),
}


@pytest.mark.skipif(
    not (shutil.which("flex") and shutil.which("cc")), reason="flex or cc is absent"
)
@pytest.mark.parametrize("name", CASES)
def test_the_same_rules_and_lengths_as_flex(cli, tmp_path, name):
    pieces, body = CASES[name]
    (tmp_path / "case.l").write_text(HEAD + body + MAIN)
    subprocess.run(["flex", "-w", "-o", "case.c", "case.l"], check=True)
    subprocess.run(["cc", "-w", "-o", "case", "case.c"], check=True)
    assert cli("import", "case.l", "-o", "case.lex").exit_code == 0
    direct, imported = lexgen.load("case.l"), lexgen.load("case.lex")
    chance = random.Random(name)
    for _ in range(150):
        text = "".join(chance.choices(pieces, k=chance.randint(0, 25)))
        source = text.encode() if name == "UTF-8 by hand" else text
        tokens = list(direct.tokenize(source))
        sizes = [len(t.text.encode() if isinstance(t.text, str) else t.text) for t in tokens]
        ours = [f"{token.type} {size}" for token, size in zip(tokens, sizes, strict=True)]
        theirs = subprocess.run(["./case", text], capture_output=True, text=True, check=True)
        assert ours == theirs.stdout.splitlines(), text
        assert [t.text for t in imported.tokenize(source)] == [t.text for t in tokens]


def imported(cli, tmp_path, rules):
    (tmp_path / "in.l").write_text(
        f"%option nodefault\n%x S\n%%\n{rules}\n<S>z BEGIN 0;\nz BEGIN S;\n"
    )
    return cli("import", "in.l")


@pytest.mark.parametrize(
    ("statement", "text", "value"),
    [
        ("yylval = atoi(yytext)", "12", 12),
        ("yylval.real = (float) atof( yytext )", "1.5", 1.5),
        ("yylval->n = strtol(yytext, NULL, 16)", "0x1f", 31),
        ("yylval.n = strtol(yytext, NULL, 0)", "017", 15),
        ('sscanf(yytext, "%d", &yylval.n)', "7", 7),
        ("yylval.n = strtol(yytext, 0, 0)", "-010", -8),
        ("yylval.n = strtol(yytext, 0, 0)", "09", 0),
        ("yylval.n = strtol(yytext + 2, 0, 2)", "0b101", 5),
        ("yylval = atoi(yytext)", "10L", 10),
        ("yylval = atoi(yytext)", "1.5", 1),
        ("yylval = atof(yytext)", "1.5f", 1.5),
        ("yylval.s = strdup(yytext)", "ab", "ab"),
        ("cool_yylval.boolean = true", "t", True),
        ('strcpy(yylval.message, "no good")', "x", "no good"),
        ("line++; column += yyleng; yylloc.first_line = yylineno; count()", "x", "x"),
        ("int i; for (i = 0; i < yyleng; i++) if (yytext[i] == '\\n') lineno++", "x", "x"),
        ('printf("return } %s\\n", yytext)', "x", "x"),
    ],
)
def test_conversions_and_bookkeeping_need_no_warning(cli, tmp_path, statement, text, value):
    result = imported(cli, tmp_path, f"[^z]+ {{ {statement}; return T; }}")
    assert result.stderr == ""
    assert [(t.type, t.value) for t in scanner_of(result.stdout).tokenize(text)] == [("T", value)]


@pytest.mark.parametrize(
    ("action", "said"),
    [
        ("{ if (depth) BEGIN(S); }", "a conditional BEGIN"),
        ("{ if (bad) return BAD; BEGIN(S); }", "a conditional BEGIN"),
        ("{ while (input() != 0) lines++; }", "`input`"),
        ("{ unput('x'); return T; }", "`unput`"),
        ("{ yyless(1); return T; }", "`yyless`"),
        ("{ count++; REJECT; }", "`REJECT`"),
        ("{ return lookup(yytext); }", "lookup"),
        ("{ *next++ = yytext[0]; }", "*next++"),
        ("{ yylval = convert(yytext); return T; }", "convert"),
        ("{ in_string = 1; }", "in_string"),
        ("TOKEN(X);", "TOKEN(X)"),
        ("ECHO;", "ECHO"),
        ("{ skip_line(); }", "skip_line"),
        ("{ line_error(); }", "line_error"),
        ("NEWLINE;", "NEWLINE"),
        ("{ int t = A; return t; }", "return t"),
        ("{ yyleng--; return T; }", "yyleng--"),
        ('printf("a b");', 'printf("a b")'),
        ("return 0;", "ending the scan"),
        ("{ BEGIN(saved); }", "BEGIN(saved)"),
    ],
)
def test_any_other_action_is_kept_and_reported(cli, tmp_path, action, said):
    result = imported(cli, tmp_path, f"a+ {action}")
    assert result.exit_code == 0
    assert result.stderr.startswith("in.l:4:1: warning:")
    assert said in result.stderr.split("\n")[0]
    assert f"# Not translated in full: {action}\n" in result.stdout
    assert "/a+/" in result.stdout


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("%%\na { count(); return A; }\n%%\nvoid count(void)\n{\n input();\n}", "`count()`"),
        ("%{\n#define new_line() \\\n return B\n%}\n%%\na new_line();", "`new_line()`"),
        ("%{\n#define YY_USER_INIT BEGIN(0)\n%}\n%%\na ;", "`YY_USER_INIT` steers"),
        ("%%\na ;\n<<EOF>> BEGIN(0);", "the next mode's <<EOF>> rule"),
    ],
)
def test_c_that_steers_from_elsewhere_is_reported(cli, text, said):
    assert said in cli("import", "-", stdin=text).stderr


def test_plain_numbers_need_no_helper_and_break_ends_an_action(cli):
    text = "D [0-9]\n%%\n-?{D}+ { yylval = atoi(yytext); return A; }\nb { break; return B; }"
    spec = cli("import", "-", stdin=text).stdout
    assert "value(int)" in spec and "%{" not in spec
    assert scan(spec, "b-1") == ["A -1"]


def test_the_default_rule_is_reported_only_if_it_could_run(cli, tmp_path):
    for rules, count in [("a return A;", 1), (".|\\n return A;", 0)]:
        (tmp_path / "in.lex").write_text(f"%%\n{rules}\n")
        assert cli("in.lex", "-o", "out.py").stderr.count("[flex-default-rule]") == count


def test_a_rule_that_can_match_nothing_needs_a_character():
    assert scan("%%\n[ ]* ;\na*/b return A;\nb return B;\n<<EOF>> return END;", " ab b") == [
        "A a", "B b", "B b", "END ",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("%%\n{nope} ;", "unknown-name"),
        ("a {a}\n%%\n{a} ;", "cyclic-definition"),
        ("%%\n<NOPE>a ;", "unknown-mode"),
        ("%%\na { return A;", "unclosed-bracket"),
        ('%%\n"a ;', "unclosed-quote"),
        ("%%\na/b/c ;", "flex-syntax"),
        ("%%\na |", "flex-syntax"),
        ("%%\nA = 'a'", "flex-syntax"),
        ("A = 'a'\n%%\n", "flex-syntax"),
    ],
)
def test_errors(text, code):
    assert error_codes(text) == [code]
