/* The fast loop, which finds many matches at a time. fast_table.c describes its table.
 *
 * It reads a *block* of text, and notes where matches end. It makes no tokens and runs no steps.
 * The matches wait in the scan's *batch*, from which without_python.c or `act` takes them. A block
 * is read in order, or where tokens are dense in four stretches at once (stretches.c).
 */
#include "matching.h"

#define SHORTEST_BATCH 16
#define DENSE 12 /* With more characters than this to a match, skipping runs beats stretches. */

/* A batch as it is filled. */
typedef struct {
    const Rule *rules;
    const uint32_t *rule_numbers; /* By row. */
    Match *next;
    Offset start;
    bool drops_skipped, was_dropped;
    int found; /* Dropped matches count too. */
} Matches;

/* A skipped match is left out without a branch: `next` stays, so the next match overwrites it. */
static inline void add_match(Matches *matches, size_t row, Offset end) {
    const Rule *rule = &matches->rules[matches->rule_numbers[row]];
    *matches->next = (Match){rule, matches->start, end};
    matches->was_dropped = matches->drops_skipped & rule->does_nothing;
    matches->next += !matches->was_dropped;
    matches->start = end;
    matches->found++;
}

typedef struct {
    size_t row, count;
    uint32_t ends[BATCH_LENGTH + 1]; /* From the block's start. */
    uint32_t rows[BATCH_LENGTH + 1]; /* The row in which each match ends. */
} Run;

/* Read up to `length` characters, and give how many it has read. Each step writes down an end, but
 * `count` moves on only at a restart. `width` is a constant in each of the three uses. */
static ALWAYS_INLINE uint32_t run_block(const Tables *tables, const void *data, int width,
                                 uint32_t length, Run *run) {
    const FastTable *fast = &tables->fast;
    const ByCharacter table = by_character(tables);
    const size_t restarts = fast->restarts, last_run = fast->last_run;
    size_t row = run->row, count = 0;
    uint32_t at = 0;
    while (at < length && row > fast->stop) {
        if (row <= last_run &&
            (at = skip_run(tables, (uint32_t)row, data, width, at, length)) == length)
            break;
        do {
            run->ends[count] = at;
            run->rows[count] = (uint32_t)row;
            row = column_at(table, data, width, at)[row];
            count += row >= restarts;
        } while (++at < length && row > last_run);
    }
    run->row = row;
    run->count = count + (row == fast->stop);
    return at;
}

/* This and `fill_in_stretches` read from `*at` in `row`. They move `*at` past what they have read,
 * and give the row that they are in there. */
static ALWAYS_INLINE uint32_t fill_in_order(const Scan *scan, Matches *matches, uint32_t row,
                                            Offset *at) {
    const Tables *tables = scan->tables;
    const Text *text = &scan->window->text;
    const int most = Py_MIN(scan->batch.length, scan->batch.capacity);
    Offset block_start;
    Run run;
    run.row = row;
    /* Text after the first match is read only to the block's end: the mode may yet change. */
    do {
        const void *data = (const char *)text->data + (block_start = *at) * text->width;
        uint32_t length = (uint32_t)Py_MIN(most, text->size - *at);
        *at += text->width == 1   ? run_block(tables, data, 1, length, &run)
               : text->width == 2 ? run_block(tables, data, 2, length, &run)
                                  : run_block(tables, data, 4, length, &run);
    } while (!run.count && run.row && *at < text->size);
    for (size_t index = 0; index < run.count; index++)
        add_match(matches, run.rows[index], block_start + run.ends[index]);
    return (uint32_t)run.row;
}

static ALWAYS_INLINE uint32_t fill_in_stretches(const Scan *scan, Matches *matches, uint32_t row,
                                                Offset *at) {
    const FastTable *fast = &scan->tables->fast;
    const Text *text = &scan->window->text;
    const uint32_t stop = fast->stop;
    const Offset start = *at;
    uint32_t rows[1 + BLOCK_LENGTH];
    rows[0] = row;
    run_stretches(scan->tables, (const char *)text->data + start * text->width, text->width, rows);
    for (Offset part = 0; part < BLOCK_LENGTH; part += 64)
        for (uint64_t ends = ends_among(fast, rows + 1 + part); ends; ends &= ends - 1) {
            Offset end = part + lowest_bit(ends);
            if (rows[end + 1] <= stop) {
                if (rows[end + 1] == stop)
                    add_match(matches, rows[end], start + end);
                *at = start + end + 1;
                return rows[end + 1];
            }
            add_match(matches, rows[end], start + end);
        }
    *at = start + BLOCK_LENGTH;
    return rows[BLOCK_LENGTH];
}

