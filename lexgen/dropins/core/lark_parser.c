/* The type LarkParser: the twin of `ParserState.feed_token`, and of the loop that calls it.
 *
 * A parse's whole state is in the two stacks of Lark's ParserState. So a callback or a post-lexer
 * sees what it would under Lark, and Lark's own method can take over between any two steps. It does
 * so for every syntax error.
 */
#include "lark.h"

enum { PARSE_CONF, STATE_STACK, VALUE_STACK };
enum { CONF_STATES, CONF_CALLBACKS, CONF_END_STATE };

#define RECENT_COUNT 2048

/* A cached entry of `actions`. It is found by the addresses of its keys, which is quicker than two
 * dict lookups. It owns all three objects, so that their addresses cannot be reused. A
 * free-threaded Python does without this cache, because threads would contend for it. */
typedef struct {
    PyObject *state, *symbol, *action;
} RecentAction;

typedef struct {
    PyObject_HEAD
    PyObject *states; /* Lark's table. */
    /* `actions[state][symbol]` is the state to go to, or a LarkReduction. `find_action` fills in
     * those that a parse needs, and raises KeyError where Lark's table has none. */
    PyObject *actions, *find_action;
    PyObject *in_python;
    Layout state, conf;
    TreeClasses classes;
    RecentAction recent[RECENT_COUNT];
} LarkParser;

/* One call of `feed_token`. It owns its objects. */
typedef struct {
    LarkParser *parser;
    PyObject *states, *values, *callbacks, *end_state;
    Untracked *untracked;
    bool has_final_positions; /* Whether `propagate_positions` would leave the top value as is. */
} Feed;

/* A new reference, or NULL for an empty stack. */
static PyObject *last_of(PyObject *stack) {
    return list_item(stack, PyList_GET_SIZE(stack) - 1);
}

/* As `last_of`, but an empty stack raises the IndexError that Lark would get. */
static PyObject *top_of(PyObject *stack) {
    PyObject *top = last_of(stack);
    return top ? top : PyErr_Format(PyExc_IndexError, "list index out of range");
}

static PyObject *look_up_action(const LarkParser *parser, PyObject *state, PyObject *symbol) {
    PyObject *row = item_of(parser->actions, state);
    PyObject *action = row && PyDict_CheckExact(row) ? item_of(row, symbol) : NULL;
    if (!action && !PyErr_Occurred())
        action = PyObject_CallFunctionObjArgs(parser->find_action, state, symbol, NULL);
    Py_XDECREF(row);
    return action;
}

static PyObject *recent_action(LarkParser *parser, PyObject *state, PyObject *symbol) {
    const uint64_t addresses = (uint64_t)(uintptr_t)state * 8191 + (uintptr_t)symbol;
    RecentAction *recent = &parser->recent[hash_of(addresses) % RECENT_COUNT];
    if (recent->state == state && recent->symbol == symbol)
        return Py_NewRef(recent->action);
    RecentAction found = {Py_NewRef(state), Py_NewRef(symbol), NULL}, dropped = found;
    if ((found.action = look_up_action(parser, state, symbol))) {
        dropped = *recent;
        *recent = found;
        Py_INCREF(found.action);
    }
    Py_XDECREF(dropped.state);
    Py_XDECREF(dropped.symbol);
    Py_XDECREF(dropped.action);
    return found.action;
}

static PyObject *action_for(LarkParser *parser, PyObject *states, PyObject *symbol) {
    PyObject *state = top_of(states);
    if (!state)
        return NULL;
    PyObject *action = IS_FREE_THREADED ? look_up_action(parser, state, symbol)
                                        : recent_action(parser, state, symbol);
    Py_DECREF(state);
    return action;
}

/* `callbacks[rule]`, or NULL if this very Rule object is no key. A Rule's hash runs Python code, so
 * this searches by identity, and first where the rule was last found. A stale position is safe:
 * `PyDict_Next` checks its bounds. The caller holds the dict's lock. */
