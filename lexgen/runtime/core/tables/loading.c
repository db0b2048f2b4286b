/* Loading a scanner's table model. It is checked so that no later index can be out of range. */
#include "tables.h"

#define MOST_CELLS 4000000
#define LONGEST_LINE_END 8

PyObject *ERROR_TYPE, *INDENT_TYPE, *DEDENT_TYPE;

static int load_choice(Tables *tables, PyObject *choice, int row_count, int result_count) {
    return choice == Py_None ? NO_RESULT
                             : model_int(tables, choice, -row_count, result_count - 1, "choice");
}

static Row *load_decisions(Tables *tables, PyObject *table, int result_count) {
    int count = model_size(tables, table, "decisions");
    if (!count)
        refuse(tables, "decisions");
    Row *rows = allocate(tables, count, sizeof(Row));
    for (int index = 0; index < count; index++) {
        PyObject *row = PyTuple_GET_ITEM(table, index);
        PyObject *edges = model_item(tables, row, 1, "decisions");
        rows[index].choice = load_choice(tables, PyTuple_GET_ITEM(row, 0), count, result_count);
        load_edges(tables, &rows[index], edges, -count, result_count - 1);
    }
    return rows;
}

static void unpack_row(Tables *tables, int state) {
    const Row *row = &tables->states[state];
    int *cells = tables->next + (Offset)state * tables->width;
    const int *defaults = tables->next + (Offset)Py_MAX(row->default_state, 0) * tables->width;
    for (int symbol = 0; symbol < tables->width; symbol++)
        cells[symbol] = row->default_state == DEAD ? DEAD : defaults[symbol];
    for (const Edge *edge = row->edges; edge && edge < row->edges + row->edge_count; edge++)
        for (int symbol = edge->first; symbol <= edge->last; symbol++)
            cells[symbol] = edge->target;
}

static bool state_has_edges(const Tables *tables, int state) {
    const Row *row = &tables->states[state];
    for (int index = 0; index < row->edge_count; index++)
        if (row->edges[index].target != DEAD)
            return true;
    if (row->default_state == DEAD || !row->edge_count)
        return row->default_state != DEAD && tables->has_edges[row->default_state];
    for (int symbol = 0; symbol < tables->width; symbol++)
        if (next_state(tables, state, symbol) != DEAD)
            return true;
    return false;
}

static void load_states(Tables *tables, PyObject *states, int decision_count) {
    int count = tables->state_count;
    tables->states = allocate(tables, count, sizeof(Row));
    tables->has_edges = allocate(tables, count, sizeof(bool));
    if ((int64_t)count * tables->width <= MOST_CELLS)
        tables->next = allocate(tables, (Offset)count * tables->width, sizeof(int));
    for (int state = 0; state < count; state++) {
        PyObject *written = PyTuple_GET_ITEM(states, state);
        PyObject *edges = model_item(tables, written, 2, "states");
        PyObject *choice = PyTuple_GET_ITEM(written, 0), *earlier = PyTuple_GET_ITEM(written, 1);
        Row *row = &tables->states[state];
        row->choice = load_choice(tables, choice, decision_count, tables->rule_count);
        row->default_state =
            earlier == Py_None ? DEAD : model_int(tables, earlier, 0, state - 1, "states");
        load_edges(tables, row, edges, DEAD, count - 1);
        for (int index = 0; index < row->edge_count; index++)
            if (row->edges[index].last == tables->width || row->edges[index].target == NO_RESULT)
                refuse(tables, "states");
        if (tables->next)
            unpack_row(tables, state);
        tables->has_edges[state] = state_has_edges(tables, state);
    }
}

static const Rule *rule_if_any(Tables *tables, PyObject *number, const char *key) {
    return number && number != Py_None
               ? &tables->rules[model_int(tables, number, 0, tables->rule_count - 1, key)]
               : NULL;
}

static void set_number(Tables *tables, PyObject *dict, PyObject *name, int number) {
    if (PyDict_SetItem(dict, name, keep(tables, PyLong_FromLong(number))) < 0)
        refuse(tables, "memory");
}

/* The dict's pairs, as a tuple that cannot change while they are read. */
static PyObject *pairs_of(Tables *tables, PyObject *dict, const char *part) {
    if (!dict || !PyDict_CheckExact(dict))
        refuse(tables, part);
    return keep(tables, PyList_AsTuple(keep(tables, PyDict_Items(dict))));
}

