/* `tokenize_arrays`: the tokens' kinds and places, with no objects for plain tokens. */
#include "types.h"

#define FIRST_CAPACITY 256
#define MOST_GROWTH 16 /* The rest of a text may hold far fewer tokens than its start. */
#define WORTH_UNLOCKING 256
#define MOST_UNLOCKED 250000 /* Rows between two checks for Ctrl-C. */

enum { KINDS, STARTS, ENDS, COLUMN_COUNT };

typedef struct {
    PyObject *numbers, *const *zeros;
    Py_buffer arrays[COLUMN_COUNT]; /* Rows are written straight into these. */
    Offset count, capacity;
} Columns;

/* An array that grows by itself takes small steps, and may be copied at each. So the step is to the
 * size that the text so far suggests, and a little more. */
static Offset next_capacity(const Tokens *tokens, Offset count) {
    Offset done = tokens->scan->window->offset + tokens->scan->start;
    double growth = 2;
    if (tokens->chunk && !tokens->chunks && done)
        growth = 0.25 + (double)text_of(tokens->chunk).size / (double)done;
    return (Offset)((double)count * Py_MIN(growth, MOST_GROWTH)) + FIRST_CAPACITY;
}

/* Move the rows to new arrays of this size. */
static int move_rows(Columns *columns, Offset capacity) {
    for (int index = 0; index < COLUMN_COUNT; index++) {
        const Offset size = index == KINDS ? sizeof(int) : sizeof(long long);
        Py_buffer larger, *old = &columns->arrays[index];
        PyObject *array = PySequence_Repeat(columns->zeros[index], capacity);
        int result = array ? PyObject_GetBuffer(array, &larger, PyBUF_WRITABLE) : -1;
        Py_XDECREF(array);
        if (result < 0)
            return -1;
        if (larger.len / size != capacity || (capacity && (uintptr_t)larger.buf % (size_t)size)) {
            PyBuffer_Release(&larger);
            PyErr_SetString(PyExc_TypeError, "this is no array of the right type");
            return -1;
        }
        if (columns->count)
            memcpy(larger.buf, old->buf, (size_t)(columns->count * size));
        PyBuffer_Release(old);
        *old = larger;
    }
    columns->capacity = capacity;
    return 0;
}

static inline void add_row(Columns *columns, int kind, long long start, long long end) {
    Offset row = columns->count++;
    ((int *)columns->arrays[KINDS].buf)[row] = kind;
    ((long long *)columns->arrays[STARTS].buf)[row] = start;
    ((long long *)columns->arrays[ENDS].buf)[row] = end;
}

/* The matches that change nothing but the scan's place, in a loop that keeps all in registers. A
 * value is not needed here, so it is enough that finding it would give no error. */
static inline void add_bare_rows(Scan *scan, Columns *columns, Offset most) {
    Batch *batch = &scan->batch;
    const Text *text = &scan->window->text;
    const Offset offset = scan->window->offset;
    const Match *const first = batch->matches + batch->next, *match = first;
    const Match *const last = first + Py_MIN(batch->count - batch->next, most - columns->count);
    int *kinds = (int *)columns->arrays[KINDS].buf + columns->count;
    long long *starts = (long long *)columns->arrays[STARTS].buf + columns->count;
    long long *ends = (long long *)columns->arrays[ENDS].buf + columns->count;
    for (; match < last; match++) {
        const Rule *rule = match->rule;
        if (!rule->is_bare &&
            !(rule->only_converts && is_sure_to_convert(rule->steps, text, match->start, match->end)))
            break;
        *kinds++ = rule->kind;
        *starts++ = offset + match->start;
        *ends++ = offset + match->end;
    }
    if (match > first) {
        columns->count += match - first;
        batch->next += (int)(match - first);
        scan->start = match[-1].end;
        scan->previous = match[-1].rule->after;
    }
}

/* Add rows until there are `most`, or the next token needs Python. It needs no lock. */
static void add_plain_rows(Scan *scan, Columns *columns, Offset most) {
    const Offset offset = scan->window->offset;
    Batch *batch = &scan->batch;
    while (columns->count < most) {
        if (batch_is_due(scan))
            batch_fill(scan);
        if (batch->next == batch->count)
            return;
        const int before = batch->next;
        if (is_within_statement(scan))
            add_bare_rows(scan, columns, most);
        const Match *match = columns->count < most ? next_other_plain_match(scan) : NULL;
        if (match)
            add_row(columns, match->rule->kind, offset + match->start, offset + match->end);
        else if (batch->next == before)
            return;
    }
}