static PyObject *find_callback(Reduction *reduction, PyObject *callbacks) {
    PyObject *rule, *callback;
    Offset after = reduction->callback_place;
    if (PyDict_Next(callbacks, &after, &rule, &callback) && rule == reduction->rule)
        return Py_NewRef(callback);
    for (Offset place = after = 0; PyDict_Next(callbacks, &after, &rule, &callback); place = after)
        if (rule == reduction->rule) {
            reduction->callback_place = place;
            return Py_NewRef(callback);
        }
    return NULL;
}

static PyObject *callback_for(Reduction *reduction, PyObject *callbacks) {
    PyObject *callback;
    WITH_LOCK(callbacks, callback = find_callback(reduction, callbacks));
    return callback ? callback : PyObject_GetItem(callbacks, reduction->rule);
}

/* As `del stack[-count:]`. The items go to `taken`, if that is a list with room for them. Gives
 * how many were missing. */
static Offset pop_items(PyObject *stack, Offset count, PyObject *taken) {
    Py_BEGIN_CRITICAL_SECTION(stack);
    for (; count > 0 && PyList_GET_SIZE(stack); count--) {
        PyObject **last = &PyList_GET_ITEM(stack, PyList_GET_SIZE(stack) - 1);
        if (taken)
            PyList_SET_ITEM(taken, count - 1, Py_NewRef(*last));
        Py_SET_SIZE(stack, PyList_GET_SIZE(stack) - 1);
        set_member(last, NULL);
    }
    Py_END_CRITICAL_SECTION();
    return count;
}

static PyObject *pop_children(const Feed *feed, Offset count) {
    PyObject *children = PyList_New(count);
    if (children && pop_items(feed->values, count, children)) {
        PyErr_SetString(PyExc_IndexError, "the parser's stack has changed during a reduction");
        Py_CLEAR(children);
    }
    if (children)
        pop_items(feed->states, count, NULL);
    return children;
}

/* Whether the rule's value is its only child, unchanged. Most reductions in a grammar of
 * expressions are like that: `?sum: product`. */
static bool changes_nothing(const Feed *feed, const Reduction *reduction) {
    return reduction->size == 1 && reduction->gives_only_child && !reduction->kept &&
           (!reduction->node_filter ||
            (reduction->node_filter == Py_None && feed->has_final_positions));
}

/* Pop the rule's right side off both stacks, and give what `callback` makes of it. */
static PyObject *built_value(Feed *feed, const Reduction *reduction, PyObject *callback) {
    const bool is_known = callback == reduction->callback;
    if (!is_known || reduction->making != MAKES_TREE)
        track_again(
            feed->untracked); /* A program's function may drop branches, or tie them in cycles. */
    PyObject *children = pop_children(feed, reduction->size);
    if (!children)
        return NULL;
    PyObject *value =
        is_known ? make_node(reduction, children) : PyObject_CallOneArg(callback, children);
    int result = value ? 0 : -1;
    if (value && is_known && reduction->node_filter)
        result =
            propagate_positions(&feed->parser->classes, value, children, reduction->node_filter);
    feed->has_final_positions = result > 0;
    Py_DECREF(children);
    if (result < 0 || (!reduction->is_inlined && untrack_node(feed->untracked, value) < 0))
        Py_CLEAR(value);
    return value;
}

/* As `built_value`, with the rule's present callback, which is skipped if it changes nothing. */
static PyObject *reduced_value(Feed *feed, Reduction *reduction) {
    PyObject *callback = callback_for(reduction, feed->callbacks), *value = NULL;
    if (callback == reduction->callback && changes_nothing(feed, reduction)) {
        value = top_of(feed->values);
        pop_items(feed->values, 1, NULL);
        pop_items(feed->states, 1, NULL);
    } else if (callback) {
        value = built_value(feed, reduction, callback);
    }
    Py_XDECREF(callback);
    return value;
}

