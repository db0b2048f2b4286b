/* The type Tables. */
#include "types.h"

static PyObject *tables_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    Offset count = PyTuple_GET_SIZE(arguments);
    if ((count != 7 && count != 9) || keywords)
        return PyErr_Format(PyExc_TypeError, "Tables takes seven or nine positional arguments");
    Tables *tables = (Tables *)type->tp_alloc(type, 0);
    if (!tables)
        return NULL;
    PyObject_GC_UnTrack(tables); /* So that no code can find it before it is whole. */
    if (!tables_load(tables, &PyTuple_GET_ITEM(arguments, 0), count)) {
        Py_DECREF(tables);
        return NULL;
    }
    tables->on_error = NULL;
    PyObject_GC_Track(tables);
    return (PyObject *)tables;
}

/* Tables need no `tp_clear`. They never change, so any cycle has another object that does. */
static int tables_traverse(PyObject *self, visitproc visit, void *arg) {
    Tables *tables = (Tables *)self;
    for (Offset index = 0; index < tables->object_count; index++)
        Py_VISIT(tables->objects[index]);
    return 0;
}

static void tables_dealloc(PyObject *self) {
    Tables *tables = (Tables *)self;
    PyObject_GC_UnTrack(self);
    fast_table_free(&tables->fast);
    while (tables->object_count)
        Py_DECREF(tables->objects[--tables->object_count]);
    while (tables->block_count)
        PyMem_Free(tables->blocks[--tables->block_count]);
    PyMem_Free(tables->objects);
    PyMem_Free(tables->blocks);
    PyObject_GC_Del(self);
}

static PyMethodDef tables_methods[] = {
    {"new_scan", METHOD(scan_new), METH_FASTCALL, NULL},
    {NULL, NULL, 0, NULL},
};

PyTypeObject TablesType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.Tables",
    .tp_basicsize = sizeof(Tables),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = tables_new,
    .tp_dealloc = tables_dealloc,
    .tp_traverse = tables_traverse,
    .tp_methods = tables_methods,
};
