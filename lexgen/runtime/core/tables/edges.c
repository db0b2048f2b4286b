/* Following an edge of the DFA, or of a decision table. */
#include "tables.h"

const Edge *find_edge(const Row *row, int symbol) {
    int low = 0, high = row->edge_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (row->edges[middle].last < symbol)
            low = middle + 1;
        else
            high = middle;
    }
    return low < row->edge_count && row->edges[low].first <= symbol ? &row->edges[low] : NULL;
}

/* The next state, where there is no full table. */
int follow_edges(const Tables *tables, int state, int symbol) {
    for (; state != DEAD; state = tables->states[state].default_state) {
        const Edge *edge = find_edge(&tables->states[state], symbol);
        if (edge)
            return edge->target;
    }
    return DEAD;
}

/* One step in a decision table: a result, NO_RESULT, or ~row if that row must read on. */
int choose(const Row *row, int symbol) {
    const Edge *edge = find_edge(row, symbol);
    return edge ? edge->target : row->choice;
}
