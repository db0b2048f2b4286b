/* Feeding a scan its input, and driving it until the next token is ready. */
#include "types.h"

/* Gives 0 at the end of the chunks. */
static int next_chunk(Tokens *tokens) {
    Scan *scan = tokens->scan;
    Py_CLEAR(tokens->chunk);
    if (!tokens->chunks)
        return 0;
    scan->phase = READING;
    PyObject *iterator = PyObject_GetIter(tokens->chunks);
    PyObject *chunk = iterator ? PyIter_Next(iterator) : NULL;
    scan->phase = BUSY;
    Py_SETREF(tokens->chunks, iterator);
    if (!chunk || check_text(scan, chunk) < 0) {
        Py_XDECREF(chunk);
        return PyErr_Occurred() ? -1 : 0;
    }
    tokens->chunk = chunk;
    tokens->chunk_at = 0;
    return 1;
}

/* A piece ends with a line if it can, so errors can show whole lines. */
static int read_piece(Tokens *tokens) {
    Scan *scan = tokens->scan;
    Text chunk = text_of(tokens->chunk);
    Offset start = tokens->chunk_at, line_feed;
    do { /* Windows are joined only at line ends, so that an error's excerpt stays the same. */
        Offset end = tokens->chunk_at + 2 * WINDOW_LENGTH;
        line_feed = text_find(&chunk, '\n', end - WINDOW_LENGTH, end);
        tokens->chunk_at = line_feed < 0 ? end : line_feed + 1;
    } while (tokens->joins_windows && line_feed >= 0);
    bool is_last =
        tokens->joins_windows ? tokens->chunk_at >= chunk.size : chunk.size <= WINDOW_LENGTH;
    scan->is_closed |= !tokens->chunks && tokens->then_close && is_last;
    PyObject *piece = text_slice(&chunk, start, tokens->chunk_at);
    int result = piece ? receive(scan, piece) : -1;
    Py_XDECREF(piece);
    return result;
}

static int read_input(Tokens *tokens) {
    Scan *scan = tokens->scan;
    int result;
    if (PyErr_CheckSignals() < 0)
        return -1;
    if (tokens->chunk && tokens->chunk_at < text_of(tokens->chunk).size) {
        if ((result = read_piece(tokens)) > 0)
            tokens->stage = SCAN;
    } else if ((result = next_chunk(tokens)) == 0) {
        tokens->stage = tokens->then_close ? SCAN : DONE;
        scan->is_closed |= tokens->then_close;
        if (tokens->then_close)
            result = refill(scan);
        else if (scan->unmatched && scan->errors == RAISE)
            result = end_unmatched(scan, scan->start);
    }
    return result;
}

static int scan_window(Tokens *tokens) {
    Scan *scan = tokens->scan;
    Batch *batch = &scan->batch;
    if (batch->next < batch->count) {
        Match match = batch->matches[batch->next++];
        return act(scan, match.rule, match.start, match.end);
    }
    if (batch_is_due(scan)) {
        if (batch_prepare(scan) < 0)
            return -1;
        batch_fill(scan);
        return 0;
    }
    if (scan->start < scan->window->text.size && !scan->awaited) {
        batch->has_stopped = false;
        return PyErr_CheckSignals() < 0 ? -1 : match_carefully(scan);
    }
    if (scan->tables->roles &&
        !scan->indentation.in_statement) /* The next window lacks this text. */
        read_lead(scan, scan->held_window ? scan->held_window : scan->window,
                  scan->held_window ? scan->held_start : scan->start);
    tokens->stage = scan->is_closed ? END_UNMATCHED : READ;
    return 0;
}

static int drive(Tokens *tokens) {
    Scan *scan = tokens->scan;
    int result;
    if (scan->indentation.line_end)
        return end_bad_statement(scan);
    switch (tokens->stage) {
    case READ:
        return read_input(tokens);
    case SCAN:
        return scan_window(tokens);
    case END_UNMATCHED:
        tokens->stage = END_INPUT;
        return scan->unmatched ? end_unmatched(scan, scan->start) : 0;
    case END_INPUT:
        if ((result = end_input(scan)) == 0)
            tokens->stage = END_BLOCKS;
        return result;
    default:
        tokens->stage = DONE;
        return scan->tables->roles ? end_layout(scan, scan->window, scan->start) : 0;
    }
}

/* Whether the next token comes from the next match. */
bool is_between_matches(const Tokens *tokens) {
    const Scan *scan = tokens->scan;
    return tokens->stage == SCAN &&
           !(scan->queue_count || scan->included || scan->due_type || scan->indentation.line_end);
}

