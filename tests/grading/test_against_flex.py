"""Runs and verdicts of flex files, held against flex and gcc. LEXGEN_FLEX_FILES=200 does more."""

import os
import random
import shutil
import subprocess
from collections import Counter
from itertools import product

import pytest
from importers.flex import test_random_actions as actions
from importers.flex.random_actions import PIECES, random_file

from lexgen.diagnostics import Source
from lexgen.grading.reference import Reference
from lexgen.grading.scanners.outcomes import Missing
from lexgen.grading.scanners.yylex import Yylex
from lexgen.grading.settings import Settings
from lexgen.limits import MAX_STATES, Budget

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ["flex", "g++"])), reason="flex or g++ is absent"
)
FILES = int(os.environ.get("LEXGEN_FLEX_FILES", "3"))


def loaded(text, compare):
    settings = Settings("python", "followpos", MAX_STATES, None, compare)
    return Reference(Source("a.l", text), "flex", settings)


def scanner_of(reference):
    return reference.scanner(reference.view_for("flex"))


@pytest.mark.parametrize("seed", range(1000, 1000 + max(FILES // 3, 1)))
def test_a_run_gives_the_types_and_values_of_c(seed, tmp_path, monkeypatch):
    chance, is_cpp = random.Random(seed), seed % 3 == 2
    text, _ = random_file(chance, actions.CASES, is_cpp)
    count = actions.CASES * actions.INPUTS
    inputs = ["".join(chance.choices(PIECES, k=chance.randint(1, 9))) for _ in range(count)]
    expected = actions.from_flex(tmp_path, text, is_cpp, inputs)
    reset, whole = Yylex._reset, 0

    def in_own_mode(self, source):
        reset(self, source)
        self.mode = f"S{number // actions.INPUTS}"

    monkeypatch.setattr(Yylex, "_reset", in_own_mode)
    for backend in ("python", ""):
        monkeypatch.setenv("LEXGEN_BACKEND", backend)
        scanner = scanner_of(loaded(text, "value"))
        for number, (source, rows) in enumerate(zip(inputs, expected, strict=True)):
            outcome = scanner.run(source)
            # The C driver stops at a negative number.
            ends = [at for at, each in enumerate(outcome.tokens) if str(each.type)[1:].isdigit()]
            if rows is None or ends:
                continue
            whole += outcome.is_whole
            assert len(outcome.tokens) <= len(rows), (number, source)
            assert len(outcome.tokens) == len(rows) or outcome.ending == "unknown", (number, source)
            for token, (kind, _, value) in zip(outcome.tokens, rows, strict=False):
                assert (chr(token.type) if isinstance(token.type, int) else token.type) == kind
                if (
                    value is not None
                    and not token.is_left_over
                    and token.value is not Missing.UNKNOWN
                ):
                    assert actions.comparable(token.value) == value, (number, source)
    assert whole >= count or FILES > 3


# To these patterns, `c` stands for all other characters.
PATTERNS = ["a", "b", "a+", "ab", "[ab]", "[ab]+", "a*b", r"\n", r"[b\n]+", ".", "^a", "a$", "a/b"]
PATTERNS += ["b*/a", "aa", r"[^a]"]
PRINTING = [
    ";", "ECHO;", 'printf("%s", yytext);', 'printf("a");', 'printf("a%s", yytext);',
    'printf("%sa", yytext);', "putchar(yytext[0]);", 'printf("%-3s|", yytext);', 'puts("b");',
    'printf("b\\n");', 'printf("%d", yyleng);', 'printf("%d:%s", yylineno, yytext);', "n++;",
    "n += yyleng;", 'printf("%d", n);', "BEGIN S;", "{ ECHO; BEGIN 0; }", "yymore();",
    "{ if (++n > 1) BEGIN S; }", "{ if (n--) BEGIN 0; else BEGIN S; }", "yy_push_state(S);",
    "yy_pop_state();", "{ yyless(yyleng > 1); BEGIN S; }", "{ putchar('<'); unput('c'); }",
    'printf("%d", input());', "return 0;", "exit(0);", 'fprintf(stderr, "%s", yytext);',
    "{ if (n) return 0; n = 1; }", 'printf("%s%s", yytext, yytext);', "show(yytext);",
    "{ while (n == 2) ; n++; }",
]  # fmt: skip
RETURNING = [
    ";", "return A;", "return B;", "return yytext[0];", "return 'a';", "n++;", "BEGIN S;",
    "{ yylval = 0; return V; }", "{ yylval = 1; return V; }", "{ yylval = yyleng; return V; }",
    "{ yylval = n; return V; }", "{ BEGIN 0; return A; }", "yymore();", "yyterminate();",
    "{ if (n++) return A; }", "{ if (++n > 1) BEGIN S; }", "{ yyless(yyleng > 1); BEGIN S; }",
    "{ yylval = input(); return V; }", "yy_push_state(S);", "yy_pop_state();", "exit(0);",
    "{ yylval = yylineno; return V; }", '{ printf("x"); return B; }', "return n ? A : B;",
]  # fmt: skip
ENDINGS = {
    "output": ["", "", "yyterminate();", '{ puts("e"); return 0; }', "BEGIN 0;", "exit(0);", ";"],
    "value": ["", "", "yyterminate();", "{ BEGIN 0; return B; }", "BEGIN 0;", "return B;"],
}
MAINS = [
    "yylex();",
    "yylex();",
    "while (yylex());",
    'yylex(); printf("%d", n);',
    "yylex(); yylex();",
]
HEAD = """%option stack noyywrap yylineno
%x S
%{
enum { A = 300, B, V };
int n, yylval;
void show(char *s) { while (*s) putchar(*s++); }
%}
%%
"""
# Each input runs in a process of its own, whose two streams are then copied out.
DRIVER = r"""
#undef main
#include <sys/wait.h>
#include <sys/resource.h>
#include <sys/time.h>
int main(int count, char **inputs) {
    for (int at = 1; at < count; at++) {
        int status, type;
        FILE *files[] = {tmpfile(), tmpfile()};
        if (!fork()) {
            setitimer(ITIMER_PROF, &(struct itimerval){{0, 0}, {0, 20000}}, 0);
            setrlimit(RLIMIT_FSIZE, &(struct rlimit){2000, 2000});
            yyin = tmpfile();
            fputs(inputs[at], yyin);
            rewind(yyin);
#ifdef TOKENS
            freopen("/dev/null", "w", stdout);
            freopen("/dev/null", "w", stderr);
            while ((type = yylex()) > 0) fprintf(files[0], "%d,%d ", type, type == V ? yylval : 0);
#else
            dup2(fileno(files[0]), 1);
            dup2(fileno(files[1]), 2);
            own_main();
#endif
            exit(0);
        }
        wait(&status);
        for (int each = 0; each < 2; each++) {
            rewind(files[each]);
            while (!WIFSIGNALED(status) && (type = getc(files[each])) != EOF) printf("%02x", type);
            printf(WIFSIGNALED(status) ? "-," : ",");
            fclose(files[each]);
        }
        puts("");
        fflush(stdout);
    }
}
"""
SHORT = ["".join(each) for length in range(4) for each in product("abc\n", repeat=length)]


def random_pair(chance, compare):
    """Two files that differ in one small way, which often makes no difference."""
    choices = {
        "mode": ["", "", "<S>", "<*>"],
        "pattern": PATTERNS,
        "action": PRINTING if compare == "output" else RETURNING,
    }
    rules = [{k: chance.choice(v) for k, v in choices.items()} for _ in range(chance.randint(2, 4))]
    first = {
        "rules": rules,
        "ending": chance.choice(ENDINGS[compare]),
        "main": chance.choice(MAINS),
    }
    second, at = first | {"rules": list(rules)}, chance.randrange(len(rules))
    match chance.choice([*choices, "action", "pattern", "swap", "swap", "ending", "main"]):
        case "swap":
            second["rules"].insert(0, second["rules"].pop(at))
        case "ending":
            second["ending"] = chance.choice(ENDINGS[compare])
        case "main":
            second["main"] = chance.choice(MAINS)
        case part:
            second["rules"][at] = rules[at] | {part: chance.choice(choices[part])}
    return [file_text(each, compare) for each in (first, second)]


def file_text(parts, compare):
    lines = ["{mode}{pattern} {action}".format_map(rule) for rule in parts["rules"]]
    lines += [f"<S><<EOF>> {parts['ending']}"] * bool(parts["ending"])
    lines += ["z return A;", "%%"] if compare == "value" else ["%%"]
    lines += [f"int main() {{ {parts['main']} return 0; }}"] * (compare == "output")
    return HEAD + "\n".join(lines) + "\n"


def real(folder, text, compare, inputs):
    """What each input gives, or None where the scanner does not end."""
    (folder / "real.l").write_text(text + DRIVER)
    subprocess.run(["flex", "-w", "real.l"], cwd=folder, check=True)
    options = ["-DTOKENS"] if compare == "value" else []
    subprocess.run(["gcc", "-w", "-Dmain=own_main", *options, "lex.yy.c"], cwd=folder, check=True)
    data = (each.encode("utf-8", "surrogateescape") for each in inputs)
    lines = subprocess.run([folder / "a.out", *data], capture_output=True, text=True).stdout.split()
    return [
        None
        if "-" in line
        else tuple(
            bytes.fromhex(each).decode("utf-8", "surrogateescape") for each in line.split(",")[:2]
        )
        for line in lines
    ]


def as_driver_prints(scanner, outcome):
    if scanner.view.compare == "output":
        return outcome.output
    rows = ((scanner.number_of(t.type), t.value if t.type == "V" else 0) for t in outcome.tokens)
    return "".join(f"{kind},{value} " for kind, value in rows), ""


@pytest.mark.parametrize("compare", ["output", "value"])
@pytest.mark.parametrize("seed", range(FILES))
def test_runs_and_verdicts_are_those_of_flex(seed, compare, tmp_path, monkeypatch):
    monkeypatch.setenv("LEXGEN_BACKEND", "python" if seed % 2 else "")
    chance, counts = random.Random(seed), Counter()
    for _ in range(3):
        texts = random_pair(chance, compare)
        reference = loaded(texts[0], compare)
        result, _ = reference.compare(Source("b.l", texts[1]), "flex", ("A", "B"), Budget())
        example = result.example if result.example and "\0" not in result.example else ""
        inputs = [*SHORT, *("".join(chance.choices("aab\n", k=7)) for _ in range(20)), example]
        one, other = (real(tmp_path, text, compare, inputs) for text in texts)
        scanner = scanner_of(reference)
        for text, expected in zip(inputs[:-1], one, strict=False):
            outcome = scanner.run(text)
            if outcome.ending != "unknown":
                ours = as_driver_prints(scanner, outcome) if outcome.is_whole else None
                assert ours == expected, (text, texts[0])
        differ = [a != b for a, b in zip(one, other, strict=True) if a is not None]
        if result.verdict == "same":
            assert not any(differ), texts
        elif result.example == example and result.verdict == "different":
            assert one[-1] != other[-1] or one[-1] is None or len(example) > 100, (result, texts)
        counts[result.verdict, any(differ)] += 1
    print(dict(counts))
