# Frozen: what the second release generated and pickled came from this spec.
%indent
%literals "(" ")" ":"
LINE    = /#[0-9]+\n/        -> call(renumber)
LABEL   = /[a-z]+(?=:)/      -> after(NEWLINE)
NAME    = /[a-z]+/
NUMBER  = /[0-9]+/           -> value(int)
NEWLINE = /\r?\n/
SPACE   = /[ \t]+|^;.*\n/    -> skip
QUOTE   = '"'                -> push(TEXT), more
RAW     = "<<"               -> until(">>")
BAD     = "?"                -> error("no questions")
%mode TEXT {
    PART = /[^"$]/           -> more
    TEXT = '"'               -> pop
}
%allow hides-layout
%{
def renumber(token, scanner):
    scanner.set_position(int(token.text[1:]), "other")
%}
