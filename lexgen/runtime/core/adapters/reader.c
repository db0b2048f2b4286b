/* The type Reader: the part of a TokenStream that a parser calls for each token.
 *
 * runtime/adapters/reader.py is its twin, and describes the cells. A subclass gives the messages.
 */
#include "adapters.h"

typedef struct {
    PyObject_HEAD
    PyObject *tokens, *types, *failures;
    PyObject *coming, *taken, *cell; /* Each may be NULL. */
    PyObject *peeked;                /* A list, whose items before `first_peeked` are None. */
    Offset first_peeked;
    bool is_busy; /* Python code that runs meanwhile must not change the fields. */
    bool calls_overrides; /* If so, `expect` calls `accept`, which calls `peek`. */
} Reader;

static bool enter_reader(Reader *reader) {
    if (reader->is_busy || !reader->tokens) { /* The first message is that of the Python twin. */
        PyErr_SetString(PyExc_ValueError, reader->is_busy ? "generator already executing"
                                                          : "this stream is not open");
        return false;
    }
    return reader->is_busy = true;
}

static void record_failure(Reader *reader) {
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    if (PyList_Append(reader->failures, error) < 0)
        PyErr_Clear();
    PyErr_Restore(type, error, traceback);
}

/* This, `pull_token` and `coming_token` give NULL, with no exception, at the end of the tokens. */
static PyObject *from_source(Reader *reader) {
    PyObject *failure = PyList_GET_SIZE(reader->failures) ? list_item(reader->failures, 0) : NULL;
    if (failure) { /* Raise it again, or the input would seem to end at the error. */
        raise_instance(failure);
        Py_DECREF(failure);
        return NULL;
    }
    PyObject *token = PyIter_Next(reader->tokens);
    if (!token && PyErr_Occurred() && PyErr_ExceptionMatches(PyExc_Exception))
        record_failure(reader);
    return token;
}

/* The copies of a stream share cells, and may be in different threads. The first that appends
 * itself to an empty cell is the one to fill it. */
static bool claim_cell(Reader *reader, PyObject *cell) {
    if (PyList_Append(cell, (PyObject *)reader) < 0)
        return false;
    PyObject *first = list_item(cell, 0);
    bool is_first = first == (PyObject *)reader;
    Py_XDECREF(first);
    if (!is_first)
        PyErr_SetString(PyExc_ValueError, "generator already executing");
    return is_first;
}

/* False at the end of the tokens, or on an error. Then the cell is empty again. */
static bool fill_cell(Reader *reader, PyObject *cell) {
    if (!claim_cell(reader, cell))
        return false;
    PyObject *token = from_source(reader);
    PyObject *contents = token ? Py_BuildValue("(N[])", token) : NULL;
    bool is_filled = PyList_SetSlice(cell, 0, NEVER, contents) == 0 && contents;
    Py_XDECREF(contents);
    return is_filled;
}

/* The token after all that have been peeked at. */
static PyObject *pull_token(Reader *reader) {
    PyObject *cell = reader->cell;
    if (cell && !PyList_GET_SIZE(cell) && Py_REFCNT(cell) == 1) /* No mark is left. */
        Py_CLEAR(reader->cell);
    if (!reader->cell)
        return from_source(reader);
    if (!PyList_GET_SIZE(cell) && !fill_cell(reader, cell))
        return NULL;
    /* In this order: once a cell has its second item, its first is the token. */
    PyObject *following = list_item(cell, 1);
    PyObject *token = following && PyList_CheckExact(following) ? list_item(cell, 0) : NULL;
    if (!token) {
        Py_XDECREF(following);
        return PyErr_Format(PyExc_ValueError, "this mark is damaged, or in use by another thread");
    }
    Py_SETREF(reader->cell, following);
    return token;
}

static Offset peeked_count(const Reader *reader) {
    return PyList_GET_SIZE(reader->peeked) - reader->first_peeked;
}

static int drop_peeked(Reader *reader, Offset count) {
    reader->first_peeked = 0;
    return PyList_SetSlice(reader->peeked, 0, count, NULL);
}

/* The next token, which stays in the stream. The reference is borrowed. */
static PyObject *coming_token(Reader *reader) {
    if (reader->coming)
        return reader->coming;
    if (peeked_count(reader) <= 0)
        return reader->coming = pull_token(reader);
    reader->coming = PyList_GET_ITEM(reader->peeked, reader->first_peeked);
    PyList_SET_ITEM(reader->peeked, reader->first_peeked++, Py_NewRef(Py_None));
    if (reader->first_peeked >= peeked_count(reader) &&
        drop_peeked(reader, reader->first_peeked) < 0)
        return NULL;
    return reader->coming;
}

