/* A mode's table for the fast loop, which has no branch at a token's end.
 *
 * A mispredicted branch costs as much as several characters. So where an accepting state has no
 * edge, the FastTable has the edge that would start the next token. That leads to a copy of its
 * target's row, and the copies come last, so one comparison counts a match. Two rows end the loop.
 * Row 0 is for a scanner that must back up. `stop` is for a match after which the next start state
 * is not known here.
 *
 * A cell is the offset of a row. After its edges, a row has the number of its rule, and that of its
 * RunExits. Long runs come right after `stop`, so the comparison that finds it finds them too.
 */
#include "tables.h"

#define MOST_FAST_CELLS 4000000
#define MOST_RUNS 255

/* The state after a token's first symbol, if all of these start states agree. Or DEAD. */
static int first_step(const Tables *tables, const int *starts, int count, int symbol) {
    int state = next_state(tables, starts[0], symbol);
    for (int index = 1; index < count; index++)
        if (next_state(tables, starts[index], symbol) != state)
            return DEAD;
    return state;
}

/* What is needed only while a FastTable is built. */
typedef struct {
    int *states, count; /* Those that the mode reaches. */
    int first_count;    /* So many of them, from the first on, follow a token's first symbol. */
    uint32_t *copy_of;
    int *agreed; /* For each symbol: `first_step` from all of the mode's start states. */
} Listing;

/* The row for the token that `symbol` starts after a match of `rule`. */
static uint32_t restart(const Tables *tables, const Mode *mode, const Listing *listing,
                        const Rule *rule, int symbol) {
    if (!rule->goes_on)
        return mode->fast.stop;
    int target = listing->agreed[symbol];
    /* If the match is sure to be the last token, only the look-behind is left to choose a start. */
    if (target == DEAD && rule->only_yields && !tables->roles)
        target = first_step(tables, mode->starts + rule->after,
                            tables->start_count - tables->most_after, symbol);
    return target == DEAD ? mode->fast.stop : listing->copy_of[target];
}

static void write_row(const Tables *tables, const Mode *mode, const Listing *listing, int state) {
    const FastTable *fast = &mode->fast;
    uint32_t *row = fast->cells + fast->row_of[state];
    int choice = tables->states[state].choice, own_rule = NO_RESULT;
    for (int symbol = 0; symbol < tables->width; symbol++) {
        int target = next_state(tables, state, symbol), rule = choice;
        if (target != DEAD) {
            row[symbol] = fast->row_of[target];
            continue;
        }
        if (rule < 0 && rule != NO_RESULT)
            rule = choose(&tables->look_ahead[~rule], symbol);
        if (rule >= 0 && (own_rule == NO_RESULT || own_rule == rule)) {
            row[tables->width] = (uint32_t)(own_rule = rule);
            row[symbol] = restart(tables, mode, listing, &tables->rules[rule], symbol);
        }
    }
}

/* Until rows are laid out, `copy_of` marks the states that are listed. */
static void list_targets(const Tables *tables, Listing *listing, int state) {
    for (int symbol = 0; symbol < tables->width; symbol++) {
        int target = next_state(tables, state, symbol);
        if (target != DEAD && !listing->copy_of[target]) {
            listing->copy_of[target] = true;
            listing->states[listing->count++] = target;
        }
    }
}

static void list_states(const Tables *tables, const Mode *mode, Listing *listing) {
    for (int index = 0; index < tables->start_count; index++)
        list_targets(tables, listing, mode->starts[index]);
    listing->first_count = listing->count;
    for (int index = 0; index < listing->count; index++)
        list_targets(tables, listing, listing->states[index]);
    for (int symbol = 0; symbol < tables->width; symbol++)
        listing->agreed[symbol] = first_step(tables, mode->starts, tables->start_count, symbol);
}

static int lay_out_rows(const Tables *tables, Mode *mode, Listing *listing) {
    const uint32_t stride = (uint32_t)tables->width + 2;
    const int *states = listing->states;
    FastTable *fast = &mode->fast;
    uint32_t *row_of = fast->row_of, rows = 1;
    list_states(tables, mode, listing);
    fast->stop = stride;
    for (int index = 0; index < listing->count && rows < MOST_RUNS; index++)
        if (is_long_run(tables, states[index], &fast->exits[rows + 1]))
            row_of[states[index]] = ++rows * stride;
    fast->last_run = rows * stride;
    for (int index = 0; index < listing->count; index++)
        if (!row_of[states[index]])
            row_of[states[index]] = ++rows * stride;
    fast->restarts = (rows + 1) * stride;
    for (int index = 0; index < listing->first_count; index++)
        listing->copy_of[states[index]] = ++rows * stride;
    if (!(fast->cells = PyMem_Calloc((size_t)(rows + 1) * stride, sizeof(uint32_t))))
        return -1;
    for (int index = 0; index < listing->count; index++) {
        int state = states[index];
        write_row(tables, mode, listing, state);
        fast->cells[row_of[state] + stride - 1] = row_of[state] / stride;
        if (index < listing->first_count)
            memcpy(fast->cells + listing->copy_of[state], fast->cells + row_of[state],
                   stride * sizeof(uint32_t));
    }
    return 0;
}

void fast_table_free(FastTable *fast) {
    PyMem_Free(fast->cells);
    PyMem_Free(fast->row_of);
    PyMem_Free(fast->exits);
    *fast = (FastTable){0};
}

/* A mode gets its table when it is first used. A huge automaton gets none. */
int fast_table_build(const Tables *tables, Mode *mode) {
    size_t count = (size_t)tables->state_count + 1;
    FastTable *fast = &mode->fast;
    if (count * ((size_t)tables->width + 2) > MOST_FAST_CELLS) {
        fast->is_built = true;
        return 0;
    }
    Listing listing = {.states = PyMem_Calloc(count, sizeof(int)),
                       .copy_of = PyMem_Calloc(count, sizeof(uint32_t)),
                       .agreed = PyMem_Calloc((size_t)tables->width, sizeof(int))};
    fast->row_of = PyMem_Calloc(count, sizeof(uint32_t));
    fast->exits = PyMem_Calloc(MOST_RUNS + 1, sizeof(RunExits));
    fast->is_built = listing.states && listing.copy_of && listing.agreed && fast->row_of &&
                     fast->exits && lay_out_rows(tables, mode, &listing) == 0;
    PyMem_Free(listing.states);
    PyMem_Free(listing.copy_of);
    PyMem_Free(listing.agreed);
    if (fast->is_built)
        return 0;
    fast_table_free(fast);
    PyErr_NoMemory();
    return -1;
}
