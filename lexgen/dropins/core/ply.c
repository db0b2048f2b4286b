/* The type PlyLexer: the twin of `Lexer.token` in ply_lexer.py.
 *
 * A rule's function, or any other code that runs, may set any attribute. So each is read and
 * checked anew for each match.
 */
#include "dropins.h"

enum { PLY_VALUE, PLY_LINENO, PLY_LEXPOS, PLY_TYPE, PLY_LEXER };

typedef struct {
    PyObject_HEAD
    PyObject *lexdata, *lexpos, *lexlen, *lineno, *lexre, *lexignore, *lexliterals, *lexeoff;
    PyObject *lexoptimize, *lextokens_all, *lexmatch;
    PyObject *match_regex, *match_text; /* With `match_start`: to compute `lexmatch` on demand. */
    PyObject *matchers;
    Offset match_start, recent_matcher;
    Layout token;
    Blanks blanks;
} PlyLexer;

#define PLY_OBJECT_COUNT 14
#define PLY_OBJECT(lexer, index)                                                                   \
    ((PyObject **)((char *)(lexer) + offsetof(PlyLexer, lexdata)))[index]

/* A new reference to `lexre[index]`, which is a regex and its list of actions. NULL if the matcher
 * was not built from that regex. */
static PyObject *master_at(const RuleMatcher *matcher, PyObject *lexre, Offset index) {
    PyObject *master = list_item(lexre, index);
    if (master && (!PyTuple_CheckExact(master) || PyTuple_GET_SIZE(master) != 2 ||
                   PyTuple_GET_ITEM(master, 0) != PyTuple_GET_ITEM(matcher->regexes, index)))
        Py_CLEAR(master);
    return master;
}

static bool is_matcher_of(PyObject *candidate, PyObject *lexre) {
    const RuleMatcher *matcher = (RuleMatcher *)candidate;
    bool fits = Py_IS_TYPE(candidate, &RuleMatcherType) &&
                PyList_GET_SIZE(lexre) == PyTuple_GET_SIZE(matcher->regexes);
    for (Offset index = 0; fits && index < PyTuple_GET_SIZE(matcher->regexes); index++) {
        PyObject *master = master_at(matcher, lexre, index);
        fits = master;
        Py_XDECREF(master);
    }
    return fits;
}

/* A new reference to the matcher of `lexre`, or NULL. */
static RuleMatcher *matcher_for(PlyLexer *lexer, PyObject *lexre) {
    if (!lexer->matchers || !lexre || !PyList_CheckExact(lexre))
        return NULL;
    PyObject *matchers = Py_NewRef(lexer->matchers), *found = NULL;
    const Offset count = PyTuple_GET_SIZE(matchers);
    for (Offset tries = 0, index = lexer->recent_matcher; !found && tries < count;
         tries++, index++) {
        index = index < count ? index : 0;
        if (is_matcher_of(PyTuple_GET_ITEM(matchers, index), lexre))
            found = Py_NewRef(PyTuple_GET_ITEM(matchers, lexer->recent_matcher = index));
    }
    Py_DECREF(matchers);
    return (RuleMatcher *)found;
}

static bool is_usual_action(PyObject *action) {
    if (!PyTuple_CheckExact(action) || PyTuple_GET_SIZE(action) != 2)
        return false;
    PyObject *type = PyTuple_GET_ITEM(action, 1);
    return type == Py_None || (is_exact_str(type) && PyUnicode_GET_LENGTH(type));
}

/* The winner's pair of function and type, as a new reference. NULL if it has another form. */
static PyObject *action_of(const RuleMatcher *matcher, PyObject *lexre, const Winner *winner) {
    PyObject *master = master_at(matcher, lexre, winner->regex);
    PyObject *actions = master ? PyTuple_GET_ITEM(master, 1) : NULL;
    PyObject *action =
        actions && PyList_CheckExact(actions) ? list_item(actions, winner->group) : NULL;
    if (action && !is_usual_action(action))
        Py_CLEAR(action);
    Py_XDECREF(master);
    return action;
}

static int set_lexpos(PlyLexer *lexer, Offset at) {
    PyObject *number = PyLong_FromSsize_t(at);
    if (number)
        set_member(&lexer->lexpos, number);
    return number ? 0 : -1;
}

/* Make a token, and move `lexpos` to its end. A literal has no `type`: its text is its type. */
static PyObject *ply_token_at(PlyLexer *lexer, const Text *text, Offset start, Offset end,
                              PyObject *type) {
    PyObject *value = PyUnicode_Substring(text->object, start, end);
    PyObject *lexpos =
        offset_from(lexer->lexpos) == start ? Py_NewRef(lexer->lexpos) : PyLong_FromSsize_t(start);
    PyObject *fields[] = {value, Py_NewRef(or_none(lexer->lineno)), lexpos,
                          Py_XNewRef(type ? type : value)};
    PyObject *token = object_with(&lexer->token, fields, (int)Py_ARRAY_LENGTH(fields));
    if (token && set_lexpos(lexer, end) < 0)
        Py_CLEAR(token);
    return token;
}

