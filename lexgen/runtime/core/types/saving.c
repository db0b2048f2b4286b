/* A scan's state as a dict, which either back end can go on from. runtime/saving.py has the
 * same keys. A saved state may come from a pickle, so all that indexes anything is checked. */
#include "types.h"

#define FURTHEST (PY_SSIZE_T_MAX / 4) /* Sums of numbers up to this do not overflow. */

/* The data for a window from `at` to `end`. The last item is a pending `set_position`, or None. */
static PyObject *saved_window(Window *window, Offset at, Offset end) {
    Offset cut = Py_MAX(at - MARGIN, 0);
    Window *from = window_shifted(window, window->text.object, 0, Py_MAX(at, window->first));
    if (!from)
        return NULL;
    bool counts_on = from->next_line == from->line + 1 && from->next_filename == from->filename;
    PyObject *saved = Py_BuildValue(
        "NnnnnON", text_slice(&window->text, cut, end), window->offset + cut, at - cut, from->line,
        at + 1 - from->line_start, from->filename,
        counts_on ? Py_NewRef(Py_None) : Py_BuildValue("nO", from->next_line, from->next_filename));
    Py_DECREF(from);
    return saved;
}

static PyObject *saved_stack(Scan *scan) {
    PyObject *entries = PyList_New(0);
    for (Offset index = 0; entries && index < scan->depth; index++) {
        Pushed entry = scan->stack[index];
        entry.window = (Window *)Py_NewRef(entry.window ? entry.window : scan->window);
        if (append_new(entries,
                       Py_BuildValue("ON", scan->tables->modes[entry.mode].name,
                                     saved_window(entry.window, entry.at, entry.at + MARGIN))) < 0)
            Py_CLEAR(entries);
        Py_DECREF(entry.window);
    }
    if (entries)
        Py_SETREF(entries, PyList_AsTuple(entries));
    return entries;
}

static PyObject *saved_held(Scan *scan) {
    Token *token = buffer_take(scan, ERROR_TYPE, scan->start, scan->start, true);
    PyObject *saved = token ? saved_window(token->window, token->start, token->end) : NULL;
    Py_XDECREF(token);
    return saved;
}

/* It takes over the reference to `item`. If that is NULL, it drops the tuple. */
static PyObject *with_item(PyObject *tuple, Offset index, PyObject *item) {
    if (item)
        PyTuple_SET_ITEM(tuple, index, item);
    else
        Py_CLEAR(tuple);
    return tuple;
}

static PyObject *saved_layout(const Scan *scan) {
    const Indentation *state = &scan->indentation;
    PyObject *widths = PyTuple_New(state->width_count), *brackets = NULL;
    for (Offset index = 0; widths && index < state->width_count; index++) {
        Width width = state->widths[index];
        widths = with_item(widths, index, Py_BuildValue("nn", width.wide, width.narrow));
    }
    if (widths)
        brackets = PyTuple_New(state->bracket_count);
    for (Offset index = 0; brackets && index < state->bracket_count; index++) {
        Bracket open = state->brackets[index];
        PyObject *type = or_none(open.type);
        brackets = with_item(brackets, index, Py_BuildValue("Onn", type, open.outer, open.inner));
    }
    Offset back = state->lead_end < 0 ? -1 : scan->window->offset + scan->start - state->lead_end;
    return Py_BuildValue("NNNN(nnn)", widths, brackets, PyBool_FromLong(state->in_statement),
                         PyBool_FromLong(state->may_open_block), state->lead.wide,
                         state->lead.narrow, back);
}

static PyObject *saved_openers(Scan *scan) {
    const Indentation *state = &scan->indentation;
    PyObject *openers = PyTuple_New(state->bracket_count);
    for (Offset index = 0; openers && index < state->bracket_count; index++) {
        Bracket open = state->brackets[index]; /* `refill` has given it its window. */
        PyObject *saved = saved_window(open.window, open.start, open.end + MARGIN);
        openers = with_item(openers, index, Py_BuildValue("Nn", saved, open.end - open.start));
    }
    return openers;
}

/* It takes over the reference to `value`. */
static bool put(PyObject *state, const char *key, PyObject *value) {
    bool is_done = value && PyDict_SetItemString(state, key, value) == 0;
    Py_XDECREF(value);
    return is_done;
}

static bool put_pair(PyObject *state, const char *key, Offset at, Offset count) {
    return at < 0 || put(state, key, Py_BuildValue("nn", at, count));
}

