/* Tokens: a subclass of each module's own Token, which makes its text only when that is read. */
#include "tokens.h"

/* Dead tokens, for reuse: most die before the next is made. The global lock guards this list. */
#define MOST_SPARE (IS_FREE_THREADED ? 0 : 64)
static Token *spare_tokens[MOST_SPARE + 1];
static int spare_count;

/* Few tokens are ever tracked by the cycle collector. But each object from PyObject_GC_New counts
 * towards the next collection, so a list of tokens would set off walks over the user's whole heap.
 * So tokens are allocated by hand. On these versions of Python, an untracked object is just one
 * that has two null pointers before it. */
#if PY_VERSION_HEX < 0x030F0000 && !defined(Py_GIL_DISABLED)
#define HEADER_SIZE (2 * sizeof(void *))

static Token *allocate_token(PyTypeObject *token_type) {
    char *memory = PyObject_Malloc(HEADER_SIZE + sizeof(Token));
    if (!memory)
        return (Token *)PyErr_NoMemory();
    memset(memory, 0, HEADER_SIZE + sizeof(Token));
    return (Token *)PyObject_Init((PyObject *)(void *)(memory + HEADER_SIZE), token_type);
}

static void free_token(Token *token) {
    PyObject_Free((char *)token - HEADER_SIZE);
}

static bool may_be_tracked(Token *token) {
    return *(void **)(void *)((char *)token - HEADER_SIZE) != NULL;
}
#else
static Token *allocate_token(PyTypeObject *token_type) {
    Token *token = PyObject_GC_New(Token, token_type);
    if (token)
        memset(&token->is_skipped, 0, sizeof(Token) - offsetof(Token, is_skipped));
    return token;
}

static void free_token(Token *token) {
    PyObject_GC_Del(token);
}

static bool may_be_tracked(Token *Py_UNUSED(token)) {
    return true;
}
#endif

/* The new token is untracked. The cycle collector tracks it once a field may lead to a cycle. */
Token *token_new(PyTypeObject *token_type, PyObject *type, Window *window, Offset start,
                 Offset end) {
    Token *token;
    Py_INCREF(window); /* First, because allocating can run code that refills the buffer. */
    if (MOST_SPARE && spare_count) {
        token = spare_tokens[--spare_count];
        PyObject_Init((PyObject *)token, token_type);
    } else if (!(token = allocate_token(token_type))) {
        Py_DECREF(window);
        return NULL;
    }
    token->type = Py_NewRef(type);
    token->window = window;
    token->start = start;
    token->end = end;
    return token;
}

static void track(Token *token) {
    if (!PyObject_GC_IsTracked((PyObject *)token))
        PyObject_GC_Track(token);
}

void token_set_field(Token *token, PyObject **field, PyObject *new_reference) {
    if (new_reference && PyType_IS_GC(Py_TYPE(new_reference)))
        track(token);
    Py_XSETREF(*field, new_reference);
}

/* Only a token that Python code has forced into being lacks a window. */
static Window *window_of(PyObject *self) {
    if (!((Token *)self)->window)
        PyErr_SetString(PyExc_AttributeError, "this token has no place");
    return ((Token *)self)->window;
}

int token_make_text(Token *token) {
    if (token->text || token->was_assigned)
        return 0;
    Window *window = window_of((PyObject *)token);
    if (!window || !(token->text = text_slice(&window->text, token->start, token->end)))
        return -1;
    if (!token->value)
        token->value = Py_NewRef(token->text);
    return 0;
}

static int shorten(Token *token, Offset count) {
    token->end -= count;
    PyObject *old_text = token->text, *old_value = NULL;
    if (!old_text && !token->was_assigned)
        return 0;
    PyObject *text = text_slice(&token->window->text, token->start, token->end);
    if (!text)
        return -1;
    token->text = text;
    if (token->value == old_text) {
        old_value = token->value;
        token->value = Py_NewRef(text);
    }
    Py_XDECREF(old_text);
    Py_XDECREF(old_value);
    return 0;
}

/* Take `count` characters off its end. A value that is its text stays so. */
int token_shorten(Token *token, Offset count) {
    int result;
    WITH_LOCK(token, result = shorten(token, count));
    return result;
}

