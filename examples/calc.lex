# A calculator's tokens. calculator.py parses them.
%define digits = [0-9]+

%keywords let
%literals "+" "-" "*" "/" "**" "(" ")" "="

NUMBER  = digits ("." digits)? ("e"i [+-]? digits)?  -> value(float)
NAME    = /[^\W\d]\w*/
SPACE   = /\s+/                                      -> skip
COMMENT = /#.*/                                      -> skip

%test "let x = 2 ** 0.5" => LET NAME "=" NUMBER "**" NUMBER
%test "letter 1e3 1e"    => NAME NUMBER NUMBER NAME
