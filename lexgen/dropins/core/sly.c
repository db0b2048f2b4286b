/* The type SlyScan: the twin of the loop in `Lexer.tokenize` in lexgen/sly.py.
 *
 * It is an iterator. It stops at each token that the Python loop must handle, such as an error, and
 * can be iterated again after that.
 */
#include "dropins.h"

enum { SLY_TYPE, SLY_VALUE, SLY_LINENO, SLY_INDEX, SLY_END };
enum {
    SLY_MATCHER = 1,
    SLY_BLANKS,
    SLY_LITERALS,
    SLY_REMAPPING,
    SLY_FUNCTIONS,
    SLY_IGNORED,
    SLY_STATE_SIZE
};

typedef struct {
    PyObject_HEAD
    PyObject *lexer, *text, *state, *index, *lineno;
    Layout token;
    Blanks blanks;
} SlyScan;

static bool is_usual_state(PyObject *state) {
    return state && PyTuple_CheckExact(state) && PyTuple_GET_SIZE(state) == SLY_STATE_SIZE &&
           Py_IS_TYPE(PyTuple_GET_ITEM(state, SLY_MATCHER), &RuleMatcherType) &&
           is_exact_str(PyTuple_GET_ITEM(state, SLY_BLANKS)) &&
           PyDict_CheckExact(PyTuple_GET_ITEM(state, SLY_REMAPPING)) &&
           PyDict_CheckExact(PyTuple_GET_ITEM(state, SLY_FUNCTIONS));
}

static int set_index(SlyScan *scan, Offset at) {
    if (offset_from(scan->index) == at)
        return 0;
    PyObject *number = PyLong_FromSsize_t(at);
    if (number)
        set_member(&scan->index, number);
    return number ? 0 : -1;
}

/* Steals the references to `type` and `value`. Moves the scan from the token's start to `end`. */
static PyObject *sly_token(SlyScan *scan, PyObject *type, PyObject *value, Offset end) {
    PyObject *number = PyLong_FromSsize_t(end);
    PyObject *fields[] = {type, value, Py_XNewRef(scan->lineno), Py_XNewRef(scan->index),
                          Py_XNewRef(number)};
    if (number)
        set_member(&scan->index, number);
    return object_with(&scan->token, fields, (int)Py_ARRAY_LENGTH(fields));
}

static PyObject *remapped_type(PyObject *state, PyObject *name, PyObject *value) {
    PyObject *by_text = value ? item_of(PyTuple_GET_ITEM(state, SLY_REMAPPING), name) : NULL;
    PyObject *type = !by_text ? NULL
                     : PyDict_CheckExact(by_text)
                         ? item_of(by_text, value)
                         : call_method(by_text, "get", PyTuple_Pack(2, value, name));
    Py_XDECREF(by_text);
    return type || PyErr_Occurred() ? type : Py_NewRef(name);
}

static int show_to_lexer(SlyScan *scan, PyObject *name, PyObject *value) {
    Py_XINCREF(value);
    int result = PyObject_SetAttr(scan->lexer, name, value);
    Py_XDECREF(value);
    return result;
}

static int take_from_lexer(SlyScan *scan, PyObject *name, PyObject **field) {
    PyObject *value = PyObject_GetAttr(scan->lexer, name);
    if (value)
        set_member(field, value);
    return value ? 0 : -1;
}

/* The function sees the scan's place in the lexer's attributes, and may change it there. */
static PyObject *sly_call(SlyScan *scan, PyObject *function, PyObject *token) {
    if (show_to_lexer(scan, NAMES.index, scan->index) < 0 ||
        show_to_lexer(scan, NAMES.lineno, scan->lineno) < 0)
        return NULL;
    PyObject *arguments[] = {scan->lexer, token};
    PyObject *result = PyObject_Vectorcall(function, arguments, 2, NULL);
    if (result && (take_from_lexer(scan, NAMES.index, &scan->index) < 0 ||
                   take_from_lexer(scan, NAMES.lineno, &scan->lineno) < 0))
        Py_CLEAR(result);
    return result;
}

/* Whether the present state ignores this token. The rule's function may have changed the state. */
static int is_ignored(SlyScan *scan, PyObject *token) {
    PyObject *type = slot_or_attribute(&scan->token, token, SLY_TYPE, NAMES.type);
    PyObject *state = scan->state;
    bool has_state =
        state && PyTuple_CheckExact(state) && PyTuple_GET_SIZE(state) == SLY_STATE_SIZE;
    int result =
        type ? is_among(type, has_state ? PyTuple_GET_ITEM(state, SLY_IGNORED) : Py_None) : -1;
    Py_XDECREF(type);
    return result;
}

/* The token of a match, or None if it is dropped. */
static PyObject *sly_match(SlyScan *scan, PyObject *state, PyObject *name, Offset start,
                           Offset end) {
    PyObject *value = PyUnicode_Substring(scan->text, start, end);
    PyObject *type = remapped_type(state, name, value);
    PyObject *function = type ? item_of(PyTuple_GET_ITEM(state, SLY_FUNCTIONS), type) : NULL;
    if (!function && PyErr_Occurred())
        Py_CLEAR(type);
    PyObject *token = sly_token(scan, type, value, end);
    int is_kept = token ? 1 : -1;
    if (token && function) {
        Py_SETREF(token, sly_call(scan, function, token));
        is_kept = token ? PyObject_IsTrue(token) : -1;
    }
    Py_XDECREF(function);
    int is_dropped = is_kept > 0 ? is_ignored(scan, token) : is_kept == 0 ? 1 : -1;
    if (!is_dropped)
        return token;
    Py_XDECREF(token);
    return is_dropped > 0 ? Py_NewRef(Py_None) : NULL;
}