/* The LexError. `error` is one, or a function that gives one: wording a message is slow. */
PyObject *worded(PyObject *error) {
    return PyExceptionInstance_Check(error) ? Py_NewRef(error) : PyObject_CallNoArgs(error);
}

/* For the attributes below, the closure is the offset of a field. */
#define AT(field) ((void *)offsetof(Token, field))

static PyObject *get_text(PyObject *self, void *closure) {
    if (!FIELD(PyObject *, self, closure) && token_make_text((Token *)self) < 0)
        return NULL;
    PyObject *found = FIELD(PyObject *, self, closure);
    if (found)
        return Py_NewRef(found);
    /* It was deleted. The base class's slot raises the error in this Python's own words. */
    PyObject *base = (PyObject *)Py_TYPE(self)->tp_base;
    PyObject *slot = attribute(base, closure == AT(text) ? "text" : "value");
    found = slot ? call_method(slot, "__get__", PyTuple_Pack(1, self)) : NULL;
    Py_XDECREF(slot);
    return found;
}

static int set_text(PyObject *self, PyObject *value, void *closure) {
    if (token_make_text((Token *)self) < 0)
        return -1;
    Py_XSETREF(((Token *)self)->was_assigned, Py_NewRef(Py_True));
    token_set_field((Token *)self, &FIELD(PyObject *, self, closure), Py_XNewRef(value));
    return 0;
}

/* `give_back` can change a token's end. */
static Offset offset_in(PyObject *self, void *closure) {
    Offset end;
    if (closure == AT(start))
        return ((Token *)self)->start;
    WITH_LOCK(self, end = ((Token *)self)->end);
    return end;
}

static PyObject *get_offset(PyObject *self, void *closure) {
    Window *window = window_of(self);
    return window ? PyLong_FromSsize_t(window->offset + offset_in(self, closure)) : NULL;
}

static PyObject *get_line(PyObject *self, void *closure) {
    Window *window = window_of(self);
    return window ? window_line(window, offset_in(self, closure)) : NULL;
}

static PyObject *get_column(PyObject *self, void *closure) {
    Window *window = window_of(self);
    return window ? window_column(window, offset_in(self, closure)) : NULL;
}

static PyObject *get_groups(PyObject *self, void *Py_UNUSED(closure)) {
    PyObject *extra = ((Token *)self)->extra;
    return Py_NewRef(extra && PyDict_CheckExact(extra) ? extra : Py_None);
}

static PyObject *get_skipped(PyObject *self, void *Py_UNUSED(closure)) {
    return PyBool_FromLong(((Token *)self)->is_skipped != NULL);
}

static PyObject *get_error(PyObject *self, void *is_worded) {
    PyObject *extra = ((Token *)self)->extra;
    if (!extra || PyDict_CheckExact(extra))
        Py_RETURN_NONE;
    return is_worded ? worded(extra) : Py_NewRef(extra);
}

static int token_setattr(PyObject *self, PyObject *name, PyObject *value) {
    if (value && PyType_IS_GC(Py_TYPE(value)))
        WITH_LOCK(self, track((Token *)self));
    if (PyObject_GenericSetAttr(self, name, value) == 0)
        return 0;
    /* A read-only or unknown attribute fails with the base class's own message. */
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyObject *property = PyObject_GetAttr((PyObject *)Py_TYPE(self)->tp_base, name);
    PyErr_Restore(type, error, traceback);
    int result = -1;
    if (property && Py_IS_TYPE(property, &PyProperty_Type)) {
        PyErr_Clear();
        result = PyProperty_Type.tp_descr_set(property, self, value);
    } else if (!property) { /* From 3.13 on, that message depends on the type's `tp_setattro`. */
        PyErr_Clear();
        PyObject *of_base = PyType_GenericAlloc(Py_TYPE(self)->tp_base, 0);
        result = of_base ? PyObject_GenericSetAttr(of_base, name, value) : -1;
        Py_XDECREF(of_base);
    }
    Py_XDECREF(property);
    return result;
}

