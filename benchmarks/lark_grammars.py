"""The grammars that whole parses are measured on.

`setup` is Python that defines `call(text)`: the project's own top-level function, which builds its
own `Lark`. `sample` is the input where the command line names none and the machine has none.
"""

from dataclasses import dataclass

from benchmarks.dropin_projects import HCL


@dataclass
class Grammar:
    name: str
    option: str  # The flag that names its files.
    suffix: str
    setup: str
    module: str = "lark"
    pip_name: str = ""
    call_name: str = ""  # Empty if there is no project around the grammar.
    sample: str = ""
    most_calls: int | None = None


_JSON = r'''
import lark
call = lark.Lark(r"""
    ?start: value
    ?value: object | array | ESCAPED_STRING -> string | SIGNED_NUMBER -> number
          | "true" -> true | "false" -> false | "null" -> null
    array: "[" [value ("," value)*] "]"
    object: "{" [pair ("," pair)*] "}"
    pair: ESCAPED_STRING ":" value
    %import common (ESCAPED_STRING, SIGNED_NUMBER, WS)
    %ignore WS
""", parser="lalr").parse
'''
_PYTHON = """
import lark.indenter
call = lark.Lark.open_from_package(
    "lark", "python.lark", ["grammars"],
    parser="lalr", start="file_input", postlex=lark.indenter.PythonIndenter(),
).parse
"""
_GDSCRIPT_SAMPLE = """
func move_{n}(delta: float, path := []) -> void:
\t# Stop at the last point.
\tif path.is_empty() or speed * delta <= 0.0:
\t\temit_signal("arrived", position)
\tfor point in path:
\t\tposition = position.move_toward(point, min(speed * delta, limits[{n}]))
"""
_MAPFILE_SAMPLE = """
LAYER
  NAME "roads{n}"  # Drawn above the land.
  TYPE LINE
  DATA "roads.shp"
  CLASS
    EXPRESSION ([lanes] > 2 AND "[kind]" = "main")
    STYLE COLOR 200 60 0 WIDTH 2.5 END
  END
END
"""
_WDL_SAMPLE = """
task count_{n} {{
    input {{ File reads  Int threads = 2  String? prefix }}
    command <<< wc -l ~{{reads}} > ~{{default="out" prefix}}.txt >>>
    output {{ Int lines = read_int("out.txt") / 4 }}
    runtime {{ cpu: threads  memory: "~{{threads * 2}} GiB" }}
}}
"""


def _repeated(template):
    return "".join(template.format(n=n) for n in range(40))


GRAMMARS = [
    Grammar("JSON", "json", ".json", _JSON),
    Grammar("python.lark", "python", ".py", _PYTHON),
    Grammar(
        "python-hcl2",
        "hcl",
        ".tf",
        "from hcl2 import loads as call",
        module="hcl2",
        call_name="hcl2.loads",
        sample=_repeated(HCL),
    ),
    Grammar(
        "gdtoolkit",
        "gdscript",
        ".gd",
        "from gdtoolkit.parser import parser\ncall = parser.parse",
        module="gdtoolkit",
        pip_name="--no-deps gdtoolkit",
        call_name="parser.parse",
        sample=_repeated(_GDSCRIPT_SAMPLE),
    ),
    Grammar(
        "mappyfile",
        "mapfile",
        ".map",
        "import mappyfile\ncall = lambda text: mappyfile.loads(text, expand_includes=False)",
        module="mappyfile",
        call_name="mappyfile.loads",
        sample=f"MAP{_repeated(_MAPFILE_SAMPLE)}END\n",
        most_calls=5,  # Each builds the parser anew.
    ),
    Grammar(
        "miniwdl",
        "wdl",
        ".wdl",
        "from WDL import parse_document as call",
        module="WDL",
        call_name="WDL.parse_document",
        sample=f"version 1.0{_repeated(_WDL_SAMPLE)}",
    ),
]
