# Frozen: every directive, action and form of pattern. Add to it, but never change what is here.
%option ignorecase, ascii
%define digit = [0-9]
%define unused = "?"
%allow unused-definition unused
%tokens HALF
%indent newline(NEWLINE), brackets("(" ")"), comments(NOTE), tab(4)
%style Name.Label LABEL

%keywords if "else"
%literals "(" ")" "==" -> priority(1)

LABEL   = ^ [a-z]+ /(?=:)/
NAME    : (/[[:alpha:]_]\w*/ & ~"never") - "nor"
GREEK   = /\p{Greek}+\P{Greek}{0}/
NUMBER  = digit+ ("." digit{1,3})?
        | /0x{digit}+(?![g-z])/ia
        -> value(lambda text: text.upper())
COLON   = ':' -> type(":")
LAST    = "!"i $
WORD    = /@ [a-z]+ \b  # verbose/x
NOTE    = /#.*/
NEWLINE = "\n"
SPACE   = [ \t]+ -> skip
BLOCK   = /\/\*.*?\*\//s -> skip
PAIR    = "<<" -> call(halve)
QUOTE   = '"' -> push(STRING), more
RAW     = "`" -> begin(RAW), skip

%mode STRING, RAW {
    BROKEN = "\n" -> error("not closed")
}
%mode STRING {
    PART   = /[^"\n]+?-|[^"\n]/ -> more
    STRING = '"' -> pop, value(inside)
}
%mode RAW {
    TEXT = /[^`\n]+/ -> type(RAW_TEXT)
    RAW  = "`" -> begin(INITIAL), skip
}
%mode * {
    END = <<EOF>>
}

%test "top: IF x\n\t(1.5 == 0X1\n) # n\nelse" => LABEL ":" IF NAME NEWLINE INDENT "(" NUMBER "==" NUMBER ")" NOTE NEWLINE DEDENT ELSE NEWLINE END
%test '"a-b" `c` /* d */ αβ @e << !' => STRING RAW_TEXT GREEK WORD HALF HALF LAST NEWLINE END

%{
def inside(text):
    return text[1:-1]


def halve(token, scanner):
    scanner.context["mode"] = scanner.mode
    scanner.push("RAW")
    scanner.begin("STRING")
    scanner.pop()
    scanner.give_back(0)
    return [token.replace(type="HALF", text="<", value=index) for index in range(2)]
%}
