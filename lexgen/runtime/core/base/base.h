/* lexgen's C core: the twin of the Python runtime, generic over the table model.
 *
 * lexgen/tables/model.py describes the tables. A function that can fail gives NULL or -1, with a
 * Python exception set. Offsets count from the start of a window, unless they are "in the input".
 *
 * The folders are layers: base, tokens, tables, state, steps, matching, adapters, types. Each has
 * one header, which includes that of the layer before and lists its files in order. A file uses
 * only those that are listed before it.
 *
 * lexgen/runtime/__init__.py says where windows, held text and dead ends are explained. In the
 * core, the *width* of a text is its bytes for each character, and that of the tables is their
 * number of symbols.
 */
#pragma once
#if defined(__MINGW64__) && !defined(MS_WIN64)
#define MS_WIN64 /* Before 3.12, Python's headers define it only for MSVC. */
#endif
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#if PY_VERSION_HEX < 0x030A0000 || defined(PYPY_VERSION) || defined(GRAALVM_PYTHON)
#error "This core is for CPython 3.10 and later. Without it, the scanner runs in Python."
#endif
#include <float.h>
#include <limits.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <structmember.h>

#if defined(__GNUC__) && !defined(LEXGEN_PORTABLE) && defined(__SSE2__)
#include <emmintrin.h>
#define HAS_SSE2
#elif defined(__GNUC__) && !defined(LEXGEN_PORTABLE) && defined(__ARM_NEON) &&                     \
    !defined(__ARM_BIG_ENDIAN)
#include <arm_neon.h>
#define HAS_NEON
#endif

/* The core must build with no flags at all. Only its PyInit function is exported: a function of
 * another library could otherwise take the place of one here. */
#if defined(__GNUC__) && !defined(_WIN32) && !defined(__CYGWIN__)
#pragma GCC visibility push(hidden)
#endif
#ifdef _MSC_VER
#define NO_RETURN __declspec(noreturn)
#define ALWAYS_INLINE __forceinline
#define NEVER_INLINE __declspec(noinline)
#define INLINE_CALLS
#define restrict __restrict
#else
#define NO_RETURN _Noreturn
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define INLINE_CALLS __attribute__((flatten)) /* For the few functions that run for each token. */
#endif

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

/* Threads. A free-threaded Python has no global lock. There, each method holds a critical section
 * on the object whose fields it changes. Like the global lock, a critical section is let go
 * whenever the thread waits: in Python code, or for another object's lock. So at those places
 * another thread can call any method, just as the Python code itself can. With the global lock,
 * these macros do nothing. */

#if PY_VERSION_HEX < 0x030D0000
#define Py_BEGIN_CRITICAL_SECTION(object) {
#define Py_END_CRITICAL_SECTION() }
#endif
#ifdef Py_GIL_DISABLED
#define IS_FREE_THREADED true
#else
#define IS_FREE_THREADED false
#endif

#define WITH_LOCK(object, statement)                                                               \
    do {                                                                                           \
        Py_BEGIN_CRITICAL_SECTION(object);                                                         \
        statement;                                                                                 \
        Py_END_CRITICAL_SECTION();                                                                 \
    } while (false)

/* Each defines NAME_locked, which calls the method NAME with a lock on `owner`. */
#define LOCKED(Result, name, owner, parameters, arguments)                                         \
    static Result name##_locked parameters {                                                       \
        Result result;                                                                             \
        WITH_LOCK(owner, result = name arguments);                                                 \
        return result;                                                                             \
    }
#define LOCKED_NEXT(name, owner) LOCKED(PyObject *, name, owner, (PyObject *self), (self))
#define LOCKED_METHOD(name, owner)                                                                 \
    LOCKED(PyObject *, name, owner, (PyObject *self, PyObject *given), (self, given))
#define LOCKED_FASTCALL(name, owner)                                                               \
    LOCKED(PyObject *, name, owner, (PyObject *self, PyObject *const *given, Py_ssize_t count),    \
           (self, given, count))
#define LOCKED_GETTER(name)                                                                        \
    LOCKED(PyObject *, name, self, (PyObject *self, void *closure), (self, closure))
