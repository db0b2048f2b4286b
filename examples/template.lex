# A template language. Text holds {{ expressions }}, whose strings hold ${ expressions } in turn.

TEXT    = (/.+/s - /.*\{[{#].*/s - /.*\{/s) | "{"
COMMENT = /\{#.*?#\}/s                  -> skip
OPEN    = "{{"                          -> push(EXPRESSION)

%mode EXPRESSION {
    CLOSE = "}}"                        -> pop
}

%mode INTERPOLATION {
    CLOSE = "}"                         -> pop
}

%mode EXPRESSION, INTERPOLATION {
    %keywords if else and or not
    %literals "+" "-" "*" "/" "==" "!=" "(" ")" "," "." "|"
    NAME         = /[^\W\d]\w*/
    NUMBER       = /[0-9]+/             -> value(int)
    STRING_START = '"'                  -> push(STRING)
    SPACE        = /\s+/                -> skip
}

%mode STRING {
    STRING_TEXT = /([^"\\$]|\\.)+|\$/s
    OPEN        = "${"                  -> push(INTERPOLATION)
    STRING_END  = '"'                   -> pop
}

%test 'Hi {{ "a${ f("b${c}") }" }}!' => TEXT OPEN STRING_START STRING_TEXT OPEN NAME "(" STRING_START STRING_TEXT OPEN NAME CLOSE STRING_END ")" CLOSE STRING_END CLOSE TEXT
%test "a { b {# note #}{" => TEXT TEXT
