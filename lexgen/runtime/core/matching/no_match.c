/* Where no rule matches: <<DEFAULT>> rules, bad text, and the input's end. */
#include "matching.h"

/* Run a <<DEFAULT>> rule. Gives 0 if those go in a circle: the text up to `end` is an error. */
static int act_by_default(Scan *scan, const Rule *rule, Offset at, Offset end) {
    if (may_default(scan, rule, at))
        return act(scan, rule, at, at) < 0 ? -1 : 1;
    const char *message =
        "the scanner is stuck: `<<DEFAULT>>` rules keep leading back to this mode";
    if (!step_over(scan, end))
        return 0;
    Token *token = buffer_take(scan, ERROR_TYPE, at, end, false);
    return reject(scan, token, token ? PyUnicode_FromString(message) : NULL);
}

/* The error for the text at `at`, or a function that gives it. */
static PyObject *unmatched_error(Scan *scan, Offset at, Offset stop, int state) {
    /* Blame bad bytes at `at`, or under "raise" anywhere in what the DFA has read. */
    PyObject *error = undecodable_in(scan, at, (scan->errors == RAISE ? stop : at) + 1);
    if (error != Py_None)
        return error;
    Py_DECREF(error);
    return ask_automaton(scan, "unmatched",
                         Py_BuildValue("OOn(ni)N", scan->window,
                                       scan->tables->modes[scan->mode].name, at, stop, state,
                                       PyBool_FromLong(scan->cut_short_at != NEVER)));
}

/* No rule matches at `at`. The automaton stopped at `stop`, in `state`. */
int no_match(Scan *scan, Offset at, Offset stop, int state) {
    const Rule *rule = default_rule(scan);
    if (rule)
        return scan->unmatched ? end_unmatched(scan, at) : act_by_default(scan, rule, at, at + 1);
    if (!step_over(scan, at + 1))
        return 0;
    /* In text that `more` holds, the whole token is the error. Its rest must not seem valid. */
    bool is_in_token = scan->held_window && !scan->unmatched;
    PyObject **error = is_in_token ? &scan->held_error : &scan->unmatched;
    if (!*error && (is_in_token || scan->errors != SKIP)) {
        PyObject *wording = unmatched_error(scan, at, stop, state);
        /* A parser that steps through the bad text of a whole window asks about each place. */
        bool reads_on = !is_in_token && !scan->whole_window && scan->tables->is_current;
        if (!wording || (scan->errors == RAISE && !reads_on)) {
            error_token(scan, wording, NULL);
            return -1;
        }
        *error = wording;
        buffer_hold(scan, at);
    }
    if (scan->errors != RAISE || !scan->unmatched)
        return 0;
    /* Read no more bad text than the error can show. */
    Offset length = scan->window->offset + at + 1 - scan->held_window->offset - scan->held_start;
    bool is_enough = length >= MARGIN || char_at(&scan->window->text, at) == '\n';
    return is_enough ? end_unmatched(scan, at + 1) : 0;
}

int end_unmatched(Scan *scan, Offset end) {
    PyObject *error = scan->unmatched;
    scan->unmatched = NULL;
    Token *token = buffer_take(scan, ERROR_TYPE, end, end, false);
    if (token && scan->tables->is_current)
        error = ask_automaton(scan, "covering",
                              Py_BuildValue("NOn", error, token->window, token->end));
    if (!token || !error) {
        Py_XDECREF(token);
        Py_XDECREF(error);
        return -1;
    }
    if (scan->errors == RAISE) {
        error_token(scan, error, NULL);
        Py_DECREF(token);
        return -1;
    }
    token_set_field(token, &token->extra, error);
    int result = emit(scan, (PyObject *)token, token);
    Py_DECREF(token);
    return result;
}

static PyObject *ends_inside(const Mode *mode, bool is_held) {
    if (is_held && PyUnicode_CompareWithASCIIString(mode->name, "INITIAL") == 0)
        return PyUnicode_FromString("the input ends inside this token");
    if (mode->label)
        return PyUnicode_FromFormat("the input ends inside %U that starts here", mode->label);
    return PyUnicode_FromFormat(is_held ? "the input ends inside this token, in mode %U"
                                        : "the input ends inside the %U that starts here",
                                mode->name);
}

/* At the input's end: report held text or a pushed mode, if there is any. */
static int report_open(Scan *scan) {
    const Mode *mode = &scan->tables->modes[scan->mode];
    if (scan->held_window) {
        Token *token = buffer_take(scan, ERROR_TYPE, scan->start, scan->start, false);
        return reject(scan, token, token ? ends_inside(mode, true) : NULL);
    }
    if (!scan->depth)
        return 0;
    Pushed last = scan->stack[scan->depth - 1];
    last.window = (Window *)Py_NewRef(last.window ? last.window : scan->window);
    Token *token = buffer_take(scan, ERROR_TYPE, scan->start, scan->start, false);
    int result = -1;
    if (token) {
        PyObject *error = error_at(scan, last.window, ends_inside(mode, false), last.at, token);
        result = emit_error(scan, error, token);
    }
    Py_XDECREF(token);
    Py_DECREF(last.window);
    return result;
}

/* Gives 1 if a <<DEFAULT>> rule has changed the mode, and this must be asked again. */
int end_input(Scan *scan) {
    const Rule *at_end = scan->tables->modes[scan->mode].at_end[scan->previous];
    const Rule *rule = default_rule(scan);
    scan->cut_short_at = -1; /* Every error here is for want of more input. */
    if (!at_end && rule)
        return act_by_default(scan, rule, scan->start, scan->start);
    if (!at_end || scan->is_included)
        return report_open(scan);
    return act(scan, at_end, scan->start, scan->start) < 0 ? -1 : 0;
}
