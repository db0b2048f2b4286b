NUMBER = \d+
NAME /[a-z]+/
PLUS = +
REGEX = /[a-z]+
TEXT = "abc
CURLY = “if”
t_ID = r"[a-z/]+"
// a comment
SUM = {digit}+
GROUP = ("a" | "b"
SPACE = " " skip
LAST = "x";
CLASS = [a-z
ARROW = "y" => skip
}
EMPTY =
keywords if else
