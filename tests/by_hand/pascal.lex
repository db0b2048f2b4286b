# A small Pascal: caseless keywords, real numbers that back up before "..", and doubled quotes.
%option ascii
%keywords "begin"i "end"i "if"i "then"i "else"i "while"i "do"i "downto"i "div"i "to"i "var"i
%literals ":=" ":" ".." "." "<=" "<>" "<" ">=" ">" "=" "+" "-" "*" "/" "(" ")" "[" "]" ";" ","

NAME    = /[A-Za-z_][A-Za-z0-9_]*/
INTEGER = /[0-9]+|\$[0-9A-Fa-f]+/
REAL    = /[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?/
STRING  = /'([^'\n]|'')*'/
CHAR    = /#[0-9][0-9]?[0-9]?/
SPACE   = /[ \t\r\n]+/      -> skip
COMMENT = /\{[^}]*\}/       -> skip
COMMENT = /\/\/[^\n]*/      -> skip
COMMENT = /\(\*.*?\*\)/s    -> skip
OPEN    = "(*"              -> error("this comment is not closed")
