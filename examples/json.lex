# JSON, as RFC 8259 defines it.
%define hex    = [0-9A-Fa-f]
%define escape = /\\(["\\\/bfnrt]|u{hex}{4})/

%literals "{" "}" "[" "]" ":" ","
%keywords true false null

STRING = '"' ([^"\\\x00-\x1f] | escape)* '"'           -> unquote(json)
NUMBER = /-?(0|[1-9][0-9]*)/                           -> value(int)
NUMBER = /-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?/  -> value(float)
SPACE  = [ \t\r\n]+                                    -> skip

%test '{"a": [1, -2.5e3, null]}' => "{" STRING ":" "[" NUMBER "," NUMBER "," NULL "]" "}"
%test "01" => NUMBER NUMBER
