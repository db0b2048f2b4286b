# SQL: keywords in any case, and names in any script.
%option ignorecase

%keywords all alter and as asc begin between by case check commit create cross default delete
%keywords desc distinct drop else end exists false foreign from full group having in index inner
%keywords insert into is join key left like limit not null offset on or order outer primary
%keywords references right rollback select set table then true union unique update using values
%keywords view when where with

%literals "(" ")" "," ";" "." "*" "/" "%" "+" "-" "||" "=" "<" ">" "<=" ">=" "<>" "!=" "::"

NAME      = /[\p{L}_][\p{L}\p{M}\p{Nd}_$]*/
NAME      = /"([^"]|"")+"/                  -> unquote(doubled)
STRING    = /'([^']|'')*'/                  -> unquote(doubled)
NUMBER    = /([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?/
PARAMETER = /\?|[$:@][a-z0-9_]+/
SPACE     = /\s+/                           -> skip
COMMENT   = /--.*/                          -> skip
COMMENT   = "/*"                            -> skip, push(COMMENT)

# The standard lets comments nest.
%mode COMMENT {
    COMMENT = "/*"                          -> skip, push(COMMENT)
    COMMENT = "*/"                          -> skip, pop
    COMMENT = /[^*\/]+|./                   -> skip
}

%test "Select größe, 名前 FROM t /* a /* b */ */ where x <> 'it''s'" => SELECT NAME "," NAME FROM NAME WHERE NAME "<>" STRING
