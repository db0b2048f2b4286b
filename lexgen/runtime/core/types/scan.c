/* The type Scan: all the state of one scan, and the methods that the runtime's Scanner calls. */
#include "types.h"

static const char *const POLICIES[] = {"raise", "token", "skip"};
static const char *const VERBS[] = {"push", "pop", "begin"};

static int index_in(const char *const words[3], PyObject *word) {
    for (int index = 0; PyUnicode_Check(word) && index < 3; index++)
        if (PyUnicode_CompareWithASCIIString(word, words[index]) == 0)
            return index;
    PyErr_Format(PyExc_ValueError, "%R is not one of %s, %s and %s", word, words[0], words[1],
                 words[2]);
    return -1;
}

/* Tables.new_scan(errors, keep_skipped, mode, filename) */
PyObject *scan_new(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    Tables *tables = (Tables *)self;
    if (count != 4)
        return PyErr_Format(PyExc_TypeError, "new_scan takes four arguments");
    int errors = index_in(POLICIES, arguments[0]);
    int mode = errors < 0 ? -1 : mode_named(tables, arguments[2]);
    if (mode < 0)
        return NULL;
    Window *window =
        window_first(tables->empty, tables->line_ends, tables->plain_lines, arguments[3]);
    Scan *scan = window ? (Scan *)ScanType.tp_alloc(&ScanType, 0) : NULL;
    if (!scan) {
        Py_XDECREF(window);
        return NULL;
    }
    scan->tables = (Tables *)Py_NewRef(tables);
    scan->errors = (Policy)errors;
    scan->keep_skipped = arguments[1] == Py_True;
    scan->mode = mode;
    scan->window = window;
    scan->cut_short_at = NEVER;
    scan->batch.length = BATCH_LENGTH;
    scan->indentation.moved_at = scan->stalls.at = scan->defaults.at = -1;
    return (PyObject *)scan;
}

/* tokens(text or chunks, then_close, scanner) */
static PyObject *scan_tokens(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 3)
        return PyErr_Format(PyExc_TypeError, "tokens takes three arguments");
    PyObject *source = arguments[0];
    bool is_text = PyUnicode_Check(source) || PyBytes_Check(source);
    if (is_text && check_text((Scan *)self, source) < 0)
        return NULL;
    Tokens *tokens = tokens_new((Scan *)self, arguments[2], arguments[1] == Py_True, READ);
    if (tokens)
        *(is_text ? &tokens->chunk : &tokens->chunks) = Py_NewRef(source);
    return (PyObject *)tokens;
}

static int share_text(Scan *scan, Scan *old) {
    Window *window = NULL;
    Py_BEGIN_CRITICAL_SECTION(old);
    if (old->tables == scan->tables && (window = (Window *)Py_XNewRef(old->whole_window)))
        scan->furthest = old->furthest;
    Py_END_CRITICAL_SECTION();
    if (!window) {
        PyErr_SetString(PyExc_ValueError, "that scan has no whole text to share");
        return -1;
    }
    change_window(scan, window);
    return 0;
}

/* tokens_from(text or scan, start, scanner): see runtime/scan.py. */
static PyObject *scan_tokens_from(PyObject *self, PyObject *arguments) {
    Scan *scan = (Scan *)self;
    PyObject *source, *scanner;
    Offset start;
    if (!PyArg_ParseTuple(arguments, "OnO", &source, &start, &scanner) || require_unused(scan) < 0)
        return NULL;
    scan->is_closed = true;
    begin_work(scan);
    int result = Py_IS_TYPE(source, &ScanType)  ? share_text(scan, (Scan *)source)
                 : check_text(scan, source) < 0 ? -1
                                                : receive(scan, source);
    if (result >= 0) {
        scan->whole_window = (Window *)Py_NewRef(scan->window);
        scan->start = Py_MIN(Py_MAX(start, 0), scan->window->text.size);
        if (scan->tables->roles &&
            (scan->indentation.lead_end = window_line_start(scan->window, scan->start)) < 0)
            result = -1;
    }
    scan->phase = IDLE;
    return result < 0 ? NULL : (PyObject *)tokens_new(scan, scanner, true, SCAN);
}

static void finish_match_if_idle(Scan *scan) {
    if (scan->phase == IDLE) {
        begin_work(scan);
        finish_indented_match(scan);
        scan->phase = IDLE;
    }
}

