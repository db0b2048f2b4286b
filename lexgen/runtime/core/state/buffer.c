/* The part of the input that the scan still needs. runtime/input/buffer.py explains the method. */
#include "state.h"

/* Wait for any more input, if the text ends at `end` in a line end that may go on, as "\r" may with
 * "\n". Until then, the line of `end` is not known. */
bool waits_for_line_end(Scan *scan, Offset end) {
    const Text *text = &scan->window->text;
    if (scan->is_closed || end < text->size ||
        !ends_in_half_line_end(scan->tables->line_ends, text))
        return false;
    await_any_input(scan);
    return true;
}

/* Go past bad text. False if that must wait. */
bool step_over(Scan *scan, Offset end) {
    if (waits_for_line_end(scan, end))
        return false;
    scan->start = end;
    scan->furthest = Py_MAX(scan->furthest, end + 1);
    return true;
}

/* Wait for more input, if a token that has reached `state` depends on it. */
bool await_input(Scan *scan, int state, const Text *last_chunk) {
    const Tables *tables = scan->tables;
    if (scan->is_closed || state == DEAD)
        return false;
    bool waits = tables->has_edges[state] || ends_in_half_line_end(tables->line_ends, last_chunk);
    scan->awaited = waits ? A_STATE : NOTHING;
    scan->awaited_state = state;
    return waits;
}

static int lacks_terminator(Scan *scan, PyObject *piece) {
    PyObject *joined = PySequence_Concat(scan->recent_text, piece);
    if (!joined)
        return -1;
    Text text = text_of(joined);
    PyObject *recent = text_slice(&text, text.size - text_of(scan->terminator).size, text.size);
    int is_found = recent ? PySequence_Contains(joined, scan->terminator) : -1;
    if (recent)
        Py_SETREF(scan->recent_text, recent);
    Py_DECREF(joined);
    return is_found < 0 ? -1 : !is_found;
}

/* Follow a long token through `piece`, rather than scan all of it again for each piece. */
static int keeps_waiting(Scan *scan, PyObject *piece) {
    const Tables *tables = scan->tables;
    Text text = text_of(piece);
    if (scan->awaited == A_TERMINATOR)
        return lacks_terminator(scan, piece);
    if (scan->awaited == A_LENGTH)
        return (scan->missing -= text.size) > 0;
    if (scan->awaited == A_TEST) {
        PyObject *answer = PyObject_CallOneArg(scan->awaited_test, piece);
        int waits = answer ? PyObject_IsTrue(answer) : -1;
        Py_XDECREF(answer);
        return waits;
    }
    if (!scan->awaited || text.size >= scan->window->text.size - scan->start)
        return false;
    int state = scan->awaited_state;
    for (Offset at = 0; at < text.size; at++) {
        state = next_state(tables, state, symbol_of(tables, char_at(&text, at)));
        if (state == DEAD || (scan->unmatched && tables->states[state].choice >= 0))
            return false;
    }
    return await_input(scan, state, &text);
}

static int add_waiting(Scan *scan, PyObject *piece) {
    if (!scan->waiting && !(scan->waiting = PyList_New(0)))
        return -1;
    return PyList_Append(scan->waiting, piece);
}

/* Take in a piece of input. Gives 1 if there is something new to scan. */
int receive(Scan *scan, PyObject *piece) {
    if (add_waiting(scan, piece) < 0)
        return -1;
    int waits = scan->is_closed ? 0 : keeps_waiting(scan, piece);
    return waits < 0 ? -1 : waits ? 0 : refill(scan) < 0 ? -1 : 1;
}

/* The modes and brackets that began in the old window get their own references to it. */
void change_window(Scan *scan, Window *new_reference) {
    for (Offset index = scan->depth; index-- && !scan->stack[index].window;)
        scan->stack[index].window = (Window *)Py_NewRef(scan->window);
    Bracket *brackets = scan->indentation.brackets;
    Offset count = scan->tables->strict_brackets ? scan->indentation.bracket_count : 0;
    while (count-- && !brackets[count].window)
        brackets[count].window = (Window *)Py_NewRef(scan->window);
    Py_SETREF(scan->window, new_reference);
}

/* Drop what is scanned, but for a margin, and take in the waiting chunks. */
int refill(Scan *scan) {
    const Text *old = &scan->window->text;
    Offset start = scan->start, cut = Py_MAX(start - MARGIN, 0);
    PyObject *pieces = scan->waiting ? scan->waiting : PyList_New(0), *text = NULL;
    PyObject *kept = text_slice(old, cut, old->size);
    scan->waiting = NULL;
    if (pieces && kept && (!old->size || PyList_Insert(pieces, 0, kept) == 0))
        text = text_join(scan->tables->empty, pieces);
    Window *window = text ? window_shifted(scan->window, text, cut, start) : NULL;
    Py_XDECREF(pieces);
    Py_XDECREF(kept);
    Py_XDECREF(text);
    if (!window)
        return -1;
    if (scan->held_window) {
        if ((!scan->held_pieces && !(scan->held_pieces = PyList_New(0))) ||
            append_new(scan->held_pieces, text_slice(old, scan->held_rest, start)) < 0) {
            Py_DECREF(window);
            return -1;
        }
        scan->held_rest = start - cut;
    }
    scan->start -= cut;
    scan->furthest -= cut;
    scan->awaited = NOTHING;
    map_clear(&scan->dead_ends);
    Py_CLEAR(scan->whole_window);
    batch_discard(scan);
    change_window(scan, window);
    return 0;
}

/* Keep the text from `start` on for a later token, unless text is held already. */
void buffer_hold(Scan *scan, Offset start) {
    if (!scan->held_window) {
        scan->held_window = (Window *)Py_NewRef(scan->window);
        scan->held_start = scan->held_rest = start;
    }
}

/* A window that has all of the held text, and the current window up to a margin after `*end`. */
static Window *joined_window(Scan *scan, Offset *end) {
    PyObject *pieces = PyList_New(0), *text = NULL;
    PyObject *last = text_slice(&scan->window->text, scan->held_rest, *end + MARGIN);
    if (pieces && last &&
        append_new(pieces, text_slice(&scan->held_window->text, 0, scan->held_start)) == 0 &&
        PyList_SetSlice(pieces, 1, 1, scan->held_pieces) == 0 && PyList_Append(pieces, last) == 0)
        text = text_join(scan->tables->empty, pieces);
    Window *window = text ? window_shifted(scan->held_window, text, 0, scan->held_start) : NULL;
    if (window)
        *end += window->text.size - text_of(last).size - scan->held_rest;
    Py_XDECREF(pieces);
    Py_XDECREF(last);
    Py_XDECREF(text);
    return window;
}

/* A token of the held text, and of the text from `start` to `end`. */
Token *buffer_take(Scan *scan, PyObject *type, Offset start, Offset end, bool keeps_held) {
    PyTypeObject *token_type = scan->tables->token_type;
    if (!scan->held_window)
        return token_new(token_type, type, scan->window, start, end);
    Window *window =
        scan->held_pieces ? joined_window(scan, &end) : (Window *)Py_NewRef(scan->held_window);
    Token *token = window ? token_new(token_type, type, window, scan->held_start, end) : NULL;
    Py_XDECREF(window);
    if (!keeps_held) {
        Py_CLEAR(scan->held_window);
        Py_CLEAR(scan->held_pieces);
    }
    return token;
}
