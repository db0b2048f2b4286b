/* The table of the fast loop, which has no branch at a token's end.
 *
 * A mispredicted branch costs as much as several characters. So where an accepting state has no
 * edge, this table has the edge that would start the next token. Such an edge, a *restart*, leads
 * to a copy of its target's row. The copies come last, so one comparison tells that a match ended.
 * In "ab+", the row of a name has no edge on "+". Its cell leads to the copy of the row after "+".
 *
 * The next token's start state depends on the mode, and on the last token if the spec uses `after`.
 * So a row stands for a Node: a state together with those two. Since a row knows its mode, the loop
 * also runs on through `push` and `begin`.
 *
 * A cell holds the offset of a row. After its edges, a row has the number of its rule, and the
 * index of its RunExits. The rows stand in this order:
 *
 *   0                the loop ends: the scanner must back up, or no rule matches
 *   `stop`           the loop ends after a match: the next start state is not known, as after `pop`
 *   to `last_run`    states that loop on most characters (runs.c)
 *                    all other states
 *   from `restarts`  the copies
 */
#include "tables.h"

#define MOST_FAST_CELLS 10000000
#define MOST_EAGER_CELLS 1000000
#define MOST_REFUSALS 10000
#define MOST_RUNS 255
#define ANY_PREVIOUS (-1)
#define BETWEEN_TOKENS (-2)

typedef struct {
    int mode;
    int previous; /* As in a Scan, or ANY_PREVIOUS. */
    int state;    /* Or BETWEEN_TOKENS, whose edges are those that all possible starts agree on. */
    uint32_t row, copy;
} Node;

/* What is needed only while the table is built. Nodes are numbered from 1. 0 stands for none. */
typedef struct {
    const Tables *tables;
    OffsetMap numbers;
    Node *nodes;
    Offset count, capacity;
    bool has_failed; /* For want of memory. */
} Nodes;

/* The node's number. It is listed if it is new. */
static int node_number(Nodes *all, int mode, int previous, int state) {
    const Tables *tables = all->tables;
    if (state == DEAD || all->has_failed)
        return 0;
    /* With %indent, the last token may be one that no rule made. */
    if (!tables->most_after || tables->roles)
        previous = ANY_PREVIOUS;
    uint64_t context =
        (uint64_t)mode * ((uint64_t)tables->start_count + 1) + (uint64_t)(previous + 1);
    uint64_t key = context * ((uint64_t)tables->state_count + 2) + (uint64_t)(state + 3);
    MapEntry *entry = map_add(&all->numbers, key);
    if (entry && !entry->number) {
        Node *nodes = make_room(all->nodes, all->count + 1, &all->capacity, sizeof(Node));
        if (nodes) {
            all->nodes = nodes;
            nodes[entry->number = ++all->count] = (Node){mode, previous, state, 0, 0};
        }
    }
    all->has_failed = !entry || !entry->number;
    return entry ? (int)entry->number : 0;
}

static int target_state(const Tables *tables, Node node, int symbol) {
    if (node.state != BETWEEN_TOKENS)
        return next_state(tables, node.state, symbol);
    bool is_known = node.previous != ANY_PREVIOUS;
    const int *starts = tables->modes[node.mode].starts + (is_known ? node.previous : 0);
    int state = next_state(tables, starts[0], symbol);
    for (int index = 1; index < tables->start_count - (is_known ? tables->most_after : 0); index++)
        if (next_state(tables, starts[index], symbol) != state)
            return DEAD;
    return state;
}

/* The node for an edge from `node` to `state`. A match that is not skipped becomes the last token
 * itself. So `previous` is kept only in states that accept a skipped rule, which keeps the table
 * small. To forget it is always safe: at worst the loop stops more often. */
static int target_node(Nodes *all, Node node, int state) {
    int choice = state == DEAD ? NO_RESULT : all->tables->states[state].choice;
    bool is_skipped = choice >= 0 && all->tables->rules[choice].only_skips;
    return node_number(all, node.mode, is_skipped ? node.previous : ANY_PREVIOUS, state);
}

/* The node between a match of `rule` and the next token, or 0 if only the scan can tell. */
static int node_after(Nodes *all, Node node, const Rule *rule) {
    if (rule->next_mode >= 0)
        node.mode = rule->next_mode;
    else if (!rule->goes_on)
        return 0;
    int previous = rule->only_yields  ? rule->after
                   : rule->only_skips ? node.previous
                                      : ANY_PREVIOUS;
    return node_number(all, node.mode, previous, BETWEEN_TOKENS);
}

/* Fill in a *draft*: a row whose cells hold numbers of nodes, since the rows have no places yet.
 * Where a match ends, a cell has `~node_after`. A row has room for one rule. If a look-ahead picks
 * another rule on some symbol, that cell stays 0, and the textbook's loop decides. */
static void draft_row(Nodes *all, Node node, int *row) {
    const Tables *tables = all->tables;
    int choice = node.state < 0 ? NO_RESULT : tables->states[node.state].choice;
    int own_rule = NO_RESULT, after = 0, last_target = DEAD, last_number = 0;
    for (int symbol = 0; symbol < tables->width; symbol++) {
        int target = target_state(tables, node, symbol), rule = choice;
        if (target != last_target)
            last_number = target_node(all, node, last_target = target);
        row[symbol] = last_number;
        if (target != DEAD)
            continue;
        if (rule < 0 && rule != NO_RESULT)
            rule = choose(&tables->look_ahead[~rule], symbol);
        if (rule >= 0 && own_rule == NO_RESULT)
            after = node_after(all, node, &tables->rules[own_rule = rule]);
        if (rule >= 0 && rule == own_rule)
            row[symbol] = ~after;
    }
    row[tables->width] = Py_MAX(own_rule, 0);
}

