/* The drop-ins' loops. They follow lexgen/runtime/core in the installed core, and are not in the
 * source that `--core-source` writes.
 *
 * Each loop makes only the usual tokens. At an error, at a rule that `re` must decide, or at an
 * attribute of an unexpected type, it hands over to its twin in Python.
 */
#pragma once
#include "../../runtime/core/types/types.h"

/* ---- matcher.c: the DFA of one state of a lexer ---- */

/* The group that `re` would report for one of the tables' rules. */
typedef struct {
    PyObject *name; /* NULL if only `re` can tell. */
    Offset regex, group;
} Winner;

typedef struct {
    PyObject_HEAD
    Tables *tables;
    PyObject *regexes, *names; /* Tuples. The second owns the winners' names. */
    const Mode *mode;
    Winner *winners;

    /* The dead ends of one text, all before `furthest`: see lexgen/runtime/scan.py. They need the
     * matcher's lock. */
    OffsetMap dead_ends;
    PyObject *dead_end_text;
    Offset dead_end_limit, furthest;
} RuleMatcher;

/* What `matcher_run` gives if it has no rule's number. */
enum { NO_MATCH = -1, ASK_RE = -2, INTERRUPTED = -3 };

extern PyTypeObject RuleMatcherType;
int matcher_run(RuleMatcher *matcher, const Text *text, Offset start, Offset *end);

/* ---- objects.c: reading and making the libraries' objects ---- */

/* The characters of `t_ignore` or `ignore`. */
typedef struct {
    PyObject *chars;
    bool has[256];
} Blanks;

PyObject *object_with(const Layout *layout, PyObject **new_references, int count);
PyObject *slot_or_attribute(const Layout *layout, PyObject *object, int index, PyObject *name);
Offset offset_from(PyObject *number);
bool is_exact_str(PyObject *object);
Offset skip_blanks(Blanks *blanks, PyObject *chars, const Text *text, Offset at, Offset limit);
int is_among(PyObject *item, PyObject *items);
bool has_usual_new(PyObject *type);
PyObject *new_instance(PyTypeObject *type);

/* ---- module.c ---- */

typedef struct {
    PyObject *_meta, *append, *children, *data, *dict, *empty, *lark_meta;
    PyObject *meta, *next_token, *throw, *token_in_python;
    PyObject *own[2][3],
        *container[2][3]; /* Lark's line, column and offset, at a start and an end. */
} AttributeNames;

extern AttributeNames attribute_names;
extern PyTypeObject PlyLexerType, SlyScanType, LarkLexerType, LarkParserType, LarkReductionType;
