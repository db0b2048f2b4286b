/* The textbook's loop, which finds one longest match and can back up. Scans and the drop-ins both
 * run it.
 *
 * "Dead ends" in runtime/scan.py explains how it stays linear in spite of backing up.
 */
#include "tables.h"

#define FAILED (INT_MIN + 1)

/* What the text before `start` adds to an index of the mode's `starts`. */
int context_before(const Tables *tables, const Mode *mode, const Text *text, Offset start) {
    int context = mode->looks_behind ? ~0 : 0;
    for (Offset at = start - 1; context < 0 && context != NO_RESULT && at >= -1; at--)
        context = choose(&tables->look_behind[~context],
                         at < 0 ? tables->width : symbol_of(tables, char_at(text, at)));
    return Py_MAX(context, 0);
}

/* The rule for a match that ends at `end`, as the text ahead decides. Or NO_RESULT or FAILED. */
static int look_ahead(const Search *search, int choice, Offset end, Longest *found) {
    const Tables *tables = search->tables;
    const Text *text = search->text;
    for (Offset at = end; choice < 0 && choice != NO_RESULT && at <= text->size; at++) {
        if (at == text->size) {
            found->unsure_end = Py_MAX(found->unsure_end, end);
            if (!search->is_closed)
                return NO_RESULT;
        }
        if (at % 1024 == 0 && PyErr_CheckSignals() < 0) /* All of this can take quadratic time. */
            return FAILED;
        choice = choose(&tables->look_ahead[~choice],
                        at < text->size ? symbol_of(tables, char_at(text, at)) : tables->width);
    }
    return choice < 0 ? NO_RESULT : choice;
}

static uint64_t dead_end_key(const Tables *tables, Offset at, int state) {
    return (uint64_t)(at / 16) * (uint64_t)tables->state_count + (uint64_t)state + 1;
}

static inline int symbol_in(const Tables *tables, const void *data, int width, Offset at) {
    Py_UCS4 point = char_of_width(data, width, at);
    return width == 1 ? (int)tables->symbols[0][point] : symbol_of(tables, point);
}

/* `width` and `takes_runs` are constants in the usual calls. A run is a piece of text on which
 * the state stays the same. Within one, no load has to wait for the one before. */
static inline int follow_text(const Search *search, int width, bool takes_runs, Longest *found) {
    const Tables *tables = search->tables;
    const void *data = search->text->data;
    const Offset size = search->text->size;
    Offset at = found->end;
    int state = found->end_state;
    int following =
        at < size ? next_state(tables, state, symbol_in(tables, data, width, at)) : DEAD;
    const MapEntry *dead_end = NULL;
    while (following != DEAD && !dead_end) {
        state = following;
        const Offset entered = ++at;
        const int *row = takes_runs ? tables->next + (Offset)state * tables->width : NULL;
        for (following = DEAD; at < size; at++, following = DEAD) {
            int symbol = symbol_in(tables, data, width, at);
            following = takes_runs ? row[symbol] : next_state(tables, state, symbol);
            if (!takes_runs || following != state)
                break;
        }
        int choice = tables->states[state].choice, rule = choice;
        Offset end = at;
        if (choice < 0 && choice != NO_RESULT)
            while ((rule = look_ahead(search, choice, end, found)) == NO_RESULT && end > entered)
                end--;
        if (rule == FAILED)
            return -1;
        if (rule >= 0) {
            found->rule = &tables->rules[rule];
            found->end = end;
            found->end_state = state;
            if (search->takes_any)
                break;
        } else if (!takes_runs && at % 16 == 0) {
            dead_end = map_find(search->dead_ends, dead_end_key(tables, at, state));
        }
    }
    found->read_to = at;
    found->last_state = state;
    found->stop = dead_end ? dead_end->number : at;
    found->stop_state = dead_end ? dead_end->state : state;
    return 0;
}

int find_longest(const Search *search, Offset start, int state, Longest *found) {
    const int width = search->text->width;
    *found = (Longest){.end = start, .end_state = state};
    if (search->dead_ends->count || search->takes_any || !search->tables->next)
        return follow_text(search, width, false, found);
    return width == 1   ? follow_text(search, 1, true, found)
           : width == 2 ? follow_text(search, 2, true, found)
                        : follow_text(search, 4, true, found);
}

/* Follow the text from the match's end again, and note the dead ends on the way. */
int remember_dead_ends(const Search *search, const Longest *found) {
    const Tables *tables = search->tables;
    int state = found->end_state;
    for (Offset at = found->end, last = found->read_to - found->read_to % 16; at < last;) {
        state = next_state(tables, state, symbol_of(tables, char_at(search->text, at++)));
        if (at % 16 == 0) {
            MapEntry *entry = map_add(search->dead_ends, dead_end_key(tables, at, state));
            if (!entry)
                return -1;
            entry->number = found->stop;
            entry->state = found->stop_state;
        }
    }
    return 0;
}
