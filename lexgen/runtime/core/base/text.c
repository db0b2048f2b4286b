/* Strings and bytes behind one interface, and other small helpers. */
#include "base.h"

/* It borrows `object`, which is a str or bytes. */
Text text_of(PyObject *object) {
    if (PyBytes_Check(object))
        return (Text){object, PyBytes_AS_STRING(object), PyBytes_GET_SIZE(object), 1};
    return (Text){object, PyUnicode_DATA(object), PyUnicode_GET_LENGTH(object),
                  (int)PyUnicode_KIND(object)};
}

/* As in Python, the bounds may lie outside the text. */
PyObject *text_slice(const Text *text, Offset start, Offset end) {
    end = Py_MAX(0, Py_MIN(end, text->size));
    start = Py_MAX(0, Py_MIN(start, end));
    if (PyBytes_Check(text->object))
        return PyBytes_FromStringAndSize((const char *)text->data + start, end - start);
    return PyUnicode_Substring(text->object, start, end);
}

PyObject *text_join(PyObject *empty, PyObject *pieces) {
    if (PyBytes_Check(empty))
        return call_method(empty, "join", PyTuple_Pack(1, pieces));
    return PyUnicode_Join(empty, pieces);
}

/* The first offset of `wanted` from `start` to `end`, or -1. */
Offset text_find(const Text *text, Py_UCS4 wanted, Offset start, Offset end) {
    end = Py_MIN(end, text->size);
    if (start >= end || (text->width == 1 && wanted > 0xFF))
        return -1;
    if (text->width > 1)
        return PyUnicode_FindChar(text->object, wanted, start, end, 1);
    const char *found =
        memchr((const char *)text->data + start, (int)wanted, (size_t)(end - start));
    return found ? found - (const char *)text->data : -1;
}

/* `getattr`. It interns the name, which would else crowd the interpreter's method cache. */
PyObject *attribute(PyObject *object, const char *name) {
    PyObject *key = PyUnicode_InternFromString(name);
    PyObject *found = key ? PyObject_GetAttr(object, key) : NULL;
    Py_XDECREF(key);
    return found;
}

/* It takes over the reference to the tuple, which is NULL if making it has failed. */
PyObject *call_method(PyObject *object, const char *name, PyObject *new_arguments) {
    PyObject *method = new_arguments ? attribute(object, name) : NULL;
    PyObject *result = method ? PyObject_Call(method, new_arguments, NULL) : NULL;
    Py_XDECREF(method);
    Py_XDECREF(new_arguments);
    return result;
}

/* Raise `error`, and give NULL. `error` is NULL if making it has failed. */
PyObject *raise_instance(PyObject *error) {
    if (error)
        PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    return NULL;
}

/* The exception that is set, with its traceback. None is set afterwards. */
PyObject *take_exception(void) {
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    if (error && traceback)
        PyException_SetTraceback(error, traceback);
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return error;
}

/* It takes over the reference to `item`, which is NULL if making it has failed. */
int append_new(PyObject *list, PyObject *item) {
    int result = item ? PyList_Append(list, item) : -1;
    Py_XDECREF(item);
    return result;
}

/* `items`, with room for one more than `count`. If that fails, `items` stays as it was. */
void *make_room(void *items, Offset count, Offset *capacity, size_t item_size) {
    if (count < *capacity)
        return items;
    Offset larger = 2 * count + 8;
    items = PyMem_Realloc(items, (size_t)larger * item_size);
    if (!items)
        return PyErr_NoMemory();
    *capacity = larger;
    return items;
}
