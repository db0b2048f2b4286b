A = "a" -> value(unescpe)
B = "b" -> value(ast.literal_eval)
C = "c" -> value(int(text))
%{
def unescape(text):
    return text

class Token:
    pass

from math import inf as len
%}
