/* Modes. */
#include "state.h"

#define MOST_DEFAULTS 1000 /* At one offset. Rules that only pop cannot loop, and do not count. */

/* Gives 0 for a pop with nothing pushed. `at` is the start of a match, or where a parser is. The
 * batch stays, which is right only for a move that the fast table has foreseen. */
int make_move(Scan *scan, Move move, Offset at) {
    Window *left = NULL;
    if (move.verb == PUSH) {
        Pushed *stack = make_room(scan->stack, scan->depth, &scan->stack_capacity, sizeof *stack);
        if (!stack)
            return -1;
        scan->stack = stack;
        stack[scan->depth++] = (Pushed){scan->mode, NULL, at};
    } else if (move.verb == POP) {
        if (!scan->depth)
            return 0;
        move.mode = scan->stack[--scan->depth].mode;
        left = scan->stack[scan->depth].window;
    } else if (scan->depth && move.mode != scan->mode) {
        Pushed *last = &scan->stack[scan->depth - 1];
        left = last->window;
        *last = (Pushed){last->mode, NULL, at};
    }
    scan->mode = move.mode;
    Py_XDECREF(left);
    return 1;
}

/* As `make_move`, but it discards the batch, and tells indentation of the move of a match. */
int change_mode(Scan *scan, Verb verb, int mode, Offset at, bool is_match) {
    Indentation *indentation = &scan->indentation;
    if (is_match && indentation->moved_at != scan->window->offset + at) {
        indentation->moved_at = scan->window->offset + at;
        indentation->depth_before = scan->depth;
    }
    batch_discard(scan);
    return make_move(scan, (Move){verb, mode}, at);
}

Offset count_repeat(Repeats *repeats, Offset at, int step) {
    *repeats = (Repeats){at, (repeats->at == at ? repeats->count : 0) + step};
    return repeats->count;
}

/* The mode's <<DEFAULT>> rule, unless that would pop with nothing pushed. */
const Rule *default_rule(const Scan *scan) {
    const Rule *rule = scan->tables->modes[scan->mode].fallback;
    return rule && rule->moves[0].verb == POP && !scan->depth ? NULL : rule;
}

/* Count one more <<DEFAULT>> rule at `at`. False if there have been too many. */
bool may_default(Scan *scan, const Rule *rule, Offset at) {
    bool counts = false;
    for (int index = 0; index < rule->move_count; index++)
        counts |= rule->moves[index].verb != POP;
    return count_repeat(&scan->defaults, scan->window->offset + at, counts) <= MOST_DEFAULTS;
}
