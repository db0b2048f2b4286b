/* The step of <<OTHER>>. In the DFA, its rule matches any one character, and loses to all others.
 */
#include "steps.h"

/* The first offset from `at` where another rule matches, or the text at hand cannot tell. */
static Offset end_of_other(Scan *scan, Offset at) {
    const Tables *tables = scan->tables;
    for (Longest found;; at++) {
        for (; at < scan->window->text.size - 1; at++) { /* Most characters start nothing else. */
            int state = next_state(tables, start_state(scan, at), symbol_at(scan, at));
            int choice = state == DEAD ? NO_RESULT : tables->states[state].choice;
            if (choice < 0 || !tables->rules[choice].is_other || tables->has_edges[state])
                break;
        }
        if (longest_match(scan, at, &found) < 0)
            return -1;
        if (scan->awaited || !found.rule || !found.rule->is_other)
            return at;
    }
}

/* Whether the run goes on through a new piece of input. `self` is the scan that reads ahead. */
static PyObject *other_goes_on(PyObject *self, PyObject *piece) {
    Scan *ahead = (Scan *)self;
    if (ahead->phase != IDLE || !PyObject_TypeCheck(piece, Py_TYPE(ahead->tables->empty)))
        Py_RETURN_FALSE;
    ahead->phase = BUSY;
    int has_news = receive(ahead, piece);
    Offset end = has_news > 0 ? end_of_other(ahead, ahead->start) : ahead->start;
    ahead->phase = IDLE;
    if (has_news < 0 || end < 0)
        return NULL;
    ahead->start = end;
    return PyBool_FromLong(ahead->awaited);
}

/* To start again for each piece would take quadratic time. So a second scan reads ahead, and the
 * first starts again only when the end has come. */
static int follow_other(Scan *scan, Offset at) {
    static PyMethodDef method = {"other_goes_on", other_goes_on, METH_O, NULL};
    Scan *ahead = (Scan *)Py_TYPE(scan)->tp_alloc(Py_TYPE(scan), 0);
    if (!ahead)
        return FAILURE;
    ahead->tables = (Tables *)Py_NewRef(scan->tables);
    ahead->window = (Window *)Py_NewRef(scan->window);
    ahead->mode = scan->mode;
    ahead->previous = scan->previous;
    ahead->start = at;
    ahead->awaited = scan->awaited;
    ahead->awaited_state = scan->awaited_state;
    PyObject *test = PyCFunction_New(&method, (PyObject *)ahead);
    Py_DECREF(ahead);
    if (!test)
        return FAILURE;
    Py_XSETREF(scan->awaited_test, test);
    scan->awaited = A_TEST;
    return STOP;
}

int other_step(Scan *scan, StepInput *match) {
    if ((match->end = end_of_other(scan, match->end)) < 0)
        return FAILURE;
    return scan->awaited ? follow_other(scan, match->end) : GO_ON;
}
