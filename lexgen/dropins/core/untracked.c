/* Keeping a tree from the cycle collector while it grows.
 *
 * The collector would walk through the finished branches again and again, and free nothing. On a
 * large file that is half of a parse's time. So they are untracked until the parse ends or fails.
 * The collector itself is left alone, and goes on running for all other objects.
 *
 * On a free-threaded Python nothing is untracked, because only one thread may write that flag.
 */
#include "lark.h"

#define MOST_DEPTH 3 /* Below a tree: its dict, its list of children, and their tokens. */

static int untrack_if_owned(PyObject *object, void *argument) {
    Untracked *untracked = argument;
    if (Py_REFCNT(object) != 1)
        return 0;
    /* CPython tracks some of its other types, such as tuples, by rules of its own. */
    bool is_known = PyList_CheckExact(object) || PyDict_CheckExact(object) ||
                    PyType_HasFeature(Py_TYPE(object), Py_TPFLAGS_HEAPTYPE);
    if (!is_known || !PyObject_GC_IsTracked(object))
        return 0;
    PyObject **objects =
        make_room(untracked->objects, untracked->count, &untracked->capacity, sizeof *objects);
    if (!objects)
        return -1;
    untracked->objects = objects;
    objects[untracked->count++] = Py_NewRef(object);
    PyObject_GC_UnTrack(object);
    if (untracked->depth == MOST_DEPTH || PyUnicode_Check(object))
        return 0;
    untracked->depth++;
    int result = Py_TYPE(object)->tp_traverse(object, untrack_if_owned, untracked);
    untracked->depth--;
    return result;
}

/* Untrack `node` if the caller has the only reference to it, and likewise its parts. */
int untrack_node(Untracked *untracked, PyObject *node) {
    return untracked->has_ended || IS_FREE_THREADED ? 0 : untrack_if_owned(node, untracked);
}

void track_again(Untracked *untracked) {
    const Untracked taken = *untracked;
    *untracked = (Untracked){.has_ended = true};
    for (Offset index = 0; index < taken.count; index++) {
        if (!PyObject_GC_IsTracked(taken.objects[index]))
            PyObject_GC_Track(taken.objects[index]);
        Py_DECREF(taken.objects[index]);
    }
    PyMem_Free(taken.objects);
}