/* Take the next token, which must have been read. The reference is borrowed. */
static PyObject *take_coming(Reader *reader) {
    PyObject *token = reader->coming;
    reader->coming = NULL;
    Py_XSETREF(reader->taken, token);
    return token;
}

static int is_same_type(PyObject *type, PyObject *other) {
    if (type == other)
        return 1;
    if (PyUnicode_CheckExact(type) && PyUnicode_CheckExact(other) &&
        PyUnicode_CHECK_INTERNED(type) && PyUnicode_CHECK_INTERNED(other))
        return 0;
    return PyObject_RichCompareBool(type, other, Py_EQ);
}

static int warn_if_unknown(Reader *reader, PyObject *type) {
    int is_known = PySet_Contains(reader->types, type);
    if (is_known)
        return is_known;
    PyObject *message = call_method((PyObject *)reader, "_unknown_type", PyTuple_Pack(1, type));
    int result = message ? PyErr_WarnFormat(PyExc_RuntimeWarning, 1, "%S", message) : -1;
    Py_XDECREF(message);
    return result;
}

/* Whether the next token has one of the types. If `warns`, an unknown type gets a warning. */
static int is_at(Reader *reader, PyObject *const *types, Offset count, bool warns) {
    PyObject *token = coming_token(reader), *own = token ? token_type_of(token) : NULL;
    int result = !own && PyErr_Occurred() ? -1 : own && !count;
    for (Offset index = 0; result >= 0 && index < count; index++) {
        int is_same = own ? is_same_type(own, types[index]) : 0;
        if (!is_same && warns && warn_if_unknown(reader, types[index]) < 0)
            is_same = -1;
        result = is_same ? is_same : result;
    }
    Py_XDECREF(own);
    return result;
}

