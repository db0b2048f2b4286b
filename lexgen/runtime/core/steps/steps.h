/* A rule's steps. */
#pragma once
#include "../state/state.h"

/* What the steps work on, as `_Match` is in Python. It owns its objects. */
typedef struct {
    Offset start, end;
    PyObject *groups, *problem; /* A dict; the message or LexError that makes the match an error. */
    Token *token;
    bool is_held, is_skipped, may_end_blank_line;
} StepInput;

/* A step gives GO_ON; or STOP if it has set `problem`, waits, or has dealt with the token. */
enum { FAILURE = -1, STOP, GO_ON };

static inline int stop_with(StepInput *match, PyObject *new_message) {
    match->problem = new_message;
    return new_message ? STOP : FAILURE;
}

/* groups.c */
int groups_step(Scan *scan, const Step *step, StepInput *match);

/* other.c */
int other_step(Scan *scan, StepInput *match);

/* extent.c */
int trailing_step(Scan *scan, const Step *step, StepInput *match);
int until_step(Scan *scan, const Step *step, StepInput *match);
int take_step(Scan *scan, const Step *step, StepInput *match);

/* `int_in`, `float_in` and `unquoted` give the value of the text from `start` to `end`. They leave
 * what is unusual or wrong to Python, and then give NULL with no exception set. The `is_sure`
 * functions are true only if there is such a value. They make no object, and need no lock. */

/* numbers.c */
PyObject *int_in(const Text *text, Offset start, Offset end);
PyObject *float_in(const Text *text, Offset start, Offset end);
bool is_sure_int(const Text *text, Offset start, Offset end);
bool is_sure_float(const Text *text, Offset start, Offset end);

/* unquote.c */
PyObject *unquoted(const Text *text, Offset start, Offset end, QuoteStyle style);
bool is_sure_literal(const Text *text, Offset start, Offset end, QuoteStyle style);

/* calls.c */
bool is_sure_to_convert(const Step *step, const Text *text, Offset start, Offset end);
int convert_directly(const Step *step, Token *token);
int convert(Scan *scan, const Step *step, Token *token);
int call_step(Scan *scan, const Step *step, StepInput *match);
PyObject *scan_give_back(PyObject *self, PyObject *count);
PyObject *scan_set_position(PyObject *self, PyObject *arguments);
PyObject *scan_include(PyObject *self, PyObject *tokens);

/* act.c */
int act(Scan *scan, const Rule *rule, Offset start, Offset end);
