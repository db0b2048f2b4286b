/* A token for PLY or SLY that stands in for the adapter's own.
 *
 * The adapter's token keeps its attributes in a dict, and to fill that takes several times as long
 * as the scan. This *lazy* token takes the attributes that parsers read from the scanner's token.
 * At any other use, such as an assignment or `vars`, it makes the adapter's token, and from then on
 * passes every access on to that one.
 */
#include "adapters.h"

typedef struct {
    PyObject_HEAD
    PyObject *token, *type, *line_shift;
    PyObject *lexer; /* NULL for SLY. */
    PyObject *made;  /* The adapter's token, once there is one. Only this field changes. */
    PyObject *weak_references;
} YaccToken;

PyObject *yacc_token_new(const YaccFormat *format, PyObject *token, PyObject *type,
                         PyObject *line_shift, PyObject *lexer) {
    PyObject *name = item_of(format->names, type);
    YaccToken *lazy =
        name || !PyErr_Occurred() ? PyObject_GC_New(YaccToken, format->lazy_class) : NULL;
    if (!lazy) {
        Py_XDECREF(name);
        return NULL;
    }
    lazy->token = Py_NewRef(token);
    lazy->type = name ? name : Py_NewRef(type);
    lazy->line_shift = Py_NewRef(line_shift);
    lazy->lexer = Py_XNewRef(lexer);
    lazy->made = lazy->weak_references = NULL;
    PyObject_GC_Track(lazy);
    return (PyObject *)lazy;
}

/* NULL with no exception set if only the adapter's token has this attribute. */
static PyObject *known_attribute(const YaccToken *lazy, PyObject *name) {
    if (name == NAMES.type)
        return Py_NewRef(lazy->type);
    if (name == NAMES.value || name == NAMES.text || name == NAMES.column || name == NAMES.end)
        return PyObject_GetAttr(lazy->token, name);
    if (name == NAMES.lexpos || name == NAMES.index)
        return PyObject_GetAttr(lazy->token, NAMES.start);
    if (name == NAMES.lineno) {
        PyObject *line = PyObject_GetAttr(lazy->token, NAMES.line);
        if (line && lazy->line_shift != ZERO)
            Py_SETREF(line, PyNumber_Add(line, lazy->line_shift));
        return line;
    }
    return Py_XNewRef(name == NAMES.lexer    ? lazy->lexer
                      : name == NAMES._token ? lazy->token
                                             : NULL);
}

static PyObject *new_adapter_token(PyTypeObject *lazy_class, PyObject *arguments,
                                   PyObject *keywords) {
    PyObject *token_class = PyObject_GetAttr((PyObject *)lazy_class, NAMES._token_class);
    PyObject *made = !token_class ? NULL
                     : arguments  ? PyObject_Call(token_class, arguments, keywords)
                                  : PyObject_CallNoArgs(token_class);
    Py_XDECREF(token_class);
    return made;
}

static PyObject *if_made(YaccToken *lazy) {
    PyObject *made;
    WITH_LOCK(lazy, made = Py_XNewRef(lazy->made));
    return made;
}

/* The adapter's token, made at first need, with the attributes that ply.py or sly.py would set. */
static PyObject *adapter_token(YaccToken *lazy) {
    PyObject *made = if_made(lazy);
    if (made)
        return made;
    PyObject *const names[] = {NAMES.type, NAMES.value, NAMES.lineno,
                               lazy->lexer ? NAMES.lexpos : NAMES.index,
                               lazy->lexer ? NAMES.lexer : NAMES.end, NAMES._token};
    made = new_adapter_token(Py_TYPE(lazy), NULL, NULL);
    for (size_t index = 0; made && index < Py_ARRAY_LENGTH(names); index++) {
        PyObject *value = known_attribute(lazy, names[index]);
        if (!value || PyObject_SetAttr(made, names[index], value) < 0)
            Py_CLEAR(made);
        Py_XDECREF(value);
    }
    if (!made)
        return NULL;
    WITH_LOCK(lazy, lazy->made = lazy->made ? lazy->made : Py_NewRef(made)); /* The first counts. */
    Py_DECREF(made);
    return if_made(lazy);
}

