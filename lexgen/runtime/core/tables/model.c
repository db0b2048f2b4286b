/* Reading the dicts and tuples of the table model, which may be damaged.
 *
 * These functions check what they give. If a check fails, `refuse` jumps out of the loader with
 * `longjmp`. That leaks nothing, because the tables own all that has been allocated.
 */
#include "tables.h"

#define MOST_ITEMS (1 << 28)

NO_RETURN void refuse(Tables *tables, const char *part) {
    if (!PyErr_Occurred())
        PyErr_Format(PyExc_ValueError, "the scanner's tables are damaged (%s): generate it again",
                     part);
    longjmp(*tables->on_error, 1);
}

/* The memory is zeroed. */
void *allocate(Tables *tables, Offset count, size_t item_size) {
    void **blocks =
        make_room(tables->blocks, tables->block_count, &tables->block_capacity, sizeof *blocks);
    if (!blocks)
        refuse(tables, "memory");
    tables->blocks = blocks;
    if (!(blocks[tables->block_count] = PyMem_Calloc((size_t)count + 1, item_size))) {
        PyErr_NoMemory();
        refuse(tables, "memory");
    }
    return blocks[tables->block_count++];
}

PyObject *keep(Tables *tables, PyObject *new_reference) {
    if (!new_reference)
        refuse(tables, "object");
    PyObject **objects =
        make_room(tables->objects, tables->object_count, &tables->object_capacity, sizeof *objects);
    if (!objects) {
        Py_DECREF(new_reference);
        refuse(tables, "memory");
    }
    tables->objects = objects;
    return objects[tables->object_count++] = new_reference;
}

/* NULL if the key is absent. The value is kept, because the dict could change. */
PyObject *model_field(Tables *tables, PyObject *dict, const char *key) {
    if (!dict || !PyDict_CheckExact(dict))
        refuse(tables, key);
    PyObject *name = PyUnicode_FromString(key);
    PyObject *value = name ? PyDict_GetItemWithError(dict, name) : NULL;
    Py_XDECREF(name);
    if (!value && PyErr_Occurred())
        refuse(tables, key);
    return value ? keep(tables, Py_NewRef(value)) : NULL;
}

int model_size(Tables *tables, PyObject *tuple, const char *part) {
    if (!tuple || !PyTuple_CheckExact(tuple) || PyTuple_GET_SIZE(tuple) > MOST_ITEMS)
        refuse(tables, part);
    return (int)PyTuple_GET_SIZE(tuple);
}

PyObject *model_item(Tables *tables, PyObject *tuple, int index, const char *part) {
    if (index < 0 || index >= model_size(tables, tuple, part))
        refuse(tables, part);
    return PyTuple_GET_ITEM(tuple, index);
}

int model_int(Tables *tables, PyObject *number, int low, int high, const char *part) {
    int overflow = 0;
    if (!number || !PyLong_CheckExact(number))
        refuse(tables, part);
    long value = PyLong_AsLongAndOverflow(number, &overflow);
    if (overflow || value < low || value > high)
        refuse(tables, part);
    return (int)value;
}

PyObject *model_name(Tables *tables, PyObject *name, const char *part) {
    if (!name || !PyUnicode_CheckExact(name) || PyUnicode_GetLength(name) < 0)
        refuse(tables, part);
    return name;
}

/* A text of the model as a str, or for a scanner of bytes as bytes. */
PyObject *model_text(Tables *tables, PyObject *text, const char *part) {
    model_name(tables, text, part);
    return PyBytes_Check(tables->empty) ? keep(tables, PyUnicode_AsLatin1String(text)) : text;
}

bool model_flag(Tables *tables, PyObject *dict, const char *key) {
    PyObject *flag = model_field(tables, dict, key);
    if (flag && !PyBool_Check(flag))
        refuse(tables, key);
    return flag == Py_True;
}

/* Targets are from `low` to `high`, or None. A decision table has one symbol more than the DFA. */
void load_edges(Tables *tables, Row *row, PyObject *edges, int low, int high) {
    row->edge_count = model_size(tables, edges, "edges");
    row->edges = row->edge_count ? allocate(tables, row->edge_count, sizeof(Edge)) : NULL;
    for (int index = 0, least = 0; index < row->edge_count; index++) {
        PyObject *written = PyTuple_GET_ITEM(edges, index);
        int size = model_size(tables, written, "edge");
        PyObject *last = model_item(tables, written, size - 2, "edge");
        PyObject *target = PyTuple_GET_ITEM(written, size - 1);
        Edge *edge = &row->edges[index];
        edge->first = model_int(tables, PyTuple_GET_ITEM(written, 0), least, tables->width, "edge");
        edge->last = model_int(tables, last, edge->first, tables->width, "edge");
        edge->target = target == Py_None ? NO_RESULT : model_int(tables, target, low, high, "edge");
        least = edge->last + 1;
    }
}

/* What a dict of the tables' own has for `key`: 0 if nothing, or -1 on an error. */
int number_for(PyObject *dict, PyObject *key) {
    PyObject *number = dict ? PyDict_GetItemWithError(dict, key) : NULL;
    return number ? (int)PyLong_AsLong(number) : -(dict && PyErr_Occurred());
}

int mode_named(const Tables *tables, PyObject *name) {
    PyObject *number = PyDict_GetItemWithError(tables->mode_numbers, name);
    if (!number && !PyErr_Occurred())
        PyErr_Format(PyExc_ValueError, "there is no mode %R", name);
    return number ? (int)PyLong_AsLong(number) : -1;
}
