"""Random flex files, from the C that the importer translates and from just outside it.

A file has many *cases*. Each has its own start condition, variables, macros and functions, whose
names end in its number. In the grammar, `<name>` stands for one of that name's choices, and `@`
for the case's number.
"""

import re

HEADER = """
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
enum { A = 300, B, C, INT, TEXT, REAL };
static union { long i; double f; char *s; } yylval;
#define FROM_HEADER 3
static int outside(int n) { return n + 1; }
"""
TYPES = dict(enumerate(["A", "B", "C", "INT", "TEXT", "REAL"], 300))

# A choice after `None` is outside what is translated, and is taken less often.
GRAMMAR = {
    "type": ["int", "int", "unsigned", "char", "char", "unsigned char", "signed char", "short",
             "unsigned short", "long", "unsigned long", "size_t", "uint8_t", "int32_t", "bool",
             "long long", "enum e@", "number@"],
    "real": ["double", "double", "float", None, "long double"],
    "literal": ["0", "1", "2", "3", "7", "10", "48", "127", "128", "200", "255", "256", "40000",
                "0x7fffffff", "0x80000000", "4294967295", "1u", "10U", "3L", "5ul", "017", "0xFF",
                "'a'", "'0'", r"'\n'", r"'\0'", r"'\e'", r"'\377'", r"'\x80'", r"'\''", r"'\?'",
                "EOF", "INT_MAX", "UINT_MAX", "CHAR_MIN", "true", "K@", "Y@", "LIMIT@",
                None, "'ab'", "L'a'", "FROM_HEADER", "BUFSIZ", "__LINE__"],
    "variable": ["m", "n", "n", "g@", "h@", "list@[<index>]", "p@.x", "p@.c", "ps@[<bit>].x",
                 "grid@[<bit>][<bit>]", "b[<index>]"],
    "bit": ["0", "1", "<int> & 1"],
    "index": ["0", "1", "2", "3", "(<int>) & 3", "yyleng % 4"],
    "char": ["yytext[0]", "*yytext", "yytext[yyleng - 1]", "yytext[1]", "yytext[yyleng]",
             "'x'", "'5'", "toupper(yytext[0])", "tolower(*yytext)", "<string>[0]",
             None, "yytext[yyleng + 1]", "yytext[3]"],
    "leaf": ["<literal>", "<literal>", "<variable>", "<variable>", "<char>", "yyleng"],
    "operator": ["+", "+", "-", "-", "*", "&", "|", "^", "<", "<=", ">", "==", "!=", "&&", "||"],
    "int": ["<leaf>", "<leaf>", "<leaf>", "<leaf>", "<leaf>", "<leaf>", "(<int> <operator> <int>)",
            "<leaf> <operator> <leaf> <operator> <leaf>", "(<int> / <divisor>)",
            "(<int> % <divisor>)", "(<int> >> <index>)", "((<int> & 255) << <index>)",
            "(- <int>)", "(~<leaf>)", "(!<leaf>)", "(<type>) <leaf>", "(<type>) (<int>)",
            "(<test> ? <int> : <int>)", "<variable>++", "--<variable>", "(<variable> = <int>)",
            "(<variable> += <leaf>)", "(<variable>++, <int>)", "(<type>) (<leaf> % 50 / 4.0 + 20)",
            "strlen(<string>)", "atoi(<string>)", "atol(<string>)", "strtol(<string>, 0, <base>)",
            "strtoul(<string>, NULL, <base>)", "sizeof(<type>)", "sizeof b", "sizeof(list@)",
            "sizeof list@ / sizeof list@[0]", 'sizeof "<text>"', "f@(<int>)", "count@()",
            "twice@(<int>)", "TWICE@(<int>)", "CAT@(Y, @)", "yylineno", "YY_START",
            "abs((short) <leaf>)", "(long) pow(2, <index>)", "(<test>)",
            'snprintf(t, <index>, "<text>%d", yyleng)', "lookup@(<string>)",
            None, "outside(<int>)", "isdigit(<char>)", "strcmp(<string>, <string>)", "sizeof 'a'",
            "sizeof p@", "strspn(<string>, \"ab\")", "*&n"],
    "divisor": ["2", "3u", "-3", "7L", "(yyleng + 1)", "'\\n'"],
    "base": ["0", "2", "8", "10", "16", "36"],
    "float": ["1.5", "0.1f", "1e3", ".25", "x", "x", "atof(<string>)", "strtod(<string>, NULL)",
              "(<real>) <leaf>", "(<float> + <leaf>)", "(<float> * <float>)", "(<leaf> - <float>)",
              "(<float> / <leaf>)", "(- <float>)", "(<test> ? <float> : <leaf>)", None, "0x1p3"],
    "test": ["<int> <operator> <int>", "<int>", "!<leaf>", "isalpha(<char>)", "isdigit(<char>)",
             "!ispunct(<char>)", "strcmp(<string>, <string>) < 0", "!strcmp(<string>, <string>)",
             "strncmp(<string>, <string>, <index>) == 0", "strcasecmp(<string>, <string>) > 0",
             "strchr(<string>, <char>)", "strstr(<string>, <string>) != NULL", "<float> < <leaf>",
             "(unsigned) (<char> - '0') < 10", "q == b",
             'kept@ == "k"', "YY_START == S@", "(<test>) && (<test>)",
             "(<test>) || (<test>)"],
    "text": ["", "a", "ab", "12", "-0x1F", " 1.5e2", r"a\tb", r"\e[0m", r"\101\x42", r"caf\u00e9",
             "é", r"\303\251", r"\377", r"a\0b", r"\"\\", r"\q", "%%"],
    "string": ["yytext", "yytext", "yytext", "(yytext + 1)", '"<text>"', '"<text>" "<text>"', "b",
               "b", "text@", "q", "(&yytext[yyleng - 1])", "strdup(<string>)", "names@[<bit>]",
               "strndup(<string>, <index>)", "QUOTE@(ab)", "(<test> ? <string> : <string>)",
               None, "QUOTE@(a + b)", "kept@"],
    "format": ['"%d", (int) <int>', '"%u", (unsigned) <int>', '"%5d|", <char>', '"%-4i|", yyleng',
               '"%03d", (int) <int>', '"%x", (int) <int>', '"%lX", (long) <int>', '"%o", <char>',
               '"%zu", strlen(yytext)', '"%ld", (long) <int>', '"%c", (int) <int>',
               '"<%s>", <string>',
               '"%.2s", <string>', '"%-5s|", <string>', '"%4s%%", <string>', '"%f", (double) x',
               '"%.1e", 1.0 * <leaf>', '"%g", <leaf> / 3.0', '"%3c", <char>', '"%8.2f", 1.5 * n',
               None, '"%#o", <char>', '"%+d", yyleng', '"%.3d", yyleng', '"%hhd", (int) <int>',
               '"%*d", 3, yyleng', '"%#x", yyleng - 1', '"%.0d", yyleng - 1', '"%a", 1.5'],
    "assign": ["=", "=", "+=", "-=", "*=", "&=", "|=", "^="],
    "condition": ["#if K@ >= 2", "#if defined(K@) && !defined(GONE@)", "#ifdef FLEX_SCANNER",
                  "#if K@ * 2 - 7 < 0u", "#ifndef K@", "#if 0", "#if 'a' == 97 || GONE@",
                  "#if TWICE@(K@ + 1) > 5 ? 0 : 1", "#if 1 << 40",
                  None, "#ifdef FROM_HEADER", "#if FROM_HEADER > 2", "#ifndef __GNUC__"],
    "statement": [
        "<variable> <assign> <int>;", "<variable> <assign> <int>;", "<variable>++;", "x = <float>;",
        "x += <leaf>;", "<variable> /= <divisor>;", "<variable> >>= <index>;",
        "if (<test>) <block>", "if (<test>) <block> else <block>", "if (<test>) { <result> }",
        "for (int k = 0; k < yyleng; k++) { if (<test>) continue; n += yytext[k]; <statement> }",
        "for (char *r = yytext; *r; r++) { if (<test>) break; m = m * 3 + *r; }",
        "{ int k = 0; do <block> while (++k < 3); }", "{ int k = 3; while (k--) <block> }",
        "switch (<int>) { case 1: <block> case 'a': <block> break; default: <block> case 0: n++; }",
        "switch (<char>) { case 'a': case '1': if (<test>) break; <block> break; default: n++; }",
        "{ <type> n = <literal>; m += n; }", "{ static <type> seen = <small>; n = seen++; }",
        "strcpy(t, <string>); strcpy(b, t);", "strcpy(t, <string>); strncat(b, t, <index>);",
        "strncpy(t, <string>, 3); t[3] = 0; strcpy(text@, t);", "sprintf(t, <format>); q = t;",
        "n = snprintf(t, 4, <format>); strcpy(b, t);", "memset(b, <char>, <index>);",
        "memcpy(b, yytext, yyleng % 4 + 1);", "q = b; *q++ = <char>; *q = 0; q = b;",
        "q = strdup(<string>);", "yytext[<bit>] = 0;", "upper@(b);", "upper@(yytext);",
        'sscanf(<string>, "%d", &p@.x);', '{ long k = 5; sscanf(<string>, "%li", &k); n = k; }',
        '{ unsigned k = 1; sscanf(<string>, "a%x", &k); n = k; }', "kept@ = strdup(yytext);",
        '{ double d = 2; sscanf(<string>, "%lf", &d); x = d; }', 'printf("%d", <char>);',
        "\n<condition>\n<statement>\n#elif K@ == 1\n<statement>\n#else\n<statement>\n#endif\n",
        "yyless(1);", "if (yyleng > 1) yyless(yyleng - 1);", "n = input();", "BEGIN(T@);",
        "{ int c = input(); if (c) unput(c); n = c; }", "BEGIN S@;", "if (<test>) break;",
        "{ int c; while ((c = input()) != 0 && c != ' ') m++; }", "if (<test>) yyterminate();",
        "{ yyless(0); BEGIN(T@); break; }", "q = <string> + (yyleng > 9);",
        "n = 1 << (<leaf> & 15);",
        "{ struct p@ *r = ps@ + 1; r->x += <leaf>; r--; n = r->c; }", "b[n++ & 1] = <char>;",
        "if (yyleng > 1) unput(yytext[yyleng - 1]);", "yy_push_state(T@);",
        'if (<test>) fprintf(stdout, "error: bad");',
        None, "ps@[0] = p@;", "{ struct p@ copy = p@; copy.x++; }", "kept@ = yytext;",
        "yylineno++;", "{ yytext[0] = 'a'; yyless(0); BEGIN(T@); break; }", "yylval.i = 5;",
        "{ int c = input(); unput(toupper(c)); }", "{ int c = input(); unput(c); }", "yymore();",
        "{ int *r = &p@.x; ++*r; }", "yyleng--;", "{ goto on@; n++; on@: ; }",
        '{ short k; sscanf("70000", "%d", &p@.x); sscanf("3", "%hd", &k); n = k; }',
    ],
    "block": ["{ <statement> }", "{ <statement> <statement> }"],
    "result": [
        "yylval.i = <int>; return INT;", "yylval.i = <int>; return INT;",
        "yylval.i = n; return INT;", "yylval.i = m; return INT;",
        "yylval.i = <int>; yylval.i += 2; return INT;",
        "yylval.f = <float>; return REAL;", "yylval.f = <int>; return REAL;",
        "yylval.s = strdup(<string>); return TEXT;", "yylval.s = strdup(b); return TEXT;",
        "yylval.s = strdup(q); yylval.s[0] = 0; return TEXT;", "yylval.s = yytext; return TEXT;",
        "yylval.s = (char *) malloc(99); strcpy(yylval.s, <string>); return TEXT;",
        "return <test> ? A : B;", "return yytext[0];", "return KIND@;", "return kind@(<int>);",
        "yylval.i = g@ + h@ + list@[1] + p@.x; return INT;", "return 'a' + (<int> & 7);",
        None, "yylval.i = <float>; return INT;", "return outside(A);",
    ],
    "ending": ["<result>", "<result>", "<result>", "<result>", ""],
    "action": ["{ <locals> <statement> <statement> <ending> }", "{ <locals> <statement> <ending> }",
               "{ <locals> <result> }"],
    "locals": ['<type> m = <literal>; <type> n = yyleng; <real> x = 0.5; char b[60] = "b1", '
               't[60] = "", *q = b;'],
    "pattern": ["[a-z0-9]+", "[-a-z0-9.]+", r"[^ \n]+", r"[a-z]+\n?", "[0-9]+", "[a-z1]", "a|bb|12",
                "[a-z]+/[0-9]"],
    "other": [". { yylval.i = yylineno; return INT; }", '"-" yymore();', '"-" { g@++; yymore(); }',
              '"." return C;', '"." { yylval.i = h@; return INT; }', "[0-9] yy_push_state(T@);",
              "<<EOF>> { if (h@ == 0 || ends@ > 1) yyterminate(); ends@++; return B; }"],
    "declarations": ["""
#define K@ <bit_or_three>
#define TWICE@(x) 2 * x
#define CAT@(a, b) a##b
#define QUOTE@(a) #a
#undef GONE@
<condition>
#define KIND@ A
#else
#define KIND@ B
#endif
typedef <plain_type> number@; enum e@ { X@, Y@ = <small>, Z@ }; static const int LIMIT@ = 2;
static <type> g@ = <small>, list@[4] = {1, 2}; static <type> h@, grid@[2][2]; static int ends@;
static struct p@ { int x; <type> c; } p@, ps@[2] = {{1, 2}};
static char text@[60] = "g", *kept@ = "k"; static const char *names@[] = {"if", "a"};
static <type> f@(<type> v) { if (v > 100) return v / 2; g@ += 1; return v <operator> 3; }
static <type> twice@(<type> v) { return v + v; }
static int count@(void) { static <type> calls; return ++calls; }
static int kind@(int v) { if (v & 1) return A; return C; }
static void upper@(char *s) { for (; *s; s++) *s = toupper(*s); }
static int lookup@(const char *s) {
    for (int k = 0; k < 2; k++) if (!strcmp(s, names@[k])) return k;
    return -1; }
"""],
    "bit_or_three": ["0", "1", "3"],
    "small": ["1", "-2", "100"],
    "plain_type": ["char", "unsigned", "short"],
}  # fmt: skip
CPP = {
    "locals": [GRAMMAR["locals"][0] + ' std::string s(yytext), u = "u";'],
    "statement": ["s += <char>;", "s += <string>;", "u = s + <string> + 'c';", "s.clear();",
                  "s.append(yytext, yyleng);", "u.push_back(<char>);", "s = u.substr(<bit>, n);",
                  "s.erase(0, 1);", "s = std::to_string(<int>);", "strcpy(b, u.c_str());"],
    "int": ["s.size()", "s.find('a')", "(s.length() - 3)", "s[0]", "static_cast<short>(<int>)",
            "s.find_first_of(<string>)", "s.find_first_of(<char>, <bit>)"],
    "test": ['s == "a"', "s < u", "u.empty()", "s.find(<string>) != std::string::npos"],
    "result": ["yylval.s = strdup(s.c_str()); return TEXT;", "yylval.i = u.size(); return INT;"],
}  # fmt: skip
# What a whole file may do to all its cases.
SETTINGS = [
    "%option yylineno", "%option yylineno", "%option yylineno", "",
    "%option yylineno\n%{\n#define ECHO return C\n%}",
    "%{\nstatic int breaks;\n#define YY_BREAK if (++breaks % 3 == 0) return C; break;\n%}",
    "%{\nstatic int seen;\n#define YY_USER_ACTION if ((seen += yyleng) > 12) return 0;\n%}",
    "%option yylineno\nstart ^b",
]  # fmt: skip
_OUTSIDE = 0.025
_DEEPEST = 5
PIECES = ["a", "b", "ab", "if", "1", "12", "0x1f", "300", "9", ".", "-", " ", " ", "\n", "\r", "Z"]


