/* The twin of Lark's PropagatePositions.
 *
 * A node's `meta` has two extents. Its own is set once. Its container's also covers what the rules
 * around it have dropped, such as the brackets of `?atom: "(" sum ")"`, and is what a parent sees.
 */
#include "lark.h"

enum { FIRST, LAST };

static int is_tree(const TreeClasses *classes, PyObject *object) {
    if (Py_IS_TYPE(object, classes->token.type) || object == Py_None)
        return 0;
    return PyObject_TypeCheck(object, classes->tree) ? 1 : PyObject_IsInstance(object, (PyObject *)classes->tree);
}

/* Whether `tree.meta` is Lark's own property. */
static int has_usual_meta(const TreeClasses *classes, PyObject *tree) {
    PyTypeObject *type = Py_TYPE(tree);
    if (type == classes->tree)
        return 1;
    if (type->tp_getattro != PyObject_GenericGetAttr)
        return 0;
    PyObject *property;
    int is_found = optional_attribute((PyObject *)type, attribute_names.meta, &property);
    bool is_usual = property == classes->meta_property;
    Py_XDECREF(property);
    return is_found < 0 ? -1 : is_usual;
}

/* The twin of `Tree.meta`. It sets `*is_new` if it has made the Meta. */
static PyObject *meta_of(const TreeClasses *classes, PyObject *tree, bool *is_new) {
    int is_usual = has_usual_meta(classes, tree);
    if (is_usual <= 0)
        return is_usual ? NULL : PyObject_GetAttr(tree, attribute_names.meta);
    PyObject *meta = PyObject_GetAttr(tree, attribute_names._meta);
    if (meta != Py_None)
        return meta;
    Py_SETREF(meta, new_instance(classes->meta));
    if (meta && (PyObject_SetAttr(meta, attribute_names.empty, Py_True) < 0 ||
                 PyObject_SetAttr(tree, attribute_names._meta, meta) < 0))
        Py_CLEAR(meta);
    *is_new = true;
    return meta;
}

static int truth_of(PyObject *new_reference) {
    int truth = new_reference ? PyObject_IsTrue(new_reference) : -1;
    Py_XDECREF(new_reference);
    return truth;
}

/* The object that has a child's positions. NULL with no exception set if the child does not count. */
static PyObject *positions_of(const TreeClasses *classes, PyObject *child, PyObject *node_filter) {
    if (node_filter != Py_None && truth_of(PyObject_CallOneArg(node_filter, child)) <= 0)
        return NULL;
    int found = is_tree(classes, child);
    if (found > 0) {
        bool is_new;
        PyObject *meta = meta_of(classes, child, &is_new);
        if (meta && truth_of(PyObject_GetAttr(meta, attribute_names.empty)))
            Py_CLEAR(meta);
        return meta;
    }
    if (found < 0 || (found = PyObject_IsInstance(child, (PyObject *)classes->token.type)) != 0)
        return found < 0 ? NULL : Py_NewRef(child);
    PyObject *method;
    if (optional_attribute(child, attribute_names.lark_meta, &method) > 0)
        Py_SETREF(method, PyObject_CallNoArgs(method));
    return method;
}

/* Those of the first or last child that counts. None if there are none. */
static PyObject *outermost_positions(const TreeClasses *classes, PyObject *children, int side,
                                     PyObject *node_filter) {
    Offset at = side == FIRST ? 0 : PyList_GET_SIZE(children) - 1;
    for (; at >= 0 && at < PyList_GET_SIZE(children); at += side == FIRST ? 1 : -1) {
        PyObject *child = Py_NewRef(PyList_GET_ITEM(children, at));
        PyObject *positions = positions_of(classes, child, node_filter);
        Py_DECREF(child);
        if (positions || PyErr_Occurred())
            return positions;
    }
    Py_RETURN_NONE;
}

/* One of line, column and offset: the container's if there is one. */
static PyObject *outer_field(const TreeClasses *classes, PyObject *positions, int side, int field) {
    static const int token_slots[2][3] = {{START_LINE, START_COLUMN, START_POS},
                                          {END_LINE, END_COLUMN, END_POS}};
    PyObject *name = attribute_names.own[side][field];
    if (Py_IS_TYPE(positions, classes->token.type))
        return slot_or_attribute(&classes->token, positions, token_slots[side][field], name);
    PyObject *own = PyObject_GetAttr(positions, name), *outer = NULL;
    if (own && optional_attribute(positions, attribute_names.container[side][field], &outer) == 0)
        return own;
    Py_XDECREF(own);
    return outer;
}

static int set_fields(PyObject *meta, PyObject *const *names, PyObject **values, int count) {
    for (int field = 0; field < count; field++)
        if (PyObject_SetAttr(meta, names[field], values[field]) < 0)
            return -1;
    return 0;
}

static int copy_side(const TreeClasses *classes, PyObject *meta, bool is_new, PyObject *positions, int side) {
    PyObject *line = NULL, *values[3] = {NULL, NULL, NULL};
    int has_own = is_new ? 0 : optional_attribute(meta, attribute_names.own[side][0], &line);
    Py_XDECREF(line);
    int result = has_own < 0 ? -1 : 0;
    for (int field = 0; result == 0 && field < (has_own ? classes->container_fields : 3); field++)
        result = (values[field] = outer_field(classes, positions, side, field)) ? 0 : -1;
    if (result == 0 && !has_own && (result = set_fields(meta, attribute_names.own[side], values, 3)) == 0)
        result = PyObject_SetAttr(meta, attribute_names.empty, Py_False);
    if (result == 0)
        result = set_fields(meta, attribute_names.container[side], values, classes->container_fields);
    for (int field = 0; field < 3; field++)
        Py_XDECREF(values[field]);
    return result;
}

/* Gives 1 if `node` is no tree, or now has a container on both sides. Then to run this again, with
 * the node as its own only child, would change nothing. */
int propagate_positions(const TreeClasses *classes, PyObject *node, PyObject *children,
                        PyObject *node_filter) {
    int result = is_tree(classes, node);
    if (result <= 0)
        return result < 0 ? -1 : 1;
    bool is_new = false;
    PyObject *meta = meta_of(classes, node, &is_new);
    if (!meta)
        return -1;
    result = Py_IS_TYPE(meta, classes->meta);
    is_new &= node_filter == Py_None; /* A filter can reach the node. */
    for (int side = FIRST; result >= 0 && side <= LAST; side++) {
        PyObject *positions = outermost_positions(classes, children, side, node_filter);
        if (positions == Py_None)
            result = 0;
        else if (!positions || copy_side(classes, meta, is_new, positions, side) < 0)
            result = -1;
        Py_XDECREF(positions);
    }
    Py_DECREF(meta);
    return result;
}
