/* The type PlyReader: the twin of `_PlyReader` in runtime/adapters/ply.py. The lexer's other base
 * class deals with errors and with the end of the tokens. */
#include "adapters.h"

typedef struct {
    PyObject_HEAD
    PyObject *tokens, *last, *line_shift; /* Each may be NULL. */
    YaccFormat format;                    /* Empty until the first token. Then it never changes. */
} PlyReader;

static PyObject *require_field(PyObject *field) {
    return field ? Py_NewRef(field)
                 : PyErr_Format(PyExc_AttributeError, "this lexer has not been initialised");
}

static int require_format(PlyReader *reader) {
    YaccFormat format;
    if (reader->format.lazy_class)
        return 0;
    if (yacc_format_load(&format, (PyObject *)reader) < 0)
        return -1;
    if (!reader->format.lazy_class) { /* Python code has run, and may have got here first. */
        reader->format = format;
        return 0;
    }
    Py_DECREF(format.lazy_class);
    Py_DECREF(format.names);
    return 0;
}

/* NULL if the token is an error that is to be raised. */
static PyObject *ply_reader_make(PlyReader *reader, PyObject *token) {
    PyObject *type = token_type_of(token), *made = NULL;
    PyObject *checked = !type                 ? NULL
                        : is_error_type(type) ? call_method((PyObject *)reader, "_check_error",
                                                            PyTuple_Pack(1, token))
                                              : Py_NewRef(Py_None);
    PyObject *line_shift = checked ? require_field(reader->line_shift) : NULL;
    if (line_shift && require_format(reader) == 0) {
        Py_XSETREF(reader->last, Py_NewRef(token));
        made = yacc_token_new(&reader->format, token, type, line_shift, (PyObject *)reader);
    }
    Py_XDECREF(line_shift);
    Py_XDECREF(checked);
    Py_XDECREF(type);
    return made;
}

static PyObject *ply_reader_token(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    PlyReader *reader = (PlyReader *)self;
    PyObject *tokens = require_field(reader->tokens);
    PyObject *token = tokens ? next_item(tokens) : NULL;
    PyObject *made = token ? ply_reader_make(reader, token) : NULL;
    Py_XDECREF(token);
    Py_XDECREF(tokens);
    if (made)
        return made;
    if (!PyErr_Occurred())
        return call_method(self, "_after_tokens", PyTuple_New(0));
    PyObject *failure = take_exception();
    PyObject *noted = failure ? call_method(self, "_note_failure", PyTuple_Pack(1, failure)) : NULL;
    if (noted)
        PyErr_Restore(Py_NewRef(Py_TYPE(failure)), Py_NewRef(failure),
                      PyException_GetTraceback(failure));
    Py_XDECREF(noted);
    Py_XDECREF(failure);
    return NULL;
}

/* `__next__` for this lexer and the drop-in's. It looks up `self.token`, because programs replace
 * that method with a filter of their own. */
PyObject *next_from_token_method(PyObject *self) {
    PyObject *token = PyObject_CallMethodNoArgs(self, NAMES.token);
    if (token == Py_None)
        Py_CLEAR(token);
    return token;
}

static PyObject *ply_reader_get(PyObject *self, void *closure) {
    return require_field(FIELD(PyObject *, self, closure));
}

static int ply_reader_set(PyObject *self, PyObject *value, void *closure) {
    Py_XSETREF(FIELD(PyObject *, self, closure), Py_XNewRef(value));
    return 0;
}

static int ply_reader_traverse(PyObject *self, visitproc visit, void *arg) {
    PlyReader *reader = (PlyReader *)self;
    Py_VISIT(reader->tokens);
    Py_VISIT(reader->last);
    Py_VISIT(reader->line_shift);
    Py_VISIT(reader->format.lazy_class);
    Py_VISIT(reader->format.names);
    return 0;
}

static int ply_reader_clear(PyObject *self) {
    PlyReader *reader = (PlyReader *)self;
    Py_CLEAR(reader->tokens);
    Py_CLEAR(reader->last);
    Py_CLEAR(reader->line_shift);
    return 0;
}

static void ply_reader_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    ply_reader_traverse(self, release_reference, NULL);
    Py_TYPE(self)->tp_free(self);
}

LOCKED_METHOD(ply_reader_token, self)
LOCKED_GETTER(ply_reader_get)
LOCKED_SETTER(ply_reader_set)

static PyMethodDef ply_reader_methods[] = {
    {"token", ply_reader_token_locked, METH_NOARGS,
     "token($self, /)\n--\n\nThe next token, or None at the end."},
    {NULL, NULL, 0, NULL},
};

#define PLY_FIELD(name, field)                                                                     \
    {name, ply_reader_get_locked, ply_reader_set_locked, NULL, (void *)offsetof(PlyReader, field)}

static PyGetSetDef ply_reader_attributes[] = {
    PLY_FIELD("_tokens", tokens),
    PLY_FIELD("_last", last),
    PLY_FIELD("_line_shift", line_shift),
    {NULL, NULL, NULL, NULL, NULL},
};

/* module.c gives it the `tp_new` of `object`, so that `clone` can call `object.__new__`. */
PyTypeObject PlyReaderType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.PlyReader",
    .tp_basicsize = sizeof(PlyReader),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_BASETYPE,
    .tp_dealloc = ply_reader_dealloc,
    .tp_traverse = ply_reader_traverse,
    .tp_clear = ply_reader_clear,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = next_from_token_method,
    .tp_methods = ply_reader_methods,
    .tp_getset = ply_reader_attributes,
};