PyObject *scan_save(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    Scan *scan = (Scan *)self;
    if (require_phase(scan, IDLE) < 0)
        return NULL;
    begin_work(scan);
    PyObject *state = refill(scan) < 0 ? NULL : PyDict_New();
    bool is_done =
        state &&
        put(state, "window", saved_window(scan->window, scan->start, scan->window->text.size)) &&
        (!scan->previous || put(state, "previous", PyLong_FromLong(scan->previous))) &&
        put_pair(state, "stalls", scan->stalls.at, scan->stalls.count) &&
        put_pair(state, "defaults", scan->defaults.at, scan->defaults.count) &&
        put_pair(state, "moved", scan->indentation.moved_at, scan->indentation.depth_before) &&
        (!scan->unmatched || put(state, "unmatched", worded(scan->unmatched))) &&
        (!scan->held_error || put(state, "held_error", worded(scan->held_error))) &&
        (!scan->depth || put(state, "stack", saved_stack(scan))) &&
        (!scan->held_window || put(state, "held", saved_held(scan))) &&
        (!scan->tables->roles || put(state, "layout", saved_layout(scan))) &&
        (!scan->tables->strict_brackets || put(state, "openers", saved_openers(scan)));
    scan->phase = IDLE;
    if (!is_done)
        Py_CLEAR(state);
    return state;
}

static bool require(bool holds) {
    if (!holds)
        PyErr_SetString(PyExc_ValueError, "this is no saved state of this scanner");
    return holds;
}

static bool is_count(Offset number) {
    return number >= 0 && number <= FURTHEST;
}

static Window *restored_window(const Scan *scan, PyObject *saved) {
    Window like = window_fields(scan->window);
    PyObject *text, *following;
    Offset column;
    if (!require(PyTuple_Check(saved)) ||
        !PyArg_ParseTuple(saved, "OnnnnOO", &text, &like.offset, &like.first, &like.line, &column,
                          &like.filename, &following) ||
        !require(Py_IS_TYPE(text, Py_TYPE(scan->tables->empty)) && is_count(like.line)) ||
        check_text(scan, text) < 0)
        return NULL;
    like.next_line = like.line + 1;
    like.next_filename = like.filename;
    if (following != Py_None &&
        !(require(PyTuple_Check(following)) &&
          PyArg_ParseTuple(following, "nO", &like.next_line, &like.next_filename)))
        return NULL;
    if (!require(is_count(like.offset) && is_count(like.next_line) && is_count(column) &&
                 like.first >= 0 && like.first <= text_of(text).size))
        return NULL;
    like.line_start = like.first + 1 - column;
    return window_like(&like, text);
}

static bool restore_stack(Scan *scan, PyObject *entries) {
    for (Offset index = 0; index < PyTuple_GET_SIZE(entries); index++) {
        PyObject *entry = PyTuple_GET_ITEM(entries, index), *name, *saved;
        if (!require(PyTuple_Check(entry)) || !PyArg_ParseTuple(entry, "UO", &name, &saved))
            return false;
        int mode = mode_named(scan->tables, name);
        Window *window = mode < 0 ? NULL : restored_window(scan, saved);
        Pushed *stack =
            window ? make_room(scan->stack, scan->depth, &scan->stack_capacity, sizeof *stack)
                   : NULL;
        if (!stack) {
            Py_XDECREF(window);
            return false;
        }
        scan->stack = stack;
        stack[scan->depth++] = (Pushed){mode, window, window->first};
    }
    return true;
}

static bool restore_held(Scan *scan, PyObject *saved) {
    Window *window = restored_window(scan, saved);
    PyObject *pieces =
        window ? Py_BuildValue("[N]", text_slice(&window->text, window->first, window->text.size))
               : NULL;
    if (!pieces) {
        Py_XDECREF(window);
        return false;
    }
    scan->held_window = window;
    scan->held_pieces = pieces;
    scan->held_start = window->first;
    scan->held_rest = scan->start;
    return true;
}

/* `opener` is its place. Without one, it stands where the scan does. */
static bool restore_bracket(Scan *scan, PyObject *type, Offset outer, Offset inner,
                            PyObject *opener) {
    PyObject *saved;
    Offset length = 0;
    if (opener && !(require(PyTuple_Check(opener)) &&
                    PyArg_ParseTuple(opener, "On", &saved, &length)))
        return false;
    Window *window = opener ? restored_window(scan, saved) : (Window *)Py_NewRef(scan->window);
    bool is_done = window && require(length >= 0 && length <= window->text.size - window->first);
    is_done = is_done && open_bracket(scan, (Bracket){type, outer, inner, true, window,
                                                      window->first, window->first + length}) == 0;
    Py_XDECREF(window);
    return is_done;
}

