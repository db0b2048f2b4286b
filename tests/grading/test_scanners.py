"""What is compared of flex files and of specs' Python, and what the search finds."""

import json
import multiprocessing
import sys

import pytest
from support import ROOT

from lexgen.grading import workers

pytestmark = pytest.mark.usefixtures("backend")
COOL_SPEC = (ROOT / "examples" / "cool.lex").read_text("utf-8")
COOL = (ROOT / "tests" / "importers" / "flex" / "scanners" / "cool.l").read_text("utf-8")


@pytest.fixture
def grade(cli, tmp_path):
    def run(reference, submission, *options):
        for name, text in (("a.lex", reference), ("b.lex", submission)):
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        result = cli("grade", "a.lex", "b.lex", "--format=json", *options)
        return json.loads(result.stdout) | {"stderr": result.stderr}

    return run


def flex(*rules, head="", tail=""):
    return "\n".join([head, "%%", *rules, "%%", tail])


def counter(shown, call="yylex()"):
    return f'int main() {{ {call}; printf("%d\\n", {shown}); }}'


def number(value):
    return flex(f"[0-9]+ {{ yylval = {value}; return N; }}")


WORD = "[a-z]+ return ID;"
OPENS = 'yyin = fopen(v[1], "r"); yylex();'
TAKES_FILE = f"int main(int n, char **v) {{ if (n > 1) {OPENS} }}"
WANTS_FILE = f"int main(int n, char **v) {{ if (n < 2) exit(1); {OPENS} }}"
STATEFUL = "%x S\n int n;"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        # The same output, from other pieces.
        (flex('if|else printf("K %s\\n", yytext);'),
         flex('if puts("K if");', 'else { printf("K "); ECHO; putchar(10); }')),
        (flex("[a-z]+ ECHO;"), flex("xy ECHO;")),
        (flex('a printf("%d%%", 5);'), flex('a std::cout << 5 << "%";')),
        (flex("[a-z]+ words++;", ".|\\n ;", head=" int words;", tail=counter("words")),
         flex("[^a-z]+ ;", "[a-z]+ ++n;", head=" int n;", tail=counter("n", "while (yylex())"))),
        (flex("\\n { l++; c++; }", head=" int l, c;", tail=counter("l - c")),
         flex("\\n { ++b; a = a + 1; }", head=" int b, a;", tail=counter("a - b"))),
        (flex("a ECHO;", tail='int main(int, char **) { yylex(); }'),
         flex("a ECHO;", tail=TAKES_FILE)),
        # What a parser does not see.
        (flex(WORD), flex('[a-z]+ { printf("ID"); yylval = 1; return ID; }', "\\n ;")),
        (flex(WORD, '. yyerror("bad");'), flex(WORD, '. fprintf(stderr, "illegal %s", yytext);')),
        (flex("[-+] return yytext[0];"), flex("\\+ return '+';", "- return '-';")),
        (flex("t { yylval.s = yytext; return T; }"), flex('t { yylval.s = "t"; return T; }')),
        (flex("(?i:if) return IF;"), flex("{IF} return IF;", head="IF ?i:if")),
        (flex(WORD), b"/* \xe9 */\n%%\n[a-z]+ return ID;"),
        (COOL, COOL.replace("COMMENT", "NOTE").replace("depth", "level").replace("v]+", "v]")),
        # Beside a spec, texts count.
        ('N = [0-9]+\n%literals "+"',
         flex("[0-9]+ { yylval = 0; return N; }", "[+] return *yytext;")),
    ],
)  # fmt: skip
def test_same(grade, first, second):
    assert grade(first, second)["verdict"] == "same"


@pytest.mark.parametrize(
    ("first", "second", "example"),
    [
        (flex('a printf("A");'), flex('a fprintf(stderr, "A");'), "a"),
        (flex("a ECHO;", tail='main() { puts("Go"); yylex(); }'), flex("a ECHO;"), ""),
        (flex("a ;", tail='int yywrap() { puts("End"); return 1; }'), flex("a ;"), ""),
        (flex('a { puts("a"); return 1; }', tail="main() { yylex(); }"),
         flex('a puts("a");'), "aa"),
        (number("atoi(yytext)"), number("strtol(yytext, 0, 8)"), "9"),
        (flex("a ECHO;"), flex("a ECHO;", tail="int main() { return 0; }"), "a"),
        (flex("a ECHO;"), flex("a ;", tail=WANTS_FILE), "a"),
        # The input may end in either mode.
        (flex("a if (n++) BEGIN S;", head=STATEFUL),
         flex("a if (n++) BEGIN S;", '<S><<EOF>> { puts("S"); return 0; }', head=STATEFUL), "aa"),
        (number(1), flex("[0-9]+ return N;"), "0"),
        (number("atoi(yytext) > 255"), number("atoi(yytext) > 256"), "256"),
        (flex(WORD), flex("[a-z]+ return yyleng > 31 ? LONG : ID;"), "a" * 32),
        (flex(WORD), flex('[a-z]+ return strcmp(yytext, "while") ? ID : WHILE;'), "while"),
        (flex(". return C;"), flex(".|é return C;"), "é"),
        (flex("<S>a return A;", head=STATEFUL, tail="void InitScanner() { BEGIN S; }"),
         flex("<S>a return A;", head=STATEFUL, tail="void unused() { n = 1; }"), "a"),
        # The scan goes on after an error.
        (flex(WORD, '. yyerror("bad");'), flex(WORD, '. { yyerror("bad"); return 0; }'), "0a"),
        # What is not translated is not reached.
        (flex(WORD, "[0-9] return f();"), flex("[a-z] return ID;", "[0-9] return f();"), "aa"),
        # These never end.
        (flex(WORD), flex("[a-z]+ { for (;;); }"), "a"),
        (flex(WORD), flex("[a-z]+ yyless(0);"), "a"),
        (flex(WORD), flex(WORD, "<<EOF>> return ID;"), ""),
        (flex("a ;"), flex('a while (1) printf("%99d", 1);'), "a"),
        (COOL, COOL.replace("CONST - 1)", "CONST)"), '"' + "a" * 21),
        (COOL, COOL.replace("case 'b'", "case 'v'"), '"\\b"'),
        (COOL, COOL.replace(" has_null = false;", ""), '"\0"""'),
    ],
)  # fmt: skip
def test_different(grade, first, second, example):
    row = grade(first, second)
    assert (row["verdict"], len(row["example"] or "")) == ("different", len(example)), row


