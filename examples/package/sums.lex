# sums.lex
%unicode "15.0"

NUMBER = /\d+/ -> value(int)
PLUS   = "+"
SPACE  = /\s+/ -> skip

%test "1 + 23" => NUMBER(1) PLUS NUMBER(23)
