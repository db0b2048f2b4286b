/* What the drop-ins add to the extension module. */
#include "dropins.h"

AttributeNames attribute_names;

static int intern_names(AttributeNames *names) {
    const struct {
        PyObject **field;
        const char *text;
    } listed[] = {
        {&names->_meta, "_meta"},
        {&names->append, "append"},
        {&names->children, "children"},
        {&names->data, "data"},
        {&names->dict, "__dict__"},
        {&names->empty, "empty"},
        {&names->lark_meta, "__lark_meta__"},
        {&names->meta, "meta"},
        {&names->next_token, "next_token"},
        {&names->throw, "throw"},
        {&names->token_in_python, "_token_in_python"},
        {&names->own[0][0], "line"},
        {&names->own[0][1], "column"},
        {&names->own[0][2], "start_pos"},
        {&names->own[1][0], "end_line"},
        {&names->own[1][1], "end_column"},
        {&names->own[1][2], "end_pos"},
        {&names->container[0][0], "container_line"},
        {&names->container[0][1], "container_column"},
        {&names->container[0][2], "container_start_pos"},
        {&names->container[1][0], "container_end_line"},
        {&names->container[1][1], "container_end_column"},
        {&names->container[1][2], "container_end_pos"},
    };
    for (size_t index = 0; index < Py_ARRAY_LENGTH(listed); index++)
        if (!*listed[index].field &&
            !(*listed[index].field = PyUnicode_InternFromString(listed[index].text)))
            return -1;
    return 0;
}

int add_dropins(PyObject *module) {
    PyTypeObject *const types[] = {&RuleMatcherType, &PlyLexerType,   &SlyScanType,
                                   &LarkLexerType,   &LarkParserType, &LarkReductionType};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(types); index++)
        if (PyModule_AddType(module, types[index]) < 0)
            return -1;
    return intern_names(&attribute_names);
}