ENUM = "%{{\nenum {{ {} = 300 }};\n%}}"


@pytest.mark.parametrize(
    ("first", "second", "said"),
    [
        (flex("a return f();"), flex("a return f();"), "line 3: not translated: `f`"),
        (flex(WORD), flex("[a-z]+ { f(); return WRONG; }"), "in the submission, line 3"),
        (flex(WORD), flex(WORD, head="%{\n#define YY_INPUT(b, r, n) g()\n%}"), "YY_INPUT"),
        (flex(WORD), flex(WORD, tail="main() { BEGIN 1; }", head="%x S"), "`main`"),
        (flex('a puts("a");'), flex("a show(yytext);"), "`show`"),
        (flex(WORD, '. yyerror("bad");'), flex(WORD), "the reference reports an error"),
        ("ID = [a-z]+", flex('[a-z]+ printf("ID");'), "prints its tokens"),
        (flex(WORD), flex("[a-z]+ { while (input() != EOF); return ID; }"), "waits for `input()`"),
        (flex("1 { yylval.i = 1; return N; }"),
         flex("1 { yylval.d = 1; return N; }"), "sets `yylval.d`"),
        (flex("a { yylval.s = strdup(yytext); return A; }"),
         flex("a { strcpy(yylval.s, yytext); return A; }"), "`yylval.s[]`"),
        (number(1), flex("[0-9]+ { int yylval; yylval = 1; return N; }"), "`yylval`"),
        (flex("a return A;", "b return B;"),
         flex("a return A;", "b return B;", head=ENUM.format("A = 300, B")), "the same number"),
        # A header could make these the same.
        (flex(WORD), flex("[a-z]+ return 258;"), " inputs, but their code differs"),
        (flex(WORD, "<<EOF>> return END;"), flex(WORD), "no proof"),
        (number("atoi(yytext)"), number("atol(yytext)"), "no proof"),
        (flex(WORD, head=ENUM.format("ID")),
         flex("[a-z]+ return NAME;", head=ENUM.format("NAME")), "no proof"),
        (flex("1 { yylval = inttable.add_string(yytext); return N; }"),
         flex("1 { yylval = inttable.add_int(atoi(yytext)); return N; }"), "no proof"),
        # Without `--run-code`, the spec may or may not find this error.
        ("S = /a/ -> value(f)\n%{\ndef f(text):\n    raise LexError('no')\n%}",
         flex('a yyerror("no");'), "no proof"),
    ],
)  # fmt: skip
def test_undecided(grade, first, second, said):
    row = grade(first, second)
    assert row["verdict"] == "undecided" and said in row["reason"], row


def test_warnings_about_the_reference(grade):
    assert "can be proved the same" in grade(flex("a return f();"), flex(WORD))["stderr"]
    prints = flex('a { puts("word"); return A; }')
    assert "--compare output" in grade(prints, prints)["stderr"]
    assert grade(prints, prints, "--compare=value")["stderr"] == ""


@pytest.mark.parametrize(
    ("old", "new", "options", "verdict"),
    [
        ("> 1024", ">= 1024", "", "same"),
        ("> 1024", ">= 1024", "--run-code", "different"),
        ('== "t"', '== "f"', "--run-code", "same"),
        ('== "t"', '== "f"', "--compare=value", "undecided"),
        ('== "t"', '== "f"', "--compare=value --run-code", "different"),
        ('"f": "\\f"', '"f": "f"', "--compare=value --run-code", "different"),
        ("/\\s+/", "/\\s/", "--compare=value", "same"),
    ],
)
def test_the_python_of_specs(grade, old, new, options, verdict):
    assert old in COOL_SPEC
    assert grade(COOL_SPEC, COOL_SPEC.replace(old, new), *options.split())["verdict"] == verdict