/* move(verb, mode), or for a step move(verb, mode, start). False for a pop with nothing pushed. */
static PyObject *scan_move(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    Scan *scan = (Scan *)self;
    if (count != 2 && count != 3)
        return PyErr_Format(PyExc_TypeError, "move takes two or three arguments");
    int verb = index_in(VERBS, arguments[0]);
    int mode = verb < 0 ? -1 : verb == POP ? 0 : mode_named(scan->tables, arguments[1]);
    Offset given = mode >= 0 && count == 3 ? PyLong_AsSsize_t(arguments[2]) : 0;
    if (mode < 0 || PyErr_Occurred() || require_access(scan) < 0)
        return NULL;
    finish_match_if_idle(scan);
    Offset at = count == 3               ? Py_MIN(Py_MAX(given, 0), scan->start)
                : scan->phase == CALLING ? scan->match_start
                                         : scan->start;
    int has_moved = change_mode(scan, (Verb)verb, mode, at, count == 3 || scan->phase == CALLING);
    return has_moved < 0 ? NULL : PyBool_FromLong(has_moved);
}

/* For a source of chunks that has found an error: the window with the end of the input so far. */
static PyObject *scan_flush(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    Scan *scan = (Scan *)self;
    if (require_phase(scan, READING) < 0 || require_access(scan) < 0)
        return NULL;
    scan->phase = BUSY;
    int result = refill(scan);
    scan->phase = READING;
    return result < 0 ? NULL : Py_NewRef(scan->window);
}

/* check_text(undecodable, end): see runtime/scan.py. */
static PyObject *scan_check_text(PyObject *self, PyObject *arguments) {
    Scan *scan = (Scan *)self;
    PyObject *undecodable;
    Offset end;
    if (!PyArg_ParseTuple(arguments, "On", &undecodable, &end) || require_phase(scan, READING) < 0)
        return NULL;
    scan->undecodable_end = Py_MAX(end, 0);
    scan->furthest = Py_MAX(scan->furthest, scan->undecodable_end - scan->window->offset);
    Py_XSETREF(scan->undecodable, Py_NewRef(undecodable));
    Py_RETURN_NONE;
}

static PyObject *scan_close_brackets(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    Scan *scan = (Scan *)self;
    if (require_access(scan) < 0 || (scan->phase == BUSY && require_phase(scan, IDLE) < 0))
        return NULL;
    finish_match_if_idle(scan);
    while (scan->indentation.bracket_count)
        drop_bracket(&scan->indentation);
    Py_RETURN_NONE;
}

/* `tokenize_arrays` changes the fields of a scan without its lock. */
static bool is_readable(const Scan *scan) {
    return scan->phase != UNLOCKED || require_phase(scan, IDLE) == 0;
}

static PyObject *get_mode(PyObject *self, void *Py_UNUSED(closure)) {
    const Scan *scan = (Scan *)self;
    return is_readable(scan) ? Py_NewRef(scan->tables->modes[scan->mode].name) : NULL;
}

static PyObject *get_pushed_modes(PyObject *self, void *Py_UNUSED(closure)) {
    Scan *scan = (Scan *)self;
    PyObject *names = PyList_New(0);
    if (names && !is_readable(scan))
        Py_CLEAR(names);
    for (Offset index = 0; names && index < scan->depth; index++)
        if (PyList_Append(names, scan->tables->modes[scan->stack[index].mode].name) < 0)
            Py_CLEAR(names);
    if (names)
        Py_SETREF(names, PyList_AsTuple(names));
    return names;
}

static PyObject *get_errors(PyObject *self, void *Py_UNUSED(closure)) {
    return PyUnicode_FromString(POLICIES[((Scan *)self)->errors]);
}

static PyObject *get_previous(PyObject *self, void *Py_UNUSED(closure)) {
    return is_readable((Scan *)self) ? PyLong_FromLong(((Scan *)self)->previous) : NULL;
}

static int set_previous(PyObject *self, PyObject *number, void *Py_UNUSED(closure)) {
    Scan *scan = (Scan *)self;
    long previous = number ? PyLong_AsLong(number) : -1;
    if (previous < 0 || previous > scan->tables->most_after) {
        PyErr_SetString(PyExc_ValueError, "the `after` table has no such number");
        return -1;
    }
    if (require_access(scan) < 0)
        return -1;
    scan->previous = (int)previous;
    batch_discard(scan);
    return 0;
}