static int reduce(Feed *feed, Reduction *reduction) {
    PyObject *value = reduced_value(feed, reduction);
    PyObject *target = value ? action_for(feed->parser, feed->states, reduction->origin) : NULL;
    int result = target && PyList_Append(feed->states, target) == 0
                     ? PyList_Append(feed->values, value)
                     : -1;
    Py_XDECREF(target);
    Py_XDECREF(value);
    return result;
}

static int shift(const Feed *feed, PyObject *target, PyObject *token, PyObject *type) {
    if (PyList_Append(feed->states, target) < 0)
        return -1;
    PyObject *callback =
        item_of(feed->callbacks, type); /* A transformer's method for a terminal. */
    if (!callback)
        return PyErr_Occurred() ? -1 : PyList_Append(feed->values, token);
    int result = append_new(feed->values, PyObject_CallOneArg(callback, token));
    Py_DECREF(callback);
    return result;
}

typedef enum { STEP_FAILED = -1, SHIFTED, REDUCED, LEFT_TO_LARK } ParserStep;

static ParserStep take_parser_step(Feed *feed, PyObject *token, bool is_end) {
    const Layout *layout = &feed->parser->classes.token;
    PyObject *type = slot_or_attribute(layout, token, LARK_TYPE, NAMES.type);
    PyObject *action = type ? action_for(feed->parser, feed->states, type) : NULL;
    ParserStep step = LEFT_TO_LARK;
    if (!action) {
        if (PyErr_ExceptionMatches(type ? PyExc_KeyError : PyExc_AttributeError))
            PyErr_Clear();
        else
            step = STEP_FAILED;
    } else if (Py_IS_TYPE(action, &LarkReductionType)) {
        Reduction *reduction = (Reduction *)action;
        if (PyList_GET_SIZE(feed->values) >= reduction->size && PyDict_GET_SIZE(feed->callbacks))
            step = reduce(feed, reduction) < 0 ? STEP_FAILED : REDUCED;
    } else if (!is_end) {
        int is_last = PyObject_RichCompareBool(action, feed->end_state, Py_EQ);
        if (is_last <= 0)
            step = is_last < 0 || shift(feed, action, token, type) < 0 ? STEP_FAILED : SHIFTED;
    }
    Py_XDECREF(action);
    Py_XDECREF(type);
    return step;
}

/* The result of `feed_token`. NULL with no exception set leaves the rest of it to Lark. */
static PyObject *take_parser_steps(Feed *feed, PyObject *token, bool is_end) {
    for (unsigned count = 1;; count++) {
        ParserStep step = take_parser_step(feed, token, is_end);
        if (step != REDUCED)
            return step == SHIFTED ? Py_NewRef(Py_None) : NULL;
        PyObject *state = is_end ? top_of(feed->states) : NULL;
        int is_done = state ? PyObject_RichCompareBool(state, feed->end_state, Py_EQ) : -is_end;
        Py_XDECREF(state);
        if (is_done)
            return is_done < 0 ? NULL : top_of(feed->values);
        if (count % 256 == 0 && PyErr_CheckSignals() < 0) /* A cyclic grammar may never shift. */
            return NULL;
    }
}

/* A new reference, or NULL unless both the object and its slot have the expected types. */
static PyObject *slot_if(const Layout *layout, PyObject *object, int index, PyTypeObject *type) {
    PyObject *value = object && PyObject_TypeCheck(object, layout->type)
                          ? slot_value(layout, object, index)
                          : NULL;
    if (value && type && !Py_IS_TYPE(value, type))
        Py_CLEAR(value);
    return value;
}

