"""Small flex files, for the importer's tests and the fuzzer."""

# Each has the pieces of its inputs. Every mode ends with a rule for any character.
CASES = {
    "patterns": (
        [
            "a",
            "b",
            "ab",
            "1",
            "9",
            "_",
            "-",
            "]",
            ".",
            " ",
            "\n",
            "\\",
            '"',
            "\t",
            "A",
            "^",
            "$",
            "<",
        ],
        r"""
%top{
struct top { int field; };
}
%e 2000
%option never-interactive outfile="case.c"
   /* indented */
digit     [0-9]
the-word  [[:alpha:]_]({digit}|[[:lower:]])*
either    a|1
%%
    int unused = 0;
"a.b"|\"\\          return R1;
{either}{2,3}       return R2;
{the-word}          { return (R3); }
[]-]+               return R4;
[[:punct:]]{-}[.\\"]{+}[ ]{-}[\]^]  return R5;
\x2e\56|\t{2}       return R6;
 /* between rules */
{digit}+"."?{digit}{0,2}    |
[^[:print:]\n]      { /* } */ unused += 1; return R7; }
^^|$$a|a<           return R8;
[\\]+?\n            ;
.|\n                return R9;
""",
    ),
    "flags": (
        ["a", "A", "b", "B", "c", "C", "\n", " ", "x"],
        r"""
any  .
%%
(?i:ab(?-i:c))      return R1;
(?s:x{any}x)        return R2;
(?x: a /* no */ " " \ ?
   [ b] )           return R3;
(?i:[^a\n]c)        return R4;
b(?# a comment)a    return R5;
x{any}              return R6;
.|\n                return R7;
""",
    ),
    "caseless": (
        ["a", "A", "b", "B", "c", "C", "z"],
        r"""
%option caseless
%%
ab+         return R1;
[b-c]{2}    return R2;
(?-i:C)a    return R3;
z[[:^lower:]b]  return R6;
[^a-c]      return R4;
.           return R5;
""",
    ),
    "caseless ranges": (
        ["a", "A", "c", "D", "d", "@", "_", "z", "Z", "1", "2", "3", "4", "5", "{"],
        r"""
%option caseless
odd  [X-c]
%%
1[@-C]          return R1;
2[^@-C]         return R2;
3{odd}          return R3;
4[y-~[:digit:]] return R4;
5[a-d]{-}[@-C]  return R5;
[@-C]           return yytext[0];
.               return R6;
""",
    ),
    "context": (
        ["a", "b", "c", "\n", "ab", " "],
        r"""
%%
^a|b        return R1;
c+$         return R2;
a+/bc*      return R3;
ab/c|\n     return R4;
^" "+       return R5;
b|cc$       return R6;
.|\n        return R7;
""",
    ),
    "conditions": (
        ["a", "b", "c", "(", ")", "[", "]", "!", "+", "-", "\n"],
        r"""
%option stack
%x EXCLUSIVE
%s INCLUSIVE OTHER
%{
int lines;
%}
%%
<INCLUSIVE,OTHER>aa return R1;
a                   return R2;
<*>!                { BEGIN 0; return R3; }
"["                 BEGIN(INCLUSIVE);
<INCLUSIVE>"]"      BEGIN OTHER;
<INITIAL,EXCLUSIVE>"("  { yy_push_state(EXCLUSIVE); return '('; }
<EXCLUSIVE>{
    ")"             { yy_pop_state(); return R4; }
    b               yymore();
    <OTHER>{
        c+          return R5;
    }
}
[-+]                return yytext[0];
<*>\n               { lines++; }
<*>[^\n]            return *yytext;
<EXCLUSIVE><<EOF>>  { yyterminate(); }
""",
    ),
    "high bytes": (
        ["a", "é", "名", "😀", " ", "→"],
        r"""
%option 8bit
%%
\xe2\x86\x92" "     return R1;
[a-z\200-\377]+     return R2;
" "                 return R3;
""",
    ),
    "white space that is no blank": (
        ["a", "b", "\f", "\v", "\x1c", "\xa0", "\u2028"],
        "%%\n\x1ca return R1;\na\fb\v return R2;\n\xa0 return R3;\nb\u2028 return R4;\n"
        "[^\\200-\\377]|[\\200-\\377]+ return R5;\n",
    ),
    "UTF-8 by hand": (
        ["a", "é", "名", "😀"],
        r"""
%%
[\xc2-\xdf][\x80-\xbf]      return R1;
[\xe0-\xef][\x80-\xbf]{2}   return R2;
.                           return R3;
""",
    ),
}
