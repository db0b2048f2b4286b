# TOML 1.0.0. The same text may be a key or a value, as `1.5` is, so each of the two has a mode.
%define control = [\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]
%define inline  = /[^\r\n]/ - control
%define newline = /\r?\n/
%define gap     = [ \t] | newline | "#" inline*
%define hex     = [0-9A-Fa-f]

# Each kind of string, without its closing quotes.
%define code         = ("u" hex{4} | "U" ("000" hex | "0010") hex{4}) - /(u|U0000)(?i:d[89a-f])../
%define basic_part   = inline - ["\\] | "\\" ([btnfr"\\] | code)
%define basic        = '"' basic_part*
%define literal      = "'" (inline - "'")*
%define long_basic   = '"""' (/"{0,2}/ (basic_part | ("\\" [ \t]*)? newline))*
%define long_literal = "'''" (/'{0,2}/ (inline - "'" | newline))*
%define unclosed     = basic | literal | long_basic | long_literal

%define digits  = /[0-9](_?[0-9])*/
%define integer = /[+-]?(0|[1-9](_?[0-9])*)/
%define radix   = /0x{hex}(_?{hex})*|0o[0-7](_?[0-7])*|0b[01](_?[01])*/
%define float   = integer /\.{digits}|(\.{digits})?[eE][+-]?{digits}/ | /[+-]?(inf|nan)/
%define date    = /[0-9]{4}-[0-9]{2}-[0-9]{2}/
%define time    = /[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?/
%define zone    = /[Zz]|[+-][0-9]{2}:[0-5][0-9]/

%mode * {
    SPACE   = [ \t]+ | "#" inline*           -> skip
    INVALID = (basic | long_basic) "\\"      -> call(at_last("this is no valid escape"))
    INVALID = unclosed control               -> call(at_last("a string cannot hold this"))
    INVALID = unclosed                       -> error("this string is not closed")
}

%mode KEYS {
    KEY = [A-Za-z0-9_-]+
    KEY = basic '"'                          -> unquote(python)
    KEY = literal "'"                        -> unquote(raw)
    %literals "."
}

%mode VALUES {
    SCALAR = basic '"'                       -> unquote(python)
    SCALAR = literal "'"                     -> unquote(raw)
    SCALAR = long_basic /"{3,5}/             -> value(long_string)
    SCALAR = long_literal /'{3,5}/           -> value(long_string)
    SCALAR = integer                         -> value(int)
    SCALAR = radix                           -> value(lambda text: int(text, 0))
    SCALAR = float                           -> value(float)
    SCALAR = "true" | "false"                -> value(lambda text: text == "true")
    SCALAR = date ([Tt ] time zone?)? | time -> value(moment)
    WORD   = [A-Za-z0-9_+.:-]+               -> error("this is no valid value: text needs quotes")
    %literals "[" -> push(ARRAY)
    %literals "{" -> push(TABLE)
}

%mode INITIAL(KEYS) {
    NEWLINE = newline gap*
    MARK    = /\A\ufeff/                     -> skip
    %literals "[" "]" "[[" "]]"
    %literals "=" -> begin(VALUE)
}
%mode VALUE(VALUES) {
    NEWLINE = newline gap*                   -> begin(INITIAL)
}
%mode ARRAY(VALUES) {
    SPACE = gap+                             -> skip
    %literals ","
    %literals "]" -> pop
}
%mode TABLE(KEYS) {
    %literals "=" -> begin(TABLE_VALUE)
    %literals "}" -> pop
}
%mode TABLE_VALUE(VALUES) {
    %literals "," -> begin(TABLE)
    %literals "}" -> pop
}

%label KEY "a key"
%label SCALAR VALUE "a value"
%label NEWLINE "the end of the line"
%label ARRAY "an array"
%label TABLE TABLE_VALUE "an inline table"

%test "1.5 = 1.5" => KEY("1") "." KEY("5") "=" SCALAR(1.5)
%test "a = [{b = 'c'}]" => KEY "=" "[" "{" KEY "=" SCALAR("c") "}" "]"

%{
import datetime
import re
from collections.abc import Callable


def at_last(message: str) -> Callable[[Token, Scanner], None]:
    """A callable that makes an error of its token's last character."""

    def fail(token: Token, scanner: Scanner) -> None:
        raise LexError(message, at=len(token.text) - 1)

    return fail


def long_string(text: str) -> str:
    body = text[3:-3].replace("\r\n", "\n").removeprefix("\n")
    return body if text[0] == "'" else re.sub(r"\\(\s[ \t\n]*|u....|U.{8}|.)", unescaped, body)


def unescaped(escape: re.Match[str]) -> str:
    return "" if escape[1].isspace() else escape[0].encode().decode("unicode_escape")


def moment(text: str) -> object:
    # Before Python 3.11, `fromisoformat` takes no `Z`, and a fraction must have six digits.
    text = text.upper().replace("Z", "+00:00")
    text = re.sub(r"\.[0-9]+", lambda fraction: fraction[0].ljust(7, "0")[:7], text)
    kind = datetime.time if text[2] == ":" else datetime.datetime if text[10:] else datetime.date
    try:
        if re.match(r"(.{11})?24:", text):  # From 3.14 on, Python takes that for midnight.
            raise ValueError
        return kind.fromisoformat(text)
    except ValueError:
        raise LexError("there is no such date or time") from None
%}
