/* Putting INDENT and DEDENT among the tokens, and hiding line ends that end no statement.
 * The *lead* is the blanks that indent the next statement. runtime/indentation.py is the twin. */
#include "state.h"

static bool is_blank(Py_UCS4 point) {
    return point == ' ' || point == '\t' || point == '\f';
}

/* Add the blanks from the end of the lead up to `until`. Anything else completes the lead. */
void read_lead(Scan *scan, const Window *window, Offset until) {
    Indentation *state = &scan->indentation;
    Offset tab = scan->tables->tab, at = state->lead_end - window->offset;
    for (; state->lead_end >= 0 && at >= 0 && at < until; at++) {
        Py_UCS4 point = char_at(&window->text, at);
        Width *lead = &state->lead;
        if (point == '\f')
            *lead = (Width){0, 0};
        else if (is_blank(point))
            *lead =
                (Width){lead->wide + (point == ' ' ? 1 : tab - lead->wide % tab), lead->narrow + 1};
        state->lead_end = is_blank(point) ? state->lead_end + 1 : -1;
    }
}

/* If the text holds a line end, the next statement's lead starts after the last one. */
static void end_line(Scan *scan, const Window *window, Offset start, Offset end) {
    Offset at = end;
    while (at > start && !line_end_before(window->line_ends, &window->text, start, end, at))
        at--;
    if (at > start) {
        scan->indentation.lead = (Width){0, 0};
        scan->indentation.lead_end = window->offset + at;
        read_lead(scan, window, end);
    }
}

/* Skipped text that ends a line starts the lead anew, unless a backslash joins the lines. */
void note_blank_line(Scan *scan, const Window *window, Offset start, Offset end) {
    Offset at = end, length = 0;
    while (at > start &&
           !(length = line_end_before(window->line_ends, &window->text, start, end, at)) &&
           is_blank(char_at(&window->text, at - 1)))
        at--;
    for (at -= length; at > start && char_at(&window->text, at - 1) == ' ';)
        at--;
    bool is_joined = at > start && char_at(&window->text, at - 1) == '\\';
    if (length && !is_joined && !scan->indentation.in_statement)
        end_line(scan, window, start, end);
}

static int add_empty(Scan *scan, PyObject *type, Window *window, Offset at) {
    Token *token = token_new(scan->tables->token_type, type, window, at, at);
    int result = token ? enqueue(scan, (PyObject *)token) : -1;
    if (result == 0) /* It may be the last of an included source, which more tokens follow. */
        scan->previous = number_for(scan->tables->after, type);
    Py_XDECREF(token);
    return result;
}

/* The outermost level, of width 0, is not stored. */
Width width_of(const Indentation *state, Offset level) {
    return level ? state->widths[level - 1] : (Width){0, 0};
}

static int dedent(Scan *scan, Offset remaining, Window *window, Offset at) {
    for (Indentation *state = &scan->indentation; state->width_count > remaining;) {
        state->width_count--;
        if (add_empty(scan, DEDENT_TYPE, window, at) < 0)
            return -1;
    }
    return 0;
}

static int close_blocks(Scan *scan, Offset remaining, Window *window, Offset at) {
    bool was_in_statement = scan->indentation.in_statement;
    scan->indentation.in_statement = false;
    if (was_in_statement && add_empty(scan, scan->tables->newline, window, at) < 0)
        return -1;
    return dedent(scan, remaining, window, at);
}

static const Bracket *innermost_block(const Indentation *state) {
    const Bracket *last = state->bracket_count ? &state->brackets[state->bracket_count - 1] : NULL;
    return last && !last->type ? last : NULL;
}

/* Report an error as an empty token at `at`. The message points at `cause`, if there is one. */
static int report(Scan *scan, const char *message, Window *window, Offset at, const Token *cause) {
    Token *token = token_new(scan->tables->token_type, ERROR_TYPE, window, at, at);
    if (!token)
        return -1;
    cause = cause ? cause : token;
    PyObject *error =
        error_at(scan, cause->window, PyUnicode_FromString(message), cause->start, cause);
    Token *invalid = error_token(scan, judged(scan, error, token), token);
    int result = invalid ? enqueue(scan, (PyObject *)invalid) : PyErr_Occurred() ? -1 : 0;
    if (invalid && result == 0)
        scan->previous = number_for(scan->tables->after, ERROR_TYPE);
    Py_XDECREF(invalid);
    Py_DECREF(token);
    return result;
}

