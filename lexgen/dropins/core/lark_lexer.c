/* The type LarkLexer: the twin of `next_token` of Lark's BasicLexer.
 *
 * A scan's whole state is in Lark's LexerState, so C and Python can take turns at any token.
 */
#include "lark.h"

enum { STATE_TEXT, STATE_COUNTER, STATE_LAST_TOKEN };
enum { CHAR_POS, COUNTER_LINE, COUNTER_COLUMN, LINE_START_POS, NEWLINE_CHAR };

typedef struct {
    bool is_known, is_ignored, has_lines; /* A terminal that is not known is left to Lark. */
    /* Lark's callback that gives a keyword its own type, and a DFA that can do so instead. */
    PyObject *keyword_callback;
    RuleMatcher *keywords;
} Terminal;

typedef struct {
    PyObject_HEAD
    RuleMatcher *matcher;
    PyObject *descriptions; /* A tuple, which owns what `terminals` point at. */
    PyObject *callbacks, *in_python, *refuse;
    Terminal *terminals;
    Layout token, state, counter;
} LarkLexer;

/* The numbers of a LineCounter, in the order of the enum above. `stored` is what the object has. */
typedef struct {
    Offset now[NEWLINE_CHAR], stored[NEWLINE_CHAR];
    Py_UCS4 newline;
} Place;

/* Up to Lark 1.2, the state has the text itself, and later a TextSlice. Gives false for a text that
 * the C loop cannot read. On success the caller owns a reference to `text->object`. */
static bool read_text(const LarkLexer *lexer, PyObject *state, Text *text) {
    PyObject *given = slot_value(&lexer->state, state, STATE_TEXT);
    bool is_slice = given && !PyUnicode_Check(given) && !PyBytes_Check(given);
    PyObject *whole = is_slice ? PyObject_GetAttr(given, NAMES.text) : Py_XNewRef(given);
    PyObject *end = is_slice && whole ? PyObject_GetAttr(given, NAMES.end) : NULL;
    bool is_usual =
        whole && (PyBytes_Check(lexer->matcher->tables->empty) ? PyBytes_CheckExact(whole)
                                                               : is_exact_str(whole));
    if (is_usual) {
        *text = text_of(whole);
        Offset size = is_slice ? offset_from(end) : text->size;
        is_usual = size >= 0 && size <= text->size;
        text->size = size;
    }
    if (!is_usual) {
        if (PyErr_Occurred() && PyErr_ExceptionMatches(PyExc_AttributeError))
            PyErr_Clear(); /* Lark's own loop will meet the same. */
        Py_XDECREF(whole);
    }
    Py_XDECREF(end);
    Py_XDECREF(given);
    return is_usual;
}

static bool read_place(const LarkLexer *lexer, PyObject *counter, const Text *text, Place *place) {
    PyObject *newline = *slot_of(&lexer->counter, counter, NEWLINE_CHAR);
    if (!newline || !Py_IS_TYPE(newline, Py_TYPE(text->object)) ||
        !(PyBytes_Check(newline) || is_exact_str(newline)))
        return false;
    const Text chars = text_of(newline);
    if (chars.size != 1 || (place->newline = char_at(&chars, 0)) > 255)
        return false;
    for (int index = 0; index < NEWLINE_CHAR; index++) {
        place->stored[index] = offset_from(*slot_of(&lexer->counter, counter, index));
        if ((place->now[index] = place->stored[index]) < 0)
            return false;
    }
    return true;
}

static int store_place(const LarkLexer *lexer, PyObject *counter, Place *place) {
    for (int index = 0; index < NEWLINE_CHAR; index++) {
        PyObject **slot = slot_of(&lexer->counter, counter, index);
        if (place->now[index] != place->stored[index] || !*slot) {
            PyObject *number = PyLong_FromSsize_t(place->stored[index] = place->now[index]);
            if (!number)
                return -1;
            set_member(slot, number);
        }
    }
    return 0;
}

static void move_place(Place *place, const Text *text, Offset end, bool has_lines) {
    Offset *now = place->now;
    for (Offset at = now[CHAR_POS]; has_lines && at < end; at++)
        if (char_at(text, at) == place->newline) {
            now[COUNTER_LINE]++;
            now[LINE_START_POS] = at + 1;
        }
    now[CHAR_POS] = end;
    now[COUNTER_COLUMN] = end - now[LINE_START_POS] + 1;
}

/* Store the place, and give the token its offset, line and column from slot `first` on. */
static int mark_place(const LarkLexer *lexer, PyObject *counter, Place *place, PyObject *token,
                      int first) {
    if (store_place(lexer, counter, place) < 0)
        return -1;
    for (int index = CHAR_POS; index <= COUNTER_COLUMN; index++)
        Py_XSETREF(*slot_of(&lexer->token, token, first + index),
                   Py_XNewRef(*slot_of(&lexer->counter, counter, index)));
    return 0;
}