def calling(body):
    return f"A = /a/ -> call(f)\n%{{\nimport os\nn = 0\nprint('loaded')\ndef f(t, s):\n {body}\n%}}"


@pytest.mark.parametrize(
    ("body", "verdict", "example"),
    [
        ("global n; n += 1; return t if n < 3 else None", "different", "aaa"),
        ("while True: print('x' * 1000)", "different", "a"),
        ("os.write(1, b'x'); return t", "undecided", None),
        ("raise SystemExit", "undecided", None),
    ],
)
def test_code_starts_afresh_and_stays_out_of_the_results(grade, body, verdict, example):
    row = grade(calling("return t"), calling(body), "--run-code")
    assert (row["verdict"], row["example"]) == (verdict, example)


def test_what_a_spec_prints(grade):
    specs = calling("print(1); return t"), calling("print(2); return t")
    assert grade(*specs, "--run-code", "--compare=output")["example"] == "a"


def test_workers_that_are_spawned(grade, monkeypatch):
    monkeypatch.setattr(workers, "multiprocessing", multiprocessing.get_context("spawn"))
    assert grade(flex(WORD), flex("[a-z] return ID;"))["example"] == "aa"


@pytest.mark.parametrize(
    ("first", "second", "example"),
    [
        (flex(WORD, '"\\r" return CR;'), flex(WORD), "\r"),
        ('%option bytes\nA = /[a-z\\r\\n\\xff]/', '%option bytes\nA = /[a-z\\r\\n]/', "\xff"),
        ("[a-z]+", "[a-z]{1,3}", "aaaa"),
    ],
)  # fmt: skip
def test_the_courses_inputs(cli, tmp_path, first, second, example):
    (tmp_path / "in").mkdir()
    last = b"\xff" if "bytes" in first else b"abcd\r\n"
    for name, data in {"1": b"abc\n", "2": last, ".hidden": b""}.items():
        (tmp_path / "in" / name).write_bytes(data)
    for name, text in {"a": first, "b": second, "c": "("}.items():
        (tmp_path / name).write_text(text)
    result = cli("grade", "a", "a", "b", "c", "--inputs=in", "--format=json")
    rows = list(map(json.loads, result.stdout.splitlines()))
    assert [(row["passed"], row["total"]) for row in rows] == [(2, 2), (1, 2), (0, 2)]
    assert rows[1]["example"] == example
    assert "would overwrite" in cli("grade", "a", "b", "--inputs=in", "-o", "in/1").stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("a.lex", "Missing argument"),
        ("a.lex a.lex --program=x", "in place of"),
        ("a.lex --program=x --compare=value", "compares types"),
        ("a.re --program=x", "`--program` is for"),
        ("a.re a.re --compare=text", "`--compare` is for"),
        ("a.lex a.lex --require=dfa", "`--require` is for"),
        ("a.lex a.lex --compare=output", "add `--run-code`"),
        ("a.l a.l --compare=value", "returns no tokens"),
        ("a.l a.l --inputs=absent", "absent"),
    ],
)
def test_options_that_do_not_fit(cli, tmp_path, arguments, said):
    for name, text in {"a.lex": "A = /a/", "a.re": "a", "a.l": flex("a ECHO;")}.items():
        (tmp_path / name).write_text(text)
    result = cli("grade", *arguments.split())
    assert result.exit_code and not result.stdout and said in result.stderr


@pytest.mark.parametrize(
    ("code", "verdict", "said"),
    [
        ("for c in text: print({'a': 'A(a)', '<': '< <'}.get(c, 'Error: ' + c))",
         "undecided", "cannot be proved"),
        ("for c in text: print({'a': 'A', '<': '<'}[c])", "undecided", "no difference"),
        ("for c in text: print({'a': 'AB', '<': '<'}[c])", "different", "gives AB"),
        ("for c in text: print({'a': 'A', '<': '<='}[c])", "different", 'gives "<="'),
        ("1 / 0", "different", "exit status 1: ZeroDivisionError"),
        ("while True: print('A' * 999)", "different", "prints more than"),
    ],
)  # fmt: skip
def test_programs(cli, tmp_path, code, verdict, said):
    (tmp_path / "a.lex").write_text('A = "a"\n%literals "<"')
    (tmp_path / "my scanner.py").write_text(f"import sys\ntext = sys.stdin.read()\n{code}")
    command = f'"{sys.executable}" -S "my scanner.py"'
    row = json.loads(cli("grade", "a.lex", "--program", command, "--format=json").stdout)
    assert row["verdict"] == verdict and said in row["reason"], row


def test_programs_that_hang_or_are_absent(cli, tmp_path):
    (tmp_path / "a.l").write_text(flex("a ECHO;"))
    hangs = f'"{sys.executable}" -c "import time; time.sleep(600)"'
    options = ["--program", hangs, "--program", "absent; touch shell", "--time-limit=1"]
    rows = map(json.loads, cli("grade", "a.l", *options, "--format=json").stdout.splitlines())
    assert [row["verdict"] for row in rows] == ["different", "invalid"]
    assert not (tmp_path / "shell").exists()