static int token_traverse(PyObject *self, visitproc visit, void *arg) {
    Token *token = (Token *)self;
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(token->text);
    Py_VISIT(token->type);
    Py_VISIT(token->value);
    Py_VISIT(token->extra);
    return 0;
}

static int token_clear(PyObject *self) {
    Token *token = (Token *)self;
    Py_CLEAR(token->is_skipped);
    Py_CLEAR(token->was_assigned);
    Py_CLEAR(token->unused);
    Py_CLEAR(token->text);
    Py_CLEAR(token->type);
    Py_CLEAR(token->value);
    Py_CLEAR(token->extra);
    return 0;
}

/* Free the token, or keep it as a spare. All its objects but the window must be cleared. */
static inline void release(Token *token) {
    PyTypeObject *token_type = Py_TYPE(token);
    Py_CLEAR(token->window);
    if (spare_count < MOST_SPARE)
        spare_tokens[spare_count++] = token;
    else
        free_token(token);
    Py_DECREF(token_type);
}

static inline bool holds_no_object(PyObject *field) {
    return !field || !PyType_IS_GC(Py_TYPE(field));
}

static INLINE_CALLS void token_dealloc(PyObject *self) {
    Token *token = (Token *)self;
    if (may_be_tracked(token))
        PyObject_GC_UnTrack(self);
    if (holds_no_object(token->type) && holds_no_object(token->value) &&
        holds_no_object(token->text) &&
        !(token->extra || token->is_skipped || token->was_assigned || token->unused)) {
        Py_CLEAR(token->type);
        Py_CLEAR(token->value);
        Py_CLEAR(token->text);
        release(token);
        return;
    }
    /* A long chain of tokens, each the value of the next, must not overflow the C stack. */
    Py_TRASHCAN_BEGIN(self, token_dealloc)
    token_clear(self);
    release(token);
    Py_TRASHCAN_END
}

/* The attribute `type` of any token, also of one that Python has made. */
PyObject *token_type_of(PyObject *token) {
    PyObject *type = NULL;
    if (Py_TYPE(token)->tp_dealloc == token_dealloc)
        WITH_LOCK(token, type = Py_XNewRef(((Token *)token)->type));
    return type ? type : PyObject_GetAttr(token, NAMES.type);
}

/* Whether `token`, of any class, is an ERROR token that a scan has made. -1 on failure. */
int has_error(PyObject *token) {
    PyObject *error = PyObject_GetAttr(token, NAMES._error);
    int result = error ? PyObject_IsTrue(error) : -1;
    Py_XDECREF(error);
    return result;
}

/* New references to any token's offset, line and column: at its start, and then at its end. */
INLINE_CALLS int token_position(PyObject *token, PyObject *position[POSITION_FIELDS]) {
    PyObject *const names[] = {NAMES.start, NAMES.line,     NAMES.column,
                               NAMES.end,   NAMES.end_line, NAMES.end_column};
    bool is_whole = true;
    if (Py_TYPE(token)->tp_dealloc == token_dealloc && ((Token *)token)->window)
        for (int first = 0; first < POSITION_FIELDS; first += 3) {
            void *side = first ? AT(end) : AT(start);
            is_whole &= (position[first] = get_offset(token, side)) != NULL;
            is_whole &= (position[first + 1] = get_line(token, side)) != NULL;
            is_whole &= (position[first + 2] = get_column(token, side)) != NULL;
        }
    else
        for (int index = 0; index < POSITION_FIELDS; index++)
            is_whole = (position[index] = is_whole ? PyObject_GetAttr(token, names[index]) : NULL);
    for (int index = 0; !is_whole && index < POSITION_FIELDS; index++)
        Py_XDECREF(position[index]);
    return is_whole ? 0 : -1;
}

LOCKED_GETTER(get_text)
LOCKED_SETTER(set_text)
LOCKED_GETTER(get_skipped)

