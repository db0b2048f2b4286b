/* Tiger: a buffer that grows, numeric escapes, and errors that are only printed. */
%{
#include "errormsg.h"

int charPos = 1;
int nesting;
struct { char *chars; int length, capacity; } text;

void adjust(void) { EM_tokPos = charPos; charPos += yyleng; }

static void start_text(void) {
    text.chars = (char *) checked_malloc(text.capacity = 4);
    text.length = 0;
    text.chars[0] = 0;
}

static void append(int c) {
    if (text.length + 2 > text.capacity) {
        text.capacity *= 2;
        text.chars = (char *) realloc(text.chars, text.capacity);
    }
    text.chars[text.length++] = c;
    text.chars[text.length] = '\0';
}
%}
%x COMMENT STR
%%
[ \t]+          { adjust(); continue; }
\n              { adjust(); EM_newline(); continue; }
"/*"            { adjust(); nesting = 1; BEGIN COMMENT; }
<COMMENT>"/*"   { adjust(); ++nesting; }
<COMMENT>"*/"   { adjust(); nesting -= 1; if (!nesting) { BEGIN 0; } }
<COMMENT>\n     { adjust(); EM_newline(); }
<COMMENT>.      { adjust(); break; }
<COMMENT><<EOF>> { EM_error(EM_tokPos, "unclosed comment"); yyterminate(); }
let             { adjust(); return LET; }
":="            { adjust(); return ASSIGN; }
"/"|"*"         { adjust(); return *yytext == '/' ? DIVIDE : TIMES; }
[a-zA-Z][a-zA-Z0-9_]* { adjust(); yylval.sval = String(yytext); return ID; }
[0-9]+          { adjust(); yylval.ival = atoi(yytext); return INT; }
\"              { adjust(); start_text(); BEGIN STR; }
<STR>\"         { BEGIN INITIAL; yylval.sval = String(text.length ? text.chars : "(null)"); return STRING; }
<STR>\\n        append('\n');
<STR>\\[\\"]    append(yytext[1]);
<STR>\\\^[A-Z]  append(yytext[2] - 'A' + 1);
<STR>\\[0-9]{3} {
                    int code;
                    sscanf(yytext + 1, "%d", &code);
                    if (code > 127 || code == 0)
                        EM_error(EM_tokPos, "escape %s is out of range", yytext);
                    else
                        append(code);
                }
<STR>\\[ \t\n]+\\ { int i; for (i = 0; yytext[i]; i++) if (yytext[i] == '\n') EM_newline(); }
<STR>\\         EM_error(EM_tokPos, "illegal escape");
<STR>\n         { EM_error(EM_tokPos, "unclosed string"); EM_newline(); BEGIN INITIAL; }
<STR>[^\\"\n]+  { char *p = yytext; while (*p) append(*p++); }
<STR><<EOF>>    { EM_error(EM_tokPos, "unclosed string"); return 0; }
.               { adjust(); EM_error(EM_tokPos, "illegal token"); }
