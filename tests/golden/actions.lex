A = "a" -> skip, more
B = "b" -> priority(high)
C = "c" -> value(1)
D = "d" -> value(lambda text: text +)
E = "e" -> skip more
%literals + -
%{
def helper(text):
    return text text
%}
