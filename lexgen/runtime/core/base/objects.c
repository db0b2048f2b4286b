/* Reading and making Python's objects, without the cost of looking attributes up. */
#include "base.h"

Names NAMES;
PyObject *ZERO;

int make_constants(void) {
#define INTERN(name) (!NAMES.name && !(NAMES.name = PyUnicode_InternFromString(#name))) ||
    return EACH_NAME(INTERN)(!ZERO && !(ZERO = PyLong_FromLong(0))) ? -1 : 0;
#undef INTERN
}

/* A class made in C takes the names of the Python class that it stands in for, so that Python's own
 * messages are the same. This takes over the reference to `type`, which may be NULL. */
PyObject *named_like(PyObject *type, PyObject *original) {
    if (!type && !PyErr_Occurred()) /* CPython 3.11 sets none if it cannot copy the name. */
        PyErr_NoMemory();
    for (int index = 0; type && index < 2; index++) {
        const char *key = index ? "__module__" : "__name__";
        PyObject *name = PyObject_GetAttrString(original, key);
        if (!name || PyObject_SetAttrString(type, key, name) < 0)
            Py_CLEAR(type);
        Py_XDECREF(name);
    }
#ifdef Py_GIL_DISABLED
    /* Each instance that dies lowers its type's count of references, and threads would take turns
     * at that. A count this high makes the type immortal, and is never written again. */
    if (type)
        Py_SET_REFCNT(type, (Py_ssize_t)UINT32_MAX + 1);
#endif
    return type;
}

static bool is_python_subclass(PyTypeObject *type, PyTypeObject *base) {
    const PyTypeObject *ancestor = type;
    while (ancestor->tp_flags & Py_TPFLAGS_HEAPTYPE &&
           !(ancestor->tp_flags & Py_TPFLAGS_IMMUTABLETYPE))
        ancestor = ancestor->tp_base;
    return ancestor == base && (base != &PyBaseObject_Type || type->tp_new == base->tp_new);
}

/* Find the offsets of the `__slots__` in `names`, which ends with NULL. `type` must be a Python
 * class derived from `base`. On success the layout owns a reference to the type. */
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

/* `dict[key]` as a new reference. NULL for a missing key, or with an exception set. */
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

/* With this as its `visit`, a `tp_traverse` lets go of all that an object holds. */
int release_reference(PyObject *object, void *Py_UNUSED(unused)) {
    Py_DECREF(object);
    return 0;
}