static int check_type(PlyLexer *lexer, PyObject *function, PyObject *token, const Text *text,
                      Offset end) {
    int is_known = lexer->lexoptimize == Py_True;
    if (!is_known && lexer->lexoptimize != Py_False) {
        PyObject *optimizes = attribute((PyObject *)lexer, "lexoptimize");
        is_known = optimizes ? PyObject_IsTrue(optimizes) : -1;
        Py_XDECREF(optimizes);
    }
    if (is_known)
        return is_known;
    PyObject *type = slot_or_attribute(&lexer->token, token, PLY_TYPE, NAMES.type);
    is_known = type ? is_among(type, or_none(lexer->lextokens_all)) : -1;
    Py_XDECREF(type);
    if (is_known)
        return is_known;
    PyObject *result =
        call_method((PyObject *)lexer, "_refuse_type",
                    Py_BuildValue("OON", function, token, text_slice(text, end, text->size)));
    Py_XDECREF(result);
    return result ? 0 : -1;
}

/* Steals the reference to `token`. Gives None if the function drops the token. */
static PyObject *call_rule(PlyLexer *lexer, PyObject *function, PyObject *token, const Text *text,
                           Offset end) {
    Py_XSETREF(*slot_of(&lexer->token, token, PLY_LEXER), Py_NewRef((PyObject *)lexer));
    PyObject *result = PyObject_CallOneArg(function, token);
    Py_DECREF(token);
    int is_kept = result ? PyObject_IsTrue(result) : -1;
    if (is_kept > 0 && check_type(lexer, function, result, text, end) >= 0)
        return result;
    Py_XDECREF(result);
    return is_kept ? NULL : Py_NewRef(Py_None);
}

typedef enum { FINISHED, GOES_ON, NEEDS_PYTHON } Progress;

/* One match at `*at`. On FINISHED, `*token` is what `token()` returns, or NULL for an exception. */
static Progress ply_step(PlyLexer *lexer, RuleMatcher *matcher, PyObject *lexre, const Text *text,
                         Offset *at, PyObject **token) {
    Offset start = *at, end;
    int rule = matcher_run(matcher, text, start, &end);
    if (rule == INTERRUPTED)
        return FINISHED;
    if (rule == ASK_RE || !lexer->lineno)
        return NEEDS_PYTHON;
    if (rule == NO_MATCH) {
        if (!is_exact_str(lexer->lexliterals))
            return NEEDS_PYTHON;
        const Text literals = text_of(lexer->lexliterals);
        if (PyUnicode_FindChar(literals.object, char_at(text, start), 0, literals.size, 1) < 0)
            return NEEDS_PYTHON;
        *token = ply_token_at(lexer, text, start, start + 1, NULL);
        return FINISHED;
    }

    const Winner *winner = &matcher->winners[rule];
    PyObject *action = action_of(matcher, lexre, winner);
    if (!action)
        return NEEDS_PYTHON;
    PyObject *function = PyTuple_GET_ITEM(action, 0), *type = PyTuple_GET_ITEM(action, 1);
    Progress progress = FINISHED;
    if (function == Py_None && type == Py_None) {
        *at = end;
        progress = GOES_ON;
    } else if ((*token = ply_token_at(lexer, text, start, end, type)) && function != Py_None) {
        Py_CLEAR(lexer->lexmatch);
        Py_XSETREF(lexer->match_text, Py_NewRef(text->object));
        lexer->match_start = start;
        Py_XSETREF(lexer->match_regex,
                   Py_NewRef(PyTuple_GET_ITEM(matcher->regexes, winner->regex)));
        if ((*token = call_rule(lexer, function, *token, text, end)) == Py_None) {
            Py_CLEAR(*token);
            *at = offset_from(lexer->lexpos);
            progress = GOES_ON;
        }
    }
    Py_DECREF(action);
    return progress;
}

static PyObject *ply_token(PyObject *self, PyObject *Py_UNUSED(nothing)) {
    PlyLexer *lexer = (PlyLexer *)self;
    Offset limit = offset_from(lexer->lexlen), at = offset_from(lexer->lexpos);
    if (!is_exact_str(lexer->lexdata) || limit < 0 ||
        limit > PyUnicode_GET_LENGTH(lexer->lexdata))
        return PyObject_CallMethodNoArgs(self, attribute_names.token_in_python);

    const Text text = text_of(Py_NewRef(lexer->lexdata));
    PyObject *token = NULL;
    Progress progress = GOES_ON;
    while (progress == GOES_ON) {
        PyObject *lexre = Py_XNewRef(lexer->lexre);
        RuleMatcher *matcher = matcher_for(lexer, lexre);
        if (!matcher || at < 0 || !is_exact_str(lexer->lexignore)) {
            progress = NEEDS_PYTHON;
        } else if ((at = skip_blanks(&lexer->blanks, lexer->lexignore, &text, at, limit)) < limit) {
            progress = ply_step(lexer, matcher, lexre, &text, &at, &token);
        } else if (lexer->lexeoff == Py_None && lexer->lexdata == text.object) {
            token = set_lexpos(lexer, at + 1) < 0 ? NULL : Py_NewRef(Py_None);
            progress = FINISHED;
        } else {
            progress = NEEDS_PYTHON;
        }
        Py_XDECREF(matcher);
        Py_XDECREF(lexre);
    }
    if (progress == NEEDS_PYTHON && (at < 0 || set_lexpos(lexer, at) == 0)) {
        PyObject *input = Py_BuildValue("On", text.object, limit);
        token =
            input ? PyObject_CallMethodOneArg(self, attribute_names.token_in_python, input) : NULL;
        Py_XDECREF(input);
    }
    Py_DECREF(text.object);
    return token;
}