/* The drafts of all nodes that the starts lead to, in the order of their numbers. NULL if there
 * are too many, or if memory has run out. */
static int *draft_rows(Nodes *all, uint32_t *start_nodes, Offset stride) {
    const Tables *tables = all->tables;
    const int contexts = tables->start_count - tables->most_after;
    for (int mode = 0; mode < tables->mode_count; mode++)
        for (int index = 0; index < tables->start_count; index++)
            *start_nodes++ = (uint32_t)node_number(
                all, mode, Py_MIN(index - index % contexts, tables->most_after),
                tables->modes[mode].starts[index]);
    int *drafts = NULL;
    for (Offset number = 1, capacity = 0; number <= all->count; number++) {
        int *larger = all->count * stride > MOST_FAST_CELLS
                          ? NULL
                          : make_room(drafts, number, &capacity, (size_t)stride * sizeof(int));
        if (larger)
            draft_row(all, all->nodes[number], (drafts = larger) + number * stride);
        if (!larger || all->has_failed) {
            PyMem_Free(drafts);
            return NULL;
        }
    }
    return drafts;
}

/* Give each node its row, and its copy if a token can start there. Gives the count of rows. */
static size_t place_rows(Nodes *all, FastTable *fast, const int *drafts, uint32_t stride) {
    Node *const nodes = all->nodes, *const last = nodes + all->count;
    uint32_t rows = 1;
    fast->stop = stride;
    for (Node *node = nodes + 1; node <= last && rows < MOST_RUNS; node++)
        if (node->state >= 0 && is_long_run(all->tables, node->state, &fast->exits[rows + 1]))
            node->row = ++rows * stride;
    fast->last_run = rows * stride;
    for (Node *node = nodes + 1; node <= last; node++)
        if (node->state >= 0 && !node->row)
            node->row = ++rows * stride;
    fast->restarts = (rows + 1) * stride;
    for (Node *node = nodes + 1; node <= last; node++)
        for (int symbol = 0; node->state < 0 && symbol < all->tables->width; symbol++) {
            int first = drafts[(node - nodes) * stride + symbol];
            if (first && !nodes[first].copy)
                nodes[first].copy = ++rows * stride;
        }
    return rows + 1;
}

static void write_rows(const Nodes *all, FastTable *fast, const int *drafts, uint32_t stride) {
    const Node *nodes = all->nodes;
    const int width = all->tables->width;
    for (Offset number = 1; number <= all->count; number++) {
        const int *draft = drafts + number * stride;
        uint32_t *row = fast->cells + nodes[number].row;
        if (nodes[number].state == BETWEEN_TOKENS)
            continue;
        for (int symbol = 0; symbol < width; symbol++) {
            int cell = draft[symbol];
            if (cell > 0) {
                row[symbol] = nodes[cell].row;
            } else if (cell < 0) { /* A match ends. */
                int first = ~cell ? drafts[(Offset)~cell * stride + symbol] : 0;
                row[symbol] = first ? nodes[first].copy : fast->stop;
            }
        }
        row[width] = (uint32_t)draft[width];
        row[width + 1] = nodes[number].row / stride;
        if (nodes[number].copy)
            memcpy(fast->cells + nodes[number].copy, row, stride * sizeof(uint32_t));
    }
    for (int index = 0; index < all->tables->mode_count * all->tables->start_count; index++)
        fast->start_rows[index] = fast->start_rows[index] ? nodes[fast->start_rows[index]].row : 0;
    /* A wrong guess can lead a stretch to row 0 or `stop` (stretches.c). These two rows get the
     * edges of a start state, so that the stretch can still fall into step with the true run. */
    for (int symbol = 0; symbol < width; symbol++)
        fast->cells[symbol] = fast->cells[fast->stop + symbol] =
            fast->cells[fast->start_rows[0] + symbol];
}

void fast_table_free(FastTable *fast) {
    PyMem_Free(fast->cells);
    PyMem_Free(fast->start_rows);
    PyMem_Free(fast->exits);
    *fast = (FastTable){0};
}

/* For a huge automaton, `cells` stays NULL, and no fast loop runs. */
static int fast_table_build(Tables *tables) {
    FastTable *fast = &tables->fast;
    const uint32_t stride = (uint32_t)tables->width + 2;
    Nodes all = {.tables = tables};
    int *drafts = NULL;
    fast->start_rows =
        PyMem_Calloc((size_t)tables->mode_count * (size_t)tables->start_count, sizeof(uint32_t));
    fast->exits = PyMem_Calloc(MOST_RUNS + 1, sizeof(RunExits));
    if (!fast->start_rows || !fast->exits) {
        PyErr_NoMemory();
    } else if ((drafts = draft_rows(&all, fast->start_rows, stride))) {
        fast->cells =
            PyMem_Calloc(place_rows(&all, fast, drafts, stride) * stride, sizeof(uint32_t));
        if (fast->cells)
            write_rows(&all, fast, drafts, stride);
        else
            PyErr_NoMemory();
    }
    PyMem_Free(drafts);
    PyMem_Free(all.nodes);
    map_clear(&all.numbers);
    if (PyErr_Occurred()) {
        fast_table_free(fast);
        return -1;
    }
    fast->is_built = true;
    return 0;
}

/* 1 if the table is built, or 0 if the next match must do without it. A large table takes longer to
 * build than a short text takes to scan, so it waits until many matches have asked for it. */
int fast_table_request(Tables *tables) {
    FastTable *fast = &tables->fast;
    double most_cells = (double)tables->state_count * tables->mode_count * tables->width;
    if (!fast->is_built && most_cells > MOST_EAGER_CELLS && fast->requests++ < MOST_REFUSALS)
        return 0;
    return fast->is_built || fast_table_build(tables) == 0 ? 1 : -1;
}
