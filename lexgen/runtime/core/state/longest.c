/* The textbook's loop, which finds one longest match and can back up. */
#include "state.h"

#define FAILED (INT_MIN + 1)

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

/* If more input must decide the match, this leaves the scan waiting for it. */
int longest_match(Scan *scan, Offset start, Longest *found) {
    const Tables *tables = scan->tables;
    const Offset size = scan->window->text.size;
    const MapEntry *known = NULL;
    *found = (Longest){NULL, start, start, DEAD};
    int state = start_state(scan, start), end_state = state, following;
    Offset at = start, unsure_end = 0;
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
        if (choice >= 0) {
            found->rule = &tables->rules[choice];
            found->end = at;
            end_state = state;
            if (scan->unmatched) /* Any match ends the bad text, and is sought anew. */
                return 0;
        } else if (at % 16 == 0) {
            known = map_find(dead_ends_of(scan), dead_end_key(tables, at, state));
        }
    }
    MapEntry stop = known ? *known : (MapEntry){0, at, state};
    found->stop = stop.stop;
    found->stop_state = stop.stop_state;
    bool may_go_on =
        stop.stop == size && stop.stop_state != DEAD && tables->has_edges[stop.stop_state];
    if (scan->is_closed && (may_go_on || unsure_end > found->end) && scan->cut_short_at == NEVER) {
        scan->cut_short_at = scan->window->offset + start;
        scan->cut_short_state = stop.stop_state;
    }
    if (at == size && await_input(scan, state, &scan->window->text))
        return 0;
    if (unsure_end > found->end && !scan->is_closed) {
        await_any_input(scan);
        return 0;
    }
    scan->furthest = Py_MAX(scan->furthest, at);
    return remember_dead_ends(scan, found->end, end_state, at, &stop);
}
