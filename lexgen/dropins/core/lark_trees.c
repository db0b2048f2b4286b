/* The type LarkReduction: the twin of the callback that Lark's ParseTreeBuilder makes for a rule.
 *
 * lark_trees.py takes such a callback apart, and says what the arguments mean.
 */
#include "lark.h"

/* `*list += more`. A transformer may have made `*list` an object of any type. */
static int extend_children(PyObject **list, PyObject *more) {
    Py_SETREF(*list, more ? PyNumber_InPlaceAdd(*list, more) : NULL);
    return *list ? 0 : -1;
}

static int add_nones(PyObject **list, Offset count) {
    PyObject *nones = PyList_New(count);
    for (Offset index = 0; nones && index < count; index++)
        PyList_SET_ITEM(nones, index, Py_NewRef(Py_None));
    int result = extend_children(list, nones);
    Py_XDECREF(nones);
    return result;
}

static int add_child(PyObject **list, PyObject *child) {
    if (PyList_CheckExact(*list))
        return PyList_Append(*list, child);
    PyObject *nothing = PyObject_CallMethodOneArg(*list, attribute_names.append, child);
    Py_XDECREF(nothing);
    return nothing ? 0 : -1;
}

/* If `*list` is empty, the child's own list takes its place. That keeps left recursion linear. */
static int add_inlined(PyObject **list, PyObject *child) {
    int has_some = PyObject_IsTrue(*list);
    PyObject *its_own = has_some < 0 ? NULL : PyObject_GetAttr(child, attribute_names.children);
    if (!its_own)
        return -1;
    int result = 0;
    if (has_some)
        result = extend_children(list, its_own);
    else
        Py_SETREF(*list, Py_NewRef(its_own));
    Py_DECREF(its_own);
    return result;
}

/* The twin of ChildFilterLALR. */
static PyObject *kept_children(const Reduction *reduction, PyObject *children) {
    PyObject *list = PyList_New(0);
    for (Offset at = 0; list && at < reduction->kept_count; at++) {
        const Kept *kept = &reduction->kept[at];
        PyObject *child = Py_XNewRef(PyList_GetItem(children, kept->index));
        if (!child || (kept->nones_before && add_nones(&list, kept->nones_before) < 0) ||
            (kept->is_inlined ? add_inlined(&list, child) : add_child(&list, child)) < 0)
            Py_CLEAR(list);
        Py_XDECREF(child);
    }
    if (list && reduction->nones_after)
        add_nones(&list, reduction->nones_after);
    return list;
}

/* The twin of `Tree.__init__`. */
static PyObject *new_tree(PyTypeObject *type, PyObject *data, PyObject *children) {
    PyObject *tree = new_instance(type);
    if (tree && (PyObject_SetAttr(tree, attribute_names.data, data) < 0 ||
                 PyObject_SetAttr(tree, attribute_names.children, children) < 0 ||
                 PyObject_SetAttr(tree, attribute_names._meta, Py_None) < 0))
        Py_CLEAR(tree);
    return tree;
}

