/* The type RuleMatcher: one mode of a table model, which gives the match that some regexes would.
 * lexgen/runtime/scan.py explains dead ends, which keep the time linear. */
#include "dropins.h"

#define LONG_BACK_UP 64

static void forget_dead_ends(RuleMatcher *matcher) {
    map_clear(&matcher->dead_ends);
    matcher->furthest = 0;
    set_member(&matcher->dead_end_text, NULL);
}

/* A matcher serves any number of texts, and keeps the dead ends of one. */
static bool has_dead_ends_of(const RuleMatcher *matcher, const Text *text) {
    return matcher->dead_end_text == text->object && matcher->dead_end_limit == text->size;
}

/* Move the dead ends out of the matcher for one search, because another thread, or a signal's
 * handler, may use this matcher meanwhile. Gives the offset that they reach up to. */
static Offset take_dead_ends(RuleMatcher *matcher, const Text *text, Offset start,
                             OffsetMap *taken) {
    const bool are_useful = has_dead_ends_of(matcher, text) && start < matcher->furthest;
    const Offset furthest = are_useful ? matcher->furthest : 0;
    if (are_useful) {
        *taken = matcher->dead_ends;
        matcher->dead_ends = (OffsetMap){NULL, 0, 0};
    }
    forget_dead_ends(matcher);
    return furthest;
}

static void keep_dead_ends(RuleMatcher *matcher, const Text *text, OffsetMap dead_ends,
                           Offset furthest) {
    forget_dead_ends(matcher);
    matcher->dead_ends = dead_ends;
    set_member(&matcher->dead_end_text, Py_NewRef(text->object));
    matcher->dead_end_limit = text->size;
    matcher->furthest = furthest;
}

/* Takes no lock. Mostly there are no dead ends, and then threads that share a lexer never wait. */
static bool has_dead_ends(const RuleMatcher *matcher) {
#ifdef Py_GIL_DISABLED
    return _Py_atomic_load_ptr_relaxed(&matcher->dead_end_text);
#else
    return matcher->dead_end_text;
#endif
}

/* The number of the rule that matches at `start`, or NO_MATCH, ASK_RE or INTERRUPTED. `start` is
 * inside `text`, whose object is an exact str or bytes, and may be longer than `text->size`. */
int matcher_run(RuleMatcher *matcher, const Text *text, Offset start, Offset *end) {
    const Tables *tables = matcher->tables;
    OffsetMap dead_ends = {NULL, 0, 0};
    Offset furthest = 0;
    if (has_dead_ends(matcher))
        WITH_LOCK(matcher, furthest = take_dead_ends(matcher, text, start, &dead_ends));

    const Search search = {tables, text, &dead_ends, .is_closed = true};
    int state = matcher->mode->starts[context_before(tables, matcher->mode, text, start)];
    Longest found;
    int result = find_longest(&search, start, state, &found);
    if (result == 0 && found.read_to - found.end > LONG_BACK_UP)
        result = remember_dead_ends(&search, &found);
    if (dead_ends.entries)
        WITH_LOCK(matcher,
                  keep_dead_ends(matcher, text, dead_ends, Py_MAX(furthest, found.read_to)));
    if (result < 0)
        return INTERRUPTED;
    *end = found.end;
    int rule = found.rule ? (int)(found.rule - tables->rules) : NO_MATCH;
    return rule >= 0 && !matcher->winners[rule].name ? ASK_RE : rule;
}

static int load_winners(RuleMatcher *matcher, PyObject *groups) {
    Offset count = matcher->tables->rule_count;
    if (PyTuple_GET_SIZE(groups) != count) {
        PyErr_SetString(PyExc_ValueError, "each rule needs a group or None");
        return -1;
    }
    if (!(matcher->names = PyTuple_New(count)))
        return -1;
    if (!(matcher->winners = PyMem_Calloc((size_t)count + 1, sizeof(Winner)))) {
        PyErr_NoMemory();
        return -1;
    }
    for (Offset rule = 0; rule < count; rule++) {
        PyObject *group = PyTuple_GET_ITEM(groups, rule);
        Winner *winner = &matcher->winners[rule];
        if (PyTuple_CheckExact(group) && PyTuple_GET_SIZE(group) == 3) {
            winner->regex = offset_from(PyTuple_GET_ITEM(group, 1));
            winner->group = offset_from(PyTuple_GET_ITEM(group, 2));
            if (is_exact_str(PyTuple_GET_ITEM(group, 0)) && winner->group >= 0 &&
                winner->regex >= 0 && winner->regex < PyTuple_GET_SIZE(matcher->regexes))
                winner->name = PyTuple_GET_ITEM(group, 0);
        }
        PyTuple_SET_ITEM(matcher->names, rule, Py_NewRef(or_none(winner->name)));
    }
    return 0;
}

static PyObject *matcher_new(PyTypeObject *type, PyObject *arguments,
                             PyObject *Py_UNUSED(keywords)) {
    PyObject *tables, *mode_name, *regexes, *groups;
    if (!PyArg_ParseTuple(arguments, "O!UO!O!:RuleMatcher", &TablesType, &tables, &mode_name,
                          &PyTuple_Type, &regexes, &PyTuple_Type, &groups))
        return NULL;
    int mode = mode_named((Tables *)tables, mode_name);
    RuleMatcher *matcher = mode < 0 ? NULL : (RuleMatcher *)type->tp_alloc(type, 0);
    if (!matcher)
        return NULL;
    matcher->tables = (Tables *)Py_NewRef(tables);
    matcher->regexes = Py_NewRef(regexes);
    matcher->mode = &matcher->tables->modes[mode];
    if (load_winners(matcher, groups) < 0)
        Py_CLEAR(matcher);
    return (PyObject *)matcher;
}

/* It holds tables, regexes and strings, none of which leads back to it. */
static void matcher_dealloc(PyObject *self) {
    RuleMatcher *matcher = (RuleMatcher *)self;
    forget_dead_ends(matcher);
    PyMem_Free(matcher->winners);
    Py_XDECREF(matcher->names);
    Py_XDECREF(matcher->regexes);
    Py_XDECREF(matcher->tables);
    Py_TYPE(self)->tp_free(self);
}

PyTypeObject RuleMatcherType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.RuleMatcher",
    .tp_basicsize = sizeof(RuleMatcher),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = matcher_new,
    .tp_dealloc = matcher_dealloc,
};
