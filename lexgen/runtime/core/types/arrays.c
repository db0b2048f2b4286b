/* `tokenize_arrays`: the tokens' kinds and places. A *row* here is one token's kind, start and end.
 * A match that needs no Python becomes a row without ever being a Token. */
#include "types.h"

#define FIRST_CAPACITY 256
#define MOST_GROWTH 16 /* The rest of a text may hold far fewer tokens than its start. */
#define WORTH_UNLOCKING 256
#define MOST_UNLOCKED 250000 /* Rows between two checks for Ctrl-C. */

enum { KINDS, STARTS, ENDS, COLUMN_COUNT };

typedef struct {
    int *kinds;
    long long *starts, *ends;
    Offset count;
} Rows;

typedef struct {
    PyObject *numbers, *const *zeros;
    Py_buffer arrays[COLUMN_COUNT];
    Rows rows; /* They are written straight into `arrays`. */
    Offset capacity;
} Columns;

/* An array that grows by itself takes small steps, and may be copied at each. So this estimates the
 * rows of the whole text from those so far, and adds a little. For chunks, it doubles. */
static Offset next_capacity(const Tokens *tokens, Offset count) {
    Offset done = tokens->scan->window->offset + tokens->scan->start;
    double growth = 2;
    if (tokens->chunk && !tokens->chunks && done)
        growth = 0.0625 + (double)text_of(tokens->chunk).size / (double)done;
    return (Offset)((double)count * Py_MIN(growth, MOST_GROWTH)) + FIRST_CAPACITY;
}

/* The array, or a new one if there is none, with `capacity` items. It keeps those that it has.
 *
 * Fresh memory costs more than the scan does, at a page fault for each 4 KB. An array that grows in
 * place can keep its pages. So it grows by `*=`, which needs no second array of that size. */
static PyObject *grown(PyObject *array, PyObject *zero, Offset size, Offset capacity) {
    if (!array)
        return PySequence_Repeat(zero, capacity);
    PyObject *repeated = PySequence_InPlaceRepeat(array, capacity / size);
    PyObject *rest = repeated ? PySequence_Repeat(zero, capacity % size) : NULL;
    PyObject *whole = rest ? PySequence_InPlaceConcat(repeated, rest) : NULL;
    Py_XDECREF(repeated);
    Py_XDECREF(rest);
    return whole;
}

/* Make the arrays, or grow them. */
static int set_capacity(Columns *columns, Offset capacity) {
    for (int index = 0; index < COLUMN_COUNT; index++) {
        const Offset size = index == KINDS ? sizeof(int) : sizeof(long long);
        Py_buffer *buffer = &columns->arrays[index];
        const void *first_rows = buffer->obj ? NULL : buffer->buf;
        PyObject *old = Py_XNewRef(buffer->obj);
        PyBuffer_Release(buffer);
        PyObject *array = grown(old, columns->zeros[index], columns->capacity, capacity);
        int result = array ? PyObject_GetBuffer(array, buffer, PyBUF_WRITABLE) : -1;
        Py_XDECREF(array);
        Py_XDECREF(old);
        if (result < 0)
            return -1;
        if (buffer->len / size != capacity || (capacity && (uintptr_t)buffer->buf % (size_t)size)) {
            PyErr_SetString(PyExc_TypeError, "this is no array of the right type");
            return -1;
        }
        if (first_rows && capacity)
            memcpy(buffer->buf, first_rows, (size_t)(columns->rows.count * size));
    }
    const Py_buffer *arrays = columns->arrays;
    columns->rows =
        (Rows){arrays[KINDS].buf, arrays[STARTS].buf, arrays[ENDS].buf, columns->rows.count};
    columns->capacity = capacity;
    return 0;
}

static inline void add_row(Rows *rows, int kind, long long start, long long end) {
    rows->kinds[rows->count] = kind;
    rows->starts[rows->count] = start;
    rows->ends[rows->count++] = end;
}

/* Whether the match changes nothing but the scan's place. Its value is not needed here, so it is
 * enough that finding one would give no error. */
