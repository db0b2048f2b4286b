%indent strict_brackets
%label NAME "a name"
%label QUERY "a query"
%label JSON PYTHON C SQL RAW "a string"
%literals "(" ")"
NAME    = [a-z]+
JSON    = /"([^"\\]|\\.)*"/  -> unquote(json)
PYTHON  = /'([^'\\]|\\.)*'/  -> unquote(python)
C       = /`([^`\\]|\\.)*`/  -> unquote(c)
SQL     = /\|([^|]|\|\|)*\|/ -> unquote(doubled)
RAW     = /\/[^\/]*\//       -> unquote(raw)
DOC     = /<<(?P<tag>\w+)/   -> until_line("{tag}")
NEWLINE = "\n"
SPACE   = " "                -> skip
OPEN    = "["                -> push(QUERY)
START   = "{"                -> push(PROSE), more

%mode QUERY(INITIAL) {
    %keywords "select"i
    CLOSE = "]" -> pop
}
%mode PROSE {
    BAD   = /\\./     -> more, error("unknown escape")
    TEXT  = <<OTHER>> -> more
    PROSE = "}"       -> pop
}

%test '"\\n" `\\x41` |a||b| /\\n/' => JSON("\n") C("A") SQL("a|b") RAW("\\n") NEWLINE
%test "'\\N{DASH SIGN}'" => ERROR NEWLINE
%test "select [Select a] <<E\nb\nE\n" => NAME OPEN SELECT NAME CLOSE DOC NEWLINE
%test "{a b} {\\q} (" => PROSE ERROR("unknown escape") "(" ERROR("never closed") NEWLINE
