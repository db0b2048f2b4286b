/* The state of a scan, and the parts that keep it. */
#pragma once
#include "../tables/tables.h"

typedef struct {
    const Rule *rule;
    Offset start, end;
} Match;

/* The most characters that a batch covers: if read in order, and if read in stretches. */
#define BATCH_LENGTH 1024
#define BLOCK_LENGTH 2048

/* The matches that the fast loop has found. The scan has yet to take `next` up to `count`. */
typedef struct {
    int next, count, length; /* `length` bounds the characters of a block that is read in order. */
    bool has_stopped; /* Whether the token after these needs the textbook's loop. */
    bool is_steady;   /* Whether the last block was dense, and the fast loop got through it. */
    bool has_table;   /* Until this scan has seen it whole, another thread may be building it. */
    Match *matches;
    int capacity;
} Batch;

/* See "Waiting" in runtime/input/buffer.py. `until` and `take` have their own kinds here. */
typedef enum { NOTHING, A_STATE, A_TERMINATOR, A_LENGTH, A_TEST } Awaited;

typedef struct {
    int mode;       /* The mode to return to. `window` and `at` are where the next mode began. */
    Window *window; /* NULL stands for the scan's window, so that a move touches no object. */
    Offset at;
} Pushed;

typedef struct {
    Offset wide, narrow; /* With tabs as set, and with a tab as one blank. */
} Width;

typedef struct {
    PyObject *type;      /* NULL for a block within brackets. */
    Offset outer, inner; /* The mode stack's depth before and after it. For a block, `outer` is
                            the number of blocks that are open outside it. */
    bool is_owned;       /* Whether `type` is a reference of its own, and not a rule's. */
    Window *window;      /* For `strict_brackets`: its token's window. NULL is as in Pushed. */
    Offset start, end;
} Bracket;

typedef struct {
    Width *widths, lead;
    Bracket *brackets;
    Offset width_count, width_capacity, bracket_count, bracket_capacity;
    Offset lead_end; /* In the input: where more blanks of `lead` may follow. Or -1. */
    Offset moved_at, depth_before;
    bool in_statement, may_open_block;
    Match made;     /* The INDENT or DEDENT that `next_match_without_python` gave last, */
    Offset made_at; /* and where that is in the input. */
    Token *line_end; /* An error whose line end is to count when the scan goes on. */
} Indentation;

typedef struct {
    Offset at, count; /* How often something has happened at one offset in the input. */
} Repeats;

/* Python code can run at any allocation, and call any method of the scan. The phase tells a method
 * whether that is safe. BUSY is the scan's own work; in READING it asks its source for a chunk; in
 * CALLING a `call` runs; in UNLOCKED `tokenize_arrays` runs without the interpreter's lock. */
typedef enum { IDLE, BUSY, READING, CALLING, UNLOCKED } Phase;
typedef enum { RAISE, AS_TOKEN, SKIP } Policy;

typedef struct {
    PyObject_HEAD
    Tables *tables;
    Phase phase;
    Policy errors;
    bool keep_skipped, is_included, is_closed;
    bool gave_skipped; /* Whether `next_match_without_python` has just given a skipped match. */
    int mode, previous;
    /* The thread that is at work, unless the phase is IDLE. It stands here to keep `previous` and
     * `batch` apart: gcc would store the two through a vector register, which is slow. */
    unsigned long thread;
    Batch batch;

    Window *window, *whole_window;
    Offset start, furthest;
    Offset cut_short_at; /* In the input, or NEVER. See "Incomplete errors" in runtime/scan.py. */
    int cut_short_state;
    OffsetMap dead_ends;
    Awaited awaited;
    int awaited_state;
    Offset missing;
    PyObject *terminator, *recent_text, *awaited_test, *waiting;
    Window *held_window; /* See "Held text" in runtime/input/buffer.py. */
    Offset held_start, held_rest;
    PyObject *held_pieces, *held_error, *unmatched;
    PyObject *undecodable; /* Gives the error for bad bytes, which all stand before this offset: */
    Offset undecodable_end;

    Pushed *stack;
    Offset depth, stack_capacity, match_start;
    Repeats stalls, defaults;
    Indentation indentation;

    PyObject *scanner; /* Borrowed from the iterator that is running. */
    Token *token;      /* The one that a callable is looking at. */
    PyObject *position, *included;

    PyObject **queue; /* Tokens that are ready, and after them the error that is due. */
    Offset queue_next, queue_count, queue_capacity;
    PyObject *due_type, *due_value, *due_traceback;
} Scan;

