%indent
NAME = /[a-z]+/
NEWLINE = /\r?\n/
BLANK = " "
SPACE = /\s+/ -> skip
NOTE = /#.*\n/ -> skip
JOIN = "\\\n" -> skip
