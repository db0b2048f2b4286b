/* The fast loop, which finds many matches at a time. fast_table.c describes its table. */
#include "matching.h"

#define SHORTEST_BATCH 16

typedef struct {
    size_t row, count;
    uint32_t ends[BATCH_LENGTH + 1],
        rows[BATCH_LENGTH + 1]; /* Ends count from the block's start. */
} Run;

/* `width` is a constant in each of its three uses. Gives how many characters it has read. */
static inline uint32_t run_block(const Tables *tables, const FastTable *fast, const void *data,
                                 int width, uint32_t length, Run *run) {
    const uint32_t *cells = fast->cells, *low = tables->symbols[0];
    const size_t restarts = fast->restarts, last_run = fast->last_run;
    size_t row = run->row, count = 0;
    uint32_t at = 0;
    while (at < length && row > fast->stop) {
        if (row <= last_run &&
            (at = skip_run(tables, fast, (uint32_t)row, data, width, at, length)) == length)
            break;
        do {
            Py_UCS4 point = char_of_width(data, width, at);
            /* Left to itself, the compiler adds the row to the symbol, and the next load must wait
             * for that sum too. */
            const uint32_t *volatile column =
                cells + (width == 1 ? low[point] : (uint32_t)symbol_of(tables, point));
            run->ends[count] = at;
            run->rows[count] = (uint32_t)row;
            row = column[row];
            count += row >= restarts;
        } while (++at < length && row > last_run);
    }
    run->row = row;
    run->count = count + (row == fast->stop);
    return at;
}

/* Skipped matches are left out, again without a branch. The last stays, to move the scan on. */
static void collect(Scan *scan, const FastTable *fast, const Run *run, Offset block_start) {
    const Tables *tables = scan->tables;
    const bool drops = !scan->keep_skipped;
    Match *match = scan->batch.matches;
    Offset start = scan->start;
    bool is_dropped = false;
    for (size_t index = 0; index < run->count; index++) {
        const Rule *rule = &tables->rules[fast->cells[run->rows[index] + (uint32_t)tables->width]];
        Offset end = block_start + run->ends[index];
        *match = (Match){rule, start, end};
        is_dropped = drops & rule->only_skips;
        match += !is_dropped;
        start = end;
    }
    scan->batch.next = 0;
    scan->batch.count = (int)(match - scan->batch.matches) + is_dropped;
}

/* Whether the fast loop is the one to find the next match. */
bool batch_is_due(const Scan *scan) {
    const Batch *batch = &scan->batch;
    return batch->next == batch->count && !batch->has_stopped && !scan->awaited &&
           !scan->held_window && scan->start >= scan->furthest &&
           scan->start < scan->window->text.size;
}

/* Allocate all that `batch_fill` needs for the rest of the window, in this mode. */
int batch_prepare(Scan *scan) {
    Mode *mode = &scan->tables->modes[scan->mode];
    Batch *batch = &scan->batch;
    int most = (int)Py_MIN(BATCH_LENGTH, scan->window->text.size - scan->start);
    if (most > batch->capacity) {
        Match *matches = PyMem_Realloc(batch->matches, (size_t)most * sizeof(Match));
        if (!matches) {
            PyErr_NoMemory();
            return -1;
        }
        batch->matches = matches;
        batch->capacity = most;
    }
    bool *is_ready = &scan->has_fast_table[scan->mode];
    if (!*is_ready)
        WITH_LOCK(scan->tables,
                  *is_ready = mode->fast.is_built || fast_table_build(scan->tables, mode) == 0);
    return *is_ready ? 0 : -1;
}

/* Find the next matches. There may be none; then `has_stopped` is set. */
void batch_fill(Scan *scan) {
    const Tables *tables = scan->tables;
    const Text *text = &scan->window->text;
    const FastTable *fast = &tables->modes[scan->mode].fast;
    Batch *batch = &scan->batch;
    if ((batch->has_stopped = !fast->cells))
        return;
    batch->length = Py_MIN(Py_MAX(2 * batch->length, SHORTEST_BATCH), BATCH_LENGTH);
    int most = Py_MIN(batch->length, batch->capacity);

    Run run;
    Offset at = scan->start + 1, block_start;
    int first_symbol = symbol_of(tables, char_at(text, scan->start));
    int state = next_state(tables, start_state(scan, scan->start), first_symbol);
    run.row = state == DEAD ? 0 : fast->row_of[state];
    /* Text after the first match is read only to the block's end: the mode may yet change. */
    do {
        const void *data = (const char *)text->data + (block_start = at) * text->width;
        uint32_t length = (uint32_t)Py_MIN(most, text->size - at);
        at += text->width == 1   ? run_block(tables, fast, data, 1, length, &run)
              : text->width == 2 ? run_block(tables, fast, data, 2, length, &run)
                                 : run_block(tables, fast, data, 4, length, &run);
    } while (!run.count && run.row && at < text->size);
    collect(scan, fast, &run, block_start);
    if (!run.count)
        batch->count = !run.row && match_briefly(scan, batch->matches);
    batch->has_stopped = !batch->count || (at == text->size && run.row != fast->stop);
}