static PyObject *ply_use(PyObject *self, PyObject *arguments) {
    static const char *const names[] = {"value", "lineno", "lexpos", "type", "lexer", NULL};
    PlyLexer *lexer = (PlyLexer *)self;
    PyObject *token_class, *matchers;
    if (!PyArg_ParseTuple(arguments, "OO!:_use", &token_class, &PyTuple_Type, &matchers))
        return NULL;
    /* The layout is set once, so that a token in the making cannot lose it. */
    Layout layout = {NULL, {0}};
    if (!lexer->token.type && find_layout(&layout, token_class, &PyBaseObject_Type, names) < 0)
        return NULL;
    if (lexer->token.type)
        Py_XDECREF(layout.type);
    else
        lexer->token = layout;
    Py_XSETREF(lexer->matchers, Py_NewRef(matchers));
    Py_RETURN_NONE;
}

static int set_lexmatch(PyObject *self, PyObject *match, void *Py_UNUSED(closure)) {
    PlyLexer *lexer = (PlyLexer *)self;
    Py_CLEAR(lexer->match_regex);
    Py_XSETREF(lexer->lexmatch, Py_XNewRef(match));
    return 0;
}

static PyObject *get_lexmatch(PyObject *self, void *Py_UNUSED(closure)) {
    PlyLexer *lexer = (PlyLexer *)self;
    if (lexer->lexmatch)
        return Py_NewRef(lexer->lexmatch);
    if (!lexer->match_regex || !lexer->match_text)
        return PyErr_Format(PyExc_AttributeError, "'Lexer' object has no attribute 'lexmatch'");
    PyObject *regex = Py_NewRef(lexer->match_regex), *text = Py_NewRef(lexer->match_text);
    PyObject *match = call_method(regex, "match", Py_BuildValue("On", text, lexer->match_start));
    if (match)
        set_lexmatch(self, match, NULL);
    Py_DECREF(regex);
    Py_DECREF(text);
    return match;
}

static int ply_traverse(PyObject *self, visitproc visit, void *arg) {
    for (int index = 0; index < PLY_OBJECT_COUNT; index++)
        Py_VISIT(PLY_OBJECT(self, index));
    Py_VISIT(((PlyLexer *)self)->token.type);
    return 0;
}

static int ply_clear(PyObject *self) {
    for (int index = 0; index < PLY_OBJECT_COUNT; index++)
        Py_CLEAR(PLY_OBJECT(self, index));
    return 0;
}

static void ply_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    Py_TRASHCAN_BEGIN(self, ply_dealloc)
    ply_clear(self);
    Py_XDECREF(((PlyLexer *)self)->token.type);
    Py_XDECREF(((PlyLexer *)self)->blanks.chars);
    Py_TYPE(self)->tp_free(self);
    Py_TRASHCAN_END
}

LOCKED_METHOD(ply_token, self)
LOCKED_METHOD(ply_use, self)
LOCKED_GETTER(get_lexmatch)
LOCKED_SETTER(set_lexmatch)

#define PLY_MEMBER(name) {#name, T_OBJECT_EX, offsetof(PlyLexer, name), 0, NULL}

static PyMemberDef ply_members[] = {
    PLY_MEMBER(lexdata),       PLY_MEMBER(lexpos),    PLY_MEMBER(lexlen),
    PLY_MEMBER(lineno),        PLY_MEMBER(lexre),     PLY_MEMBER(lexignore),
    PLY_MEMBER(lexliterals),   PLY_MEMBER(lexeoff),   PLY_MEMBER(lexoptimize),
    PLY_MEMBER(lextokens_all), {NULL, 0, 0, 0, NULL},
};

static PyGetSetDef ply_attributes[] = {
    {"lexmatch", get_lexmatch_locked, set_lexmatch_locked, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyMethodDef ply_methods[] = {
    {"token", ply_token_locked, METH_NOARGS, "The next token, or None at the end."},
    {"_use", ply_use_locked, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject PlyLexerType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.PlyLexer",
    .tp_basicsize = sizeof(PlyLexer),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_BASETYPE,
    .tp_new = PyType_GenericNew,
    .tp_dealloc = ply_dealloc,
    .tp_traverse = ply_traverse,
    .tp_clear = ply_clear,
    .tp_iternext = next_from_token_method,
    .tp_members = ply_members,
    .tp_getset = ply_attributes,
    .tp_methods = ply_methods,
};