def expanded(text, grammar, chance, depth=0):
    def choice(match):
        if (choices := grammar.get(match[1])) is None:
            return match[0]
        cut = choices.index(None) if None in choices else len(choices)
        is_outside = cut < len(choices) and chance.random() < _OUTSIDE
        choices = choices[cut + 1 :] if is_outside else choices[:cut]
        return expanded(
            chance.choice(choices[: 2 if depth > _DEEPEST else None]), grammar, chance, depth + 1
        )

    return re.sub(r"<([a-z_]+)>", choice, text)


def random_file(chance, count, is_cpp):
    """The text, and for each of its lines the number of the case that it belongs to, or None."""
    grammar = dict(GRAMMAR)
    for name, more in CPP.items() if is_cpp else ():
        grammar[name] = (
            more if name == "locals" else [*GRAMMAR[name][:2], *more, *GRAMMAR[name][2:]]
        )
    if is_cpp:  # It does not count with these, and converts no number to an enum.
        grammar["type"] = [each for each in GRAMMAR["type"] if each not in ("bool", "enum e@")]
    setting = chance.choice(SETTINGS)
    parts = [(None, f"%option stack noyywrap\n{setting}")]
    parts += [(None, "%{\n#include <iostream>\n#define input yyinput\n%}")] if is_cpp else []
    parts += [(case, "%x S@ T@\n%{<declarations>%}") for case in range(count)]
    parts.append((None, "%%"))
    for case in range(count):
        rules = ["<S@>{start} return B;"] if "start" in setting else []
        rules += ["<S@><pattern> <action>", "<S@><other>", '<T@>" " BEGIN(S@);', "<T@>a return B;"]
        rules.append(r"<S@,T@>\n ;")  # flex's default rule counts no lines.
        parts += [(case, rule) for rule in rules]
    texts = [expanded(text, grammar, chance).replace("@", str(case)) for case, text in parts]
    owners = [case for (case, _), text in zip(parts, texts, strict=True) for _ in text.split("\n")]
    return "\n".join(texts) + "\n", [None, *owners]
