/* The textbook's loop, which finds one longest match and can back up. */
#include "matching.h"

#define FAILED (INT_MIN + 1)
#define BRIEF_LENGTH 32

int start_state(const Scan *scan, Offset start) {
    const Tables *tables = scan->tables;
    const Mode *mode = &tables->modes[scan->mode];
    int context = mode->looks_behind ? ~0 : 0;
    for (Offset at = start - 1; context < 0 && context != NO_RESULT && at >= -1; at--)
        context =
            choose(&tables->look_behind[~context], at < 0 ? tables->width : symbol_at(scan, at));
    return mode->starts[scan->previous + Py_MAX(context, 0)];
}

/* The rule for a match that ends at `at`, where the text ahead decides. Or why there is none. Sets
 * `has_met_end` if more input could change the answer. */
static int look_ahead(const Scan *scan, int choice, Offset at, bool *has_met_end) {
    const Tables *tables = scan->tables;
    Offset size = scan->window->text.size;
    for (; choice < 0 && choice != NO_RESULT && at <= size; at++) {
        if ((*has_met_end = at == size) && !scan->is_closed)
            return NO_RESULT;
        if (at % 1024 == 0 && PyErr_CheckSignals() < 0) /* All of this can take quadratic time. */
            return FAILED;
        choice =
            choose(&tables->look_ahead[~choice], at < size ? symbol_at(scan, at) : tables->width);
    }
    return choice < 0 ? NO_RESULT : choice;
}

/* Backing up again and again over one stretch would take quadratic time. So dead ends, the pairs of
 * offset and state that led to no match, are kept at every 16th offset (Reps, 1998). */
static OffsetMap *dead_ends_of(Scan *scan) {
    return scan->whole_window ? &scan->whole_window->dead_ends : &scan->dead_ends;
}

static int remember_dead_ends(Scan *scan, Offset at, int state, Offset last, const MapEntry *stop) {
    for (last -= last % 16; at < last;) {
        state = next_state(scan->tables, state, symbol_at(scan, at++));
        if (at % 16 == 0) {
            MapEntry *entry = map_add(dead_ends_of(scan), dead_end_key(scan->tables, at, state));
            if (!entry)
                return -1;
            entry->stop = stop->stop;
            entry->stop_state = stop->stop_state;
        }
    }
    return 0;
}

/* The same loop where it ends within a few characters, and looks at most one ahead. Then there is
 * nothing to remember or wait for, so it needs no lock. False if it leaves the match unfound. */
bool match_briefly(Scan *scan, Match *match) {
    const Tables *tables = scan->tables;
    const Offset start = scan->start, limit = start + BRIEF_LENGTH;
    if (limit >= scan->window->text.size)
        return false;
    *match = (Match){NULL, start, start};
    int state = start_state(scan, start);
    for (Offset at = start; (state = next_state(tables, state, symbol_at(scan, at++))) != DEAD;) {
        int choice = tables->states[state].choice;
        if (choice < 0 && choice != NO_RESULT)
            choice = choose(&tables->look_ahead[~choice], symbol_at(scan, at));
        if (at == limit || (choice < 0 && choice != NO_RESULT))
            return false;
        if (choice >= 0)
            *match = (Match){&tables->rules[choice], start, at};
    }
    if (match->rule)
        return true;
    match->rule = default_rule(scan);
    return match->rule && may_default(scan, match->rule, start);
}

/* Find the match at the scan's start and act on it, or wait for the input that decides it. */
int match_carefully(Scan *scan) {
    const Tables *tables = scan->tables;
    const Offset start = scan->start, size = scan->window->text.size;
    const Rule *rule = NULL;
    const MapEntry *known = NULL;
    int state = start_state(scan, start), end_state = state, following;
    Offset at = start, end = start, unsure_end = 0;
    while (!known && at < size &&
           (following = next_state(tables, state, symbol_at(scan, at))) != DEAD) {
        state = following;
        at++;
        bool has_met_end = false;
        int choice = tables->states[state].choice;
        if (choice < 0 && choice != NO_RESULT &&
            (choice = look_ahead(scan, choice, at, &has_met_end)) == FAILED)
            return -1;
        if (has_met_end)
            unsure_end = at;
        if (choice >= 0 && scan->unmatched) /* Any match ends the bad text, and is sought anew. */
            return end_unmatched(scan, start);
        if (choice >= 0) {
            rule = &tables->rules[choice];
            end = at;
            end_state = state;
        } else if (at % 16 == 0) {
            known = map_find(dead_ends_of(scan), dead_end_key(tables, at, state));
        }
    }
    MapEntry stop = known ? *known : (MapEntry){0, at, state};
    bool may_go_on =
        stop.stop == size && stop.stop_state != DEAD && tables->has_edges[stop.stop_state];
    if (scan->is_closed && (may_go_on || unsure_end > end) && scan->cut_short_at == NEVER) {
        scan->cut_short_at = scan->window->offset + start;
        scan->cut_short_state = stop.stop_state;
    }
    if (at == size && await_input(scan, state, &scan->window->text))
        return 0;
    if (unsure_end > end && !scan->is_closed) {
        await_any_input(scan);
        return 0;
    }
    scan->furthest = Py_MAX(scan->furthest, at);
    if (remember_dead_ends(scan, end, end_state, at, &stop) < 0)
        return -1;
    return rule ? act(scan, rule, start, end) : no_match(scan, start, stop.stop, stop.stop_state);
}