/* Lark's Token is a subclass of str. As in Lark, that str is the `repr` of a bytes value. */
static PyObject *lark_token(const LarkLexer *lexer, PyObject *type, const Text *text, Offset start,
                            Offset end) {
    PyObject *value = text_slice(text, start, end);
    PyObject *arguments = value ? PyTuple_Pack(1, value) : NULL;
    PyObject *token = arguments ? PyUnicode_Type.tp_new(lexer->token.type, arguments, NULL) : NULL;
    if (token) {
        *slot_of(&lexer->token, token, LARK_TYPE) = Py_NewRef(type);
        *slot_of(&lexer->token, token, LARK_VALUE) = Py_NewRef(value);
    }
    Py_XDECREF(arguments);
    Py_XDECREF(value);
    return token;
}

/* Steals the reference to `token`, and gives what the terminal's callback makes of it. */
static PyObject *apply_callback(const LarkLexer *lexer, const Terminal *terminal,
                                PyObject *callback, PyObject *token) {
    PyObject *value = *slot_of(&lexer->token, token, LARK_VALUE);
    int rule = ASK_RE;
    if (callback == terminal->keyword_callback && terminal->keywords && value &&
        (PyBytes_CheckExact(value) || is_exact_str(value))) {
        const Text text = text_of(Py_NewRef(value));
        Offset end;
        rule = text.size ? matcher_run(terminal->keywords, &text, 0, &end) : ASK_RE;
        Py_DECREF(value);
    }
    if (rule >= 0)
        Py_XSETREF(*slot_of(&lexer->token, token, LARK_TYPE),
                   Py_NewRef(terminal->keywords->winners[rule].name));
    else if (rule != NO_MATCH)
        Py_SETREF(token, rule == ASK_RE ? PyObject_CallOneArg(callback, token) : NULL);
    return token;
}

/* Skip the ignored terminals that have no callback, and make the next token. NULL with no exception
 * set means that Lark must make it. At the text's end this raises EOFError, as Lark does. The
 * caller holds the counter's lock. */
static PyObject *lark_step(const LarkLexer *lexer, PyObject *counter, const Text *text,
                           bool *is_ignored) {
    Place place;
    if (!read_place(lexer, counter, text, &place))
        return NULL;
    while (place.now[CHAR_POS] < text->size) {
        Offset start = place.now[CHAR_POS], end;
        int rule = matcher_run(lexer->matcher, text, start, &end);
        if (rule == INTERRUPTED)
            return NULL;
        if (rule < 0 || !lexer->terminals[rule].is_known)
            break;
        const Terminal *terminal = &lexer->terminals[rule];
        PyObject *type = lexer->matcher->winners[rule].name;
        PyObject *callback = item_of(lexer->callbacks, type);
        if (!callback && PyErr_Occurred())
            return NULL;
        if ((*is_ignored = terminal->is_ignored) && !callback) {
            move_place(&place, text, end, terminal->has_lines);
            continue;
        }
        PyObject *token = lark_token(lexer, type, text, start, end);
        if (token && mark_place(lexer, counter, &place, token, START_POS) < 0)
            Py_CLEAR(token);
        move_place(&place, text, end, terminal->has_lines);
        if (token && mark_place(lexer, counter, &place, token, END_POS) < 0)
            Py_CLEAR(token);
        if (token && callback)
            token = apply_callback(lexer, terminal, callback, token);
        Py_XDECREF(callback);
        return token;
    }
    if (store_place(lexer, counter, &place) == 0 && place.now[CHAR_POS] >= text->size &&
        PyMethod_Check(lexer->in_python)) {
        PyObject *end = PyObject_CallOneArg(PyExc_EOFError, PyMethod_GET_SELF(lexer->in_python));
        raise_instance(end);
        Py_XDECREF(end);
    }
    return NULL;
}

static PyObject *lark_next_token(PyObject *self, PyObject *const *arguments, Py_ssize_t count,
                                 PyObject *keywords) {
    const LarkLexer *lexer = (LarkLexer *)self;
    PyObject *state = count == 1 || count == 2 ? arguments[0] : NULL;
    Text text;
    while (state && !keywords && Py_IS_TYPE(state, lexer->state.type) &&
           read_text(lexer, state, &text)) {
        PyObject *counter = slot_value(&lexer->state, state, STATE_COUNTER);
        PyObject *token = NULL;
        bool is_ignored = false;
        if (counter && Py_IS_TYPE(counter, lexer->counter.type))
            WITH_LOCK(counter, token = lark_step(lexer, counter, &text, &is_ignored));
        Py_XDECREF(counter);
        Py_DECREF(text.object);
        if (!token)
            break;
        if (is_ignored) {
            Py_DECREF(token);
            continue;
        }
        if (PyObject_TypeCheck(token, lexer->token.type))
            WITH_LOCK(state, set_member(slot_of(&lexer->state, state, STATE_LAST_TOKEN),
                                        Py_NewRef(token)));
        else
            Py_SETREF(token, PyObject_CallOneArg(lexer->refuse, token));
        return token;
    }
    return PyErr_Occurred()
               ? NULL
               : PyObject_Vectorcall(lexer->in_python, arguments, (size_t)count, keywords);
}

