/* Running a rule's steps on its match. */
#include "steps.h"

/* The error is `incomplete` if more input could have made the match a valid token. */
static int error_step(Scan *scan, const Step *step, StepInput *match) {
    if (scan->cut_short_at == scan->window->offset + match->start) {
        PyObject *more_input_may_match =
            ask_automaton(scan, "leads_to_token", Py_BuildValue("(i)", scan->cut_short_state));
        if (!more_input_may_match)
            return FAILURE;
        if (more_input_may_match == Py_True)
            scan->cut_short_at = -1;
        Py_DECREF(more_input_may_match);
    }
    return stop_with(match, Py_NewRef(PyTuple_GET_ITEM(step->arguments, 0)));
}

static int move_step(Scan *scan, const Step *step, StepInput *match) {
    const char *message = "this closes nothing: there is no mode to return to";
    int has_moved = change_mode(scan, move_of(step).verb, move_of(step).mode, match->start, true);
    return has_moved ? has_moved : stop_with(match, PyUnicode_FromString(message));
}

/* Take over what `_run_for_core` of runtime/steps/match.py has given. */
static int accept_results(Scan *scan, StepInput *match, PyObject *results) {
    PyObject *problem, *test;
    Offset end;
    int is_cut_short, is_skipped;
    if (!PyArg_ParseTuple(results, "OnOpp", &problem, &end, &test, &is_cut_short, &is_skipped))
        return FAILURE;
    match->is_skipped |= is_skipped;
    if (!match->token && end != match->end) {
        if (end <= match->start || end > scan->window->text.size) {
            PyErr_SetString(PyExc_ValueError, "a step has put a token's end outside the text");
            return FAILURE;
        }
        match->end = end;
        batch_discard(scan);
    }
    if (is_cut_short)
        scan->cut_short_at = -1;
    if (problem != Py_None)
        return stop_with(match, Py_NewRef(problem));
    if (match->token || test == Py_None || scan->is_closed)
        return GO_ON;
    Py_XSETREF(scan->awaited_test, Py_NewRef(test));
    scan->awaited = A_TEST;
    return STOP;
}

static int python_step(Scan *scan, const Step *step, StepInput *match) {
    PyObject *results = PyObject_CallFunction(
        scan->tables->run_step, "OOOOOOnnO", step->function, step->arguments,
        or_none(match->groups), or_none((PyObject *)match->token), scan, scan->window->text.object,
        match->start, match->end, scan->is_closed ? Py_True : Py_False);
    if (!results)
        return FAILURE;
    int result = accept_results(scan, match, results);
    Py_DECREF(results);
    return result;
}

static int unquote_step(Scan *scan, const Step *step, StepInput *match) {
    int result = convert_directly(step, match->token);
    return result == STOP ? python_step(scan, step, match) : result;
}

static int run_step(Scan *scan, const Step *step, StepInput *match) {
    switch (step->kind) {
    case GROUPS_STEP:
        return groups_step(scan, step, match);
    case OTHER_STEP:
        return other_step(scan, match);
    case HEAD_STEP:
    case TAIL_STEP:
    case SPLIT_STEP:
        return trailing_step(scan, step, match);
    case UNTIL_STEP:
        return until_step(scan, step, match);
    case TAKE_STEP:
        return take_step(scan, step, match);
    case BLANK_LINE_STEP:
        match->may_end_blank_line = scan->tables->roles;
        return GO_ON;
    case PUSH_STEP:
    case POP_STEP:
    case BEGIN_STEP:
        return move_step(scan, step, match);
    case MORE_STEP:
        buffer_hold(scan, match->start);
        match->is_held = true;
        return GO_ON;
    case ERROR_STEP:
        return error_step(scan, step, match);
    case VALUE_STEP:
        return convert(scan, step, match->token);
    case UNQUOTE_STEP:
        return unquote_step(scan, step, match);
    case SKIP_STEP:
        match->is_skipped = true;
        token_mark_skipped(match->token);
        return GO_ON;
    case CALL_STEP:
        return call_step(scan, step, match);
    default:
        return python_step(scan, step, match);
    }
}

static int run_token_steps(Scan *scan, const Rule *rule, StepInput *match) {
    /* With `more`, the place of `error` is this piece, and not all that is held. */
    bool is_piece = match->is_held && rule->steps[rule->step_count - 1].kind == ERROR_STEP;
    PyTypeObject *token_type = scan->tables->token_type;
    Token *token = match->token =
        is_piece ? token_new(token_type, rule->type, scan->window, match->start, match->end)
                 : buffer_take(scan, rule->type, match->start, match->end, match->is_held);
    if (!token)
        return FAILURE;
    if (match->problem || (scan->held_error && !match->is_held))
        return reject(scan, (Token *)Py_NewRef(token), Py_NewRef(or_none(match->problem)));
    if (match->groups)
        token_set_field(token, &token->extra, Py_NewRef(match->groups));
    int result = GO_ON;
    for (int index = rule->first_token_step; result == GO_ON && index < rule->step_count; index++)
        result = run_step(scan, &rule->steps[index], match);
    if (match->problem)
        return emit_problem(scan, token, Py_NewRef(match->problem));
    if (result != GO_ON || match->is_held)
        return result;
    return match->is_skipped ? emit_skipped(scan, (PyObject *)token)
                             : emit(scan, (PyObject *)token, token);
}

/* Whether no step and no caller would ever see the token. */
static bool needs_no_token(const Scan *scan, const Rule *rule, const StepInput *match) {
    int count = rule->step_count - rule->first_token_step;
    if (match->problem || match->is_held)
        return !match->problem && !count;
    return count == 1 && rule->steps[rule->first_token_step].kind == SKIP_STEP &&
           !(scan->keep_skipped || scan->held_window || scan->held_error);
}

/* Bad bytes in a match make an error of its token. */
static int check_decoded(Scan *scan, const StepInput *match) {
    PyObject *error = undecodable_in(scan, match->start, match->end);
    if (!error || error == Py_None) {
        Py_XDECREF(error);
        return error ? 0 : FAILURE;
    }
    if (scan->errors == RAISE) {
        error_token(scan, error, NULL);
        return FAILURE;
    }
    Py_XSETREF(scan->held_error, error);
    return 0;
}

int act(Scan *scan, const Rule *rule, Offset start, Offset end) {
    StepInput match = {.start = start, .end = end};
    int result = GO_ON;
    scan->start = start;
    for (int index = 0; result == GO_ON && index < rule->first_token_step; index++) {
        result = run_step(scan, &rule->steps[index], &match);
        if (result == GO_ON && match.end != end && waits_for_line_end(scan, match.end))
            result = STOP;
    }
    if (scan->undecodable && !(scan->awaited || scan->held_error || result == FAILURE) &&
        check_decoded(scan, &match) < 0)
        result = FAILURE;
    if (scan->awaited) {
        batch_discard(scan);
    } else if (result != FAILURE) {
        scan->start = match.end;
        result = needs_no_token(scan, rule, &match) ? 0 : run_token_steps(scan, rule, &match);
        if (match.may_end_blank_line && !match.is_held)
            note_blank_line(scan, scan->window, start, scan->start);
    }
    Py_XDECREF(match.groups);
    Py_XDECREF(match.problem);
    Py_XDECREF(match.token);
    return result == FAILURE ? -1 : 0;
}
