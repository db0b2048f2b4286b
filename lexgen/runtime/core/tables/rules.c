/* Loading the rules and their steps. */
#include "tables.h"

static bool is_word(PyObject *name, const char *word) {
    return PyUnicode_CompareWithASCIIString(name, word) == 0;
}

static int operand(Tables *tables, PyObject *tuple, int index, int low, int high) {
    return model_int(tables, model_item(tables, tuple, index, "steps"), low, high, "steps");
}

static PyObject *name_at(Tables *tables, PyObject *tuple, int index) {
    return model_name(tables, model_item(tables, tuple, index, "steps"), "steps");
}

static const char *name_as_key(Tables *tables, PyObject *name) {
    const char *key = PyUnicode_AsUTF8(name);
    if (!key)
        refuse(tables, "steps");
    return key;
}

static void load_instruction(Tables *tables, Step *step, int index, PyObject *written) {
    PyObject *name = name_at(tables, written, 0);
    Instruction *loaded = &step->program[index];
    int last = step->program_length - 1;
    if (is_word(name, "match")) {
        loaded->operation = MATCH;
    } else if (index == last) {
        refuse(tables, "groups");
    } else if (is_word(name, "symbols")) {
        PyObject *ranges = model_item(tables, written, 1, "groups");
        loaded->operation = SYMBOLS;
        load_edges(tables, &loaded->symbols, ranges, 0, tables->width);
        for (int at = 0; at < loaded->symbols.edge_count; at++) /* Each is (first, last). */
            loaded->symbols.edges[at].last = loaded->symbols.edges[at].target;
    } else if (is_word(name, "split") || is_word(name, "jump")) {
        loaded->operation = is_word(name, "split") ? SPLIT : JUMP;
        loaded->first = operand(tables, written, 1, 0, last);
        loaded->second = loaded->operation == SPLIT ? operand(tables, written, 2, 0, last) : 0;
    } else if (is_word(name, "save")) {
        loaded->operation = SAVE;
        loaded->first = operand(tables, written, 1, 0, step->numbers[0] - 1);
    } else if (is_word(name, "ahead") || is_word(name, "behind")) {
        loaded->operation = LOOK;
        loaded->wanted = model_item(tables, written, 1, "groups") == Py_True;
        loaded->first = operand(tables, written, 2, index + 1, last);
        loaded->second = is_word(name, "behind") ? operand(tables, written, 3, 0, INT_MAX) : 0;
    } else {
        refuse(tables, "groups");
    }
}

/* The step's first number is its count of slots: two for each name. */
static void load_groups(Tables *tables, Step *step) {
    PyObject *names = model_item(tables, step->arguments, 0, "groups");
    PyObject *program = model_item(tables, step->arguments, 1, "groups");
    for (int index = 0; index < model_size(tables, names, "groups"); index++)
        name_at(tables, names, index);
    step->numbers[0] = 2 * (int)PyTuple_GET_SIZE(names);
    if (!(step->program_length = model_size(tables, program, "groups")))
        refuse(tables, "groups");
    step->program = allocate(tables, step->program_length, sizeof(Instruction));
    for (int index = 0; index < step->program_length; index++)
        load_instruction(tables, step, index, PyTuple_GET_ITEM(program, index));
}

/* The arguments are texts and names of groups in turn. For bytes, the texts are encoded. */
static void load_terminator(Tables *tables, Step *step) {
    PyObject *parts = keep(tables, PyTuple_New(PyTuple_GET_SIZE(step->arguments)));
    for (int index = 0; index < PyTuple_GET_SIZE(parts); index++) {
        PyObject *part = name_at(tables, step->arguments, index);
        part = index % 2 ? part : model_text(tables, part, "until");
        PyTuple_SET_ITEM(parts, index, Py_NewRef(part));
    }
    step->arguments = parts;
}

/* The index of `name` in `words`, or else that of the NULL which ends `words`. */
static int index_of_word(PyObject *name, const char *const *words) {
    int index = 0;
    while (words[index] && !is_word(name, words[index]))
        index++;
    return index;
}

static const char *const STEP_NAMES[] = {
    "groups", "other", "head", "tail",  "split", "until",   "take", "blank_line", "push",
    "pop",    "begin", "more", "error", "value", "unquote", "skip", "call",       NULL};
static const char *const QUOTE_STYLES[] = {"json", "python", "c", "doubled", "raw", NULL};