static PyObject *token_of_match(Scan *scan, const Match *match) {
    PyObject *text = match->rule->text;
    Token *token = token_new(scan->tables->token_type, match->rule->type, scan->window,
                             match->start, match->end);
    if (token && text) {
        token->text = Py_NewRef(text);
        token->value = Py_NewRef(text);
    }
    if (token && scan->gave_skipped)
        token_mark_skipped(token);
    scan->gave_skipped = false;
    return (PyObject *)token;
}

/* Whether the next match only needs a value. Numbers and strings are so common that their tokens
 * bypass `act` and the queue. */
static bool is_next_converted(const Tokens *tokens) {
    const Scan *scan = tokens->scan;
    const Batch *batch = &scan->batch;
    return tokens->stage == SCAN && batch->next < batch->count && is_within_statement(scan) &&
           batch->matches[batch->next].rule->only_converts;
}

static int convert_next(Scan *scan, Token **converted) {
    Match match = scan->batch.matches[scan->batch.next++];
    const Step *step = &match.rule->steps[0];
    scan->start = match.end;
    Token *token = (Token *)token_of_match(scan, &match);
    if (!token)
        return FAILURE;
    int result = step->kind == VALUE_STEP ? convert(scan, step, token)
                                          : convert_directly(step, token);
    if (result == GO_ON) {
        scan->previous = match.rule->after;
        *converted = token;
        return result;
    }
    Py_DECREF(token);
    if (result == STOP && step->kind == UNQUOTE_STEP)
        return act(scan, match.rule, match.start, match.end);
    return result;
}

/* The next token of the sources that a callable has included, or NULL. */
static PyObject *next_included(Scan *scan) {
    while (scan->included && PyList_GET_SIZE(scan->included)) {
        PyObject *iterator = Py_NewRef(PyList_GET_ITEM(scan->included, 0));
        PyObject *token = PyIter_Next(iterator);
        Py_DECREF(iterator);
        if (token || PyErr_Occurred() || PyList_SetSlice(scan->included, 0, 1, NULL) < 0)
            return token;
    }
    Py_CLEAR(scan->included);
    return NULL;
}

static PyObject *advance(Tokens *tokens) {
    Scan *scan = tokens->scan;
    for (;;) {
        const Match *match;
        if (scan->queue_count) {
            PyObject *token = scan->queue[scan->queue_next++];
            if (scan->queue_next == scan->queue_count)
                scan->queue_next = scan->queue_count = 0;
            return token;
        }
        if (scan->due_type) {
            PyErr_Restore(scan->due_type, scan->due_value, scan->due_traceback);
            scan->due_type = scan->due_value = scan->due_traceback = NULL;
            return NULL;
        }
        if (scan->included) {
            PyObject *token = next_included(scan);
            if (token || PyErr_Occurred())
                return token;
        }
        if (tokens->stage == DONE)
            return NULL;
        if (tokens->stage == SCAN && (match = next_match_without_python(scan)))
            return token_of_match(scan, match);
        Token *token = NULL;
        int result = is_next_converted(tokens) ? convert_next(scan, &token) : drive(tokens);
        if (token)
            return (PyObject *)token;
        if (result < 0)
            PyErr_Fetch(&scan->due_type, &scan->due_value, &scan->due_traceback);
    }
}

/* As a generator does, it stays ended, and lets go of its input so that a file gets closed. */
void tokens_finish(Tokens *tokens) {
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    tokens->stage = DONE;
    drop_queue(tokens->scan);
    Py_CLEAR(tokens->chunk);
    Py_CLEAR(tokens->chunks);
    PyErr_Restore(type, value, traceback);
}

static NEVER_INLINE PyObject *next_with_work(Tokens *tokens) {
    Scan *scan = tokens->scan;
    begin_work(scan);
    scan->scanner = or_none(tokens->scanner);
    PyObject *token = advance(tokens);
    if (!token)
        tokens_finish(tokens);
    scan->phase = IDLE;
    return token;
}

INLINE_CALLS PyObject *tokens_next(PyObject *self) {
    Tokens *tokens = (Tokens *)self;
    Scan *scan = tokens->scan;
    if (require_phase(scan, IDLE) < 0)
        return NULL;
    const Match *match = is_between_matches(tokens) ? next_match_without_python(scan) : NULL;
    return match ? token_of_match(scan, match) : next_with_work(tokens);
}
