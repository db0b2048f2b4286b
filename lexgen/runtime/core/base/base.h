/* lexgen's C core: the twin of the Python runtime, generic over the table model.
 *
 * lexgen/tables/model.py describes the tables. A function that can fail gives NULL or -1, with a
 * Python exception set. Offsets count from the start of a window, unless they are "in the input".
 *
 * The folders are layers: base, tokens, tables, state, steps, matching, types. Each has one header,
 * which includes that of the layer before and lists its files in order. A file uses only those
 * that are listed before it.
 */
#pragma once
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <limits.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <structmember.h>

#define FORMAT 4
#define WINDOW_LENGTH 4096
#define MARGIN 100
#define NEVER PY_SSIZE_T_MAX
#define DEAD (-1)
#define NO_RESULT INT_MIN /* The model's None, in a choice. */

/* ISO C does not convert a function to `void *`, which is what a slot holds. */
#define FUNCTION(name) ((void *)(uintptr_t)(name))
/* A PyMethodDef has one type for functions of every calling convention. */
#define METHOD(name) ((PyCFunction)(void (*)(void))(name))

typedef Py_ssize_t Offset;

/* text.c: str and bytes alike */

typedef struct {
    PyObject *object;
    const void *data;
    Offset size;
    int width; /* Bytes for each character: 1, 2 or 4. */
} Text;

static inline Py_UCS4 char_of_width(const void *data, int width, Offset at) {
    return width == 1   ? ((const Py_UCS1 *)data)[at]
           : width == 2 ? ((const Py_UCS2 *)data)[at]
                        : ((const Py_UCS4 *)data)[at];
}

static inline Py_UCS4 char_at(const Text *text, Offset at) {
    return char_of_width(text->data, text->width, at);
}

static inline PyObject *or_none(PyObject *object) {
    return object ? object : Py_None;
}

Text text_of(PyObject *object);
PyObject *text_slice(const Text *text, Offset start, Offset end);
PyObject *text_join(PyObject *empty, PyObject *pieces);
Offset text_find(const Text *text, Py_UCS4 wanted, Offset start, Offset end);
PyObject *attribute(PyObject *object, const char *name);
PyObject *call_method(PyObject *object, const char *name, PyObject *new_arguments);
PyObject *raise_instance(PyObject *error);
PyObject *take_exception(void);
int append_new(PyObject *list, PyObject *item);
void *make_room(void *items, Offset count, Offset *capacity, size_t item_size);

/* offset_map.c: a hash table keyed by a state and an offset */

typedef struct {
    uint64_t key; /* 0 in a free entry. */
    Offset stop;
    int stop_state;
} MapEntry;

typedef struct {
    MapEntry *entries;
    size_t count, capacity;
} OffsetMap;

/* Knuth's multiplicative hash. */
static inline size_t hash_of(uint64_t key) {
    return (size_t)(key * 0x9E3779B97F4A7C15u >> 32);
}

MapEntry *map_find(const OffsetMap *map, uint64_t key);
MapEntry *map_add(OffsetMap *map, uint64_t key);
void map_clear(OffsetMap *map);
