"""The lexers that the drop-ins are measured on: public projects, and the benchmark's own of C.

`setup` is Python that defines `lex(text)` and `parse(text)`. Switching to lexgen is one edit, to a
copy of the installed package or else to `setup` itself.
"""

from dataclasses import dataclass

from benchmarks.peers import ply_peer, sly_peer
from benchmarks.workloads import C


@dataclass
class Project:
    name: str
    setup: str
    edit: tuple  # The text to replace, and what replaces it.
    inputs: list
    edited_file: str = ""
    is_public: bool = True
    pip_name: str = ""
    short_input: str = ""

    @property
    def first_input(self):
        """What is read when start-up is timed. It is short, so that start-up is most of that."""
        return self.short_input or self.inputs[0]


_PLUGINS = 'parser="lalr",', 'parser="lalr", _plugins=__import__("lexgen.lark").lark.plugins,'

_PLY_LEX = """
def lex(text):
    lexer.input(text)
    lexer.lineno = 1
    return iter(lexer.token, None)
"""

# The contextual lexer runs only under a parser. So the parser's state at each token is recorded
# once, and then played back.
_LARK_LEX = """
from lark.parsers.lalr_parser_state import ParserState
recorded = {}

def lex(text):
    frontend = parser.parser
    lexer = frontend.lexer.lexer
    if text not in recorded:
        states, plain = [], lexer.lex
        def recording(lexer_state, parser_state):
            states.append(parser_state.position)
            for token in plain(lexer_state, parser_state):
                yield token
                states.append(parser_state.position)
        lexer.lex = recording
        parser.parse(text)
        del lexer.lex
        recorded[text] = states
    positions = iter(recorded[text])
    playback = type("Playback", (), {"position": property(lambda self: next(positions))})
    return lexer.lex(frontend._make_lexer_thread(text).state, playback())
"""

_PATHS = [
    "$.store.book[*].author",
    "$..book[2].title",
    "foo.bar.baz[0:10].`parent`.name",
    "$.items[*].metadata.labels.'app.example/name'",
    "a.b where c.d",
    "$.results[0].address_components[*].long_name",
]
_SEARCHES = [
    'title:"quick brown fox" AND (author:smith OR author:jones^2) NOT status:draft',
    "price:[10 TO 200] AND category:(books OR music) -sold_out",
    'name:jon~0.8 +city:"New York" created:{2020-01-01T00:00:00 TO *} path:/us.*/',
]
_FILTERS = [
    "name eq 'Milk' and price lt 2.55",
    "contains(tolower(description), 'organic') or category/name in ('Dairy', 'Fruit')",
    "created_at gt 2020-01-01T10:00:00Z and not (stock sub reserved le 0)",
    "orders/any(o: o/total ge 100 and o/id ne 01234567-89ab-cdef-0123-456789abcdef)",
]
_THRIFT = """
/** One entry of the address book, with all the ways to reach that person. */
struct Person{n} {{
    1: required string name,
    2: optional i32 age = 30,  // In years.
    3: optional list<string> phones,
    4: optional map<string, double> scores = {{"first": 1.5, "second": 2.25}},
}}
enum Kind{n} {{ MOBILE = 0, HOME = 1, WORK = 0x2 }}
exception Missing{n} {{ 1: string message = "no such person" }}
service Book{n} {{
    bool add(1: Person{n} person, 2: Kind{n} kind);
    Person{n} find(1: string name) throws (1: Missing{n} missing);
}}
"""
_C = """
typedef struct node{n} {{ struct node{n} *next; const char *key; unsigned long hash; }} node{n}_t;
static node{n}_t *find{n}(node{n}_t **table, unsigned long size, const char *key)
{{
    unsigned long hash = 5381UL;
    for (const char *at = key; *at != '\\0'; at++)
        hash = (hash << 5) + hash + (unsigned char)*at;
    for (node{n}_t *node = table[hash % size]; node; node = node->next) {{
        if (node->hash == hash && strcmp(node->key, key) == 0)
            return node;
    }}
    report("no key %s at a load of %f\\n", key, 0.75 * size);
    return 0;
}}
"""
HCL = """
# The servers behind the load balancer.
resource "example_instance" "web{n}" {{
  count         = var.enabled ? 3 : 0
  image         = data.example_image.base.id
  subnet_ids    = [for subnet in var.subnets : subnet.id if subnet.public]
  tags = {{
    Name = "web-${{var.environment}}-${{count.index + 1}}"
    Team = lookup(var.teams, "web", "platform")
  }}
  user_data = <<EOT
    echo "started"
  EOT
}}
"""
_PYTHON = '''
class Account{n}(Base):
    """An account, with the entries that led to its balance."""

    def withdraw(self, amount: float, reason="none given") -> bool:
        # An overdraft is allowed up to the limit.
        if amount <= 0 or self.balance - amount < -self.limits["overdraft"]:
            raise ValueError(f"cannot withdraw {{amount}}")
        self.entries += [(time.now(), -amount * 1.005, reason.strip())]
        return all(entry[1] != 0 for entry in self.entries[-10:])
'''


