/* Reading and making the libraries' objects, without the cost of looking attributes up. */
#include "dropins.h"

static bool is_python_subclass(PyTypeObject *type, PyTypeObject *base) {
    const PyTypeObject *ancestor = type;
    while (ancestor->tp_flags & Py_TPFLAGS_HEAPTYPE && !(ancestor->tp_flags & Py_TPFLAGS_IMMUTABLETYPE))
        ancestor = ancestor->tp_base;
    return ancestor == base && (base != &PyBaseObject_Type || type->tp_new == base->tp_new);
}

/* `names` ends with NULL. On success the layout owns a reference to the type. */
int find_layout(Layout *layout, PyObject *type, PyTypeObject *base, const char *const *names) {
    Layout found = {(PyTypeObject *)type, {0}};
    bool fits = PyType_Check(type) && is_python_subclass(found.type, base);
    for (int index = 0; fits && names[index]; index++) {
        PyObject *descriptor = attribute(type, names[index]);
        if (!descriptor)
            return -1;
        const PyMemberDef *member = Py_IS_TYPE(descriptor, &PyMemberDescr_Type)
                                        ? ((PyMemberDescrObject *)descriptor)->d_member
                                        : NULL;
        fits = member && member->type == T_OBJECT_EX && strcmp(member->name, names[index]) == 0 &&
               PyType_IsSubtype(found.type, PyDescr_TYPE(descriptor));
        found.offsets[index] = fits ? member->offset : 0;
        Py_DECREF(descriptor);
    }
    if (!fits) {
        PyErr_Format(PyExc_TypeError, "%R is no class with the expected slots", type);
        return -1;
    }
    PyTypeObject *earlier = layout->type;
    *layout = found;
    Py_INCREF(type);
    Py_XDECREF(earlier);
    return 0;
}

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

/* Negative, and with no exception set, unless `number` is a plain int that can be an offset. */
Offset offset_from(PyObject *number) {
    int overflow;
    if (!number || !PyLong_CheckExact(number))
        return -1;
    long long value = PyLong_AsLongLongAndOverflow(number, &overflow);
    return value < 0 || value > PY_SSIZE_T_MAX / 2 ? -1 : (Offset)value;
}

bool is_plain_string(PyObject *object) {
#if PY_VERSION_HEX < 0x030C0000
    return object && PyUnicode_CheckExact(object) && PyUnicode_IS_READY(object);
#else
    return object && PyUnicode_CheckExact(object);
#endif
}

/* The first offset from `at` on whose character is not one of `chars`, a plain string. */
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

/* A new reference, or NULL: then an exception may be set. */
PyObject *item_of(PyObject *dict, PyObject *key) {
    if (!PyDict_GET_SIZE(dict))
        return NULL;
#if PY_VERSION_HEX < 0x030D0000
    return Py_XNewRef(PyDict_GetItemWithError(dict, key));
#else
    PyObject *item;
    return PyDict_GetItemRef(dict, key, &item) > 0 ? item : NULL;
#endif
}

/* 1 with a new reference in `*found`; else 0, or -1 for an exception other than AttributeError. */
int optional_attribute(PyObject *object, PyObject *name, PyObject **found) {
#if PY_VERSION_HEX < 0x030D0000
    return _PyObject_LookupAttr(object, name, found);
#else
    return PyObject_GetOptionalAttr(object, name, found);
#endif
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

/* With this as its `visit`, a `tp_traverse` lets go of all that an object holds. */
int release_reference(PyObject *object, void *Py_UNUSED(unused)) {
    Py_DECREF(object);
    return 0;
}