/* Ends a method. `borrowed` is its result; NULL stands for None, unless there is an exception. */
static PyObject *leave_reader(Reader *reader, PyObject *borrowed) {
    reader->is_busy = false;
    return borrowed ? Py_NewRef(borrowed) : PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

static PyObject *reader_peek(PyObject *self, PyObject *const *arguments, Py_ssize_t count,
                             PyObject *names) {
    Reader *reader = (Reader *)self;
    Offset named = names ? PyTuple_GET_SIZE(names) : 0;
    if (count + named > 1 ||
        (named && PyUnicode_CompareWithASCIIString(PyTuple_GET_ITEM(names, 0), "ahead")))
        return PyErr_Format(PyExc_TypeError, "`peek` takes only the argument `ahead`");
    Offset ahead = count + named ? PyNumber_AsSsize_t(arguments[0], NULL) : 0;
    if (ahead < 0 && !PyErr_Occurred())
        PyErr_SetString(PyExc_ValueError, "`peek` cannot look back: use `mark`");
    if (ahead < 0 || !enter_reader(reader))
        return NULL;
    PyObject *token = coming_token(reader);
    while (token && peeked_count(reader) < ahead)
        if (append_new(reader->peeked, pull_token(reader)) < 0)
            token = NULL;
    if (token && ahead)
        token = PyList_GET_ITEM(reader->peeked, reader->first_peeked + ahead - 1);
    return leave_reader(reader, token);
}

static PyObject *reader_at(PyObject *self, PyObject *const *types, Py_ssize_t count) {
    Reader *reader = (Reader *)self;
    if (!enter_reader(reader))
        return NULL;
    int result = is_at(reader, types, count, true);
    return leave_reader(reader, result < 0 ? NULL : result ? Py_True : Py_False);
}

static PyObject *reader_accept(PyObject *self, PyObject *const *types, Py_ssize_t count) {
    Reader *reader = (Reader *)self;
    if (reader->calls_overrides && !reader->coming) {
        PyObject *token = call_method(self, "peek", PyTuple_New(0));
        if (!token)
            return NULL;
        Py_DECREF(token);
    }
    if (!enter_reader(reader))
        return NULL;
    int result = is_at(reader, types, count, true);
    return leave_reader(reader, result < 0 ? NULL : result ? take_coming(reader) : Py_None);
}

static PyObject *tuple_of(PyObject *const *items, Offset count) {
    PyObject *tuple = PyTuple_New(count);
    for (Offset index = 0; tuple && index < count; index++)
        PyTuple_SET_ITEM(tuple, index, Py_NewRef(items[index]));
    return tuple;
}

/* Like `reader_accept`, through a subclass's method. Any false result becomes None. */
static PyObject *call_accept(PyObject *self, PyObject *const *types, Offset count) {
    PyObject *token = call_method(self, "accept", tuple_of(types, count));
    int is_taken = token ? PyObject_IsTrue(token) : -1;
    if (is_taken > 0)
        return token;
    Py_XDECREF(token);
    return is_taken < 0 ? NULL : Py_NewRef(Py_None);
}

static PyObject *reader_expect(PyObject *self, PyObject *const *types, Py_ssize_t count) {
    PyObject *token = ((Reader *)self)->calls_overrides ? call_accept(self, types, count)
                                                        : reader_accept(self, types, count);
    if (token != Py_None)
        return token;
    Py_DECREF(token);
    PyObject *wanted = tuple_of(types, count);
    PyObject *error = call_method(self, "_unexpected", Py_BuildValue("(N)", wanted));
    raise_instance(error);
    Py_XDECREF(error);
    return NULL;
}

static PyObject *reader_skip_to(PyObject *self, PyObject *const *types, Py_ssize_t count) {
    Reader *reader = (Reader *)self;
    if (!enter_reader(reader))
        return NULL;
    int result = is_at(reader, types, count, true);
    while (result == 0 && reader->coming) {
        take_coming(reader);
        result = is_at(reader, types, count, false);
    }
    return leave_reader(reader, result > 0 ? reader->coming : NULL);
}

static PyObject *reader_next(PyObject *self) {
    Reader *reader = (Reader *)self;
    if (!enter_reader(reader))
        return NULL;
    PyObject *token = coming_token(reader) ? Py_NewRef(take_coming(reader)) : NULL;
    reader->is_busy = false;
    return token;
}

static PyObject *reader_place(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    Reader *reader = (Reader *)self;
    if (!enter_reader(reader))
        return NULL;
    PyObject *cell = reader->cell ? Py_NewRef(reader->cell) : PyList_New(0), *place = NULL;
    for (Offset index = PyList_GET_SIZE(reader->peeked); cell && index-- > reader->first_peeked;)
        cell = Py_BuildValue("[ON]", PyList_GET_ITEM(reader->peeked, index), cell);
    if (cell) {
        Py_XSETREF(reader->cell, cell);
        if (drop_peeked(reader, NEVER) == 0)
            place = PyTuple_Pack(3, or_none(reader->coming), or_none(reader->taken), cell);
    }
    reader->is_busy = false;
    return place;
}

static PyObject *reader_move_to(PyObject *self, PyObject *arguments) {
    Reader *reader = (Reader *)self;
    PyObject *place, *coming, *taken, *cell;
    if (!PyArg_ParseTuple(arguments, "O!", &PyTuple_Type, &place) ||
        !PyArg_ParseTuple(place, "OOO!", &coming, &taken, &PyList_Type, &cell) ||
        !enter_reader(reader))
        return NULL;
    Py_XSETREF(reader->coming, coming == Py_None ? NULL : Py_NewRef(coming));
    Py_XSETREF(reader->taken, taken == Py_None ? NULL : Py_NewRef(taken));
    Py_XSETREF(reader->cell, Py_NewRef(cell));
    return leave_reader(reader, drop_peeked(reader, NEVER) < 0 ? NULL : Py_None);
}

static int reader_clear(PyObject *self) {
    Reader *reader = (Reader *)self;
    Py_CLEAR(reader->tokens); /* First, so that no method runs meanwhile. */
    Py_CLEAR(reader->types);
    Py_CLEAR(reader->failures);
    Py_CLEAR(reader->coming);
    Py_CLEAR(reader->taken);
    Py_CLEAR(reader->cell);
    Py_CLEAR(reader->peeked);
    return 0;
}

static PyObject *reader_open(PyObject *self, PyObject *arguments) {
    Reader *reader = (Reader *)self;
    PyObject *tokens, *types, *failures;
    int overrides;
    if (!PyArg_ParseTuple(arguments, "OO!O!p", &tokens, &PyFrozenSet_Type, &types, &PyList_Type,
                          &failures, &overrides))
        return NULL;
    if (!PyIter_Check(tokens) || reader->is_busy)
        return PyErr_Format(PyExc_TypeError, "only an idle stream opens, and only on an iterator");
    reader->is_busy = true;
    reader_clear(self);
    if ((reader->peeked = PyList_New(0))) {
        reader->first_peeked = 0;
        reader->calls_overrides = overrides;
        reader->types = Py_NewRef(types);
        reader->failures = Py_NewRef(failures);
        reader->tokens = Py_NewRef(tokens);
    }
    return leave_reader(reader, NULL);
}

static int reader_traverse(PyObject *self, visitproc visit, void *arg) {
    Reader *reader = (Reader *)self;
    PyObject *const held[] = {reader->tokens, reader->types, reader->failures,
                              reader->coming, reader->taken, reader->cell, reader->peeked};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(held); index++)
        Py_VISIT(held[index]);
    return 0;
}