/* Whether the fast loop is the one to find the next match. */
bool batch_is_due(const Scan *scan) {
    const Batch *batch = &scan->batch;
    return batch->next == batch->count && !batch->has_stopped && !scan->awaited &&
           !scan->held_window && scan->start >= scan->furthest &&
           scan->start < scan->window->text.size;
}

/* Allocate all that `batch_fill` needs for the rest of the window. */
int batch_prepare(Scan *scan) {
    Batch *batch = &scan->batch;
    int most = (int)Py_MIN(BLOCK_LENGTH, scan->window->text.size - scan->start);
    if (most > batch->capacity) {
        /* Each character can end a match, and the empty one of <<DEFAULT>> may come first. */
        Match *matches = PyMem_Realloc(batch->matches, ((size_t)most + 1) * sizeof(Match));
        if (!matches) {
            PyErr_NoMemory();
            return -1;
        }
        batch->matches = matches;
        batch->capacity = most;
    }
    int is_built = batch->has_table;
    if (!is_built)
        WITH_LOCK(scan->tables, is_built = fast_table_request(scan->tables));
    batch->has_table = is_built > 0;
    return is_built < 0 ? -1 : 0;
}

/* The row after the first character of the next match, or 0 if no rule starts with it. A restart
 * also gives 0, because it would end an empty match. */
static uint32_t first_row(const Scan *scan, int mode) {
    const FastTable *fast = &scan->tables->fast;
    uint32_t start =
        fast->start_rows[mode * scan->tables->start_count + start_index(scan, mode, scan->start)];
    uint32_t row = start ? fast->cells[start + (uint32_t)symbol_at(scan, scan->start)] : 0;
    return row > fast->stop && row < fast->restarts ? row : 0;
}

/* Find the next matches. There may be none; then `has_stopped` is set.
 *
 * If Python changes the mode, the rest of the batch was read in vain. So blocks then start short
 * and double in length, which keeps the time linear. Stretches read a whole block even if the loop
 * stops early in it, so they are used only after a block in which the loop has not stopped. */
INLINE_CALLS NEVER_INLINE void batch_fill(Scan *scan) {
    const Tables *tables = scan->tables;
    const FastTable *fast = &tables->fast;
    const Offset size = scan->window->text.size;
    Batch *batch = &scan->batch;
    if ((batch->has_stopped = !batch->has_table || !fast->cells))
        return;
    Matches matches = {tables->rules, fast->cells + tables->width, batch->matches, scan->start,
                       !scan->keep_skipped, false, 0};
    Offset at = scan->start + 1;
    uint32_t row = first_row(scan, scan->mode);
    /* Where no rule has the first character, the batch can go on in the mode of <<DEFAULT>>. */
    const Rule *fallback = row ? NULL : default_rule(scan);
    if (fallback && fallback->only_skips && fallback->next_mode >= 0 &&
        may_default(scan, fallback, scan->start)) {
        *matches.next++ = (Match){fallback, scan->start, scan->start};
        row = first_row(scan, fallback->next_mode);
    }
    if (batch->is_steady && batch->length == BATCH_LENGTH && row && size - at >= BLOCK_LENGTH &&
        batch->capacity == BLOCK_LENGTH)
        row = fill_in_stretches(scan, &matches, row, &at);
    batch->length = Py_MIN(Py_MAX(2 * batch->length, SHORTEST_BATCH), BATCH_LENGTH);
    if (row && !matches.found)
        row = fill_in_order(scan, &matches, row, &at);
    if (at < size)
        batch->is_steady = row > fast->stop && at - scan->start < (Offset)matches.found * DENSE;
    /* The last match stays even if it is skipped, to move the scan on. */
    batch->next = 0;
    batch->count = (int)(matches.next - batch->matches) + matches.was_dropped;
    if (!batch->count)
        batch->count = !row && match_briefly(scan, batch->matches);
    batch->has_stopped = !batch->count || (at == size && row != fast->stop);
}
