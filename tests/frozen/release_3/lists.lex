%indent
%literals "(" ")"
NAME    = [a-z]+
NUMBER  = [0-9]+ -> value(int)
NEWLINE = "\n"
SPACE   = " "    -> skip
OPEN    = "<"    -> push(TAG)

%mode TAG {
    WORD  = [a-z]+
    CLOSE = ">" -> pop
}