static void reader_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    reader_clear(self);
    Py_TYPE(self)->tp_free(self);
}

/* The interpreter calls a C method faster on an instance of the very class that has it. So a
 * scanner's TokenStream gets the methods as its own. */
static PyObject *reader_init_subclass(PyObject *subclass, PyObject *arguments, PyObject *options) {
    PyTypeObject *type = (PyTypeObject *)subclass;
    for (PyMethodDef *each = ReaderType.tp_methods; type->tp_base == &ReaderType && each->ml_doc;
         each++) {
        if (PyDict_GetItemString(type->tp_dict, each->ml_name))
            continue;
        PyObject *method = PyDescr_NewMethod(type, each);
        int result = method ? PyObject_SetAttrString(subclass, each->ml_name, method) : -1;
        Py_XDECREF(method);
        if (result < 0)
            return NULL;
    }
    PyObject *rest =
        PyObject_CallFunctionObjArgs((PyObject *)&PySuper_Type, &ReaderType, subclass, NULL);
    PyObject *inherited = rest ? attribute(rest, "__init_subclass__") : NULL;
    PyObject *result = inherited ? PyObject_Call(inherited, arguments, options) : NULL;
    Py_XDECREF(inherited);
    Py_XDECREF(rest);
    return result;
}

static PyObject *get_taken(PyObject *self, void *Py_UNUSED(closure)) {
    return Py_NewRef(or_none(((Reader *)self)->taken));
}

LOCKED(PyObject *, reader_peek, self,
       (PyObject *self, PyObject *const *given, Py_ssize_t count, PyObject *names),
       (self, given, count, names))
LOCKED_FASTCALL(reader_at, self)
LOCKED_FASTCALL(reader_accept, self)
LOCKED_FASTCALL(reader_expect, self)
LOCKED_FASTCALL(reader_skip_to, self)
LOCKED_NEXT(reader_next, self)
LOCKED_METHOD(reader_open, self)
LOCKED_METHOD(reader_place, self)
LOCKED_METHOD(reader_move_to, self)
LOCKED_GETTER(get_taken)

/* The public ones, which have a docstring, come first. */
static PyMethodDef reader_methods[] = {
    {"peek", METHOD(reader_peek_locked), METH_FASTCALL | METH_KEYWORDS,
     "peek($self, /, ahead=0)\n--\n\nThe next token, or a later one. None at the end."},
    {"at", METHOD(reader_at_locked), METH_FASTCALL,
     "at($self, /, *types)\n--\n\nWhether the next token has one of these types."},
    {"accept", METHOD(reader_accept_locked), METH_FASTCALL,
     "accept($self, /, *types)\n--\n\nTake the next token if it has one of these types."},
    {"expect", METHOD(reader_expect_locked), METH_FASTCALL,
     "expect($self, /, *types)\n--\n\nTake the next token, which must have one of these types."},
    {"skip_to", METHOD(reader_skip_to_locked), METH_FASTCALL,
     "skip_to($self, /, *types)\n--\n\nDrop the tokens before one of these types."},
    {"__init_subclass__", METHOD(reader_init_subclass), METH_CLASS | METH_VARARGS | METH_KEYWORDS,
     NULL},
    {"_open", reader_open_locked, METH_VARARGS, NULL},
    {"_place", reader_place_locked, METH_NOARGS, NULL},
    {"_move_to", reader_move_to_locked, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyGetSetDef reader_attributes[] = {
    {"_taken", get_taken_locked, NULL, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

PyTypeObject ReaderType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.Reader",
    .tp_basicsize = sizeof(Reader),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_BASETYPE,
    .tp_new = PyType_GenericNew,
    .tp_dealloc = reader_dealloc,
    .tp_traverse = reader_traverse,
    .tp_clear = reader_clear,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = reader_next_locked,
    .tp_methods = reader_methods,
    .tp_getset = reader_attributes,
};