/* NULL with no exception set leaves the next step to Python. */
static PyObject *sly_step(SlyScan *scan, PyObject *state, Offset at) {
    RuleMatcher *matcher = (RuleMatcher *)PyTuple_GET_ITEM(state, SLY_MATCHER);
    const Text text = text_of(scan->text);
    Offset end;
    at = skip_blanks(&scan->blanks, PyTuple_GET_ITEM(state, SLY_BLANKS), &text, at, text.size);
    if (set_index(scan, at) < 0 || at >= text.size)
        return NULL;
    int rule = matcher_run(matcher, &text, at, &end);
    if (rule >= 0)
        return sly_match(scan, state, matcher->winners[rule].name, at, end);
    PyObject *literal = rule == NO_MATCH ? PyUnicode_Substring(scan->text, at, at + 1) : NULL;
    if (literal && is_among(literal, PyTuple_GET_ITEM(state, SLY_LITERALS)) > 0)
        return sly_token(scan, Py_NewRef(literal), literal, at + 1);
    Py_XDECREF(literal);
    return NULL;
}

static PyObject *sly_next(PyObject *self) {
    SlyScan *scan = (SlyScan *)self;
    Offset at;
    while (scan->lexer && is_exact_str(scan->text) && is_usual_state(scan->state) &&
           (at = offset_from(scan->index)) >= 0) {
        PyObject *state = Py_NewRef(scan->state), *token = sly_step(scan, state, at);
        Py_DECREF(state);
        if (!token && PyErr_Occurred() && PyErr_ExceptionMatches(PyExc_StopIteration))
            /* As in a generator. It must not pass for this iterator's end. */
            PyErr_SetString(PyExc_RuntimeError, "generator raised StopIteration");
        if (token != Py_None)
            return token;
        Py_DECREF(token);
    }
    return NULL;
}

/* The caller holds the lock of SlyScanType. The layout owns a reference to the class. */
static int find_sly_layout(Layout *layout, PyObject *token_class) {
    static const char *const names[] = {"type", "value", "lineno", "index", "end", NULL};
    static Layout recent; /* Finding it takes as long as scanning a short line. */
    if (token_class != (PyObject *)recent.type &&
        find_layout(&recent, token_class, &PyBaseObject_Type, names) < 0)
        return -1;
    *layout = recent;
    Py_INCREF(layout->type);
    return 0;
}

static PyObject *sly_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    PyObject *lexer, *text, *token_class;
    if (!PyArg_UnpackTuple(arguments, "SlyScan", 3, 3, &lexer, &text, &token_class))
        return NULL;
    SlyScan *scan = (SlyScan *)type->tp_alloc(type, 0);
    int result = -1;
    if (scan)
        WITH_LOCK(type, result = find_sly_layout(&scan->token, token_class));
    if (result < 0) {
        Py_XDECREF(scan);
        return NULL;
    }
    scan->lexer = Py_NewRef(lexer);
    scan->text = Py_NewRef(text);
    return (PyObject *)scan;
}

static int sly_traverse(PyObject *self, visitproc visit, void *arg) {
    SlyScan *scan = (SlyScan *)self;
    Py_VISIT(scan->lexer);
    Py_VISIT(scan->text);
    Py_VISIT(scan->state);
    Py_VISIT(scan->index);
    Py_VISIT(scan->lineno);
    Py_VISIT(scan->token.type);
    return 0;
}

static int sly_clear(PyObject *self) {
    SlyScan *scan = (SlyScan *)self;
    Py_CLEAR(scan->lexer);
    Py_CLEAR(scan->text);
    Py_CLEAR(scan->state);
    Py_CLEAR(scan->index);
    Py_CLEAR(scan->lineno);
    return 0;
}

static void sly_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    Py_TRASHCAN_BEGIN(self, sly_dealloc)
    sly_clear(self);
    Py_XDECREF(((SlyScan *)self)->token.type);
    Py_XDECREF(((SlyScan *)self)->blanks.chars);
    Py_TYPE(self)->tp_free(self);
    Py_TRASHCAN_END
}

/* A deep copy of a lexer shares the scan, as one of SLY's shares the generator's variables. */
static PyObject *sly_deepcopy(PyObject *self, PyObject *Py_UNUSED(memo)) {
    return Py_NewRef(self);
}

LOCKED_NEXT(sly_next, self)

static PyMemberDef sly_members[] = {
    {"state", T_OBJECT_EX, offsetof(SlyScan, state), 0, NULL},
    {"index", T_OBJECT_EX, offsetof(SlyScan, index), 0, NULL},
    {"lineno", T_OBJECT_EX, offsetof(SlyScan, lineno), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyMethodDef sly_methods[] = {
    {"__deepcopy__", sly_deepcopy, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject SlyScanType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.SlyScan",
    .tp_basicsize = sizeof(SlyScan),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = sly_new,
    .tp_dealloc = sly_dealloc,
    .tp_traverse = sly_traverse,
    .tp_clear = sly_clear,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = sly_next_locked,
    .tp_members = sly_members,
    .tp_methods = sly_methods,
};
