/* Tokens and their positions. */
#pragma once
#include "../base/base.h"

/* window.c: a part of the input, and its lines */

typedef struct Window {
    PyObject_HEAD
    Text text;
    Offset offset;                      /* In the input. */
    Offset first;                       /* The text before it was scanned earlier. */
    Offset line, line_start;            /* The number and the start of the line of `first`. */
    Offset next_line;                   /* `line + 1`, unless `set_position` has changed it. */
    PyObject *filename, *next_filename, *line_ends, *plain_lines;
    bool has_only_line_feeds;
    uint64_t line_end_bits; /* A bit for the last character of each line end, modulo 64. */

    /* The fields above never change. These need the window's lock. */
    Offset *starts, start_count;     /* Where the lines start. NULL until a line is asked for. */
    Offset recent;                   /* The index of the line that was asked for last. */
    Offset recent_start, recent_end; /* The offsets that are on that line. */
    PyObject *recent_line;           /* Its number. */
    struct Window *owner;            /* If `starts` points into another window's: that window. */
    OffsetMap dead_ends;             /* Scans that share a whole text share these too. */
} Window;

extern PyTypeObject WindowType;
Window window_fields(const Window *window);
Window *window_like(const Window *like, PyObject *text);
Window *window_first(PyObject *empty, PyObject *line_ends, PyObject *plain_lines,
                     PyObject *filename);
Window *window_shifted(const Window *window, PyObject *text, Offset cut, Offset first);
Window *window_renumbered(Window *window, Offset at, Offset line, PyObject *filename);
int line_end_before(PyObject *line_ends, const Text *text, Offset start, Offset end, Offset at);
bool ends_in_half_line_end(PyObject *line_ends, const Text *text);
Offset window_line_start(Window *window, Offset at);
PyObject *window_line(Window *window, Offset at);
PyObject *window_column(Window *window, Offset at);

/* token.c */

/* A subclass of the module's own Token, whose six slots come first. The first three are `_end`,
 * `_start` and `_window`, for which this struct has C fields further down. So two of those slots
 * serve as flags, which are NULL or True. */
typedef struct {
    PyObject_HEAD
    PyObject *is_skipped, *was_assigned, *unused;
    PyObject *text, *type, *value; /* Made when read, unless `text` or `value` `was_assigned`. */
    Window *window;
    Offset start, end;
    PyObject *extra; /* The dict of groups, or an ERROR token's error or what gives it, or NULL. */
} Token;

PyTypeObject *token_type_for(PyObject *base);
Token *token_new(PyTypeObject *token_type, PyObject *type, Window *window, Offset start,
                 Offset end);
int token_make_text(Token *token);
int token_shorten(Token *token, Offset count);
void token_set_field(Token *token, PyObject **field, PyObject *new_reference);
PyObject *worded(PyObject *error);
PyObject *token_type_of(PyObject *token);
int has_error(PyObject *token);

#define POSITION_FIELDS 6
int token_position(PyObject *token, PyObject *position[POSITION_FIELDS]);

static inline void token_mark_skipped(Token *token) {
    WITH_LOCK(token, Py_XSETREF(token->is_skipped, Py_NewRef(Py_True)));
}
