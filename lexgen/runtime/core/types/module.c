/* The extension module. lexgen/runtime/_core.pyi describes what it offers. */
#include "types.h"

static int add_contents(PyObject *module) {
    if (!DEDENT_TYPE && (!(ERROR_TYPE = PyUnicode_InternFromString("ERROR")) ||
                         !(INDENT_TYPE = PyUnicode_InternFromString("INDENT")) ||
                         !(DEDENT_TYPE = PyUnicode_InternFromString("DEDENT"))))
        return -1;
    if (make_constants() < 0)
        return -1;
    PlyReaderType.tp_new = PyBaseObject_Type.tp_new;
    PyTypeObject *const types[] = {&TablesType, &ScanType,      &TokensType,    &WindowType,
                                   &ReaderType, &PlyReaderType, &SlyTokensType, &LarkTokensType};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(types); index++)
        if (PyModule_AddType(module, types[index]) < 0)
            return -1;
#ifdef WITH_DROPINS
    int add_dropins(PyObject *module);
    if (add_dropins(module) < 0)
        return -1;
#endif
    /* A scanner looks for its table format in FORMATS. One of format 2 knows only FORMAT. */
    PyObject *formats = Py_BuildValue("(iii)", 2, 3, FORMAT);
    int result = formats ? PyModule_AddObjectRef(module, "FORMATS", formats) : -1;
    Py_XDECREF(formats);
    return result < 0 ? -1 : PyModule_AddIntConstant(module, "FORMAT", 2);
}

static PyModuleDef_Slot module_slots[] = {
    {Py_mod_exec, FUNCTION(add_contents)},
#ifdef Py_mod_multiple_interpreters
    /* The types and the spare tokens are static. */
    {Py_mod_multiple_interpreters, Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED},
#endif
#ifdef Py_mod_gil
    {Py_mod_gil, Py_MOD_GIL_NOT_USED}, /* See "Threads" in base.h. */
#endif
    {0, NULL},
};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "_core",
    .m_doc = "Runs lexgen's table model.",
    .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__core(void) {
    return PyModuleDef_Init(&module_definition);
}