/* Getting the lock back can take milliseconds, so it is let go only well into a plain stretch. */
static int add_plain_tokens(Scan *scan, Columns *columns) {
    Offset trial_end = Py_MIN(columns->count + WORTH_UNLOCKING, columns->capacity);
    if (batch_prepare(scan) < 0)
        return -1;
    add_plain_rows(scan, columns, trial_end);
    if (columns->count < trial_end || trial_end == columns->capacity)
        return 0;
    scan->phase = UNLOCKED;
    PyThreadState *thread = PyEval_SaveThread();
    add_plain_rows(scan, columns, Py_MIN(trial_end + MOST_UNLOCKED, columns->capacity));
    PyEval_RestoreThread(thread);
    return 1;
}

/* -1 if the type has no number, or on an error. */
static int kind_of(const Columns *columns, PyObject *type) {
    PyObject *number = type ? PyDict_GetItemWithError(columns->numbers, type) : NULL;
    return number && PyLong_CheckExact(number) ? (int)PyLong_AsLong(number) : -1;
}

/* It takes over the reference to `number`, which is NULL if getting it has failed. */
static bool read_number(PyObject *number, long long *value) {
    *value = number ? PyLong_AsLongLong(number) : -1;
    Py_XDECREF(number);
    return *value != -1 || !PyErr_Occurred();
}

/* A callable may have made the token, or given it a type that `numbers` refuses. */
static int add_token(const Tables *tables, Columns *columns, PyObject *object) {
    Token *token = Py_IS_TYPE(object, tables->token_type) ? (Token *)object : NULL;
    PyObject *type = token_type_of(object);
    long long kind = kind_of(columns, type), start, end;
    bool is_read = kind >= 0 || (!PyErr_Occurred() &&
                                 read_number(PyObject_GetItem(columns->numbers, type), &kind));
    Py_XDECREF(type);
    if (is_read && token && token->window)
        add_row(columns, (int)kind, token->window->offset + token->start,
                token->window->offset + token->end);
    else if (is_read && read_number(attribute(object, "start"), &start) &&
             read_number(attribute(object, "end"), &end))
        add_row(columns, (int)kind, start, end);
    else
        return -1;
    return 0;
}

static int fill_columns(Tokens *tokens, Columns *columns) {
    Scan *scan = tokens->scan;
    tokens->joins_windows = true; /* No token is kept, and each window would need the lock. */
    for (;;) {
        if (require_phase(scan, IDLE) < 0)
            return -1;
        if (columns->count == columns->capacity &&
            move_rows(columns, next_capacity(tokens, columns->count)) < 0)
            return -1;
        if (scan->phase == IDLE && is_between_matches(tokens)) {
            begin_work(scan);
            int has_unlocked = add_plain_tokens(scan, columns);
            scan->phase = IDLE;
            if (has_unlocked < 0 || (has_unlocked && PyErr_CheckSignals() < 0))
                return -1;
            if (has_unlocked || columns->count == columns->capacity)
                continue;
        }
        PyObject *token = tokens_next((PyObject *)tokens);
        if (!token)
            return PyErr_Occurred() ? -1 : 0;
        int result = add_token(scan->tables, columns, token);
        Py_DECREF(token);
        if (result < 0)
            return -1;
    }
}

/* Gives the arrays, with no room to spare. */
static PyObject *finish(Columns *columns) {
    if (!columns->arrays[KINDS].obj && move_rows(columns, columns->count) < 0)
        return NULL;
    PyObject *arrays = PyTuple_Pack(COLUMN_COUNT, columns->arrays[KINDS].obj,
                                    columns->arrays[STARTS].obj, columns->arrays[ENDS].obj);
    for (int index = 0; arrays && columns->count < columns->capacity && index < COLUMN_COUNT; index++) {
        PyBuffer_Release(&columns->arrays[index]);
        if (PySequence_DelSlice(PyTuple_GET_ITEM(arrays, index), columns->count, NEVER) < 0)
            Py_CLEAR(arrays);
    }
    return arrays;
}

/* _arrays(numbers, kinds, starts, ends). The last three are arrays of one zero, for their types. */
PyObject *tokens_arrays(PyObject *self, PyObject *const *given, Py_ssize_t count) {
    if (count != 4 || !PyDict_Check(given[0]))
        return PyErr_Format(PyExc_TypeError, "_arrays takes a dict and three arrays");
    /* The first rows go here, so that the arrays of a short text are made once, at their size. */
    int kinds[FIRST_CAPACITY];
    long long starts[FIRST_CAPACITY], ends[FIRST_CAPACITY];
    Columns columns = {.numbers = given[0], .zeros = given + 1, .capacity = FIRST_CAPACITY,
                       .arrays = {{.buf = kinds}, {.buf = starts}, {.buf = ends}}};
    PyObject *arrays = fill_columns((Tokens *)self, &columns) < 0 ? NULL : finish(&columns);
    for (int index = 0; index < COLUMN_COUNT; index++)
        PyBuffer_Release(&columns.arrays[index]);
    return arrays;
}