static void load_modes(Tables *tables, PyObject *pairs, PyObject *labels) {
    tables->mode_count = model_size(tables, pairs, "modes");
    tables->modes = allocate(tables, tables->mode_count, sizeof(Mode));
    tables->mode_numbers = keep(tables, PyDict_New());
    for (int number = 0; number < tables->mode_count; number++) {
        PyObject *pair = PyTuple_GET_ITEM(pairs, number), *written = PyTuple_GET_ITEM(pair, 1);
        PyObject *starts = model_field(tables, written, "starts");
        Mode *mode = &tables->modes[number];
        mode->name = model_name(tables, PyTuple_GET_ITEM(pair, 0), "modes");
        set_number(tables, tables->mode_numbers, mode->name, number);
        PyObject *label = labels ? PyDict_GetItem(labels, mode->name) : NULL;
        if (label)
            mode->label = keep(tables, Py_NewRef(model_name(tables, label, "labels")));
        int count = model_size(tables, starts, "starts");
        if (!count || (number && count != tables->start_count))
            refuse(tables, "starts");
        tables->start_count = count;
        mode->starts = allocate(tables, count, sizeof(int));
        for (int index = 0; index < count; index++)
            mode->starts[index] = model_int(tables, PyTuple_GET_ITEM(starts, index), DEAD,
                                            tables->state_count - 1, "starts");
        PyObject *ends = model_field(tables, written, "at_end");
        mode->at_end = allocate(tables, count, sizeof(Rule *));
        for (int index = 0; ends && index < count; index++)
            mode->at_end[index] =
                rule_if_any(tables, model_item(tables, ends, index, "at_end"), "at_end");
        mode->fallback = rule_if_any(tables, model_field(tables, written, "default"), "default");
    }
}

static void load_after(Tables *tables, PyObject *pairs) {
    tables->after = keep(tables, PyDict_New());
    for (int index = 0; index < model_size(tables, pairs, "after"); index++) {
        PyObject *pair = PyTuple_GET_ITEM(pairs, index);
        PyObject *type = model_name(tables, PyTuple_GET_ITEM(pair, 0), "after");
        int offset =
            model_int(tables, PyTuple_GET_ITEM(pair, 1), 0, tables->start_count - 1, "after");
        set_number(tables, tables->after, type, offset);
        tables->most_after = Py_MAX(tables->most_after, offset);
    }
}

static void add_role(Tables *tables, PyObject *type, int role) {
    model_name(tables, type, "indentation");
    set_number(tables, tables->roles, type, number_for(tables->roles, type) | role);
}

static void add_roles(Tables *tables, PyObject *types, int role) {
    for (int index = 0; index < model_size(tables, types, "indentation"); index++)
        add_role(tables, PyTuple_GET_ITEM(types, index), role);
}

static void load_indentation(Tables *tables, PyObject *settings) {
    PyObject *blocks = model_field(tables, settings, "blocks");
    PyObject *pairs = tables->bracket_pairs = model_field(tables, settings, "brackets");
    tables->indent.type = INDENT_TYPE;
    tables->dedent.type = DEDENT_TYPE;
    tables->roles = keep(tables, PyDict_New());
    tables->tab = model_int(tables, model_field(tables, settings, "tab"), 1, 1000, "tab");
    tables->strict_tabs = model_flag(tables, settings, "strict_tabs");
    tables->strict_brackets = model_flag(tables, settings, "strict_brackets");
    PyObject *modes = model_field(tables, settings, "modes");
    for (int index = 0; modes && index < model_size(tables, modes, "modes"); index++) {
        int mode = mode_named(tables, model_name(tables, PyTuple_GET_ITEM(modes, index), "modes"));
        if (mode < 0)
            refuse(tables, "modes");
        tables->modes[mode].has_newline = true;
    }
    tables->has_blocks = model_size(tables, blocks, "blocks");
    add_role(tables, tables->newline = model_field(tables, settings, "newline"), IS_NEWLINE);
    add_roles(tables, model_field(tables, settings, "comments"), IS_COMMENT);
    add_roles(tables, blocks, OPENS_BLOCK);
    for (int index = 0; index < model_size(tables, pairs, "brackets"); index++) {
        add_role(tables, model_item(tables, PyTuple_GET_ITEM(pairs, index), 0, "brackets"), OPENS);
        add_role(tables, model_item(tables, PyTuple_GET_ITEM(pairs, index), 1, "brackets"), CLOSES);
    }
    for (int mode = 0; mode < tables->mode_count; mode++)
        for (int index = 0; index < tables->start_count; index++)
            if (tables->modes[mode].at_end[index]) {
                add_role(tables, tables->modes[mode].at_end[index]->type, IS_AT_END);
                tables->has_end_rule = true;
            }
}

static void load_options(Tables *tables, PyObject *model) {
    PyObject *field;
    tables->is_split_end = allocate(tables, tables->state_count, sizeof(bool));
    if ((field = model_field(tables, model, "split_ends")))
        for (int index = 0; index < model_size(tables, field, "split_ends"); index++)
            tables->is_split_end[model_int(tables, PyTuple_GET_ITEM(field, index), 0,
                                           tables->state_count - 1, "split_ends")] = true;
    if ((field = tables->line_ends = model_field(tables, model, "line_ends")))
        for (int index = 0; index < model_size(tables, field, "line_ends"); index++) {
            Offset length =
                text_of(model_name(tables, PyTuple_GET_ITEM(field, index), "ends")).size;
            if (length < 1 || length > LONGEST_LINE_END)
                refuse(tables, "line_ends");
        }
    if ((field = model_field(tables, model, "after")))
        load_after(tables, pairs_of(tables, field, "after"));
    if ((field = model_field(tables, model, "look_behind")))
        tables->look_behind =
            load_decisions(tables, field, tables->start_count - tables->most_after);
    if ((field = model_field(tables, model, "indentation")))
        load_indentation(tables, field);
}