static PyObject *yacc_token_getattr(PyObject *self, PyObject *name) {
    PyObject *made = if_made((YaccToken *)self);
    PyObject *found = made ? NULL : known_attribute((YaccToken *)self, name);
    if (found || (!made && (PyErr_Occurred() || !(made = adapter_token((YaccToken *)self)))))
        return found;
    found = PyObject_GetAttr(made, name);
    Py_DECREF(made);
    return found;
}

static int yacc_token_setattr(PyObject *self, PyObject *name, PyObject *value) {
    PyObject *made = adapter_token((YaccToken *)self);
    int result = made ? PyObject_SetAttr(made, name, value) : -1;
    Py_XDECREF(made);
    return result;
}

static PyObject *yacc_token_repr(PyObject *self) {
    PyObject *made = adapter_token((YaccToken *)self);
    PyObject *text = made ? PyObject_Repr(made) : NULL;
    Py_XDECREF(made);
    return text;
}

/* It needs no `tp_clear`: any cycle through it has a dict or a token, which has one. */
static int yacc_token_traverse(PyObject *self, visitproc visit, void *arg) {
    YaccToken *lazy = (YaccToken *)self;
    Py_VISIT(lazy->token);
    Py_VISIT(lazy->type);
    Py_VISIT(lazy->line_shift);
    Py_VISIT(lazy->lexer);
    Py_VISIT(lazy->made);
    Py_VISIT(Py_TYPE(self));
    return 0;
}

static INLINE_CALLS void yacc_token_dealloc(PyObject *self) {
    YaccToken *lazy = (YaccToken *)self;
    PyTypeObject *lazy_class = Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    if (lazy->weak_references)
        PyObject_ClearWeakRefs(self);
    Py_DECREF(lazy->token);
    Py_DECREF(lazy->type);
    Py_DECREF(lazy->line_shift);
    Py_XDECREF(lazy->lexer);
    Py_XDECREF(lazy->made);
    PyObject_GC_Del(self);
    Py_DECREF(lazy_class);
}

static PyMemberDef yacc_token_members[] = {
    {"__weaklistoffset__", T_PYSSIZET, offsetof(YaccToken, weak_references), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

/* The lazy class for one of the adapter's token classes. Each of those has its own, so that
 * `type(token)()` can make a token of the right class. */
static PyObject *lazy_class_for(PyObject *token_class) {
    PyObject *known;
    if (optional_attribute(token_class, NAMES._lazy_class, &known) < 0)
        return NULL;
    if (known && PyType_Check(known) && ((PyTypeObject *)known)->tp_dealloc == yacc_token_dealloc)
        return known;
    Py_XDECREF(known);
    PyType_Slot slots[] = {
        {Py_tp_new, FUNCTION(new_adapter_token)},
        {Py_tp_dealloc, FUNCTION(yacc_token_dealloc)},
        {Py_tp_traverse, FUNCTION(yacc_token_traverse)},
        {Py_tp_getattro, FUNCTION(yacc_token_getattr)},
        {Py_tp_setattro, FUNCTION(yacc_token_setattr)},
        {Py_tp_repr, FUNCTION(yacc_token_repr)},
        {Py_tp_members, yacc_token_members},
        {0, NULL},
    };
    PyType_Spec spec = {"lexgen.LexToken", sizeof(YaccToken), 0,
                        Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC, slots};
    PyObject *lazy_class = named_like(PyType_FromSpec(&spec), token_class);
    if (lazy_class && (PyObject_SetAttr(lazy_class, NAMES._token_class, token_class) < 0 ||
                       PyObject_SetAttr(token_class, NAMES._lazy_class, lazy_class) < 0))
        Py_CLEAR(lazy_class);
    return lazy_class;
}

/* From the lexer's `_token_class` and `_types`. `format` must be empty, and stays so on failure. */
int yacc_format_load(YaccFormat *format, PyObject *lexer) {
    PyObject *token_class = PyObject_GetAttr(lexer, NAMES._token_class);
    PyObject *names = token_class ? PyObject_GetAttr(lexer, NAMES._types) : NULL;
    if (names && !PyDict_Check(names))
        PyErr_SetString(PyExc_TypeError, "`_types` must be a dict");
    PyObject *lazy_class = PyErr_Occurred() ? NULL : lazy_class_for(token_class);
    if (lazy_class)
        *format = (YaccFormat){(PyTypeObject *)lazy_class, Py_NewRef(names)};
    Py_XDECREF(token_class);
    Py_XDECREF(names);
    return lazy_class ? 0 : -1;
}
