/* The steps that move the token's end: trailing context, `until` and `take`.
 *
 * A token that is not complete stays unread, and is matched again when its end has come.
 */
#include "steps.h"

#define LONGEST_SHOWN 40

/* The token's end, if both it and its trailing context vary in length. The token's automaton reads
 * forwards, and the context's backwards. The end is the last place where both accept. */
static Offset longest_head(Scan *scan, const Step *step, Offset start, Offset end) {
    const Tables *tables = scan->tables;
    bool *ends_head = PyMem_Calloc((size_t)(end - start + 1), sizeof(bool));
    if (!ends_head) {
        PyErr_NoMemory();
        return -1;
    }
    int head = step->numbers[0], tail = step->numbers[1];
    for (Offset at = start; at < end; at++) {
        head = next_state(tables, head, symbol_at(scan, at));
        ends_head[at + 1 - start] = head != DEAD && tables->is_split_end[head];
    }
    while (end > start + 1 &&
           !(tail != DEAD && tables->is_split_end[tail] && ends_head[end - start]))
        tail = next_state(tables, tail, symbol_at(scan, --end));
    PyMem_Free(ends_head);
    return end;
}

/* Even with damaged tables the token's end is within the match, and the scan moves on. */
int trailing_step(Scan *scan, const Step *step, StepInput *match) {
    Offset whole = match->end - match->start;
    Offset length = step->kind == HEAD_STEP ? step->numbers[0] : whole - step->numbers[0];
    if (step->kind == SPLIT_STEP)
        match->end = longest_head(scan, step, match->start, match->end);
    else
        match->end = match->start + Py_MIN(Py_MAX(length, 1), whole);
    return match->end < 0 ? FAILURE : GO_ON;
}

/* A borrowed reference. It is the empty text if the group took no part. */
static PyObject *group_text(const Scan *scan, const StepInput *match, PyObject *name) {
    PyObject *text = match->groups ? PyDict_GetItem(match->groups, name) : NULL;
    return text && Py_IS_TYPE(text, Py_TYPE(scan->tables->empty)) ? text : scan->tables->empty;
}

/* `format` may show the start of `text`. */
static int stop_showing(StepInput *match, const char *format, PyObject *text) {
    Text whole = text_of(text);
    PyObject *shown = text_slice(&whole, 0, LONGEST_SHOWN);
    PyObject *message = shown ? PyUnicode_FromFormat(format, shown) : NULL;
    Py_XDECREF(shown);
    return stop_with(match, message);
}

/* Whether no more input will come. All the rest is then an error, for want of more. */
static bool lacks_input(Scan *scan, StepInput *match) {
    if (scan->is_closed) {
        scan->cut_short_at = -1;
        match->end = scan->window->text.size;
    }
    return scan->is_closed;
}

static PyObject *terminator_of(const Scan *scan, const Step *step, const StepInput *match) {
    PyObject *parts = PyList_New(0), *terminator = NULL;
    for (Offset index = 0; parts && index < PyTuple_GET_SIZE(step->arguments); index++) {
        PyObject *part = PyTuple_GET_ITEM(step->arguments, index);
        if (PyList_Append(parts, index % 2 ? group_text(scan, match, part) : part) < 0)
            Py_CLEAR(parts);
    }
    if (parts)
        terminator = text_join(scan->tables->empty, parts);
    Py_XDECREF(parts);
    return terminator;
}

static int extend_until(Scan *scan, PyObject *terminator, StepInput *match) {
    const Text *text = &scan->window->text;
    Offset length = text_of(terminator).size;
    PyObject *number =
        call_method(text->object, "find", Py_BuildValue("(On)", terminator, match->end));
    if (!number)
        return FAILURE;
    Offset found = PyLong_AsSsize_t(number);
    Py_DECREF(number);
    if (found >= 0) {
        match->end = found + length;
        return GO_ON;
    }
    if (lacks_input(scan, match))
        return stop_showing(match, "the input ends before the closing %R", terminator);
    PyObject *recent = text_slice(text, Py_MAX(match->end, text->size - length), text->size);
    if (!recent)
        return FAILURE;
    Py_XSETREF(scan->recent_text, recent);
    Py_XSETREF(scan->terminator, Py_NewRef(terminator));
    scan->awaited = A_TERMINATOR;
    return STOP;
}

int until_step(Scan *scan, const Step *step, StepInput *match) {
    PyObject *terminator = terminator_of(scan, step, match);
    int result = terminator ? extend_until(scan, terminator, match) : FAILURE;
    Py_XDECREF(terminator);
    return result;
}

int take_step(Scan *scan, const Step *step, StepInput *match) {
    const Offset too_long = PY_SSIZE_T_MAX / 16, size = scan->window->text.size;
    PyObject *number = group_text(scan, match, PyTuple_GET_ITEM(step->arguments, 0));
    Text digits = text_of(number);
    Offset length = 0, at = 0;
    for (; at < digits.size && char_at(&digits, at) >= '0' && char_at(&digits, at) <= '9'; at++)
        length = Py_MIN(10 * length + (Offset)(char_at(&digits, at) - '0'), too_long);
    if (!at || at < digits.size)
        return stop_showing(match, "the length %R is not a number", number);
    if (match->end + length <= size) {
        match->end += length;
        return GO_ON;
    }
    if (lacks_input(scan, match))
        return stop_with(match, PyUnicode_FromString("the input ends before this token has its "
                                                     "stated length"));
    scan->missing = match->end + length - size;
    scan->awaited = A_LENGTH;
    return STOP;
}
