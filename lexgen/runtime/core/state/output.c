/* Handing out tokens, and applying the error policy. These functions borrow what they are given,
 * unless they say otherwise. */
#include "state.h"

/* Hand out a token that is not skipped. Indentation measures `place`, the match's own token. A
 * `call` may have made `token`. */
int emit(Scan *scan, PyObject *token, Token *place) {
    const Tables *tables = scan->tables;
    if (!tables->roles && !tables->after)
        return enqueue(scan, token);
    PyObject *type = token_type_of(token);
    if (!type)
        return -1;
    int is_shown = tables->roles ? lay_out(scan, type, place) : 1;
    int after = is_shown > 0 && PyUnicode_Check(type) ? number_for(tables->after, type) : 0;
    Py_DECREF(type);
    if (is_shown < 0 || after < 0)
        return -1;
    if (is_shown)
        scan->previous = after;
    return is_shown ? enqueue(scan, token) : emit_skipped(scan, token);
}

int emit_skipped(Scan *scan, PyObject *token) {
    if (!scan->keep_skipped)
        return 0;
    bool is_own = Py_IS_TYPE(token, scan->tables->token_type);
    if (is_own)
        token_mark_skipped((Token *)token);
    if (is_own || !scan->tables->is_current)
        return enqueue(scan, token);
    PyObject *skipped = call_method(token, "_as_skipped", PyTuple_New(0));
    int result = skipped ? enqueue(scan, skipped) : -1;
    Py_XDECREF(skipped);
    return result;
}

/* The error for the first bytes between these offsets that did not decode, or None. */
PyObject *undecodable_in(Scan *scan, Offset start, Offset end) {
    if (!scan->undecodable || scan->window->offset + start >= scan->undecodable_end)
        Py_RETURN_NONE;
    return PyObject_CallFunction(scan->undecodable, "Onn", scan->window, start,
                                 Py_MIN(end, scan->window->text.size));
}

/* Apply the policy to an error in `token`. It takes over the reference to `error`, which is NULL
 * if making it has failed. */
static int apply_policy(Scan *scan, PyObject *error, Token *token) {
    Token *invalid = error_token(scan, error, token);
    int result = invalid ? emit(scan, (PyObject *)invalid, invalid) : PyErr_Occurred() ? -1 : 0;
    if (!invalid && result == 0 && scan->tables->roles)
        note_blank_line(scan, token->window, token->start, token->end);
    if (result == 0 && scan->tables->roles)
        note_bad_line_end(scan, token);
    Py_XDECREF(invalid);
    return result;
}

/* As `apply_policy`, for a new error. If text is still held, the error waits for its token. */
int emit_error(Scan *scan, PyObject *error, Token *token) {
    if (!(error = judged(scan, error, token)) || !scan->held_window || scan->errors == RAISE)
        return apply_policy(scan, error, token);
    if (scan->held_error)
        Py_DECREF(error);
    else
        scan->held_error = error;
    return 0;
}

/* As `emit_error`, for a LexError or a message about the token. It takes over `problem`. */
int emit_problem(Scan *scan, Token *token, PyObject *problem) {
    if (!PyExceptionInstance_Check(problem))
        problem = error_at(scan, token->window, problem, token->start, token);
    return emit_error(scan, problem, token);
}

/* Make an error of `token`: the first one in its held text, or else `message`. It takes over both
 * references, either of which is NULL if making it has failed. */
int reject(Scan *scan, Token *token, PyObject *message) {
    PyObject *error = scan->held_error;
    scan->held_error = NULL;
    int result = -1;
    if (token && message)
        result = error ? apply_policy(scan, worded(error), token)
                       : emit_problem(scan, token, Py_NewRef(message));
    Py_XDECREF(error);
    Py_XDECREF(token);
    Py_XDECREF(message);
    return result;
}

/* The spec's Python has raised an exception on `token`. */
int blame(Scan *scan, Token *token) {
    if (!PyErr_ExceptionMatches(PyExc_Exception))
        return -1;
    PyObject *cause = take_exception();
    PyObject *error = PyObject_CallFunctionObjArgs(scan->tables->blame, token, cause, NULL);
    Py_XDECREF(cause);
    return emit_error(scan, error, token);
}
