/* The common case: the next token comes from the batch, and no Python has a say in it.
 *
 * Apart from `finish_indented_match`, nothing here allocates or touches an object, so it may run
 * without the interpreter's lock. This is only a shortcut: `act` can handle any match, and gets
 * each one for which these functions give NULL.
 */
#include "matching.h"

/* For a statement's first token: an INDENT or DEDENT that comes before it, or the token itself.
 * NULL if the indentation may be an error, or the list of blocks must grow. */
static const Match *before_statement(Scan *scan, const Match *match) {
    Indentation *state = &scan->indentation;
    read_lead(scan, scan->window, match->start);
    state->lead_end = -1;
    Width lead = state->lead, old = width_of(state, state->width_count);
    const Rule *made = NULL;
    if (lead.wide == old.wide && lead.narrow == old.narrow)
        return match;
    if (lead.wide > old.wide && lead.narrow > old.narrow &&
        state->width_count < state->width_capacity) {
        state->widths[state->width_count++] = lead;
        made = &scan->tables->indent;
    } else if (state->width_count && lead.wide <= width_of(state, state->width_count - 1).wide) {
        state->width_count--;
        made = &scan->tables->dedent;
    }
    state->made = (Match){made, match->start, match->start};
    state->made_at = scan->window->offset + match->start;
    return made ? &state->made : NULL;
}

/* Open or close a bracket. False if that depends on modes, or needs memory or an object. */
static bool count_bracket(Indentation *state, const Match *match) {
    const Rule *rule = match->rule;
    if (state->moved_at >= 0)
        return false;
    if (rule->roles == OPENS && state->bracket_count < state->bracket_capacity) {
        state->brackets[state->bracket_count++] =
            (Bracket){.type = rule->type, .start = match->start, .end = match->end};
        return true;
    }
    if (rule->roles != CLOSES || !state->bracket_count)
        return false;
    const Bracket *last = &state->brackets[state->bracket_count - 1];
    if (last->is_owned || last->window)
        return false;
    state->bracket_count--;
    return true;
}

/* Gives `match`, or a token that comes before it, or NULL. Sets `is_hidden` for a line end that
 * ends no statement. */
static const Match *with_indentation(Scan *scan, const Match *match, bool *is_hidden) {
    Indentation *state = &scan->indentation;
    const Rule *rule = match->rule;
    if (scan->tables->has_blocks)
        return NULL;
    if (rule->roles == IS_NEWLINE) {
        *is_hidden = !place_newline(scan, scan->window, match->start, match->end);
        return match;
    }
    if (!state->in_statement) {
        const Match *first = rule->roles & ~OPENS ? NULL : before_statement(scan, match);
        if (first != match)
            return first;
        state->in_statement = true;
    }
    return !rule->roles || (!scan->depth && count_bracket(state, match)) ? match : NULL;
}

/* Whether the rule's moves succeed, and neither grow the stack nor let go of a window. */
static bool moves_without_python(const Scan *scan, const Rule *rule) {
    Offset depth = scan->depth;
    for (const Move *each = rule->moves; each < rule->moves + rule->move_count; each++) {
        if (each->verb == PUSH && depth++ == scan->stack_capacity)
            return false;
        if (each->verb == POP && (!depth-- || (depth < scan->depth && scan->stack[depth].window)))
            return false;
        if (each->verb == BEGIN && depth && depth <= scan->depth && scan->stack[depth - 1].window)
            return false;
    }
    return true;
}

/* The part of `next_match_without_python` for skipped text, moves and indentation. */
const Match *next_other_match_without_python(Scan *scan) {
    Batch *batch = &scan->batch;
    while (batch->next < batch->count) {
        const Match *match = &batch->matches[batch->next];
        const Rule *rule = match->rule;
        bool is_hidden = rule->only_skips;
        if (!is_hidden && !rule->only_yields)
            return NULL;
        if (rule->move_count && (scan->tables->roles || !moves_without_python(scan, rule)))
            return NULL;
        if (!is_hidden && scan->tables->roles) {
            const Match *first = with_indentation(scan, match, &is_hidden);
            if (first != match)
                return first;
        }
        batch->next++;
        for (int index = 0; index < rule->move_count; index++)
            make_move(scan, rule->moves[index], match->start);
        scan->start = match->end;
        if (!is_hidden)
            scan->previous = rule->after;
        if (!is_hidden || scan->keep_skipped) {
            scan->gave_skipped = is_hidden;
            return match;
        }
    }
    return NULL;
}

/* After an INDENT or DEDENT from `before_statement`, the statement's first match is still in the
 * batch. A parser's change of mode would discard that match, though it has had its effect. So this
 * acts on it first. Its tokens go to the queue, and any error becomes due after them. */
void finish_indented_match(Scan *scan) {
    Batch *batch = &scan->batch;
    if (batch->next == batch->count || !scan->indentation.made.rule)
        return;
    Match match = batch->matches[batch->next];
    if (scan->indentation.made_at != scan->window->offset + match.start || !match.rule->only_yields)
        return;
    batch->next++;
    if (act(scan, match.rule, match.start, match.end) < 0)
        PyErr_Fetch(&scan->due_type, &scan->due_value, &scan->due_traceback);
}
