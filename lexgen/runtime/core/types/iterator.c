/* The type Tokens, which `tokenize` returns. It has the methods of a generator. */
#include "types.h"

Tokens *tokens_new(Scan *scan, PyObject *scanner, bool then_close, Stage stage) {
    Tokens *tokens = (Tokens *)TokensType.tp_alloc(&TokensType, 0);
    if (tokens) {
        tokens->scan = (Scan *)Py_NewRef(scan);
        tokens->scanner = Py_NewRef(scanner);
        tokens->then_close = then_close;
        tokens->stage = stage;
    }
    return tokens;
}

static PyObject *tokens_close(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    Tokens *tokens = (Tokens *)self;
    if (require_phase(tokens->scan, IDLE) < 0)
        return NULL;
    begin_work(tokens->scan);
    tokens_finish(tokens);
    tokens->scan->phase = IDLE;
    Py_RETURN_NONE;
}

static PyObject *tokens_send(PyObject *self, PyObject *Py_UNUSED(value)) {
    PyObject *token = tokens_next(self);
    if (!token && !PyErr_Occurred())
        PyErr_SetNone(PyExc_StopIteration);
    return token;
}

static PyObject *tokens_throw(PyObject *self, PyObject *arguments) {
    PyObject *thrown, *value = Py_None, *traceback = Py_None, *closed;
    if (!PyArg_ParseTuple(arguments, "O|OO", &thrown, &value, &traceback) ||
        !(closed = tokens_close(self, NULL)))
        return NULL;
    Py_DECREF(closed);
    bool is_class = PyExceptionClass_Check(thrown);
    if (!is_class && !(PyExceptionInstance_Check(thrown) && value == Py_None))
        return PyErr_Format(PyExc_TypeError, "`throw` takes an exception or its class");
    PyErr_Restore(Py_NewRef(is_class ? thrown : (PyObject *)Py_TYPE(thrown)),
                  Py_NewRef(is_class ? value : thrown),
                  PyTraceBack_Check(traceback) ? Py_NewRef(traceback) : NULL);
    return NULL;
}

static PyObject *tokens_reduce(PyObject *Py_UNUSED(self), PyObject *Py_UNUSED(nothing)) {
    return PyErr_Format(PyExc_TypeError,
                        "a running scan cannot be copied or pickled: make a list of its tokens");
}

static int tokens_traverse(PyObject *self, visitproc visit, void *arg) {
    Tokens *tokens = (Tokens *)self;
    Py_VISIT(tokens->scan);
    Py_VISIT(tokens->scanner);
    Py_VISIT(tokens->chunks);
    Py_VISIT(tokens->chunk);
    return 0;
}

static int tokens_clear(PyObject *self) {
    Tokens *tokens = (Tokens *)self;
    tokens->stage = DONE;
    Py_CLEAR(tokens->scanner);
    Py_CLEAR(tokens->chunks);
    Py_CLEAR(tokens->chunk);
    return 0;
}

static void tokens_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    Py_TRASHCAN_BEGIN(self, tokens_dealloc)
    if (((Tokens *)self)->weak_references)
        PyObject_ClearWeakRefs(self);
    tokens_clear(self);
    Py_DECREF(((Tokens *)self)->scan);
    PyObject_GC_Del(self);
    Py_TRASHCAN_END
}

/* Several iterators can share a scan, so the scan's lock guards them all. */
LOCKED_NEXT(tokens_next, ((Tokens *)self)->scan)
LOCKED_METHOD(tokens_close, ((Tokens *)self)->scan)
LOCKED_METHOD(tokens_send, ((Tokens *)self)->scan)
LOCKED_METHOD(tokens_throw, ((Tokens *)self)->scan)
LOCKED_FASTCALL(tokens_arrays, ((Tokens *)self)->scan)

static PyMethodDef tokens_methods[] = {
    {"close", tokens_close_locked, METH_NOARGS, NULL},
    {"send", tokens_send_locked, METH_O, NULL},
    {"throw", tokens_throw_locked, METH_VARARGS, NULL},
    {"__reduce__", tokens_reduce, METH_NOARGS, NULL},
    {"_arrays", METHOD(tokens_arrays_locked), METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef tokens_members[] = {
    {"scanner", T_OBJECT_EX, offsetof(Tokens, scanner), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

PyTypeObject TokensType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.Tokens",
    .tp_basicsize = sizeof(Tokens),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    .tp_dealloc = tokens_dealloc,
    .tp_traverse = tokens_traverse,
    .tp_clear = tokens_clear,
    .tp_weaklistoffset = offsetof(Tokens, weak_references),
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = tokens_next_locked,
    .tp_methods = tokens_methods,
    .tp_members = tokens_members,
};
