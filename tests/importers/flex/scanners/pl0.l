/* PL/0: a table of keywords, numbered tokens, and a full stop that ends the scan. */
%{
enum { BEGINSYM = 300, ENDSYM, ODDSYM, IDENT, NUMBER, BECOMES, RELOP, TEXT };
struct keyword { const char *name; int token; };
static struct keyword keywords[] = { {"begin", BEGINSYM}, {"end", ENDSYM}, {"odd", ODDSYM} };
static char quoted[400];
static int level, line_no = 1;

static int lookup(char *word) {
    for (char *p = word; *p; ++p) *p = tolower(*p);
    for (unsigned i = 0; i < sizeof(keywords) / sizeof(keywords[0]); i++)
        if (strcmp(word, keywords[i].name) == 0) return keywords[i].token;
    yylval.sval = strdup(word);
    return IDENT;
}

static void complain(const char *why) {
    fprintf(stderr, "Error at line %d: %s\n", line_no, why);
}
%}
%option caseless
%x NOTE QUOTE
%%
[a-z][a-z0-9]*  return lookup(yytext);
[0-9]+[a-z]+    complain("a name cannot start with a digit");
[0-9]+          { if (yyleng > 5) { complain("number too long"); break; }
                  yylval.ival = atoi(yytext);
                  return NUMBER; }
":="            return BECOMES;
"<"             { yylval.ival = 0x04; return RELOP; }
"<="            { yylval.ival = 0x04 | 1 << 4; return RELOP; }
[-+*()=;]       return *yytext;
"."             return '\0';
"(*"            { level = 0; BEGIN(NOTE); }
<NOTE>"(*"      level++;
<NOTE>"*)"      if (level-- == 0) BEGIN(INITIAL);
<NOTE>.         ;
'               { quoted[0] = '\0'; BEGIN(QUOTE); }
<QUOTE>''       strcat(quoted, "'");
<QUOTE>[^'\n]+  strcat(quoted, yytext);
<QUOTE>'        { BEGIN(INITIAL); yylval.sval = strdup(quoted); return TEXT; }
<*>\n           line_no++;
[ \t]           ;
.               fprintf(stderr, "Unknown character '%s' at line %d\n", yytext, line_no);
