# The tokens of Python 3.11. As in its `tokenize` module, a keyword is a NAME.

%indent

%define digits   = /[0-9](_?[0-9])*/
%define exponent = [eE] [+-]? digits
%define float    = (digits "." digits? | "." digits) exponent? | digits exponent
%define prefix   = /[rubf]|r[bf]|[bf]r/ia
%define escape   = /\\(\r\n|.)/s
%define long     = /[^\\]|\\./s

NAME   = /[\p{XID_Start}_]\p{XID_Continue}*/
NUMBER = /0(_?0)*|[1-9](_?[0-9])*/
       | /0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+/i
       | float | (float | digits) [jJ]
STRING = prefix? ( '"' ([^"\\\r\n] | escape)* '"'
                 | "'" ([^'\\\r\n] | escape)* "'"
                 | '"""' long*? '"""'
                 | "'''" long*? "'''" )

%literals "(" ")" "[" "]" "{" "}" "," ":" ";" "." "..." "->" "=" ":="
%literals "+" "-" "*" "/" "//" "%" "**" "@" "&" "|" "^" "~" "<<" ">>"
%literals "+=" "-=" "*=" "/=" "//=" "%=" "**=" "@=" "&=" "|=" "^=" "<<=" ">>="
%literals "<" ">" "<=" ">=" "==" "!="

NEWLINE = /\r?\n|\r/
COMMENT = /#[^\r\n]*/     -> skip
SPACE   = [ \t\f]+        -> skip
SPACE   = "\\" NEWLINE    -> skip

%test "if x:\n  f(1,\n2)  # c\n\ny" => NAME NAME ":" NEWLINE INDENT NAME "(" NUMBER "," NUMBER ")" NEWLINE DEDENT NAME NEWLINE
%test "rb'a' '''it's''' 1_0j" => STRING STRING NUMBER NEWLINE