static void load_step(Tables *tables, Step *step, PyObject *written, PyObject *callables) {
    PyObject *name = name_at(tables, written, 0), *mode;
    PyObject *arguments = step->arguments = keep(tables, PyTuple_GetSlice(written, 1, NEVER));
    switch (step->kind = (StepKind)index_of_word(name, STEP_NAMES)) {
    case GROUPS_STEP:
        load_groups(tables, step);
        break;
    case HEAD_STEP:
    case TAIL_STEP:
        step->numbers[0] = operand(tables, arguments, 0, 1, INT_MAX);
        break;
    case SPLIT_STEP:
        for (int side = 0; side < 2; side++)
            step->numbers[side] = operand(tables, arguments, side, DEAD, tables->state_count - 1);
        break;
    case UNTIL_STEP:
        load_terminator(tables, step);
        break;
    case TAKE_STEP:
    case ERROR_STEP:
        name_at(tables, arguments, 0);
        break;
    case PUSH_STEP:
    case BEGIN_STEP:
        mode = PyDict_GetItem(tables->mode_numbers, name_at(tables, arguments, 0));
        step->numbers[0] = model_int(tables, mode, 0, tables->mode_count - 1, "moves");
        break;
    case UNQUOTE_STEP:
        step->numbers[0] = index_of_word(name_at(tables, arguments, 0), QUOTE_STYLES);
        step->function = model_field(tables, tables->step_functions, "unquote");
        if (!step->function || !QUOTE_STYLES[step->numbers[0]])
            refuse(tables, "steps");
        break;
    case VALUE_STEP:
    case CALL_STEP:
    case PYTHON_STEP:
        step->function = model_field(
            tables, step->kind == PYTHON_STEP ? tables->step_functions : callables,
            name_as_key(tables, name));
        if (!step->function)
            refuse(tables, "steps");
        break;
    default:
        break;
    }
}

/* Whether the tables' list of effects has one of `wanted`, which ends in NULL. */
static bool has_effect(Tables *tables, PyObject *effects, const char *const *wanted) {
    for (; *wanted; wanted++)
        for (int index = 0; index < model_size(tables, effects, "effects"); index++)
            if (is_word(name_at(tables, effects, index), *wanted))
                return true;
    return false;
}

static void load_steps(Tables *tables, Rule *rule, PyObject *steps, PyObject *effects_by_name,
                       PyObject *callables) {
    static const char *const needing_token[] = {"error", "fields", "drop", "tokens", NULL};
    static const char *const changing_course[] = {"extent", "mode", "hold", NULL};
    static const char *const beyond_python[] = {"groups", "layout", "hold", "tokens", NULL};
    rule->step_count = model_size(tables, steps, "steps");
    rule->steps = allocate(tables, rule->step_count, sizeof(Step));
    rule->moves = allocate(tables, rule->step_count, sizeof(Move));
    for (int index = 0; index < rule->step_count; index++) {
        Step *step = &rule->steps[index];
        PyObject *written = PyTuple_GET_ITEM(steps, index);
        const char *name = name_as_key(tables, name_at(tables, written, 0));
        PyObject *effects = model_field(tables, effects_by_name, name);
        load_step(tables, step, written, callables);
        bool is_own = step->kind != PYTHON_STEP;
        if (!is_own && has_effect(tables, effects, beyond_python)) {
            PyErr_Format(PyExc_ValueError, "the C core needs its own twin of the step `%s`", name);
            refuse(tables, "steps");
        }
        if (is_own ? step->kind < ERROR_STEP : !has_effect(tables, effects, needing_token))
            if (rule->first_token_step++ != index)
                refuse(tables, "steps");
        /* A `call` may change the mode or the end too, but then the scan discards its batch. */
        rule->goes_on &= step->kind == CALL_STEP || !has_effect(tables, effects, changing_course);
        rule->is_other |= step->kind == OTHER_STEP;
        if (step->kind >= PUSH_STEP && step->kind <= BEGIN_STEP)
            rule->moves[rule->move_count++] = move_of(step);
    }
}

/* Every token of a rule refers to its type. A free-threaded Python does not count the references to
 * an interned string, so threads need not take turns at that count. */
static PyObject *interned(Tables *tables, PyObject *text) {
    Py_INCREF(text);
    if (PyUnicode_CheckExact(text))
        PyUnicode_InternInPlace(&text);
    return keep(tables, text);
}

static void load_rule(Tables *tables, Rule *rule, PyObject *written, PyObject *effects,
                      PyObject *callables) {
    PyObject *field;
    rule->type = interned(tables, model_name(tables, model_field(tables, written, "type"), "type"));
    rule->goes_on = true;
    if ((field = model_field(tables, written, "text")))
        rule->text = interned(tables, model_text(tables, field, "text"));
    if ((field = model_field(tables, written, "steps")))
        load_steps(tables, rule, field, effects, callables);
    int others = rule->step_count - rule->move_count;
    rule->only_yields = !others;
    rule->only_skips = others == 1 && rule->steps[rule->move_count].kind == SKIP_STEP;
    rule->does_nothing = rule->only_skips && !rule->move_count;
    rule->only_converts = rule->step_count == 1 && (rule->steps[0].kind == VALUE_STEP ||
                                                    rule->steps[0].kind == UNQUOTE_STEP);
}

void load_rules(Tables *tables, PyObject *model, PyObject *callables) {
    PyObject *rules = model_field(tables, model, "rules");
    PyObject *effects = model_field(tables, model, "effects");
    if (!PyDict_CheckExact(callables))
        refuse(tables, "callables");
    for (int index = 0; index < tables->rule_count; index++) {
        PyObject *own = PyDict_GetItem(callables, keep(tables, PyLong_FromLong(index)));
        load_rule(tables, &tables->rules[index], model_item(tables, rules, index, "rules"), effects,
                  own ? keep(tables, Py_NewRef(own)) : NULL);
    }
}
