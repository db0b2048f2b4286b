/* The parts of runtime/adapters that run for each token. Each has its twin there. */
#pragma once
#include "../matching/matching.h"

/* reader.c */
extern PyTypeObject ReaderType;

/* yacc_token.c */

/* What all the tokens of one lexer for PLY or SLY have in common. It owns its objects. */
typedef struct {
    PyTypeObject *lazy_class;
    PyObject *names; /* A dict: the names that the parser has for some types. */
} YaccFormat;

int yacc_format_load(YaccFormat *format, PyObject *lexer);
PyObject *yacc_token_new(const YaccFormat *format, PyObject *token, PyObject *type,
                         PyObject *line_shift, PyObject *lexer);

static inline bool is_error_type(PyObject *type) {
    return type == ERROR_TYPE || (PyUnicode_Check(type) && !PyUnicode_CHECK_INTERNED(type) &&
                                  PyUnicode_Compare(type, ERROR_TYPE) == 0);
}

/* ply_reader.c */
extern PyTypeObject PlyReaderType;
PyObject *next_from_token_method(PyObject *self);

/* sly_tokens.c */
extern PyTypeObject SlyTokensType;

/* lark_tokens.c */

/* The slots of Lark's Token. */
enum { LARK_TYPE, LARK_VALUE, START_POS, START_LINE, START_COLUMN, END_POS, END_LINE, END_COLUMN };

int find_token_layout(Layout *layout, PyObject *token_class);
extern PyTypeObject LarkTokensType;
