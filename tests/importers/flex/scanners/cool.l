/* COOL: nested comments, a string buffer behind a pointer, and errors as ERROR tokens. */
%{
#include "cool-parse.h"

#define MAX_STR_CONST 21
#define FAIL(text) { yylval.error_msg = text; return (ERROR); }

char string_buf[MAX_STR_CONST];
char *string_buf_ptr;
extern int curr_lineno;
static int depth = 0;
static bool has_null;

static bool add(char c) {
    if (string_buf_ptr - string_buf >= MAX_STR_CONST - 1)
        return false;
    *string_buf_ptr++ = c;
    return true;
}
#define ADD(c) if (!add(c)) { BEGIN(BROKEN); FAIL("String constant too long") }
%}
%x COMMENT STRING BROKEN
NAME [A-Za-z0-9_]*
%%
"(*"                { depth++; BEGIN(COMMENT); }
"*)"                FAIL("Unmatched *)")
<COMMENT>"(*"       depth++;
<COMMENT>"*)"       { if (--depth == 0) BEGIN(INITIAL); }
<COMMENT>.          ;
<COMMENT><<EOF>>    { BEGIN(INITIAL); FAIL("EOF in comment") }
<INITIAL,COMMENT>\n curr_lineno++;
"--".*              ;

(?i:class)          return CLASS;
(?i:if)             return IF;
t(?i:rue)           { yylval.boolean = true; return BOOL_CONST; }
f(?i:alse)          { yylval.boolean = false; return BOOL_CONST; }
[0-9]+              { yylval.symbol = inttable.add_string(yytext); return INT_CONST; }
[A-Z]{NAME}         { yylval.symbol = idtable.add_string(yytext); return TYPEID; }
[a-z]{NAME}         { yylval.symbol = idtable.add_string(yytext); return OBJECTID; }
"<-"                return ASSIGN;
[-+*/(){};:<=]      return int(yytext[0]);

\"                  { string_buf_ptr = string_buf; has_null = false; BEGIN STRING; }
<STRING>{
  \"                {
                        BEGIN INITIAL;
                        *string_buf_ptr = '\0';
                        if (has_null) FAIL("String contains null character")
                        yylval.symbol = stringtable.add_string(string_buf);
                        return STR_CONST;
                    }
  \n                { curr_lineno++; BEGIN INITIAL; FAIL("Unterminated string constant") }
  \\?\0             has_null = true;
  \\(.|\n)          {
                        char c;
                        switch (yytext[1]) {
                        case 'b': c = '\b'; break;
                        case 't': c = '\t'; break;
                        case '\n': curr_lineno++;
                        case 'n': c = '\n'; break;
                        default: c = yytext[1];
                        }
                        ADD(c)
                    }
  .                 { ADD(*yytext) }
  <<EOF>>           { BEGIN INITIAL; FAIL("EOF in string constant") }
}
<BROKEN>\"          BEGIN(INITIAL);
<BROKEN>\n          { curr_lineno++; BEGIN(INITIAL); }
<BROKEN>\\?.        ;

[ \t\r\f\v]+        ;
\0                  FAIL("NUL")
.                   FAIL(strdup(yytext))