static PyObject *node_of(const Reduction *reduction, PyObject *children) {
    Offset count = reduction->gives_only_child ? PyObject_Size(children) : 0;
    if (count < 0)
        return NULL;
    if (count == 1) {
        PyObject *zero = PyLong_FromLong(0);
        PyObject *child = zero ? PyObject_GetItem(children, zero) : NULL;
        Py_XDECREF(zero);
        return child;
    }
    if (reduction->making == MAKES_TREE)
        return new_tree((PyTypeObject *)reduction->maker, reduction->data, children);
    if (reduction->making == PASSES_LIST)
        return PyObject_CallOneArg(reduction->maker, children);
    PyObject *arguments = PySequence_Tuple(children);
    PyObject *node = arguments ? PyObject_Call(reduction->maker, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    return node;
}

/* The rule's value, as yet without positions. `children` is a list. */
PyObject *make_node(const Reduction *reduction, PyObject *children) {
    PyObject *kept = reduction->kept ? kept_children(reduction, children) : Py_NewRef(children);
    PyObject *node = kept ? node_of(reduction, kept) : NULL;
    Py_XDECREF(kept);
    return node;
}

/* `given` is None, or a tuple of (index, is inlined, Nones before it). */
static int load_kept(Reduction *reduction, PyObject *given) {
    if (given == Py_None)
        return 0;
    bool fits = PyTuple_Check(given);
    reduction->kept_count = fits ? PyTuple_GET_SIZE(given) : 0;
    if (!(reduction->kept = PyMem_Calloc((size_t)reduction->kept_count + 1, sizeof(Kept)))) {
        PyErr_NoMemory();
        return -1;
    }
    for (Offset at = 0; fits && at < reduction->kept_count; at++) {
        Kept *kept = &reduction->kept[at];
        PyObject *item = PyTuple_GET_ITEM(given, at);
        if ((fits = PyTuple_Check(item)) &&
            !PyArg_ParseTuple(item, "npn", &kept->index, &kept->is_inlined, &kept->nones_before))
            return -1;
        fits &= kept->nones_before >= 0;
    }
    if (!fits)
        PyErr_SetString(PyExc_TypeError, "these are no children to keep");
    return fits ? 0 : -1;
}

static PyObject *reduction_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"rule",  "origin",      "size",        "callback",
                            "maker", "data",        "passes_each", "gives_only_child",
                            "kept",  "nones_after", "has_positions", "node_filter", NULL};
    PyObject *rule, *origin, *callback;
    PyObject *maker = NULL, *data = NULL, *kept = Py_None, *node_filter = Py_None;
    Offset size, nones_after = 0;
    int passes_each = 0, gives_only_child = 0, has_positions = 0;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "OUnO|$OOppOnpO:LarkReduction", names,
                                     &rule, &origin, &size, &callback, &maker, &data, &passes_each,
                                     &gives_only_child, &kept, &nones_after, &has_positions,
                                     &node_filter))
        return NULL;
    maker = maker ? maker : callback;
    if (size < 0 || nones_after < 0 || (data && !has_usual_new(maker)))
        return PyErr_Format(PyExc_TypeError, "this is no reduction");
    Reduction *reduction = (Reduction *)type->tp_alloc(type, 0);
    if (!reduction)
        return NULL;
    reduction->rule = Py_NewRef(rule);
    reduction->origin = Py_NewRef(origin);
    reduction->size = size;
    reduction->is_inlined = PyUnicode_GET_LENGTH(origin) && PyUnicode_READ_CHAR(origin, 0) == '_';
    reduction->callback = Py_NewRef(callback);
    reduction->node_filter = has_positions ? Py_NewRef(node_filter) : NULL;
    reduction->nones_after = nones_after;
    reduction->gives_only_child = gives_only_child;
    reduction->making = data ? MAKES_TREE : passes_each ? PASSES_EACH : PASSES_LIST;
    reduction->maker = Py_NewRef(maker);
    reduction->data = Py_XNewRef(data);
    if (load_kept(reduction, kept) < 0)
        Py_CLEAR(reduction);
    return (PyObject *)reduction;
}

/* No `tp_clear`: a reduction never changes, so any cycle through it has another object to clear. */
static int reduction_traverse(PyObject *self, visitproc visit, void *arg) {
    Reduction *reduction = (Reduction *)self;
    Py_VISIT(reduction->rule);
    Py_VISIT(reduction->origin);
    Py_VISIT(reduction->callback);
    Py_VISIT(reduction->node_filter);
    Py_VISIT(reduction->maker);
    Py_VISIT(reduction->data);
    return 0;
}

static void reduction_dealloc(PyObject *self) {
    PyObject_GC_UnTrack(self);
    Py_TRASHCAN_BEGIN(self, reduction_dealloc)
    reduction_traverse(self, release_reference, NULL);
    PyMem_Free(((Reduction *)self)->kept);
    Py_TYPE(self)->tp_free(self);
    Py_TRASHCAN_END
}

PyTypeObject LarkReductionType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.LarkReduction",
    .tp_basicsize = sizeof(Reduction),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = reduction_new,
    .tp_dealloc = reduction_dealloc,
    .tp_traverse = reduction_traverse,
};
