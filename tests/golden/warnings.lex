%define unused = [0-9]
NAME = /[a-z]+/
%keywords if
COMMENT = /\/\*.*\*\// -> skip
NEVER = "a" & "b"
QUOTE = '"' -> begin(STRING)
TICK = "`" -> push(RAW)
%mode STRING { END = '"' -> pop }
%mode RAW { TEXT = /.+/ }
%mode LOST { X = "x" -> begin(INITIAL) }
