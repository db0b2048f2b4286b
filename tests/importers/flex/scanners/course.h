// What the scanners here expect of their courses' headers, and a main program that prints tokens.
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

const int NO_INTEGER = -99999;
struct {
    int ival, boolean;
    double dval;
    char *sval, identifier[64];
    const char *symbol, *error_msg;
} yylval;
struct { int first_line, first_column, last_column; } yylloc;
struct { const char *add_string(const char *text) { return strdup(text); } } idtable, inttable,
    stringtable;
int curr_lineno, EM_tokPos;

#define checked_malloc malloc
#define String strdup
#define EM_newline()
#define EM_error(...) fputs("error\n", stderr)
namespace ReportError {
void UntermComment() { EM_error(); }
void UntermString(...) { EM_error(); }
void UnrecogChar(...) { EM_error(); }
}

int yylex();
extern int yylineno;

// Prints a JSON array for each token: type, line, and the value if the action has set one.
int main() {
    for (;;) {
        yylval = {NO_INTEGER, NO_INTEGER, -1};
        int type = yylex();
        if (type <= 0) return 0;
        const char *text = *yylval.identifier ? yylval.identifier : yylval.sval;
        text = text ? text : yylval.symbol ? yylval.symbol : yylval.error_msg;
        fprintf(stderr, "[%d, %d", type, yylineno);
        if (text) {
            fputs(", \"", stderr);
            for (; *text; text++) fprintf(stderr, "\\u%04x", *text);
            fputs("\"", stderr);
        }
        if (yylval.ival != NO_INTEGER) fprintf(stderr, ", %d", yylval.ival);
        if (yylval.boolean != NO_INTEGER) fprintf(stderr, ", %d", yylval.boolean);
        if (yylval.dval != -1) fprintf(stderr, ", %.17e", yylval.dval);
        fputs("]\n", stderr);
        if (type == LAST_TYPE) return 0;
    }
}
