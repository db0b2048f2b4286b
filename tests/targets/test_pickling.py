"""What a compiled scanner makes, in processes that have not compiled it."""

import multiprocessing
import pickle

import pytest
from support import python

import lexgen

pytestmark = pytest.mark.usefixtures("backend")
SPEC = """WORD = /[a-z]+/ -> value(shout)
NUMBER = /[0-9]+/ -> value(Number)
SPACE = " " -> skip
%{
class Number(int):
    pass
%}
"""
PROGRAM = f"""
import multiprocessing, sys
from concurrent.futures import ProcessPoolExecutor
import lexgen

SPEC = {SPEC!r}
PLAIN = SPEC.replace("shout", "str.upper")

def same(item):
    return item

def described(token):
    return token.type, token.value, type(token.value).__name__, token.end_column, token.skipped

def finish(scanner):
    return scanner.feed("c 1") + scanner.close()

def scan(text):
    return list(lexgen.compile(PLAIN + "# The worker's.").tokenize(text))

def is_own(token):
    return token == next(lexgen.compile(PLAIN).tokenize(token.text))

def raised(job):
    try:
        job.result()
    except ValueError as error:
        return error

if __name__ == "__main__":
    context = multiprocessing.get_context(sys.argv[1])
    with ProcessPoolExecutor(1, context) as pool:
        plain, helpers = lexgen.compile(PLAIN), [str.upper, lambda text: 1]
        helped = [lexgen.compile(SPEC, helpers={{"shout": each}}) for each in helpers]
        for module in [plain, *helped]:
            tokens = list(module.tokenize("ab 12 $", errors="token", keep_skipped=True))
            error = tokens[-1].error
            back = pool.submit(same, error).result()
            assert type(back) is module.LexError and str(back) == str(error)
            assert list(pool.map(same, tokens)) == tokens
            assert list(pool.map(described, tokens)) == list(map(described, tokens))
            assert type(pool.submit(same, tokens).result()[2].value) is module.Number
            scanner = module.Scanner()
            scanner.feed("ab")
            job = pool.submit(finish, scanner)
            if module is helped[1] and sys.argv[1] != "fork":
                assert "`shout` could not be sent" in raised(job).message
            else:
                assert job.result() == list(module.tokenize("abc 1"))

        # The worker compiles what it was sent, and what this process has not yet seen.
        assert pool.submit(is_own, next(plain.tokenize("a"))).result() or sys.argv[1] == "fork"
        first = pool.submit(scan, "a 1").result()
        module = lexgen.compile(PLAIN + "# The worker's.")
        assert first == pool.submit(scan, "a 1").result() == list(module.tokenize("a 1"))
        assert type(raised(pool.submit(scan, "$"))) is module.LexError
    print("done")
"""


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_pool(tmp_path, method):
    (tmp_path / "program.py").write_text(PROGRAM)
    done = python(tmp_path / "program.py", method, timeout=300)
    assert done.stdout == "done\n", done.stderr


def test_any_other_pickle_opens_without_the_spec_and_comes_back_whole(tmp_path):
    module = lexgen.compile("WORD = /[a-z]+/ -> value(len)\nSPACE = ' ' -> skip")
    tokens = list(module.tokenize("ab c$", errors="token", keep_skipped=True, filename="f"))
    path = tmp_path / "tokens.pickle"
    path.write_bytes(pickle.dumps((tokens, tokens[-1].error)))
    code = f"""import pathlib, pickle
path = pathlib.Path({str(path)!r})
tokens, error = found = pickle.loads(path.read_bytes())
print(tokens, [token.skipped for token in tokens], error)
path.write_bytes(pickle.dumps(found))"""
    done = python("-c", code)
    assert done.stdout == f"{tokens} [False, True, False, False] {tokens[-1].error}\n", done.stderr
    back, error = pickle.loads(path.read_bytes())
    assert back == tokens and type(error) is module.LexError
