/* Reading and making the libraries' objects, without the cost of looking attributes up. */
#include "dropins.h"

/* An instance with its first slots filled. It takes over the references, of which any may be NULL
 * because making it has failed. */
PyObject *object_with(const Layout *layout, PyObject **new_references, int count) {
    bool is_whole = true;
    for (int index = 0; index < count; index++)
        is_whole &= new_references[index] != NULL;
    PyObject *object = is_whole ? PyType_GenericAlloc(layout->type, 0) : NULL;
    for (int index = 0; index < count; index++)
        if (object)
            *slot_of(layout, object, index) = new_references[index];
        else
            Py_XDECREF(new_references[index]);
    return object;
}

PyObject *slot_or_attribute(const Layout *layout, PyObject *object, int index, PyObject *name) {
    PyObject *value = Py_IS_TYPE(object, layout->type) ? slot_value(layout, object, index) : NULL;
    return value ? value : PyObject_GetAttr(object, name);
}

/* `number` as an offset, if it is an exact `int` in range. Or else -1, with no exception set. */
Offset offset_from(PyObject *number) {
    int overflow;
    if (!number || !PyLong_CheckExact(number))
        return -1;
    long long value = PyLong_AsLongLongAndOverflow(number, &overflow);
    return value < 0 || value > PY_SSIZE_T_MAX / 2 ? -1 : (Offset)value;
}

/* Whether it is an exact `str`, not a subclass, whose characters can be read directly. */
bool is_exact_str(PyObject *object) {
#if PY_VERSION_HEX < 0x030C0000
    return object && PyUnicode_CheckExact(object) && PyUnicode_IS_READY(object);
#else
    return object && PyUnicode_CheckExact(object);
#endif
}

/* The first offset from `at` on whose character is not in `chars`, an exact `str`. */
Offset skip_blanks(Blanks *blanks, PyObject *chars, const Text *text, Offset at, Offset limit) {
    if (blanks->chars != chars) {
        const Text listed = text_of(chars);
        Py_XSETREF(blanks->chars, Py_NewRef(chars));
        memset(blanks->has, 0, sizeof blanks->has);
        for (Offset index = 0; index < listed.size; index++)
            if (char_at(&listed, index) < 256)
                blanks->has[char_at(&listed, index)] = true;
    }
    for (; at < limit; at++) {
        Py_UCS4 point = char_at(text, at);
        if (point < 256 ? !blanks->has[point]
                        : PyUnicode_FindChar(chars, point, 0, PY_SSIZE_T_MAX, 1) < 0)
            break;
    }
    return at;
}

/* `item in items`. Python shares its strings of one character, so identity mostly settles it. */
int is_among(PyObject *item, PyObject *items) {
    if (PyTuple_CheckExact(items) || (PyList_CheckExact(items) && !IS_FREE_THREADED))
        for (Offset index = 0; index < PySequence_Fast_GET_SIZE(items); index++)
            if (PySequence_Fast_GET_ITEM(items, index) == item)
                return 1;
    Py_INCREF(items);
    int result = PySequence_Contains(items, item);
    Py_DECREF(items);
    return result;
}

bool has_usual_new(PyObject *type) {
    return PyType_Check(type) && ((PyTypeObject *)type)->tp_new == PyBaseObject_Type.tp_new;
}

/* As `object.__new__`, which also gives the instance its compact storage for attributes. */
PyObject *new_instance(PyTypeObject *type) {
    PyObject *nothing = PyTuple_New(0);
    PyObject *instance = nothing ? PyBaseObject_Type.tp_new(type, nothing, NULL) : NULL;
    Py_XDECREF(nothing);
    return instance;
}
