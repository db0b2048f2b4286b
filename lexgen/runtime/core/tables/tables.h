/* The table model, checked and unpacked. */
#pragma once
#include "../tokens/tokens.h"

typedef struct {
    int first, last, target;
} Edge;

typedef struct {
    int choice;        /* A state's rule, or a decision row's result for other symbols. */
    int default_state; /* Or DEAD. */
    int edge_count;
    Edge *edges;
} Row;

typedef enum { PUSH, POP, BEGIN } Verb;

typedef struct {
    Verb verb;
    int mode;
} Move;

typedef enum { SYMBOLS, SPLIT, JUMP, SAVE, LOOK, MATCH } Operation;

typedef struct {
    Operation operation;
    int first, second; /* Targets or a slot. For LOOK: what follows it, and how far back. */
    bool wanted;
    Row symbols;
} Instruction;

/* The steps from ERROR_STEP on need the token. */
typedef enum {
    GROUPS_STEP, OTHER_STEP, HEAD_STEP, TAIL_STEP, SPLIT_STEP, UNTIL_STEP, TAKE_STEP,
    BLANK_LINE_STEP, PUSH_STEP, POP_STEP, BEGIN_STEP, MORE_STEP, ERROR_STEP, VALUE_STEP,
    UNQUOTE_STEP, SKIP_STEP, CALL_STEP, PYTHON_STEP /* Any other, which its Python function runs. */
} StepKind;

typedef enum { JSON_STYLE, PYTHON_STYLE, C_STYLE, DOUBLED_STYLE, RAW_STYLE } QuoteStyle;

typedef struct {
    StepKind kind;
    PyObject *arguments, *function;
    int numbers[2]; /* The arguments that are lengths, states, modes or a QuoteStyle. */
    Instruction *program;
    int program_length;
} Step;

/* For a `push`, `pop` or `begin`. */
static inline Move move_of(const Step *step) {
    return (Move){(Verb)(step->kind - PUSH_STEP), step->numbers[0]};
}

/* What a type means to indentation. */
enum { IS_NEWLINE = 1, OPENS = 2, CLOSES = 4, IS_COMMENT = 8, OPENS_BLOCK = 16, IS_AT_END = 32 };

typedef struct {
    PyObject *type, *text;
    /* These flags choose the fast paths. A move is a `push`, `pop` or `begin`. */
    bool only_skips;    /* Apart from moves, its one step is `skip`. */
    bool only_yields;   /* It has no steps but moves. */
    bool only_converts; /* Its one step is `value` or `unquote`, and indentation ignores it. */
    bool does_nothing; /* It only skips, with no moves. */
    bool is_other; /* Whether it is <<OTHER>>. */
    bool is_bare; /* It only yields, with no moves and, within a statement, no indentation. */
    bool goes_on; /* The next token starts at the match's end, in this mode, with nothing held. */
    int next_mode;    /* Where its moves lead, if the fast loop may run on through them. Or -1. */
    int kind;         /* The number of its type in `tokenize_arrays`, or -1. */
    int roles, after; /* The type's roles in indentation, and its number in `after`. */
    int step_count, first_token_step, move_count;
    Step *steps;
    Move *moves; /* Its `push`, `pop` and `begin` again, for the fast paths. */
} Rule;

#define LISTED_EXITS 3

/* The characters below 256 that may leave a long run. */
typedef struct {
    char listed[LISTED_EXITS];
    bool is_listed; /* Whether all printable ASCII that leaves it is in `listed`. */
    bool has_unprintable;
} RunExits;

/* See fast_table.c. */
typedef struct {
    uint32_t *cells;
    uint32_t *start_rows; /* For the `starts` of each mode in turn. */
    uint32_t stop, last_run, restarts;
    RunExits *exits;
    bool is_built;
    int requests; /* So many matches have had to do without it. */
} FastTable;

typedef struct {
    PyObject *name, *label; /* `label` may be NULL. */
    int *starts;
    bool looks_behind;              /* Whether the text before a match can change its start. */
    bool has_newline;               /* Whether it has a rule for the line end of %indent. */
    const Rule **at_end, *fallback; /* <<EOF>>, indexed as `starts` is, and <<DEFAULT>>. */
} Mode;

