/* The tokens that are ready, and the making of errors. */
#include "state.h"

int enqueue(Scan *scan, PyObject *token) {
    PyObject **queue =
        make_room(scan->queue, scan->queue_count, &scan->queue_capacity, sizeof *queue);
    if (!queue)
        return -1;
    scan->queue = queue;
    queue[scan->queue_count++] = Py_NewRef(token);
    return 0;
}

/* Forget the tokens and the error that have not been handed out. */
void drop_queue(Scan *scan) {
    while (scan->queue_next < scan->queue_count)
        Py_DECREF(scan->queue[scan->queue_next++]);
    scan->queue_next = scan->queue_count = 0;
    Py_CLEAR(scan->included);
    Py_CLEAR(scan->indentation.line_end);
    Py_CLEAR(scan->due_type);
    Py_CLEAR(scan->due_value);
    Py_CLEAR(scan->due_traceback);
}

/* The error from `at` on `window` to the end of `last`. It takes over the reference to `message`.
 */
PyObject *error_at(Scan *scan, Window *window, PyObject *message, Offset at, const Token *last) {
    PyObject *function = scan->tables->error_at;
    if (!message)
        return NULL;
    return scan->tables->is_current ? PyObject_CallFunction(function, "ONnnO", window, message, at,
                                                            last->end, last->window)
                                    : PyObject_CallFunction(function, "ONn", window, message, at);
}

/* Mark a new error as incomplete, if a match before its token was cut short by the input's end. It
 * takes over the reference to `error`, which is NULL if making it has failed. */
PyObject *judged(const Scan *scan, PyObject *error, const Token *token) {
    if (error && scan->cut_short_at < token->window->offset + token->start &&
        PyObject_SetAttrString(error, "incomplete", Py_True) < 0)
        Py_CLEAR(error);
    return error;
}

/* The ERROR token in place of `token`. Under "raise" this raises the error and gives NULL. Under
 * "skip" it gives NULL with no exception. It takes over the reference to `error`, as `judged` does.
 */
Token *error_token(Scan *scan, PyObject *error, Token *token) {
    Token *invalid = NULL;
    if (error && scan->errors == RAISE) {
        PyObject *exception = worded(error);
        raise_instance(exception);
        Py_XDECREF(exception);
    } else if (error && scan->errors == AS_TOKEN) {
        invalid = token_new(scan->tables->token_type, ERROR_TYPE, token->window, token->start,
                            token->end);
        if (invalid)
            token_set_field(invalid, &invalid->extra, Py_NewRef(error));
    }
    Py_XDECREF(error);
    return invalid;
}

/* Call a method of the Python runtime's `_Dfa`, which words the errors for both back ends. */
PyObject *ask_automaton(const Scan *scan, const char *method, PyObject *new_arguments) {
    PyObject *automaton = new_arguments ? PyObject_CallNoArgs(scan->tables->automaton) : NULL;
    if (!automaton) {
        Py_XDECREF(new_arguments);
        return NULL;
    }
    PyObject *answer = call_method(automaton, method, new_arguments);
    Py_DECREF(automaton);
    return answer;
}
