/* The type RuleMatcher: one mode of a table model, which gives the match that some regexes would. */
#include "dropins.h"

#define LONG_BACK_UP 64

static inline int symbol_in(const Tables *tables, const void *data, int width, Offset at) {
    Py_UCS4 point = char_of_width(data, width, at);
    return width == 1 ? (int)tables->symbols[0][point] : symbol_of(tables, point);
}

static int first_state(const RuleMatcher *matcher, const Text *text, Offset start) {
    const Tables *tables = matcher->tables;
    int context = matcher->mode->looks_behind ? ~0 : 0;
    for (Offset at = start - 1; context < 0 && context != NO_RESULT && at >= -1; at--)
        context = choose(&tables->look_behind[~context],
                         at < 0 ? tables->width : symbol_of(tables, char_at(text, at)));
    return matcher->mode->starts[Py_MAX(context, 0)];
}

/* The rule of a match that ends at `at`, where the text ahead decides. */
static int rule_by_look_ahead(const Tables *tables, const Text *text, int choice, Offset at) {
    for (Offset first = at; choice < 0 && choice != NO_RESULT && at <= text->size; at++) {
        if ((at - first) % 1024 == 1023 && PyErr_CheckSignals() < 0)
            return INTERRUPTED;
        choice = choose(&tables->look_ahead[~choice],
                        at < text->size ? symbol_of(tables, char_at(text, at)) : tables->width);
    }
    return choice < 0 ? NO_MATCH : choice;
}

static bool knows_dead_ends(const RuleMatcher *matcher, const Text *text) {
    return matcher->dead_end_text == text->object && matcher->dead_end_limit == text->size;
}

static void forget_dead_ends(RuleMatcher *matcher) {
    map_clear(&matcher->dead_ends);
    matcher->furthest = 0;
    Py_CLEAR(matcher->dead_end_text);
}

typedef struct {
    int rule, end_state; /* Of the longest match so far. */
    Offset end, stop;
} Reading;

/* `width` and `is_careful` are constants in the usual calls. */
static inline void read_match(RuleMatcher *matcher, const Text *text, int width, bool is_careful,
                              Reading *reading) {
    const Tables *tables = matcher->tables;
    const void *data = text->data;
    const Offset size = text->size;
    Offset at = reading->end;
    int state = reading->end_state;
    int following = next_state(tables, state, symbol_in(tables, data, width, at));
    while ((state = following) != DEAD) {
        /* While the state stays the same, no load has to wait for the one before. */
        const Offset entered = ++at;
        const int *row = is_careful ? NULL : tables->next + (Offset)state * tables->width;
        for (following = DEAD; at < size; at++, following = DEAD) {
            int symbol = symbol_in(tables, data, width, at);
            following = is_careful ? next_state(tables, state, symbol) : row[symbol];
            if (is_careful || following != state)
                break;
        }
        int choice = tables->states[state].choice, rule = choice;
        Offset end = at;
        if (choice < 0 && choice != NO_RESULT)
            while ((rule = rule_by_look_ahead(tables, text, choice, end)) == NO_MATCH && end > entered)
                end--;
        if (rule >= 0 || rule == INTERRUPTED) {
            *reading = (Reading){rule, state, end, 0};
            if (rule == INTERRUPTED)
                return;
        } else if (is_careful && at % 16 == 0 && knows_dead_ends(matcher, text) &&
                   map_find(&matcher->dead_ends, dead_end_key(tables, at, state))) {
            break;
        }
    }
    reading->stop = at;
}

/* As in the scanners' own loop, this keeps backing up from taking quadratic time. */
static int note_dead_ends(RuleMatcher *matcher, const Text *text, const Reading *reading) {
    if (!knows_dead_ends(matcher, text)) {
        forget_dead_ends(matcher);
        matcher->dead_end_text = Py_NewRef(text->object);
        matcher->dead_end_limit = text->size;
    }
    matcher->furthest = Py_MAX(matcher->furthest, reading->stop);
    int state = reading->end_state;
    for (Offset at = reading->end; at < reading->stop;) {
        state = next_state(matcher->tables, state, symbol_of(matcher->tables, char_at(text, at++)));
        if (at % 16 == 0 && !map_add(&matcher->dead_ends, dead_end_key(matcher->tables, at, state)))
            return -1;
    }
    return 0;
}

/* The rule that matches at `start`, which is inside `text`. That is an exact str or bytes, and
 * its `size` may stop short of the object's. */
int matcher_run(RuleMatcher *matcher, const Text *text, Offset start, Offset *end) {
    Reading reading = {NO_MATCH, first_state(matcher, text, start), start, start};
    if (matcher->dead_end_text && (!knows_dead_ends(matcher, text) || start >= matcher->furthest))
        forget_dead_ends(matcher);
    if (matcher->dead_end_text || !matcher->tables->next)
        read_match(matcher, text, text->width, true, &reading);
    else if (text->width == 1)
        read_match(matcher, text, 1, false, &reading);
    else if (text->width == 2)
        read_match(matcher, text, 2, false, &reading);
    else
        read_match(matcher, text, 4, false, &reading);
    if (reading.stop - reading.end > LONG_BACK_UP && note_dead_ends(matcher, text, &reading) < 0)
        return INTERRUPTED;
    *end = reading.end;
    return reading.rule >= 0 && !matcher->winners[reading.rule].name ? ASK_RE : reading.rule;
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
            if (is_plain_string(PyTuple_GET_ITEM(group, 0)) && winner->group >= 0 &&
                winner->regex >= 0 && winner->regex < PyTuple_GET_SIZE(matcher->regexes))
                winner->name = PyTuple_GET_ITEM(group, 0);
        }
        PyTuple_SET_ITEM(matcher->names, rule, Py_NewRef(or_none(winner->name)));
    }
    return 0;
}

static PyObject *matcher_new(PyTypeObject *type, PyObject *arguments, PyObject *Py_UNUSED(keywords)) {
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
