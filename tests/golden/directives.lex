A = "a"
%indent
%style Keywrod A
%style Keyword B
%mode EMPTY { }