#define LOCKED_SETTER(name)                                                                        \
    LOCKED(int, name, self, (PyObject *self, PyObject *value, void *closure),                      \
           (self, value, closure))

/* A new reference, or NULL if the list has no such item. No exception is set. */
static inline PyObject *list_item(PyObject *list, Offset index) {
    PyObject *item = NULL;
    Py_BEGIN_CRITICAL_SECTION(list);
    if (index >= 0 && index < PyList_GET_SIZE(list))
        item = Py_NewRef(PyList_GET_ITEM(list, index));
    Py_END_CRITICAL_SECTION();
    return item;
}

/* The index of the lowest bit that is set. There must be one. */
static inline int lowest_bit(uint64_t bits) {
#if defined(__GNUC__) && !defined(LEXGEN_PORTABLE)
    return __builtin_ctzll(bits);
#else
    bits &= ~bits + 1;
    return !!(bits & 0xFFFFFFFF00000000u) << 5 | !!(bits & 0xFFFF0000FFFF0000u) << 4 |
           !!(bits & 0xFF00FF00FF00FF00u) << 3 | !!(bits & 0xF0F0F0F0F0F0F0F0u) << 2 |
           !!(bits & 0xCCCCCCCCCCCCCCCCu) << 1 | !!(bits & 0xAAAAAAAAAAAAAAAAu);
#endif
}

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

/* objects.c: Python's objects */

/* The attributes that are read for each token. Their names are interned, as those in code are. */
#define EACH_NAME(DO)                                                                              \
    DO(_error) DO(_lazy_class) DO(_named) DO(_token) DO(_token_class) DO(_types) DO(column)        \
    DO(end) DO(end_column) DO(end_line) DO(index) DO(last_token) DO(lexer) DO(lexpos) DO(line)     \
    DO(lineno) DO(lower) DO(start) DO(text) DO(token) DO(tokens) DO(type) DO(value)
#define NAME_FIELD(name) PyObject *name;

typedef struct {
    EACH_NAME(NAME_FIELD)
} Names;

extern Names NAMES;
extern PyObject *ZERO;

/* For a getter or setter whose closure is the offset of a field. */
#define FIELD(type, self, closure) (*(type *)((char *)(self) + (size_t)(closure)))

/* As PyIter_Next, for any object. */
static inline PyObject *next_item(PyObject *iterator) {
    return Py_TYPE(iterator)->tp_iternext ? PyIter_Next(iterator)
                                          : PyErr_Format(PyExc_TypeError, "this is no iterator");
}

/* Where the instances of a Python class keep some of their `__slots__`. */
typedef struct {
    PyTypeObject *type;
    Offset offsets[8];
} Layout;

static inline PyObject **slot_of(const Layout *layout, PyObject *object, int index) {
    return (PyObject **)((char *)object + layout->offsets[index]);
}

/* Py_XSETREF, for a field that Python reads as an attribute. A free-threaded Python does so
 * without the object's lock, so the value must be whole before the pointer shows. */
static inline void set_member(PyObject **field, PyObject *new_reference) {
    PyObject *old = *field;
#ifdef Py_GIL_DISABLED
    _Py_atomic_store_ptr_release(field, new_reference);
#else
    *field = new_reference;
#endif
    Py_XDECREF(old);
}

/* For an object that another thread may have. A new reference, or NULL for an empty slot. */
static inline PyObject *slot_value(const Layout *layout, PyObject *object, int index) {
    PyObject *value;
    WITH_LOCK(object, value = Py_XNewRef(*slot_of(layout, object, index)));
    return value;
}

int make_constants(void);
PyObject *named_like(PyObject *type, PyObject *original);
int find_layout(Layout *layout, PyObject *type, PyTypeObject *base, const char *const *names);
PyObject *item_of(PyObject *dict, PyObject *key);
int optional_attribute(PyObject *object, PyObject *name, PyObject **found);
int release_reference(PyObject *object, void *unused);

/* offset_map.c: a hash table keyed by a state and a number, such as an offset */

typedef struct {
    uint64_t key; /* 0 in a free entry. */
    Offset number; /* These two are 0 in a new entry. */
    int state;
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
