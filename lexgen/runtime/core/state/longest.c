/* One longest match in a scan, whose input may not all be there yet. */
#include "state.h"

/* Which of the mode's `starts` holds for a match at `start`. */
int start_index(const Scan *scan, int mode, Offset start) {
    const Tables *tables = scan->tables;
    return scan->previous +
           context_before(tables, &tables->modes[mode], &scan->window->text, start);
}

int start_state(const Scan *scan, Offset start) {
    return scan->tables->modes[scan->mode].starts[start_index(scan, scan->mode, start)];
}

static int search_from(Scan *scan, Offset start, OffsetMap *dead_ends, Longest *found) {
    const Text *text = &scan->window->text;
    const Search search = {
        .tables = scan->tables,
        .text = text,
        .dead_ends = dead_ends,
        .is_closed = scan->is_closed,
        .takes_any = scan->unmatched != NULL, /* Any match will do to end the bad text. */
    };
    if (find_longest(&search, start, start_state(scan, start), found) < 0)
        return -1;
    if (found->rule && search.takes_any)
        return 0;
    bool is_unsure = found->unsure_end > found->end;
    bool may_go_on = found->stop == text->size && found->stop_state != DEAD &&
                     scan->tables->has_edges[found->stop_state];
    if (scan->is_closed && (may_go_on || is_unsure) && scan->cut_short_at == NEVER) {
        scan->cut_short_at = scan->window->offset + start;
        scan->cut_short_state = found->stop_state;
    }
    if (found->read_to == text->size && await_input(scan, found->last_state, text))
        return 0;
    if (is_unsure && !scan->is_closed) {
        await_any_input(scan);
        return 0;
    }
    scan->furthest = Py_MAX(scan->furthest, found->read_to);
    return remember_dead_ends(&search, found);
}

/* If more input must decide the match, this leaves the scan waiting for it. */
int longest_match(Scan *scan, Offset start, Longest *found) {
    Window *shared = scan->whole_window;
    if (!shared)
        return search_from(scan, start, &scan->dead_ends, found);
    int result;
    WITH_LOCK(shared, result = search_from(scan, start, &shared->dead_ends, found));
    return result;
}
