/* The twin of Lark's PropagatePositions.
 *
 * A node's `meta` has two extents. The node's own extent is set once. Its *container* extent also
 * covers tokens that enclosing rules have dropped, such as the brackets of `?atom: "(" sum ")"`. A
 * parent's positions come from the container extents of its children.
 */
#include "lark.h"

enum { FIRST, LAST };

static int is_tree(const TreeClasses *classes, PyObject *object) {
    if (Py_IS_TYPE(object, classes->token.type) || object == Py_None)
        return 0;
    return PyObject_TypeCheck(object, classes->tree)
               ? 1
               : PyObject_IsInstance(object, (PyObject *)classes->tree);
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

/* `tree.meta`. The property runs only if it is overridden, or has to create the Meta. */
static PyObject *meta_of(const TreeClasses *classes, PyObject *tree) {
    int is_usual = has_usual_meta(classes, tree);
    if (is_usual < 0)
        return NULL;
    PyObject *meta = is_usual ? PyObject_GetAttr(tree, attribute_names._meta) : Py_NewRef(Py_None);
    if (meta == Py_None)
        Py_SETREF(meta, PyObject_GetAttr(tree, attribute_names.meta));
    return meta;
}

static int truth_of(PyObject *new_reference) {
    int truth = new_reference ? PyObject_IsTrue(new_reference) : -1;
    Py_XDECREF(new_reference);
    return truth;
}

/* The object that has a child's positions. NULL with no exception set if the child does not count.
 */
static PyObject *positions_of(const TreeClasses *classes, PyObject *child, PyObject *node_filter) {
    if (node_filter != Py_None && truth_of(PyObject_CallOneArg(node_filter, child)) <= 0)
        return NULL;
    int found = is_tree(classes, child);
    if (found > 0) {
        PyObject *meta = meta_of(classes, child);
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

/* `positions_of` the first or last child that has positions. None if no child has any. */
static PyObject *outermost_positions(const TreeClasses *classes, PyObject *children, int side,
                                     PyObject *node_filter) {
    Offset at = side == FIRST ? 0 : PyList_GET_SIZE(children) - 1;
    for (PyObject *child; (child = list_item(children, at)); at += side == FIRST ? 1 : -1) {
        PyObject *positions = positions_of(classes, child, node_filter);
        Py_DECREF(child);
        if (positions || PyErr_Occurred())
            return positions;
    }
    Py_RETURN_NONE;
}

/* A line, column or offset: that of the container extent if there is one, or else the own one. */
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

/* Line, column and offset on one side of a node. All are NULL if no child counts. */
typedef struct {
    PyObject *fields[3];
} Side;

static void clear_side(Side *found) {
    for (int field = 0; field < 3; field++)
        Py_CLEAR(found->fields[field]);
}

static int find_side(const TreeClasses *classes, PyObject *children, int side,
                     PyObject *node_filter, Side *found) {
    PyObject *positions = outermost_positions(classes, children, side, node_filter);
    int result = positions ? 0 : -1;
    for (int field = 0; result == 0 && positions != Py_None && field < 3; field++)
        result = (found->fields[field] = outer_field(classes, positions, side, field)) ? 0 : -1;
    Py_XDECREF(positions);
    return result;
}

/* `set` is PyObject_SetAttr for a Meta, or PyDict_SetItem for its dict. */
static int store_side(const TreeClasses *classes, int (*set)(PyObject *, PyObject *, PyObject *),
                      PyObject *meta, int side, const Side *found, bool has_own) {
    for (int field = 0; !has_own && field < 3; field++)
        if (set(meta, attribute_names.own[side][field], found->fields[field]) < 0)
            return -1;
    for (int field = 0; field < classes->container_fields; field++)
        if (set(meta, attribute_names.container[side][field], found->fields[field]) < 0)
            return -1;
    return 0;
}

/* The attributes of a new Meta. To copy a dict that has the keys is far faster than to grow one. */
static PyObject *new_attributes(const TreeClasses *classes, const Side *sides) {
    bool has_first = sides[FIRST].fields[0], has_last = sides[LAST].fields[0];
    bool is_copy = has_first && has_last && classes->attributes;
    PyObject *dict = is_copy ? PyDict_Copy(classes->attributes) : PyDict_New();
    if (dict && !is_copy &&
        PyDict_SetItem(dict, attribute_names.empty, has_first || has_last ? Py_False : Py_True) < 0)
        Py_CLEAR(dict);
    for (int side = FIRST; dict && side <= LAST; side++)
        if (sides[side].fields[0] &&
            store_side(classes, PyDict_SetItem, dict, side, &sides[side], false) < 0)
            Py_CLEAR(dict);
    return dict;
}

/* Set the positions of a new tree: one that has no Meta, and that nothing else refers to. */
static int give_positions(const TreeClasses *classes, PyObject *tree, PyObject *children,
                          PyObject *node_filter) {
    Side sides[2] = {{{NULL}}, {{NULL}}};
    bool is_found = find_side(classes, children, FIRST, node_filter, &sides[FIRST]) == 0 &&
                    find_side(classes, children, LAST, node_filter, &sides[LAST]) == 0;
    PyObject *dict = is_found ? new_attributes(classes, sides) : NULL;
    PyObject *meta = dict ? PyType_GenericAlloc(classes->meta, 0) : NULL;
    /* Not PyObject_GenericSetDict, whose dict CPython 3.13.0 then ignores. */
    int result = meta && PyObject_SetAttr(meta, attribute_names.dict, dict) == 0 &&
                         PyObject_SetAttr(tree, attribute_names._meta, meta) == 0
                     ? sides[FIRST].fields[0] && sides[LAST].fields[0]
                     : -1;
    Py_XDECREF(meta);
    Py_XDECREF(dict);
    clear_side(&sides[FIRST]);
    clear_side(&sides[LAST]);
    return result;
}

static int update_side(const TreeClasses *classes, PyObject *meta, int side, const Side *found) {
    PyObject *line;
    int has_own = optional_attribute(meta, attribute_names.own[side][0], &line);
    Py_XDECREF(line);
    if (has_own < 0 || store_side(classes, PyObject_SetAttr, meta, side, found, has_own) < 0)
        return -1;
    return has_own ? 0 : PyObject_SetAttr(meta, attribute_names.empty, Py_False);
}

/* Set the positions of any other tree. It may be one of `children`, as after `?sum: product`. The
 * second side must then see what the first has stored, so the sides are set one at a time. */
static int update_positions(const TreeClasses *classes, PyObject *tree, PyObject *children,
                            PyObject *node_filter) {
    PyObject *meta = meta_of(classes, tree);
    int result = meta ? Py_IS_TYPE(meta, classes->meta) : -1;
    for (int side = FIRST; result >= 0 && side <= LAST; side++) {
        Side found = {{NULL}};
        if (find_side(classes, children, side, node_filter, &found) < 0 ||
            (found.fields[0] && update_side(classes, meta, side, &found) < 0))
            result = -1;
        else if (!found.fields[0])
            result = 0;
        clear_side(&found);
    }
    Py_XDECREF(meta);
    return result;
}

/* Gives -1 for an exception. Gives 1 if `node` is no tree, or now has a container extent on both
 * sides: a rule such as `?sum: product` would then leave its positions as they are. Else 0. */
int propagate_positions(const TreeClasses *classes, PyObject *node, PyObject *children,
                        PyObject *node_filter) {
    int found = is_tree(classes, node);
    if (found <= 0)
        return found < 0 ? -1 : 1;
    if (Py_REFCNT(node) == 1 && (found = has_usual_meta(classes, node)) != 0) {
        PyObject *meta = found < 0 ? NULL : PyObject_GetAttr(node, attribute_names._meta);
        if (!meta)
            return -1;
        bool has_none = meta == Py_None;
        Py_DECREF(meta);
        if (has_none)
            return give_positions(classes, node, children, node_filter);
    }
    return update_positions(classes, node, children, node_filter);
}

int load_tree_classes(TreeClasses *classes, PyObject *token, PyObject *tree, PyObject *meta) {
    if (!has_usual_new(tree) || !has_usual_new(meta)) {
        PyErr_SetString(PyExc_TypeError, "these are not Lark's Tree and Meta");
        return -1;
    }
    classes->tree = (PyTypeObject *)Py_NewRef(tree);
    classes->meta = (PyTypeObject *)Py_NewRef(meta);
    const Side blank = {{Py_None, Py_None, Py_None}}, sides[] = {blank, blank};
    if (!(classes->attributes = new_attributes(classes, sides)) ||
        !(classes->meta_property = PyObject_GetAttr(tree, attribute_names.meta)))
        return -1;
    return find_token_layout(&classes->token, token);
}