def _repeated(template, count):
    return ["".join(template.format(n=n) for n in range(count))]


def projects(c_text, folder):
    sly_peer.build(C, folder)
    sly_source = (folder / "sly_c.py").read_text("utf-8")
    ply_source = "import ply.lex as module\n" + ply_peer.source(C)
    return [
        Project(
            "PLY, on C",
            f"{ply_source}lexer = module.lex(reflags=0){_PLY_LEX}",
            ("import ply.lex", "import lexgen.ply"),
            [c_text],
            is_public=False,
            short_input="int x = 1;",
        ),
        Project(
            "SLY, on C",
            sly_source + "\nlex = INITIAL().tokenize",
            ("from sly import", "from lexgen.sly import"),
            [c_text],
            is_public=False,
            short_input="int x = 1;",
        ),
        Project(
            "jsonpath-ng",
            "from jsonpath_ng import lexer, parse\nlex = lexer.JsonPathLexer().tokenize",
            ("jsonpath_ng._ply.lex", "lexgen.ply"),
            _PATHS * 8,
            "jsonpath_ng/lexer.py",
        ),
        Project(
            "luqum",
            f"from luqum.parser import lexer, parser\nparse = parser.parse{_PLY_LEX}",
            ("import ply.lex as", "import lexgen.ply as"),
            _SEARCHES * 12,
            "luqum/parser.py",
        ),
        Project(
            "thriftpy2",
            "import io, thriftpy2.parser.parser as thrift\n"
            "lexer = thrift.lex.lex(module=thrift)\n"
            "def parse(text):\n"
            "    module = thrift.parse_fp(io.StringIO(text), 'a_thrift', enable_cache=False)\n"
            f"    return sorted(vars(module)){_PLY_LEX}",
            ("from ply import lex, yacc", "from ply import yacc; import lexgen.ply as lex"),
            _repeated(_THRIFT, 40),
            "thriftpy2/parser/parser.py",
            short_input=_THRIFT.format(n=0),
        ),
        Project(
            "pycparser",
            "import pycparser\nparser = pycparser.CParser()\n"
            f"parse, lexer = parser.parse, parser.clex.lexer{_PLY_LEX}",
            ("from .ply import lex\n", "import lexgen.ply as lex\n"),
            _repeated(_C, 10),
            "pycparser/c_lexer.py",
            short_input=_C.format(n=0),
            pip_name="pycparser==2.22",
        ),
        Project(
            "odata-query",
            "from odata_query.grammar import ODataLexer, ODataParser\n"
            "lex, parser = ODataLexer().tokenize, ODataParser()\n"
            "parse = lambda text: parser.parse(lex(text))",
            ("from sly import Lexer", "from lexgen.sly import Lexer"),
            _FILTERS * 15,
            "odata_query/grammar.py",
        ),
        Project(
            "python-hcl2",
            f"import hcl2.parser\nparser = hcl2.parser.parser()\nparse = parser.parse{_LARK_LEX}",
            _PLUGINS,
            _repeated(HCL, 8),
            "hcl2/parser.py",
            short_input=HCL.format(n=0),
        ),
        Project(
            "Lark's python.lark",
            "import lark, lark.indenter\n"
            'parser = lark.Lark.open_from_package("lark", "python.lark", ["grammars"], '
            'parser="lalr", start="file_input", postlex=lark.indenter.PythonIndenter())\n'
            f"parse = parser.parse{_LARK_LEX}",
            _PLUGINS,
            _repeated(_PYTHON, 10),
            short_input="x = f(1)\n",
        ),
    ]