/* The usual look-up costs more than most of these attributes do. Names in code are interned. */
static INLINE_CALLS PyObject *token_getattr(PyObject *self, PyObject *name) {
    if (name == NAMES.type && !IS_FREE_THREADED && ((Token *)self)->type)
        return Py_NewRef(((Token *)self)->type);
    if (name == NAMES.value || name == NAMES.text)
        return get_text_locked(self, name == NAMES.value ? AT(value) : AT(text));
    if (name == NAMES.start || name == NAMES.end)
        return get_offset(self, name == NAMES.start ? AT(start) : AT(end));
    if (name == NAMES.line)
        return get_line(self, AT(start));
    if (name == NAMES.column)
        return get_column(self, AT(start));
    return PyObject_GenericGetAttr(self, name);
}

static PyGetSetDef token_attributes[] = {
    {"text", get_text_locked, set_text_locked, NULL, AT(text)},
    {"value", get_text_locked, set_text_locked, NULL, AT(value)},
    {"_skipped", get_skipped_locked, NULL, NULL, NULL},
    {"start", get_offset, NULL, NULL, AT(start)}, {"end", get_offset, NULL, NULL, AT(end)},
    {"line", get_line, NULL, NULL, AT(start)},    {"column", get_column, NULL, NULL, AT(start)},
    {"end_line", get_line, NULL, NULL, AT(end)},  {"end_column", get_column, NULL, NULL, AT(end)},
    {"error", get_error, NULL, NULL, AT(extra)},  {"_error", get_error, NULL, NULL, NULL},
    {"_groups", get_groups, NULL, NULL, NULL},    {NULL, NULL, NULL, NULL, NULL},
};

static PyMemberDef token_members[] = {
    {"_window", T_OBJECT_EX, offsetof(Token, window), READONLY, NULL},
    {"_start", T_PYSSIZET, offsetof(Token, start), READONLY, NULL},
    {"_end", T_PYSSIZET, offsetof(Token, end), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

/* Whether `base` is a Python class with just the six slots that Token starts with. */
static bool has_token_layout(PyObject *base) {
    static const char *const names[] = {"_end", "_start", "_window", "text", "type", "value"};
    PyTypeObject *type = (PyTypeObject *)base;
    if (!PyType_CheckExact(base) || !PyType_HasFeature(type, Py_TPFLAGS_HEAPTYPE) ||
        type->tp_base != &PyBaseObject_Type || type->tp_basicsize != offsetof(Token, window) ||
        type->tp_dictoffset || type->tp_weaklistoffset || !type->tp_members ||
        Py_SIZE(type) != (Offset)Py_ARRAY_LENGTH(names))
        return false;
    for (size_t index = 0; index < Py_ARRAY_LENGTH(names); index++)
        if (strcmp(type->tp_members[index].name, names[index]) != 0)
            return false;
    return true;
}

static PyObject *new_token_type(PyObject *base) {
    PyType_Slot slots[] = {
        {Py_tp_dealloc, FUNCTION(token_dealloc)},
        {Py_tp_traverse, FUNCTION(token_traverse)},
        {Py_tp_clear, FUNCTION(token_clear)},
        {Py_tp_getattro, FUNCTION(token_getattr)},
        {Py_tp_setattro, FUNCTION(token_setattr)},
        {Py_tp_getset, token_attributes},
        {Py_tp_members, token_members},
        {0, NULL},
    };
    PyType_Spec spec = {"lexgen.Token", sizeof(Token), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
                        slots};
    return named_like(PyType_FromSpecWithBases(&spec, base), base);
}

/* The core's subclass of a module's Token. It is made once, however many tables use it. */
PyTypeObject *token_type_for(PyObject *base) {
    if (!has_token_layout(base))
        return (PyTypeObject *)PyErr_Format(PyExc_TypeError, "this is no scanner's Token class");
    PyObject *known =
        call_method((PyObject *)&PyType_Type, "__subclasses__", PyTuple_Pack(1, base));
    if (!known)
        return NULL;
    PyObject *type = NULL;
    for (Offset index = 0; !type && index < PyList_GET_SIZE(known); index++)
        if (((PyTypeObject *)PyList_GET_ITEM(known, index))->tp_dealloc == token_dealloc)
            type = Py_NewRef(PyList_GET_ITEM(known, index));
    Py_DECREF(known);
    return (PyTypeObject *)(type ? type : new_token_type(base));
}