static PyObject *feed_token(LarkParser *parser, PyObject *state, PyObject *token, bool is_end,
                            Untracked *untracked) {
    PyObject *conf = slot_if(&parser->state, state, PARSE_CONF, NULL), *result = NULL;
    Feed feed = {
        .parser = parser,
        .untracked = untracked,
        .states = slot_if(&parser->state, state, STATE_STACK, &PyList_Type),
        .values = slot_if(&parser->state, state, VALUE_STACK, &PyList_Type),
        .callbacks = slot_if(&parser->conf, conf, CONF_CALLBACKS, &PyDict_Type),
        .end_state = slot_if(&parser->conf, conf, CONF_END_STATE, NULL),
    };
    PyObject *table = slot_if(&parser->conf, conf, CONF_STATES, NULL);
    const bool is_own_table = table == parser->states;
    Py_XDECREF(table);
    Py_XDECREF(conf);
    if (feed.states && feed.values && feed.callbacks && feed.end_state && is_own_table) {
        PyObject *top = last_of(feed.values);
        feed.has_final_positions = top && Py_IS_TYPE(top, parser->classes.token.type);
        Py_XDECREF(top);
        result = take_parser_steps(&feed, token, is_end);
    }
    Py_XDECREF(feed.states);
    Py_XDECREF(feed.values);
    Py_XDECREF(feed.callbacks);
    Py_XDECREF(feed.end_state);
    if (result || PyErr_Occurred())
        return result;
    return PyObject_CallFunctionObjArgs(parser->in_python, state, token,
                                        is_end ? Py_True : Py_False, NULL);
}

static PyObject *parser_feed(PyObject *self, PyObject *const *arguments, Py_ssize_t count) {
    if (count != 3)
        return PyErr_Format(PyExc_TypeError, "feed() takes a state, a token and a flag");
    int is_end = PyObject_IsTrue(arguments[2]);
    Untracked none = {.has_ended = true};
    return is_end < 0 ? NULL
                      : feed_token((LarkParser *)self, arguments[0], arguments[1], is_end, &none);
}

/* The next token of Lark's generator `tokens`, without the cost of resuming it: this calls the
 * lexer's `next_token` itself. `lexers` is one BasicLexer, or a dict with one for each parser
 * state. An exception is thrown into the generator, so that Lark's own code handles it. */
static PyObject *lex_directly(const LarkParser *parser, PyObject *state, PyObject *tokens,
                              PyObject *lexers, PyObject *lexer_state) {
    PyObject *lexer = Py_NewRef(lexers);
    if (PyDict_CheckExact(lexers)) {
        PyObject *stack = slot_if(&parser->state, state, STATE_STACK, &PyList_Type);
        PyObject *top = stack ? last_of(stack) : NULL;
        Py_XDECREF(stack);
        Py_SETREF(lexer, top ? item_of(lexers, top) : NULL);
        Py_XDECREF(top);
        if (!lexer)
            return PyErr_Occurred() ? NULL : PyIter_Next(tokens);
    }
    PyObject *arguments[] = {lexer, lexer_state, state};
    PyObject *token = PyObject_VectorcallMethod(attribute_names.next_token, arguments, 3, NULL);
    Py_DECREF(lexer);
    if (token)
        return token;
    PyObject *error = take_exception();
    token = PyObject_CallMethodOneArg(tokens, attribute_names.throw, or_none(error));
    Py_XDECREF(error);
    if (!token && PyErr_ExceptionMatches(PyExc_StopIteration))
        PyErr_Clear();
    return token;
}