int open_block(Indentation *state, Width width) {
    Width *widths =
        make_room(state->widths, state->width_count, &state->width_capacity, sizeof *widths);
    if (!widths)
        return -1;
    state->widths = widths;
    widths[state->width_count++] = width;
    return 0;
}

static int open_line(Scan *scan, Window *window, Offset at) {
    Indentation *state = &scan->indentation;
    read_lead(scan, window, at);
    state->lead_end = -1;
    state->in_statement = true;
    Width new = state->lead;
    const Bracket *block = innermost_block(state);
    if (block) {
        Offset outside = block->outer;
        Offset least = state->width_count > outside ? width_of(state, outside + 1).wide
                                                    : width_of(state, state->width_count).wide + 1;
        if (new.wide < least) { /* The block is over, and the statement in brackets goes on. */
            drop_bracket(state);
            return dedent(scan, outside, window, at);
        }
    }
    while (state->width_count && new.wide <= width_of(state, state->width_count - 1).wide)
        if (dedent(scan, state->width_count - 1, window, at) < 0)
            return -1;
    Width old = width_of(state, state->width_count);
    bool is_deeper = new.wide > old.wide;
    const char *problem = NULL;
    if (new.wide < old.wide)
        problem = "this line's indentation matches no open block";
    else if (scan->tables->strict_tabs &&
             (is_deeper ? new.narrow <= old.narrow : new.narrow != old.narrow))
        problem = "this line's indentation depends on the width of a tab";
    if (!is_deeper && state->width_count) /* After an error, the block is taken to be this wide. */
        state->widths[state->width_count - 1] = new;
    if (problem && report(scan, problem, window, at, NULL) < 0)
        return -1;
    if (!is_deeper)
        return 0;
    return open_block(state, new) < 0 ? -1 : add_empty(scan, INDENT_TYPE, window, at);
}

/* It takes its own references to the bracket's type and window. */
int open_bracket(Scan *scan, Bracket bracket) {
    Indentation *state = &scan->indentation;
    Bracket *brackets = make_room(state->brackets, state->bracket_count, &state->bracket_capacity,
                                  sizeof *brackets);
    if (!brackets)
        return -1;
    if (!scan->tables->strict_brackets || bracket.window == scan->window)
        bracket.window = NULL;
    bracket.is_owned = true;
    Py_XINCREF(bracket.type);
    Py_XINCREF(bracket.window);
    state->brackets = brackets;
    brackets[state->bracket_count++] = bracket;
    return 0;
}

void drop_bracket(Indentation *state) {
    Bracket last = state->brackets[--state->bracket_count];
    Py_XDECREF(last.window);
    if (last.is_owned)
        Py_XDECREF(last.type);
}

static Offset depth_before(const Scan *scan, const Token *token) {
    Offset at = scan->indentation.moved_at - token->window->offset;
    return token->start <= at && at < token->end ? scan->indentation.depth_before : scan->depth;
}

/* Whether this closer closes the innermost bracket. One that pops may just end a mode: in
 * f("${x}"), the brace must not close the parenthesis. */
static int closes_bracket(Scan *scan, PyObject *type, const Token *token) {
    const Indentation *state = &scan->indentation;
    Bracket opener = state->brackets[state->bracket_count - (innermost_block(state) ? 2 : 1)];
    Offset before = depth_before(scan, token), after = scan->depth;
    if (after >= before || before <= opener.inner || after != opener.outer)
        return after >= before || before <= opener.inner;
    PyObject *pair = PyTuple_Pack(2, opener.type, type);
    int is_pair = pair ? PySequence_Contains(scan->tables->bracket_pairs, pair) : -1;
    Py_XDECREF(pair);
    return is_pair;
}

