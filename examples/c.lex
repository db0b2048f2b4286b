# The tokens of C11 (ISO/IEC 9899:2011, section 6.4), as they stand before preprocessing.
# A backslash at a line's end may stand between tokens, or inside a string or comment.

%define digit     = [0-9]
%define hex       = [0-9A-Fa-f]
%define universal = /\\u{hex}{4}|\\U{hex}{8}/
%define letter    = [A-Za-z_\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\u1fff\u3040-\ud7ff] | universal
%define splice    = /\\\r?\n/
%define escape    = /\\./s | splice

%define integer_suffix = /[uU](l|L|ll|LL)?|(l|L|ll|LL)[uU]?/
%define exponent       = [eE] [+-]? digit+
%define decimal_float  = (digit* "." digit+ | digit+ ".") exponent? | digit+ exponent
%define hex_float      = /0[xX]/ (hex* "." hex+ | hex+ "."?) [pP] [+-]? digit+

%keywords auto break case char const continue default do double else enum extern float for goto
%keywords if inline int long register restrict return short signed sizeof static struct switch
%keywords typedef union unsigned void volatile while
%keywords _Alignas _Alignof _Atomic _Bool _Complex _Generic _Imaginary _Noreturn _Static_assert
%keywords _Thread_local

NAME      = letter (letter | digit)*
INTEGER   = /[1-9][0-9]*|0[0-7]*|0[xX]{hex}+/ integer_suffix?
FLOATING  = (decimal_float | hex_float) [flFL]?
CHARACTER = [LuU]? "'" ([^'\\\n] | escape)+ "'"
STRING    = ("u8" | [LuU])? '"' ([^"\\\n] | escape)* '"'

%literals "[" "]" "(" ")" "{" "}" "." "->" "++" "--" "&" "*" "+" "-" "~" "!" "/" "%" "<<" ">>"
%literals "<" ">" "<=" ">=" "==" "!=" "^" "|" "&&" "||" "?" ":" ";" "..." "," "#" "##"
%literals "=" "*=" "/=" "%=" "+=" "-=" "<<=" ">>=" "&=" "^=" "|="
%literals "<:" ":>" "<%" "%>" "%:" "%:%:"

COMMENT = /\/\*.*?\*\//s                   -> skip
COMMENT = "//" ([^\n] | splice)*           -> skip
SPACE   = ([ \t\n\r\f\v] | splice)+        -> skip

%test "int x = 0x1Fu; /* a */" => INT NAME "=" INTEGER ";"
%test "a+++b->c .5e3f L'x' u8\"\"" => NAME "++" "+" NAME "->" NAME FLOATING CHARACTER STRING