static PyObject *parser_feed_all(PyObject *self, PyObject *arguments) {
    LarkParser *parser = (LarkParser *)self;
    PyObject *state, *tokens, *last, *lexers = Py_None, *lexer_state = Py_None;
    if (!PyArg_UnpackTuple(arguments, "feed_all", 3, 5, &state, &tokens, &last, &lexers,
                           &lexer_state) ||
        !(tokens = PyObject_GetIter(tokens)))
        return NULL;
    Py_INCREF(last);
    Untracked untracked = {.has_ended = false};
    /* The first token comes from the generator, which can catch an exception only once started. */
    PyObject *token = PyIter_Next(tokens);
    for (unsigned count = 1; token; count++) {
        Py_SETREF(last, token);
        PyObject *nothing = feed_token(parser, state, token, false, &untracked);
        Py_XDECREF(nothing);
        if (!nothing || (count % 256 == 0 && PyErr_CheckSignals() < 0))
            break;
        token = lexers == Py_None ? PyIter_Next(tokens)
                                  : lex_directly(parser, state, tokens, lexers, lexer_state);
    }
    track_again(&untracked);
    if (PyErr_Occurred())
        Py_CLEAR(last);
    Py_DECREF(tokens);
    return last;
}

static PyObject *parser_new(PyTypeObject *type, PyObject *arguments,
                            PyObject *Py_UNUSED(keywords)) {
    static const char *const state_slots[] = {"parse_conf", "state_stack", "value_stack", NULL};
    static const char *const conf_slots[] = {"states", "callbacks", "end_state", NULL};
    PyObject *states, *actions, *find_action, *in_python, *state, *conf, *token, *tree, *meta;
    int has_container_offsets;
    if (!PyArg_ParseTuple(arguments, "OO!OOOOOOOp:LarkParser", &states, &PyDict_Type, &actions,
                          &find_action, &in_python, &state, &conf, &token, &tree, &meta,
                          &has_container_offsets))
        return NULL;
    LarkParser *parser = (LarkParser *)type->tp_alloc(type, 0);
    if (!parser)
        return NULL;
    PyObject_GC_UnTrack(parser); /* So that no code can find it before it is whole. */
    parser->states = Py_NewRef(states);
    parser->actions = Py_NewRef(actions);
    parser->find_action = Py_NewRef(find_action);
    parser->in_python = Py_NewRef(in_python);
    parser->classes.container_fields = has_container_offsets ? 3 : 2;
    if (find_layout(&parser->state, state, &PyBaseObject_Type, state_slots) < 0 ||
        find_layout(&parser->conf, conf, &PyBaseObject_Type, conf_slots) < 0 ||
        load_tree_classes(&parser->classes, token, tree, meta) < 0) {
        Py_DECREF(parser);
        return NULL;
    }
    PyObject_GC_Track(parser);
    return (PyObject *)parser;
}

/* No `tp_clear`: any cycle through the parser has another object to clear, such as a dict. */
static int parser_traverse(PyObject *self, visitproc visit, void *arg) {
    LarkParser *parser = (LarkParser *)self;
    Py_VISIT(parser->states);
    Py_VISIT(parser->actions);
    Py_VISIT(parser->find_action);
    Py_VISIT(parser->in_python);
    Py_VISIT(parser->state.type);
    Py_VISIT(parser->conf.type);
    Py_VISIT(parser->classes.token.type);
    Py_VISIT(parser->classes.tree);
    Py_VISIT(parser->classes.meta);
    Py_VISIT(parser->classes.meta_property);
    Py_VISIT(parser->classes.attributes);
    for (int index = 0; index < RECENT_COUNT; index++) {
        Py_VISIT(parser->recent[index].state);
        Py_VISIT(parser->recent[index].symbol);
        Py_VISIT(parser->recent[index].action);
    }
    return 0;
}

static void parser_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    Py_TRASHCAN_BEGIN(self, parser_dealloc)
    parser_traverse(self, release_reference, NULL);
    Py_TYPE(self)->tp_free(self);
    Py_TRASHCAN_END
}

static PyMethodDef parser_methods[] = {
    {"feed", METHOD(parser_feed), METH_FASTCALL, NULL},
    {"feed_all", parser_feed_all, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject LarkParserType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.LarkParser",
    .tp_basicsize = sizeof(LarkParser),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = parser_new,
    .tp_dealloc = parser_dealloc,
    .tp_traverse = parser_traverse,
    .tp_methods = parser_methods,
};
