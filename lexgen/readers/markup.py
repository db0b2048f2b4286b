"""Text from LaTeX, HTML, Markdown or Word, as the plain text that it shows."""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Iterator

from lexgen.diagnostics import Source, Span

_COMMANDS = {
    name: sign
    for sign, names in {
        "→": "to rightarrow Rightarrow longrightarrow Longrightarrow mapsto textrightarrow",
        "←": "gets leftarrow Leftarrow longleftarrow",
        "↔": "leftrightarrow Leftrightarrow",
        "*": "ast star bigstar textasteriskcentered",
        "∅": "emptyset varnothing phi varphi Phi O",
        "ε": "epsilon varepsilon lambda Lambda",
        "δ": "delta Delta",
        "Σ": "Sigma",
        "|": "mid vert textbar",
        "/": "backslash textbackslash setminus",
        "{": "lbrace",
        "}": "rbrace",
        "^": "wedge textasciicircum",
        ">": "textgreater",
        "'": "prime",
        "✓": "checkmark",
        "-": "textendash textemdash",
        " ": "quad qquad item hline toprule midrule bottomrule centering noindent maketitle",
        "": "left right big Big bf it tt rm em bfseries small large displaystyle",
    }.items()
    for name in names.split()
}
_IS_LATEX = re.compile(
    rf"\\(?:begin|text[a-z]*|math[a-z]+|xrightarrow)\{{|\\(?:{'|'.join(_COMMANDS)})(?![a-zA-Z])"
    r"|\$[^$\s]{0,20}\w[_^][^$\n]{1,80}\$"
)
_ARGUMENT = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_OPTION = r"(?:\[[^\[\]]*\])?"
_ROW_END = re.compile(rf"\\\\{_OPTION}|\\(?:tabularnewline|newline|cr)\b")
_LATEX_RULES = [
    (rf"\\begin\{{(?:tabular[x*]?|array|longtable)\}}{_OPTION}(?:{_ARGUMENT}){{1,2}}", " "),
    (
        r"\\(?:begin|end|caption|label|tag|cline|cmidrule|hhline|documentclass|usepackage|title"
        r"|author|date|(?:sub)*section|renewcommand|setlength|(?:row|cell)?color|[hv]space|phantom)"
        rf"\*?(?:\(\w+\))?{_OPTION}(?:{_ARGUMENT})+{_OPTION}",
        " ",
    ),
    (rf"\\(?:diagbox|backslashbox){_OPTION}(?:{_ARGUMENT}){{2}}", "δ"),
    (rf"\\multi(?:column|row)\{{-?\d+\}}{_ARGUMENT}", r"\\text"),
    (r"\\(?:text[a-z]*|math[a-z]+|emph|mbox|bm|boldsymbol|underline)(\{)", r"\\text\1"),
    (r"(?:\{\})?\^(?:\{ ?([*+']) ?\}|([*+']))", r"\1\2"),
    *[(r"\\text\{((?:\\.|[^{}\\]|\{[^{}]*\})*)\}", r"\1")] * 2,  # They may nest.
    (r"(?<!\\)\{([*→])\}", r"\1"),
    (r"_\{(\w+)\}", r"_\1"),
    (r"\\xrightarrow\{([^{}]*)\}", r" -\1-> "),
    (r"\\(?:overset|stackrel)\{([^{}]*)\}→", r" -\1-> "),
    (r"\\[,;:! ()\[\]]", " "),
    (r"\\([{}])", r"\1"),
]
_LATEX_LINE = r"(?:& *\n|(?<![\\\s]) *\n *&|.)+"  # It goes on if a `&` is beside its end.
_HTML_ROW = r"<tr\b(?s:(?!<tr\b).)*?</tr>"
_HTML_CELL = re.compile(r"(?i)<t[dh]\b[^<>]*>")
_HTML_TAG = re.compile(r"(?i)</?[a-z][^<>]*>")
_HTML_STYLE = re.compile(r"(?i)<(su[bp]|b|i|em|strong|code)>([^<>]*)</\1>")
# Word keeps the letters of its Symbol font in the private use area.
_SYMBOL_FONT = str.maketrans("\uf064\uf065\uf06c\uf0c6\uf066\uf053\uf02a\uf0ce", "δελ∅∅Σ*ε")
# The letters and digits of an equation editor, and the full-width ones of East Asian keyboards.
_STYLED = re.compile("[\U0001d400-\U0001d7ffℎ\uff01-\uff5e]")


def is_latex(text: str) -> bool:
    return bool(_IS_LATEX.search(text))


def without_latex(line: str) -> str:
    """The ends of rows become line feeds. What is not known stays, for an error to name."""
    line = _ROW_END.sub("\n", re.sub(r"(?:^|(?<=\s))%(?!\s*[&|]).*", "", line))
    line = re.sub(r"\\([a-zA-Z]+)(?:\{\})?", lambda found: _COMMANDS.get(found[1], found[0]), line)
    for pattern, replacement in _LATEX_RULES:
        line = re.sub(pattern, replacement, line)
    line = re.sub(r"(?<!\\)\$\$|(?<!\\)\$((?:\\.|[^$\\])*)\$", r"\1", line)
    return re.sub(r"(?<=\S)~(?=\S)", " ", line)


def without_styles(line: str) -> str:
    line = re.sub(r"\*\*([^*\s][^*]*)\*\*", r"\1", _HTML_STYLE.sub(r"\2", line))
    line = re.sub(r"&(?:[a-zA-Z]{2,8}|#\d{2,6});", lambda found: html.unescape(found[0]), line)
    line = re.sub(r"`([^`\s]+(?: [^`\s]+)*)`", r"\1", line.translate(_SYMBOL_FONT))
    return _STYLED.sub(lambda found: unicodedata.normalize("NFKC", found[0]), line)


def rewritten(original: Span, text: str) -> Span:
    """Other text for a line. Messages about any part of it point at the original."""
    if text == original.text:
        return original
    return Source(original.source.name, text, {1: original.origin}).span()


def plain_lines(source: Source) -> Iterator[Span]:
    """The lines of a text, or the rows of its table, without markup."""
    has_latex, has_html = is_latex(source.text), bool(re.search(_HTML_ROW, source.text))
    line = rf"{_HTML_ROW}|(?:(?!<tr\b).)+" if has_html else _LATEX_LINE if has_latex else ".+"
    for found in re.finditer(line, source.text):
        text = found[0].replace("\n", " ")
        if has_html:
            cells = _HTML_CELL.split(text)[1:] or [text]
            text = "\t".join(" ".join(_HTML_TAG.sub("", cell).split()) for cell in cells)
        for row in without_styles(without_latex(text) if has_latex else text).split("\n"):
            yield rewritten(source.span(*found.span()), row)
