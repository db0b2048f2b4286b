/* The type SlyTokens: the twin of `_sly_tokens` in runtime/adapters/sly.py. */
#include "adapters.h"

/* It never changes, so it needs no lock. Nor a `tp_clear`: any cycle has an object that changes. */
typedef struct {
    PyObject_HEAD
    PyObject *tokens, *line_shift;
    PyObject *errors; /* A list for the error that ends it, or None. */
    YaccFormat format;
} SlyTokens;

/* 1 if the token ends the iterator. */
static int stops_at(const SlyTokens *source, PyObject *token, PyObject *type) {
    if (source->errors == Py_None || !is_error_type(type))
        return 0;
    int stops = has_error(token);
    return stops > 0 && PyList_Append(source->errors, token) < 0 ? -1 : stops;
}

static PyObject *sly_tokens_next(PyObject *self) {
    const SlyTokens *source = (SlyTokens *)self;
    PyObject *token = next_item(source->tokens);
    PyObject *type = token ? token_type_of(token) : NULL, *made = NULL;
    if (type && !stops_at(source, token, type))
        made = yacc_token_new(&source->format, token, type, source->line_shift, NULL);
    Py_XDECREF(type);
    Py_XDECREF(token);
    return made;
}

/* SlyTokens(lexer, tokens, line_shift, errors) */
static PyObject *sly_tokens_new(PyTypeObject *type, PyObject *arguments,
                                PyObject *Py_UNUSED(keywords)) {
    PyObject *lexer, *tokens, *line_shift, *errors;
    YaccFormat format;
    if (!PyArg_ParseTuple(arguments, "OOOO:SlyTokens", &lexer, &tokens, &line_shift, &errors))
        return NULL;
    if (errors != Py_None && !PyList_Check(errors))
        return PyErr_Format(PyExc_TypeError, "`errors` must be a list or None");
    if (yacc_format_load(&format, lexer) < 0)
        return NULL;
    SlyTokens *source = PyObject_GC_New(SlyTokens, type);
    if (!source) {
        Py_DECREF(format.lazy_class);
        Py_DECREF(format.names);
        return NULL;
    }
    source->tokens = Py_NewRef(tokens);
    source->line_shift = Py_NewRef(line_shift);
    source->errors = Py_NewRef(errors);
    source->format = format;
    PyObject_GC_Track(source);
    return (PyObject *)source;
}

static int sly_tokens_traverse(PyObject *self, visitproc visit, void *arg) {
    SlyTokens *source = (SlyTokens *)self;
    Py_VISIT(source->tokens);
    Py_VISIT(source->line_shift);
    Py_VISIT(source->errors);
    Py_VISIT(source->format.lazy_class);
    Py_VISIT(source->format.names);
    return 0;
}

static void sly_tokens_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    sly_tokens_traverse(self, release_reference, NULL);
    PyObject_GC_Del(self);
}

PyTypeObject SlyTokensType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.SlyTokens",
    .tp_basicsize = sizeof(SlyTokens),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = sly_tokens_new,
    .tp_dealloc = sly_tokens_dealloc,
    .tp_traverse = sly_tokens_traverse,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = sly_tokens_next,
};