static inline bool is_only_a_row(const Scan *scan, const Match *match) {
    const Rule *rule = match->rule;
    return rule->is_bare ||
           (rule->only_converts &&
            is_sure_to_convert(rule->steps, &scan->window->text, match->start, match->end));
}

/* Add rows until there are `most`, or the next token needs Python. It needs no lock. The columns
 * are copied, so that the compiler can keep them in registers. */
static INLINE_CALLS NEVER_INLINE void add_rows_without_python(Scan *scan, Columns *columns,
                                                              Offset most) {
    const Offset offset = scan->window->offset;
    Batch *const batch = &scan->batch;
    Rows rows = columns->rows;
    while (rows.count < most) {
        if (batch->next == batch->count && batch_is_due(scan))
            batch_fill(scan);
        const int first = batch->next;
        const Match *match = batch->matches + first;
        const Match *last = match + Py_MIN(batch->count - first, most - rows.count);
        if (match < last && is_within_statement(scan) && is_only_a_row(scan, match)) {
            do
                add_row(&rows, match->rule->kind, offset + match->start, offset + match->end);
            while (++match < last && is_only_a_row(scan, match));
            batch->next = (int)(match - batch->matches);
            scan->start = match[-1].end;
            scan->previous = match[-1].rule->after;
            if (match == last)
                continue;
        }
        if ((match = next_other_match_without_python(scan)))
            add_row(&rows, match->rule->kind, offset + match->start, offset + match->end);
        else if (batch->next < batch->count || batch->next == first)
            break;
    }
    columns->rows.count = rows.count;
}

/* Getting the interpreter's lock back can take milliseconds. So it is let go only after
 * WORTH_UNLOCKING rows that needed no Python. Gives 1 if it was let go, or else 0 or -1. */
static int add_tokens_without_python(Scan *scan, Columns *columns) {
    Offset trial_end = Py_MIN(columns->rows.count + WORTH_UNLOCKING, columns->capacity);
    if (batch_prepare(scan) < 0)
        return -1;
    add_rows_without_python(scan, columns, trial_end);
    if (columns->rows.count < trial_end || trial_end == columns->capacity)
        return 0;
    scan->phase = UNLOCKED;
    PyThreadState *thread = PyEval_SaveThread();
    add_rows_without_python(scan, columns, Py_MIN(trial_end + MOST_UNLOCKED, columns->capacity));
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
        add_row(&columns->rows, (int)kind, token->window->offset + token->start,
                token->window->offset + token->end);
    else if (is_read && read_number(attribute(object, "start"), &start) &&
             read_number(attribute(object, "end"), &end))
        add_row(&columns->rows, (int)kind, start, end);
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
        if (columns->rows.count == columns->capacity &&
            set_capacity(columns, next_capacity(tokens, columns->rows.count)) < 0)
            return -1;
        if (scan->phase == IDLE && is_between_matches(tokens)) {
            begin_work(scan);
            int has_unlocked = add_tokens_without_python(scan, columns);
            scan->phase = IDLE;
            if (has_unlocked < 0 || (has_unlocked && PyErr_CheckSignals() < 0))
                return -1;
            if (has_unlocked || columns->rows.count == columns->capacity)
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
    if (!columns->arrays[KINDS].obj && set_capacity(columns, columns->rows.count) < 0)
        return NULL;
    PyObject *arrays = PyTuple_Pack(COLUMN_COUNT, columns->arrays[KINDS].obj,
                                    columns->arrays[STARTS].obj, columns->arrays[ENDS].obj);
    for (int index = 0; arrays && columns->rows.count < columns->capacity && index < COLUMN_COUNT;
         index++) {
        PyBuffer_Release(&columns->arrays[index]);
        if (PySequence_DelSlice(PyTuple_GET_ITEM(arrays, index), columns->rows.count, NEVER) < 0)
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
                       .arrays = {{.buf = kinds}, {.buf = starts}, {.buf = ends}},
                       .rows = {kinds, starts, ends, 0}};
    PyObject *arrays = fill_columns((Tokens *)self, &columns) < 0 ? NULL : finish(&columns);
    for (int index = 0; index < COLUMN_COUNT; index++)
        PyBuffer_Release(&columns.arrays[index]);
    return arrays;
}