static int scan_traverse(PyObject *self, visitproc visit, void *arg) {
    Scan *scan = (Scan *)self;
    PyObject *const held[] = {(PyObject *)scan->tables, scan->held_error,   scan->unmatched,
                              scan->position,           scan->included,     scan->due_type,
                              scan->due_value,          scan->due_traceback, scan->awaited_test,
                              scan->undecodable,        (PyObject *)scan->indentation.line_end};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(held); index++)
        Py_VISIT(held[index]);
    for (Offset index = scan->queue_next; index < scan->queue_count; index++)
        Py_VISIT(scan->queue[index]);
    return 0;
}

static int scan_clear(PyObject *self) {
    Scan *scan = (Scan *)self;
    scan->phase = BUSY;
    drop_queue(scan);
    scan->awaited = NOTHING;
    Py_CLEAR(scan->awaited_test);
    Py_CLEAR(scan->undecodable);
    Py_CLEAR(scan->held_error);
    Py_CLEAR(scan->unmatched);
    Py_CLEAR(scan->position);
    return 0;
}

static void scan_dealloc(PyObject *self) {
    Scan *scan = (Scan *)self;
    Indentation *indentation = &scan->indentation;
    PyObject_GC_UnTrack(self);
    scan_clear(self);
    while (scan->depth)
        Py_XDECREF(scan->stack[--scan->depth].window);
    while (indentation->bracket_count)
        drop_bracket(indentation);
    PyObject *const held[] = {(PyObject *)scan->window,
                              (PyObject *)scan->whole_window,
                              (PyObject *)scan->held_window,
                              scan->held_pieces,
                              scan->waiting,
                              scan->terminator,
                              scan->recent_text,
                              (PyObject *)scan->tables};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(held); index++)
        Py_XDECREF(held[index]);
    void *const blocks[] = {scan->batch.matches, scan->stack,           scan->queue,
                            indentation->widths, indentation->brackets, scan->dead_ends.entries};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(blocks); index++)
        PyMem_Free(blocks[index]);
    PyObject_GC_Del(self);
}

LOCKED_METHOD(scan_tokens_from, self)
LOCKED_FASTCALL(scan_move, self)
LOCKED_METHOD(scan_save, self)
LOCKED(PyObject *, scan_restore, self, (PyObject *self, PyObject *given, PyObject *keywords),
       (self, given, keywords))
LOCKED_METHOD(scan_flush, self)
LOCKED_METHOD(scan_check_text, self)
LOCKED_METHOD(scan_close_brackets, self)
LOCKED_METHOD(scan_give_back, self)
LOCKED_METHOD(scan_set_position, self)
LOCKED_METHOD(scan_include, self)
LOCKED_GETTER(get_mode)
LOCKED_GETTER(get_pushed_modes)
LOCKED_GETTER(get_previous)
LOCKED_SETTER(set_previous)

static PyMethodDef scan_methods[] = {
    {"tokens", METHOD(scan_tokens), METH_FASTCALL, NULL},
    {"tokens_from", scan_tokens_from_locked, METH_VARARGS, NULL},
    {"move", METHOD(scan_move_locked), METH_FASTCALL, NULL},
    {"save", scan_save_locked, METH_NOARGS, NULL},
    {"restore", METHOD(scan_restore_locked), METH_VARARGS | METH_KEYWORDS, NULL},
    {"flush", scan_flush_locked, METH_NOARGS, NULL},
    {"check_text", scan_check_text_locked, METH_VARARGS, NULL},
    {"close_brackets", scan_close_brackets_locked, METH_NOARGS, NULL},
    {"give_back", scan_give_back_locked, METH_O, NULL},
    {"set_position", scan_set_position_locked, METH_VARARGS, NULL},
    {"include", scan_include_locked, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef scan_members[] = {
    {"keep_skipped", T_BOOL, offsetof(Scan, keep_skipped), READONLY, NULL},
    {"is_included", T_BOOL, offsetof(Scan, is_included), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyGetSetDef scan_attributes[] = {
    {"mode", get_mode_locked, NULL, NULL, NULL},
    {"pushed_modes", get_pushed_modes_locked, NULL, NULL, NULL},
    {"errors", get_errors, NULL, NULL, NULL},
    {"previous", get_previous_locked, set_previous_locked, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

PyTypeObject ScanType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.Scan",
    .tp_basicsize = sizeof(Scan),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    .tp_dealloc = scan_dealloc,
    .tp_traverse = scan_traverse,
    .tp_clear = scan_clear,
    .tp_methods = scan_methods,
    .tp_members = scan_members,
    .tp_getset = scan_attributes,
};
