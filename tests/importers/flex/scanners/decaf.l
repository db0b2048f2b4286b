/* Decaf, in C++: places set before each action, a stack of conditions, and std::string. */
%{
#include <string>
#include "errors.h"

#define TAB_SIZE 8
const int MaxIdentLen = 6;
static int curLineNum = 1, curColNum = 1;
static std::string literal;
static void DoBeforeEachAction();
#define YY_USER_ACTION DoBeforeEachAction();
%}
%option stack
%x COMM STR
DIGIT [0-9]
%%
<INITIAL,COMM>\n    { curLineNum++; curColNum = 1; }
[ ]+                { /* nothing */ }
\t                  { curColNum += TAB_SIZE - curColNum % TAB_SIZE + 1; }
<INITIAL,COMM>"/*"  yy_push_state(COMM);
<COMM>"*/"          yy_pop_state();
<COMM>.             ;
<COMM><<EOF>>       { ReportError::UntermComment(); return 0; }
"//".*              ;
"while"             return T_While;
"<="                return T_LessEqual;
[-+*/<=.;]          return yytext[0];
"true"|"false"      { yylval.boolean = (yytext[0] == 't'); return T_BoolConstant; }
{DIGIT}+            { yylval.ival = strtol(yytext, NULL, 10); return T_IntConstant; }
0[xX][0-9a-fA-F]+   { yylval.ival = strtol(yytext, NULL, 16); return T_IntConstant; }
{DIGIT}+"."{DIGIT}*([eE][-+]?{DIGIT}{1,2})? { yylval.dval = atof(yytext); return T_DoubleConstant; }
[a-zA-Z][a-zA-Z0-9_]* {
                        if (strlen(yytext) > MaxIdentLen)
                            printf("warning: %s is cut short\n", yytext);
                        strncpy(yylval.identifier, yytext, MaxIdentLen);
                        yylval.identifier[MaxIdentLen] = '\0';
                        return T_Identifier;
                    }
\"                  { literal.clear(); BEGIN(STR); }
<STR>\"             { BEGIN(INITIAL); yylval.sval = strdup(literal.c_str()); return T_StringConstant; }
<STR>\\n            literal += '\n';
<STR>\\.            literal.push_back(yytext[1]);
<STR>[^"\\\n]+|\\   literal.append(yytext, yyleng);
<STR>\n             { ReportError::UntermString(&yylloc, literal.c_str()); unput('\n'); BEGIN(INITIAL); }
.                   { ReportError::UnrecogChar(&yylloc, yytext[0]); }
%%
static void DoBeforeEachAction()
{
    yylloc.first_line = curLineNum;
    yylloc.first_column = curColNum;
    yylloc.last_column = curColNum + yyleng - 1;
    curColNum += yyleng;
}