typedef struct {
    PyObject_HEAD
    /* All memory and objects below belong to these two lists, and die with the tables. */
    void **blocks;
    PyObject **objects;
    Offset block_count, block_capacity, object_count, object_capacity;
    jmp_buf *on_error; /* While loading. */

    bool is_current; /* Whether the model has FORMAT. An older scanner has fewer helpers. */
    PyTypeObject *token_type;
    PyObject *plain_lines, *error_at, *blame, *automaton; /* The runtime's own functions. */
    PyObject *step_functions, *run_step;
    PyObject *empty, *line_ends, *mode_numbers, *after;
    int width, state_count, rule_count, mode_count, start_count, most_after;
    const uint32_t *symbols[0x1100]; /* For each block of 256 code points. */
    Row *states, *look_ahead, *look_behind;
    int *next; /* The full table of edges, or NULL if it would be too large. */
    bool *has_edges, *is_split_end;
    Rule *rules;
    Mode *modes;
    FastTable fast;

    PyObject *roles, *bracket_pairs, *newline; /* NULL without indentation. */
    Rule indent, dedent;
    int tab;
    bool strict_tabs, strict_brackets, has_blocks, has_end_rule;
} Tables;

static inline int symbol_of(const Tables *tables, Py_UCS4 point) {
    return (int)tables->symbols[point >> 8][point & 0xFF];
}

/* edges.c */
const Edge *find_edge(const Row *row, int symbol);
int follow_edges(const Tables *tables, int state, int symbol);
int choose(const Row *row, int symbol);

static inline int next_state(const Tables *tables, int state, int symbol) {
    return state != DEAD && tables->next ? tables->next[(Offset)state * tables->width + symbol]
                                         : follow_edges(tables, state, symbol);
}

/* search.c */
typedef struct {
    const Tables *tables;
    const Text *text;
    OffsetMap *dead_ends;
    bool is_closed; /* Whether the text's end is the input's. */
    bool takes_any; /* Whether the first match will do, though a longer one may follow. */
} Search;

typedef struct {
    const Rule *rule; /* Or NULL. */
    Offset end;       /* Of the match. The automaton was in `end_state` there. */
    Offset read_to;   /* The automaton has read up to here, and is in `last_state`. */
    Offset stop;      /* Where it would have stopped, in `stop_state`, but for a dead end. */
    int end_state, last_state, stop_state;
    Offset unsure_end; /* The last possible end whose look-ahead has met the text's end, or 0. */
} Longest;

int context_before(const Tables *tables, const Mode *mode, const Text *text, Offset start);
int find_longest(const Search *search, Offset start, int state, Longest *found);
int remember_dead_ends(const Search *search, const Longest *found);

/* model.c */
NO_RETURN void refuse(Tables *tables, const char *part);
void *allocate(Tables *tables, Offset count, size_t item_size);
PyObject *keep(Tables *tables, PyObject *new_reference);
PyObject *model_field(Tables *tables, PyObject *dict, const char *key);
int model_size(Tables *tables, PyObject *tuple, const char *part);
PyObject *model_item(Tables *tables, PyObject *tuple, int index, const char *part);
int model_int(Tables *tables, PyObject *number, int low, int high, const char *part);
PyObject *model_name(Tables *tables, PyObject *name, const char *part);
PyObject *model_text(Tables *tables, PyObject *text, const char *part);
bool model_flag(Tables *tables, PyObject *dict, const char *key);
void load_edges(Tables *tables, Row *row, PyObject *edges, int low, int high);
int number_for(PyObject *dict, PyObject *key);
int mode_named(const Tables *tables, PyObject *name);

/* classes.c */
void load_classes(Tables *tables, PyObject *classes);

/* rules.c */
void load_rules(Tables *tables, PyObject *model, PyObject *callables);

/* loading.c */
extern PyObject *ERROR_TYPE, *INDENT_TYPE, *DEDENT_TYPE;
bool tables_load(Tables *tables, PyObject *const *given, Offset count);

/* runs.c */
bool is_long_run(const Tables *tables, int state, RunExits *exits);
uint32_t skip_run(const Tables *tables, uint32_t row, const void *data, int width, uint32_t at,
                  uint32_t length);

/* fast_table.c */
int fast_table_request(Tables *tables);
void fast_table_free(FastTable *fast);
