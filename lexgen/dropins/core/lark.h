/* Lark's parser and trees. Python code may run at any call or allocation, and may change the
 * parser's stacks or a node's children. So may another thread, at any time. A list's size is
 * therefore read anew each time, and its items through `list_item`. */
#pragma once
#include "dropins.h"

/* ---- untracked.c ---- */

typedef struct {
    PyObject **objects; /* It owns them. */
    Offset count, capacity;
    int depth;      /* How far below a node the walk now is. */
    bool has_ended; /* Then nothing more is untracked. */
} Untracked;

int untrack_node(Untracked *untracked, PyObject *node);
void track_again(Untracked *untracked);

/* ---- lark_positions.c: `propagate_positions` ---- */

typedef struct {
    Layout token;
    PyTypeObject *tree, *meta;
    PyObject *meta_property; /* `Tree.meta` */
    PyObject *attributes;    /* A dict with all the keys of a Meta, to copy for a new one. */
    int container_fields;    /* 3, or 2 in Lark 1.1.5, which has no `container_start_pos`. */
} TreeClasses;

int load_tree_classes(TreeClasses *classes, PyObject *token, PyObject *tree, PyObject *meta);
int propagate_positions(const TreeClasses *classes, PyObject *node, PyObject *children,
                        PyObject *node_filter);

/* ---- lark_trees.c: what one rule makes of its children ---- */

/* A child that the node keeps. */
typedef struct {
    Offset index, nones_before;
    int is_inlined; /* Whether its own children take its place. */
} Kept;

typedef enum { MAKES_TREE, PASSES_LIST, PASSES_EACH } Making;

typedef struct {
    PyObject_HEAD
    PyObject *rule, *origin; /* Lark's Rule, and the name on its left side. */
    Offset size;             /* Of its right side. */
    bool is_inlined;         /* Whether its node is taken apart by its parent. */
    PyObject *callback;      /* Lark's function for the rule. The fields below do its work. */
    Offset callback_place;   /* Where the rule was last found in the dict of callbacks. */

    PyObject *node_filter; /* NULL if positions are not propagated; None if all children count. */
    Kept *kept;            /* NULL if all children stay as they are. */
    Offset kept_count, nones_after;
    int gives_only_child;
    Making making;
    PyObject *maker, *data; /* A class of trees and the node's name; or only a function. */
} Reduction;

PyObject *make_node(const Reduction *reduction, PyObject *children);
