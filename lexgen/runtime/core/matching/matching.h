/* Finding the matches. */
#pragma once
#include "../steps/steps.h"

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

/* plain.c */
const Match *next_other_plain_match(Scan *scan);
void finish_plain_match(Scan *scan);

/* Whether %indent has nothing to put before the next token. */
static inline bool is_within_statement(const Scan *scan) {
    return !scan->tables->roles || scan->indentation.in_statement;
}

/* The next match if it needs no Python, or NULL. The scan moves past it. */
static inline const Match *next_plain_match(Scan *scan) {
    Batch *batch = &scan->batch;
    if (batch->next == batch->count)
        return NULL;
    const Match *match = &batch->matches[batch->next];
    if (!match->rule->is_bare || !is_within_statement(scan))
        return next_other_plain_match(scan);
    batch->next++;
    scan->start = match->end;
    scan->previous = match->rule->after;
    return match;
}
