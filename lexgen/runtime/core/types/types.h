/* The types that Python sees. lexgen/runtime/_core.pyi describes them. */
#pragma once
#include "../adapters/adapters.h"

typedef enum { READ, SCAN, END_UNMATCHED, END_INPUT, END_BLOCKS, DONE } Stage;

typedef struct {
    PyObject_HEAD
    Scan *scan;
    PyObject *scanner, *chunks, *chunk, *weak_references;
    Offset chunk_at;
    bool then_close, joins_windows;
    Stage stage;
} Tokens;

/* checks.c */
int require_phase(const Scan *scan, Phase phase);
int require_access(const Scan *scan);
int require_unused(const Scan *scan);
int check_text(const Scan *scan, PyObject *text);

/* driver.c */
bool is_between_matches(const Tokens *tokens);
void tokens_finish(Tokens *tokens);
PyObject *tokens_next(PyObject *self);

/* arrays.c */
PyObject *tokens_arrays(PyObject *self, PyObject *const *given, Py_ssize_t count);

/* iterator.c */
extern PyTypeObject TokensType;
Tokens *tokens_new(Scan *scan, PyObject *scanner, bool then_close, Stage stage);

/* saving.c */
PyObject *scan_save(PyObject *self, PyObject *nothing);
PyObject *scan_restore(PyObject *self, PyObject *arguments, PyObject *keywords);

/* scan.c */
extern PyTypeObject ScanType;
PyObject *scan_new(PyObject *tables, PyObject *const *arguments, Py_ssize_t count);

/* tables.c */
extern PyTypeObject TablesType;

/* module.c */
