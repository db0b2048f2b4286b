/* C-minus: loops of input() that eat comments, and a token for the end of the file. */
%{
#include "globals.h"
int lineno = 1;
static void skip_line(void);
%}
digit [0-9]
%%
"if"            {return IF;}
"=="            {return EQ;}
"="             {return ASSIGN;}
"*"             {return TIMES;}
"/"             {return OVER;}
{digit}+        {yylval.ival = atoi(yytext); return NUM;}
[a-zA-Z]+       {yylval.sval = (char *) malloc(yyleng + 1); strcpy(yylval.sval, yytext); return ID;}
\n              {lineno++;}
[ \t]+          {/* skip whitespace */}
"//"            {skip_line();}
"/*"            { int c, level = 1;
                  while (level > 0 && (c = yyinput()) != EOF && c != 0) {
                    if (c == '\n') lineno++;
                    else if (c == '*' || c == '/') {
                      int next = yyinput();
                      if (c == '*' && next == '/') level--;
                      else if (c == '/' && next == '*') level++;
                      else if (next) unput(next);
                      else break;
                    }
                  }
                  if (level) return ERROR;
                }
"{"             { char c;
                  do {
                    c = yyinput();
                    if (c == '\n') lineno++;
                  } while (c != '}' && c != '\0');
                }
<<EOF>>         {return ENDFILE;}
.               {return ERROR;}
%%
static void skip_line(void)
{ int c;
  while ((c = yyinput()) != '\n')
    if (c == 0) return;
  lineno++;
}
