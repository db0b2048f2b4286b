/* Finding the matches. */
#pragma once
#include "../steps/steps.h"

/* What the fast loops need of the tables, to be kept in registers. */
typedef struct {
    const Tables *tables;
    const uint32_t *cells, *low_symbols;
} ByCharacter;

static inline ByCharacter by_character(const Tables *tables) {
    return (ByCharacter){tables, tables->fast.cells, tables->symbols[0]};
}

/* The fast table's column for the character at `at`. Index it with a row to get the next row. */
static ALWAYS_INLINE const uint32_t *column_at(ByCharacter table, const void *data, int width,
                                               Offset at) {
    Py_UCS4 point = char_of_width(data, width, at);
    const uint32_t *column = table.cells + (width == 1 ? table.low_symbols[point]
                                                       : (uint32_t)symbol_of(table.tables, point));
#ifdef __GNUC__
    /* Left to itself, the compiler adds the row to the symbol, and the next load must wait for that
     * sum too. This empty statement hides where the column comes from. */
    __asm__("" : "+r"(column));
#endif
    return column;
}

/* no_match.c */
int no_match(Scan *scan, Offset at, Offset stop, int state);
int end_unmatched(Scan *scan, Offset end);
int end_input(Scan *scan);

/* match.c */
bool match_briefly(Scan *scan, Match *match);
int match_carefully(Scan *scan);

/* stretches.c */
void run_stretches(const Tables *tables, const void *data, int width, uint32_t *rows);
uint64_t ends_among(const FastTable *fast, const uint32_t *rows);

/* batch.c */
bool batch_is_due(const Scan *scan);
int batch_prepare(Scan *scan);
void batch_fill(Scan *scan);

/* without_python.c */
const Match *next_other_match_without_python(Scan *scan);
void finish_indented_match(Scan *scan);

/* Whether %indent has nothing to put before the next token. */
static inline bool is_within_statement(const Scan *scan) {
    return !scan->tables->roles || scan->indentation.in_statement;
}

/* The next match if it needs no Python, or NULL. The scan moves past it. */
static inline const Match *next_match_without_python(Scan *scan) {
    Batch *batch = &scan->batch;
    if (batch->next == batch->count)
        return NULL;
    const Match *match = &batch->matches[batch->next];
    if (!match->rule->is_bare || !is_within_statement(scan))
        return next_other_match_without_python(scan);
    batch->next++;
    scan->start = match->end;
    scan->previous = match->rule->after;
    return match;
}
