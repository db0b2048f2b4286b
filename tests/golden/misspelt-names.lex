%option ignorcase
%keyword if
%ignore " "
%define digit = [0-9]
%define digit = [0-7]
%allow never-win
NUMBER = digits+ -> vaule(int)
QUOTE = '"' -> push(STRNG)
FLAG = /a/m
A = B "a"
B = A "b"
%mode STRING {
    END = '"' -> pop
    %option ascii