/* `by_name` has, for each terminal: (is ignored, has lines, callback, RuleMatcher of keywords). */
static int load_terminals(LarkLexer *lexer, PyObject *by_name) {
    Offset count = PyTuple_GET_SIZE(lexer->matcher->names);
    if (!(lexer->descriptions = PyTuple_New(count)))
        return -1;
    if (!(lexer->terminals = PyMem_Calloc((size_t)count + 1, sizeof(Terminal)))) {
        PyErr_NoMemory();
        return -1;
    }
    for (Offset rule = 0; rule < count; rule++) {
        PyObject *given = item_of(by_name, PyTuple_GET_ITEM(lexer->matcher->names, rule));
        if (!given && PyErr_Occurred())
            return -1;
        PyTuple_SET_ITEM(lexer->descriptions, rule, given ? given : Py_NewRef(Py_None));
        if (given && PyTuple_CheckExact(given) && PyTuple_GET_SIZE(given) == 4) {
            PyObject *keywords = PyTuple_GET_ITEM(given, 3);
            lexer->terminals[rule] =
                (Terminal){true, PyTuple_GET_ITEM(given, 0) == Py_True,
                           PyTuple_GET_ITEM(given, 1) == Py_True, PyTuple_GET_ITEM(given, 2),
                           Py_IS_TYPE(keywords, &RuleMatcherType) ? (RuleMatcher *)keywords : NULL};
        }
    }
    return 0;
}

static PyObject *lark_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
    static const char *const state_slots[] = {"text", "line_ctr", "last_token", NULL};
    static const char *const counter_slots[] = {"char_pos",       "line",         "column",
                                                "line_start_pos", "newline_char", NULL};
    PyObject *matcher, *terminals, *callbacks, *token, *state, *counter, *in_python, *refuse;
    if (!PyArg_ParseTuple(arguments, "O!O!O!OOOOO:LarkLexer", &RuleMatcherType, &matcher,
                          &PyDict_Type, &terminals, &PyDict_Type, &callbacks, &token, &state,
                          &counter, &in_python, &refuse))
        return NULL;
    LarkLexer *lexer = (LarkLexer *)type->tp_alloc(type, 0);
    if (!lexer)
        return NULL;
    PyObject_GC_UnTrack(lexer); /* So that no code can find it before it is whole. */
    lexer->matcher = (RuleMatcher *)Py_NewRef(matcher);
    lexer->callbacks = Py_NewRef(callbacks);
    lexer->in_python = Py_NewRef(in_python);
    lexer->refuse = Py_NewRef(refuse);
    if (find_token_layout(&lexer->token, token) < 0 ||
        find_layout(&lexer->state, state, &PyBaseObject_Type, state_slots) < 0 ||
        find_layout(&lexer->counter, counter, &PyBaseObject_Type, counter_slots) < 0 ||
        load_terminals(lexer, terminals) < 0) {
        Py_DECREF(lexer);
        return NULL;
    }
    PyObject_GC_Track(lexer);
    return (PyObject *)lexer;
}

/* No `tp_clear`: the lexer never changes, so any cycle through it has a mutable object to clear. */
static int lark_traverse(PyObject *self, visitproc visit, void *arg) {
    LarkLexer *lexer = (LarkLexer *)self;
    Py_VISIT(lexer->descriptions);
    Py_VISIT(lexer->callbacks);
    Py_VISIT(lexer->in_python);
    Py_VISIT(lexer->refuse);
    Py_VISIT(lexer->token.type);
    Py_VISIT(lexer->state.type);
    Py_VISIT(lexer->counter.type);
    return 0;
}

static void lark_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    Py_TRASHCAN_BEGIN(self, lark_dealloc)
    lark_traverse(self, release_reference, NULL);
    Py_DECREF(((LarkLexer *)self)->matcher);
    PyMem_Free(((LarkLexer *)self)->terminals);
    Py_TYPE(self)->tp_free(self);
    Py_TRASHCAN_END
}

static PyMethodDef lark_methods[] = {
    {"next_token", METHOD(lark_next_token), METH_FASTCALL | METH_KEYWORDS, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject LarkLexerType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.LarkLexer",
    .tp_basicsize = sizeof(LarkLexer),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = lark_new,
    .tp_dealloc = lark_dealloc,
    .tp_traverse = lark_traverse,
    .tp_methods = lark_methods,
};
