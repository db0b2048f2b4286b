"""Reading and writing files."""

from lexgen.diagnostics.wording import error, variant

_NOT_READ = {
    "alex": "a lexer for Alex",
    "antlr": "an ANTLR grammar",
    "javacc": "a JavaCC grammar",
    "jflex": "a lexer for JFlex or JLex",
    "jison": "a Jison grammar",
    "ml-lex": "a lexer for ML-Lex",
    "ocamllex": "a lexer for ocamllex",
    "pygments": "a Pygments lexer",
    "ragel": "a Ragel file",
    "re2c": "a re2c file",
    "textmate": "a TextMate grammar",
    "yacc": "a grammar for yacc or Bison",
}
_IMPORT_FIRST = "`lexgen import FILE{0} -o FILE.lex` makes a spec of it; its name must end in `{0}`"
_GENERATE_AGAIN = "generate it once more with `lexgen SPEC -o FILE`, which records the command"
WORDINGS = {
    "other-tool": error(
        "this is another tool's file",
        "write its tokens as a spec, in which a rule looks like `NUMBER = /[0-9]+/`",
    ),
    **{
        f"other-tool/{tool}": variant(
            f"this seems to be {what}; lexgen can import only from flex, PLY, SLY and Lark"
        )
        for tool, what in _NOT_READ.items()
    },
    "other-tool/ply": variant(
        "this seems to be a lexer for PLY or SLY, which must be imported first",
        help=_IMPORT_FIRST.format(".py"),
    ),
    "other-tool/lark": variant(
        "this seems to be a Lark grammar, which must be imported first",
        help=_IMPORT_FIRST.format(".lark"),
    ),
    "cannot-read": error("cannot read this file: {reason}"),
    "cannot-read/include": variant(
        "cannot read `{path}`: {reason}", help="a path is relative to the file that includes it"
    ),
    "cannot-read/not-a-file": variant("cannot read `{path}`: it is not a regular file"),
    "cannot-read/not-shipped": variant(
        "lexgen ships no spec `{name}`", help="it has {known}; a file's path goes between quotes"
    ),
    "include-cycle": error("this file includes itself: {cycle}", "remove one `%include`"),
    "too-deep/include": variant(
        "`%include` nests more than {limit} files deep", help="include the files side by side"
    ),
    "cannot-write": error("cannot write this file: {reason}"),
    "bad-encoding": error(
        "this is not valid {encoding} text: {reason}",
        "save the file as UTF-8, or name its encoding: `--encoding {guess}`, say",
    ),
    "bad-encoding/byte": variant(
        "this is not valid {encoding} text: it holds the byte 0x{byte:02x}"
    ),
    "bad-encoding/utf-16": variant(
        "this is not valid {encoding} text: it looks like UTF-16 with no byte-order mark"
    ),
    "foreign-pattern/file-name": variant(
        "`{found}` looks like the name of a file, but is read as a regex",
        help="`explain` and `compare` read a file with `--spec`, `--grammar` or `--automaton`;\n"
        "if this is a regex, write `({found})`",
    ),
    "overwrites-input": error("the output would overwrite an input", "give `-o` another name"),
    "out-of-date": error(
        "this file is out of date",
        "run the same command without `--check`, to change these lines:\n{lines}",
    ),
    "out-of-date/missing": variant(
        "this file is missing", help="run the same command without `--check`"
    ),
    "bad-header": error("cannot follow this command: {reason}", _GENERATE_AGAIN),
    "bad-header/none": variant(
        "this file does not start as a scanner of lexgen's does",
        help="name the generated scanner, and not its spec, its runtime or its core",
    ),
    "bad-header/missing": variant("there is no such file"),
    "bad-header/no-command": variant("this scanner's header has no command"),
    "bad-header/no-spec": variant("this scanner's spec was not read from a file"),
    "bad-header/lost-spec": variant("this scanner's spec is not at `{path}`"),
    "cannot-draw": error(
        "cannot draw the diagram: {reason}",
        "install Graphviz so that `dot` is on the PATH, or install lexgen with its extra:\n"
        'pip install ".[diagrams]" in lexgen\'s folder. `--format dot` needs neither',
    ),
}
