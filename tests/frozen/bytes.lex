# Frozen: the option that everything.lex cannot have.
%option bytes
MAGIC = "\x89PNG"
BYTE  = /./s

%test "\x89PNG\xff" => MAGIC BYTE