static inline void begin_work(Scan *scan) {
    scan->phase = BUSY;
    scan->thread = PyThread_get_thread_ident();
}

/* Drop the matches ahead, as after a change of mode. If there were any, the next batch is short, in
 * case that happens again. */
static inline void batch_discard(Scan *scan) {
    Batch *batch = &scan->batch;
    if (batch->next < batch->count)
        batch->length = 0;
    batch->next = batch->count = 0;
    batch->has_stopped = false;
}

/* The match is sought anew when the next piece comes, whatever that holds. */
static inline void await_any_input(Scan *scan) {
    scan->awaited = A_STATE;
    scan->awaited_state = DEAD;
}

static inline int symbol_at(const Scan *scan, Offset at) {
    return symbol_of(scan->tables, char_at(&scan->window->text, at));
}

/* buffer.c */
bool waits_for_line_end(Scan *scan, Offset end);
bool step_over(Scan *scan, Offset end);
bool await_input(Scan *scan, int state, const Text *last_chunk);
int receive(Scan *scan, PyObject *piece);
void change_window(Scan *scan, Window *new_reference);
int refill(Scan *scan);
void buffer_hold(Scan *scan, Offset start);
Token *buffer_take(Scan *scan, PyObject *type, Offset start, Offset end, bool keeps_held);

/* longest.c */
int start_index(const Scan *scan, int mode, Offset start);
int start_state(const Scan *scan, Offset start);
int longest_match(Scan *scan, Offset start, Longest *found);

/* modes.c */
int make_move(Scan *scan, Move move, Offset at);
int change_mode(Scan *scan, Verb verb, int mode, Offset at, bool is_match);
Offset count_repeat(Repeats *repeats, Offset at, int step);
const Rule *default_rule(const Scan *scan);
bool may_default(Scan *scan, const Rule *rule, Offset at);

/* queue.c */
int enqueue(Scan *scan, PyObject *token);
void drop_queue(Scan *scan);
PyObject *error_at(Scan *scan, Window *window, PyObject *message, Offset at, const Token *last);
PyObject *judged(const Scan *scan, PyObject *error, const Token *token);
Token *error_token(Scan *scan, PyObject *error, Token *token);
PyObject *ask_automaton(const Scan *scan, const char *method, PyObject *new_arguments);

/* indentation.c */
void note_blank_line(Scan *scan, const Window *window, Offset start, Offset end);
void read_lead(Scan *scan, const Window *window, Offset until);
Width width_of(const Indentation *state, Offset level);
int place_newline(Scan *scan, const Window *window, Offset start, Offset end);
void drop_bracket(Indentation *state);
int open_block(Indentation *state, Width width);
int open_bracket(Scan *scan, Bracket bracket);
int lay_out(Scan *scan, PyObject *type, Token *place);
int end_layout(Scan *scan, Window *window, Offset at);
void note_bad_line_end(Scan *scan, Token *error);
int end_bad_statement(Scan *scan);

/* output.c */
int emit(Scan *scan, PyObject *token, Token *place);
int emit_skipped(Scan *scan, PyObject *token);
PyObject *undecodable_in(Scan *scan, Offset start, Offset end);
int emit_error(Scan *scan, PyObject *error, Token *token);
int emit_problem(Scan *scan, Token *token, PyObject *problem);
int reject(Scan *scan, Token *token, PyObject *message);
int blame(Scan *scan, Token *token);
