/* The type LarkTokens: the twin of `_LarkLexer._tokens` in runtime/adapters/lark.py. It calls that
 * class for errors, and for each token whose terminal is not settled (see lark_grammar.py). */
#include "adapters.h"

/* The slots of a `_LarkPlace`. The first three stand as a position does in a Lark token. */
enum { PLACE_OFFSET, PLACE_LINE, PLACE_COLUMN, PLACE_LINE_START, PLACE_SCANNED_TO };

typedef struct {
    PyObject_HEAD
    PyObject *lexer, *lexer_state, *parser_state, *place, *cursor, *tokens;
    PyObject *by_text, *by_type; /* The grammar's `settled` and `settled_by_type`. */
    PyObject *arguments;         /* A tuple of one item, which is used again for each token. */
    Layout token, value_token, place_slots;
    int folds_case;
    PyObject *end;     /* Of the last token that it has handed out, or NULL. */
    Offset line_start; /* The `line_start_pos` that it has last stored in `place`, or -1. */
} LarkTokens;

int find_token_layout(Layout *layout, PyObject *token_class) {
    static const char *const slots[] = {"type",    "value",    "start_pos",  "line", "column",
                                        "end_pos", "end_line", "end_column", NULL};
    return find_layout(layout, token_class, &PyUnicode_Type, slots);
}

/* NULL with no exception set if the terminal is not settled. */
static PyObject *settled_name(const LarkTokens *source, PyObject *token, PyObject *text) {
    PyObject *key =
        source->folds_case ? PyObject_CallMethodNoArgs(text, NAMES.lower) : Py_NewRef(text);
    PyObject *for_text = key ? item_of(source->by_text, key) : NULL, *name = NULL;
    PyObject *type = for_text || !PyErr_Occurred() ? token_type_of(token) : NULL;
    if (type)
        name = item_of(for_text && PyDict_Check(for_text) ? for_text : source->by_type, type);
    Py_XDECREF(type);
    Py_XDECREF(for_text);
    Py_XDECREF(key);
    return name;
}

