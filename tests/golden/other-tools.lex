%define D = [0-9]
SIGNED = ["+"|"-"] D+
LINE = '//' ~[\r\n]*
LOWER = ('a'-'z')+
HEX = /[{D}a-f]+/
AHEAD = "a" (?="b")
RANGE = "a".."z"
THREE = "a"~3
FIRST.2: "a"
CONTEXT = "a"/"b"
OP = [+-=]
DO = do
%keywords if else
while do