/* Gives 0 if the line end counts as skipped. */
int place_newline(Scan *scan, const Window *window, Offset start, Offset end) {
    Indentation *state = &scan->indentation;
    bool ends_statement = state->in_statement;
    if (ends_statement && state->bracket_count && !innermost_block(state)) {
        if (!state->may_open_block || !scan->tables->has_blocks)
            return 0;
        if (open_bracket(scan, (Bracket){.outer = state->width_count,
                                         .start = scan->start, .end = scan->start}) < 0)
            return -1;
    }
    state->in_statement = false;
    end_line(scan, window, start, end);
    return ends_statement;
}

/* The input ends at `at`. */
int end_layout(Scan *scan, Window *window, Offset at) {
    for (Indentation *state = &scan->indentation;
         scan->tables->strict_brackets && state->bracket_count; drop_bracket(state)) {
        Bracket open = state->brackets[state->bracket_count - 1];
        if (!open.type)
            continue;
        Token *opener = token_new(scan->tables->token_type, ERROR_TYPE,
                                  open.window ? open.window : scan->window, open.start, open.end);
        int result = opener ? report(scan, "this bracket is never closed", window, at, opener) : -1;
        Py_XDECREF(opener);
        if (result < 0)
            return -1;
    }
    return close_blocks(scan, 0, window, at);
}

/* Bad text may have taken a line end that would otherwise have been a token. The line end counts
 * only when the next token is asked for, so that the parser can call `close_brackets` first. */
void note_bad_line_end(Scan *scan, Token *error) {
    const Text *text = &error->window->text;
    Offset at = error->end, limit = Py_MIN(at + 1, text->size);
    int length = 0;
    while (at > error->start &&
           !(length = line_end_before(error->window->line_ends, text, error->start, limit, at)) &&
           is_blank(char_at(text, at - 1)))
        at--;
    if (length && scan->tables->modes[scan->mode].has_newline) {
        Py_XSETREF(scan->indentation.line_end, (Token *)Py_NewRef(error));
        batch_discard(scan);
    }
}

int end_bad_statement(Scan *scan) {
    Token *error = scan->indentation.line_end;
    scan->indentation.line_end = NULL;
    int result = place_newline(scan, error->window, error->start, error->end);
    if (result > 0)
        result = add_empty(scan, scan->tables->newline, error->window, error->end);
    Py_DECREF(error);
    return result;
}

/* Hand out what comes before a token of this type. Gives 0 if the token counts as skipped. */
int lay_out(Scan *scan, PyObject *type, Token *place) {
    Indentation *state = &scan->indentation;
    Window *window = place->window;
    int roles = number_for(scan->tables->roles, type);
    if (roles < 0)
        return -1;
    if (roles & IS_NEWLINE)
        return place_newline(scan, window, place->start, place->end);
    bool is_at_end = scan->is_closed && window->offset + place->start ==
                                            scan->window->offset + scan->window->text.size;
    if (is_at_end && (roles & IS_AT_END || (!state->in_statement && scan->tables->has_end_rule)))
        return end_layout(scan, window, place->start) < 0 ? -1 : 1;

    int side = roles & (OPENS | CLOSES);
    int is_closer = side == CLOSES && state->bracket_count ? closes_bracket(scan, type, place) : 0;
    if (is_closer < 0)
        return -1;
    if (is_closer && innermost_block(state)) {
        Offset outside = innermost_block(state)->outer;
        drop_bracket(state);
        if (close_blocks(scan, outside, window, place->start) < 0)
            return -1;
        state->in_statement = true;
    }
    if (!state->in_statement && !(roles & IS_COMMENT) && open_line(scan, window, place->start) < 0)
        return -1;
    if (is_closer)
        drop_bracket(state);
    else if (side == OPENS &&
             open_bracket(scan, (Bracket){type, depth_before(scan, place), scan->depth, true,
                                          window, place->start, place->end}) < 0)
        return -1;
    if (!(roles & IS_COMMENT))
        state->may_open_block = roles & OPENS_BLOCK;
    return 1;
}