/* A Lark token is a str. This is `str.__new__(token_class, text)`. */
static PyObject *new_lark_token(LarkTokens *source, PyTypeObject *token_class, PyObject *text) {
    PyObject *arguments = source->arguments;
    if (IS_FREE_THREADED || !PyUnicode_CheckExact(text) || Py_REFCNT(arguments) > 1) {
        arguments = PyTuple_Pack(1, text);
    } else {
        Py_INCREF(arguments);
        Py_SETREF(PyTuple_GET_ITEM(arguments, 0), Py_NewRef(text));
    }
    PyObject *made = arguments ? PyUnicode_Type.tp_new(token_class, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    return made;
}

/* As `_LarkPlace.move_to`, for the end of `made`. */
static int move_place_to(LarkTokens *source, PyObject *made) {
    PyObject *place = source->place, **position[3];
    for (int index = 0; index < 3; index++)
        position[index] = slot_of(&source->token, made, END_POS + index);
    Offset end = PyLong_AsSsize_t(*position[PLACE_OFFSET]),
           column = PyLong_AsSsize_t(*position[PLACE_COLUMN]);
    if ((end == -1 || column == -1) && PyErr_Occurred())
        return -1;
    PyObject *line_start = NULL;
    if (source->line_start != end - column + 1 &&
        !(line_start = PyLong_FromSsize_t(source->line_start = end - column + 1)))
        return -1;
    Py_BEGIN_CRITICAL_SECTION(place);
    for (int index = 0; index < 3; index++)
        set_member(slot_of(&source->place_slots, place, index), Py_NewRef(*position[index]));
    set_member(slot_of(&source->place_slots, place, PLACE_SCANNED_TO),
               Py_NewRef(*position[PLACE_OFFSET]));
    if (line_start)
        set_member(slot_of(&source->place_slots, place, PLACE_LINE_START), line_start);
    Py_END_CRITICAL_SECTION();
    Py_XSETREF(source->end, Py_NewRef(*position[PLACE_OFFSET]));
    return 0;
}

/* The Lark token, with all but its type. */
static PyObject *placed_token(LarkTokens *source, PyObject *token, PyObject *text) {
    PyObject *value = PyObject_GetAttr(token, NAMES.value);
    if (!value)
        return NULL;
    PyObject *made =
        new_lark_token(source, value == text ? source->token.type : source->value_token.type, text);
    if (!made) {
        Py_DECREF(value);
        return NULL;
    }
    *slot_of(&source->token, made, LARK_VALUE) = value;
    PyObject *position[POSITION_FIELDS];
    if (token_position(token, position) < 0) {
        Py_DECREF(made);
        return NULL;
    }
    for (int index = 0; index < POSITION_FIELDS; index++)
        *slot_of(&source->token, made, START_POS + index) = position[index];
    if (move_place_to(source, made) < 0)
        Py_CLEAR(made);
    return made;
}

/* None if the grammar ignores the token. NULL with no exception set if the scan must be set up
 * anew, because `_reject` has moved it past bad text that the grammar ignores. */
static PyObject *converted(LarkTokens *source, PyObject *token) {
    PyObject *text = PyObject_GetAttr(token, NAMES.text), *made = NULL;
    PyObject *name = text ? settled_name(source, token, text) : NULL;
    int is_bad = name ? 0 : PyErr_Occurred() ? -1 : has_error(token);
    if (is_bad > 0)
        Py_XDECREF(call_method(source->lexer, "_reject",
                               PyTuple_Pack(3, token, source->lexer_state, source->parser_state)));
    else if (!is_bad)
        made = placed_token(source, token, text);
    if (made && name)
        *slot_of(&source->token, made, LARK_TYPE) = Py_NewRef(name);
    else if (made)
        Py_SETREF(made, PyObject_CallMethodObjArgs(source->lexer, NAMES._named, made, token,
                                                   source->parser_state, NULL));
    Py_XDECREF(name);
    Py_XDECREF(text);
    return made;
}

/* Whether a handler has moved Lark's position, or copied the parse, since the last token. */
static int is_disturbed(const LarkTokens *source) {
    PyObject *offset = slot_value(&source->place_slots, source->place, PLACE_OFFSET);
    PyObject *tokens = PyObject_GetAttr(source->cursor, NAMES.tokens);
    int result = !tokens ? -1 : offset != source->end || tokens != source->tokens;
    Py_XDECREF(offset);
    Py_XDECREF(tokens);
    return result;
}

static PyObject *lark_tokens_next(PyObject *self) {
    LarkTokens *source = (LarkTokens *)self;
    if (source->end && is_disturbed(source))
        return NULL;
    for (PyObject *token; (token = next_item(source->tokens));) {
        PyObject *made = converted(source, token);
        Py_DECREF(token);
        if (made != Py_None) {
            if (made && PyObject_SetAttr(source->lexer_state, NAMES.last_token, made) < 0)
                Py_CLEAR(made);
            return made;
        }
        Py_DECREF(made);
    }
    if (!PyErr_Occurred()) /* As a generator that returns True. */
        PyErr_SetObject(PyExc_StopIteration, Py_True);
    return NULL;
}

static int lark_tokens_load(LarkTokens *source, PyObject *arguments) {
    static const char *const place_slots[] = {"char_pos",       "line",       "column",
                                              "line_start_pos", "scanned_to", NULL};
    PyObject *given[8], *token_class, *value_class;
    if (!PyArg_ParseTuple(arguments, "OOOOOOO!O!pOO:LarkTokens", given, given + 1, given + 2,
                          given + 3, given + 4, given + 5, &PyDict_Type, given + 6, &PyDict_Type,
                          given + 7, &source->folds_case, &token_class, &value_class))
        return -1;
    PyObject **const fields[] = {&source->lexer,   &source->lexer_state, &source->parser_state,
                                 &source->place,   &source->cursor,      &source->tokens,
                                 &source->by_text, &source->by_type};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(fields); index++)
        *fields[index] = Py_NewRef(given[index]);
    source->line_start = -1;
    if (!(source->arguments = PyTuple_Pack(1, Py_None)) ||
        find_token_layout(&source->token, token_class) < 0 ||
        find_token_layout(&source->value_token, value_class) < 0 ||
        find_layout(&source->place_slots, (PyObject *)Py_TYPE(source->place), &PyBaseObject_Type,
                    place_slots) < 0)
        return -1;
    if (memcmp(source->token.offsets, source->value_token.offsets, sizeof source->token.offsets) ==
        0)
        return 0;
    PyErr_SetString(PyExc_TypeError, "the two classes of tokens differ in their slots");
    return -1;
}

/* _core.pyi names the arguments. A TypeError means that Lark's classes are not as expected. */
static PyObject *lark_tokens_new(PyTypeObject *type, PyObject *arguments,
                                 PyObject *Py_UNUSED(keywords)) {
    LarkTokens *source = (LarkTokens *)type->tp_alloc(type, 0);
    if (!source)
        return NULL;
    PyObject_GC_UnTrack(source); /* So that no code can find it before it is whole. */
    if (lark_tokens_load(source, arguments) < 0) {
        Py_DECREF(source);
        return NULL;
    }
    PyObject_GC_Track(source);
    return (PyObject *)source;
}

/* It needs no `tp_clear`: any cycle through it has a generator or a dict, which has one. */
static int lark_tokens_traverse(PyObject *self, visitproc visit, void *arg) {
    LarkTokens *source = (LarkTokens *)self;
    PyObject *const held[] = {source->lexer,
                              source->lexer_state,
                              source->parser_state,
                              source->place,
                              source->cursor,
                              source->tokens,
                              source->by_text,
                              source->by_type,
                              source->arguments,
                              source->end,
                              (PyObject *)source->token.type,
                              (PyObject *)source->value_token.type,
                              (PyObject *)source->place_slots.type};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(held); index++)
        Py_VISIT(held[index]);
    return 0;
}

static void lark_tokens_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    lark_tokens_traverse(self, release_reference, NULL);
    PyObject_GC_Del(self);
}

LOCKED_NEXT(lark_tokens_next, self)

PyTypeObject LarkTokensType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.LarkTokens",
    .tp_basicsize = sizeof(LarkTokens),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = lark_tokens_new,
    .tp_dealloc = lark_tokens_dealloc,
    .tp_traverse = lark_tokens_traverse,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = lark_tokens_next_locked,
};