/* The mode after the rule's moves, if the fast loop may run on into it, or else -1. `act` discards
 * the batch at any move, so this is only for the rules that without_python.c handles. */
static int foreseen_mode(const Tables *tables, const Rule *rule) {
    if (!rule->move_count || !(rule->only_yields || rule->only_skips) || tables->roles)
        return -1;
    for (int index = 0; index < rule->move_count; index++)
        if (rule->moves[index].verb == POP)
            return -1;
    return rule->moves[rule->move_count - 1].mode;
}

static void load_kinds(Tables *tables, PyObject *types) {
    /* Each number is one too high, because `number_for` gives 0 for a name that is missing. */
    PyObject *numbers = keep(tables, PyDict_New());
    for (int index = 0; index < model_size(tables, types, "types"); index++)
        set_number(tables, numbers, model_name(tables, PyTuple_GET_ITEM(types, index), "types"),
                   index + 1);
    for (Rule *rule = tables->rules; rule < tables->rules + tables->rule_count; rule++)
        rule->kind = number_for(numbers, rule->type) - 1;
    tables->indent.kind = number_for(numbers, INDENT_TYPE) - 1;
    tables->dedent.kind = number_for(numbers, DEDENT_TYPE) - 1;
}

static void load(Tables *tables, PyObject *model, PyObject *callables) {
    int format = model_int(tables, model_field(tables, model, "format"), 0, INT_MAX, "format");
    if (format == 2) {
        PyObject *module = keep(tables, PyImport_ImportModule("lexgen.runtime.format_2"));
        model = keep(tables, call_method(module, "upgraded", PyTuple_Pack(1, model)));
    } else if (format != 3 && format != FORMAT) {
        PyErr_Format(PyExc_ValueError, "this core reads table format %d, not %d", FORMAT, format);
        refuse(tables, "format");
    }
    tables->is_current = format == FORMAT;
    PyObject *states = model_field(tables, model, "states");
    PyObject *rules = model_field(tables, model, "rules");
    PyObject *look_ahead = model_field(tables, model, "look_ahead");
    bool is_bytes = model_flag(tables, model, "bytes");
    tables->empty = keep(tables, is_bytes ? PyBytes_FromString("") : PyUnicode_FromString(""));
    tables->state_count = model_size(tables, states, "states");
    tables->rule_count = model_size(tables, rules, "rules");
    tables->rules = allocate(tables, tables->rule_count, sizeof(Rule));
    load_classes(tables, model_field(tables, model, "classes"));
    if (look_ahead)
        tables->look_ahead = load_decisions(tables, look_ahead, tables->rule_count);
    load_states(tables, states, look_ahead ? (int)PyTuple_GET_SIZE(look_ahead) : 0);
    load_modes(tables, pairs_of(tables, model_field(tables, model, "modes"), "modes"),
               model_field(tables, model, "labels"));
    load_rules(tables, model, callables);
    load_options(tables, model);
    for (Rule *rule = tables->rules; rule < tables->rules + tables->rule_count; rule++) {
        rule->roles = number_for(tables->roles, rule->type);
        rule->after = number_for(tables->after, rule->type);
        bool may_lay_out = rule->roles || tables->has_blocks;
        rule->is_bare = rule->only_yields && !rule->move_count && !may_lay_out;
        rule->only_converts &= !may_lay_out;
        rule->next_mode = foreseen_mode(tables, rule);
    }
    load_kinds(tables, model_field(tables, model, "types"));
    int contexts = tables->look_behind ? tables->start_count - tables->most_after : 1;
    for (Mode *mode = tables->modes; mode < tables->modes + tables->mode_count; mode++) {
        if (mode->fallback && !mode->fallback->move_count)
            refuse(tables, "default");
        for (int index = 0; index < tables->start_count; index++)
            mode->looks_behind |= mode->starts[index] != mode->starts[index - index % contexts];
    }
}

/* `given` are the arguments of Tables. The last two are only for steps that Python must run. */
bool tables_load(Tables *tables, PyObject *const *given, Offset count) {
    jmp_buf on_error;
    tables->on_error = &on_error;
    if (setjmp(on_error))
        return false;
    tables->token_type = (PyTypeObject *)keep(tables, (PyObject *)token_type_for(given[2]));
    tables->plain_lines = keep(tables, Py_NewRef(given[3]));
    tables->error_at = keep(tables, Py_NewRef(given[4]));
    tables->blame = keep(tables, Py_NewRef(given[5]));
    tables->automaton = keep(tables, Py_NewRef(given[6]));
    tables->step_functions = count > 7 ? keep(tables, Py_NewRef(given[7])) : NULL;
    tables->run_step = count > 8 ? keep(tables, Py_NewRef(given[8])) : NULL;
    load(tables, given[0], given[1]);
    return true;
}