static bool restore_layout(Scan *scan, PyObject *saved, PyObject *openers) {
    Indentation *state = &scan->indentation;
    PyObject *widths, *brackets, *item, *type;
    Offset back, outer, inner;
    Width width;
    int in_statement, may_open_block;
    if (!PyArg_ParseTuple(saved, "O!O!pp(nnn)", &PyTuple_Type, &widths, &PyTuple_Type, &brackets,
                          &in_statement, &may_open_block, &width.wide, &width.narrow, &back) ||
        !require(scan->tables->roles && is_count(width.wide) && is_count(width.narrow)))
        return false;
    if (openers && !require(PyTuple_GET_SIZE(openers) == PyTuple_GET_SIZE(brackets)))
        return false;
    state->lead = width;
    state->lead_end = is_count(back) ? Py_MAX(scan->window->offset + scan->start - back, -1) : -1;
    state->in_statement = in_statement;
    state->may_open_block = may_open_block;
    for (Offset index = 0; index < PyTuple_GET_SIZE(widths); index++)
        if (!require(PyTuple_Check(item = PyTuple_GET_ITEM(widths, index))) ||
            !PyArg_ParseTuple(item, "nn", &width.wide, &width.narrow) ||
            !require(is_count(width.wide)) || open_block(state, width) < 0)
            return false;
    for (Offset index = 0; index < PyTuple_GET_SIZE(brackets); index++)
        if (!require(PyTuple_Check(item = PyTuple_GET_ITEM(brackets, index))) ||
            !PyArg_ParseTuple(item, "Onn", &type, &outer, &inner) ||
            /* A block is always within a bracket. */
            !require(is_count(outer) &&
                     (type != Py_None || (index && state->brackets[index - 1].type))) ||
            !restore_bracket(scan, type == Py_None ? NULL : type, outer, inner,
                             openers ? PyTuple_GET_ITEM(openers, index) : NULL))
            return false;
    return true;
}

static bool restore(Scan *scan, PyObject *arguments, PyObject *keywords) {
    static char *keys[] = {"window",     "previous", "stalls", "defaults", "moved", "unmatched",
                           "held_error", "stack",    "held",   "layout",   "openers", NULL};
    PyObject *saved, *unmatched = NULL, *held_error = NULL, *stack = NULL, *held = NULL,
                     *layout = NULL, *openers = NULL;
    Repeats stalls = scan->stalls, defaults = scan->defaults;
    int previous = 0;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O|i(nn)(nn)(nn)OOO!OO!O!", keys, &saved,
                                     &previous, &stalls.at, &stalls.count, &defaults.at,
                                     &defaults.count, &scan->indentation.moved_at,
                                     &scan->indentation.depth_before, &unmatched, &held_error,
                                     &PyTuple_Type, &stack, &held, &PyTuple_Type, &layout,
                                     &PyTuple_Type, &openers) ||
        !require(previous >= 0 && previous <= scan->tables->most_after && is_count(stalls.count) &&
                 is_count(defaults.count) && (held || !held_error)))
        return false;
    Window *window = restored_window(scan, saved);
    if (!window)
        return false;
    change_window(scan, window);
    scan->start = window->first;
    scan->previous = previous;
    scan->stalls = stalls;
    scan->defaults = defaults;
    scan->indentation.moved_at = Py_MAX(scan->indentation.moved_at, -1);
    if (held && !restore_held(scan, held))
        return false;
    /* A scanner of format 2 that has raised its error saves it here, without its text. */
    scan->unmatched = held ? Py_XNewRef(unmatched) : NULL;
    scan->held_error = Py_XNewRef(held_error);
    return (!stack || restore_stack(scan, stack)) &&
           (!layout || restore_layout(scan, layout, openers));
}

PyObject *scan_restore(PyObject *self, PyObject *arguments, PyObject *keywords) {
    Scan *scan = (Scan *)self;
    if (require_unused(scan) < 0)
        return NULL;
    begin_work(scan);
    bool is_done = restore(scan, arguments, keywords);
    scan->phase = IDLE;
    return is_done ? Py_NewRef(Py_None) : NULL;
}
