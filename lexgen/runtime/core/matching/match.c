/* Finding one match where the fast loop cannot. */
#include "matching.h"

#define BRIEF_LENGTH 32

/* The textbook's loop, for a search that ends within a few characters, and whose look-aheads read
 * only one. That needs no dead ends and no more input, and so no lock. False for any other search,
 * or if no rule applies. */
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
    const Offset start = scan->start;
    Longest found;
    if (longest_match(scan, start, &found) < 0)
        return -1;
    if (scan->awaited)
        return 0;
    if (!found.rule)
        return no_match(scan, start, found.stop, found.stop_state);
    return scan->unmatched ? end_unmatched(scan, start) : act(scan, found.rule, start, found.end);
}
