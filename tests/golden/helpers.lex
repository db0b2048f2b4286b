A = "a" -> value(unescpe)
%{
def unescape(text):
    return text

class Token:
    pass

from math import inf as len
%}
