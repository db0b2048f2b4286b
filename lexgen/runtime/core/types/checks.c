/* What the methods check before they touch a scan. */
#include "types.h"

/* The message is that of the Python runtime, whose scan is a generator. */
int require_phase(const Scan *scan, Phase phase) {
    if (scan->phase != phase)
        PyErr_SetString(PyExc_ValueError, "generator already executing");
    return scan->phase == phase ? 0 : -1;
}

/* The mode and the like may be changed by code that the scan itself runs, and during a `call`.
 * Otherwise, a scan that is at work belongs to its thread. */
int require_access(const Scan *scan) {
    bool is_open = scan->phase == IDLE || scan->phase == CALLING;
    return is_open || scan->thread == PyThread_get_thread_ident() ? 0 : require_phase(scan, IDLE);
}

int require_unused(const Scan *scan) {
    const Indentation *indentation = &scan->indentation;
    if (scan->is_closed || scan->window->text.size || scan->window->offset || scan->waiting ||
        scan->held_window || indentation->width_count || indentation->bracket_count) {
        PyErr_SetString(PyExc_ValueError, "this scan has begun");
        return -1;
    }
    return require_phase(scan, IDLE);
}

int check_text(const Scan *scan, PyObject *text) {
    PyTypeObject *wanted = Py_TYPE(scan->tables->empty);
    if (!PyObject_TypeCheck(text, wanted)) {
        PyErr_Format(PyExc_TypeError, "this scanner reads %s, not %.200s", wanted->tp_name,
                     Py_TYPE(text)->tp_name);
        return -1;
    }
    /* Before Python 3.12, this also gives a string its compact form. */
    return PyUnicode_Check(text) && PyUnicode_GetLength(text) < 0 ? -1 : 0;
}
