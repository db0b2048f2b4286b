/* The steps that run the spec's Python, and what a callable can ask of the scan. */
#include "steps.h"

#define MOST_STALLS 1000 /* How often the text at one offset may be given back whole. */

/* For `value` and `unquote`: true only if `convert_directly` would find a value. */
bool is_sure_to_convert(const Step *step, const Text *text, Offset start, Offset end) {
    if (step->kind == UNQUOTE_STEP)
        return is_sure_literal(text, start, end, (QuoteStyle)step->numbers[0]);
    if (step->function == (PyObject *)&PyLong_Type)
        return is_sure_int(text, start, end);
    return step->function == (PyObject *)&PyFloat_Type && is_sure_float(text, start, end);
}

/* Set the value for `value` or `unquote` in C. Gives STOP if Python must find it. */
int convert_directly(const Step *step, Token *token) {
    const Text *text = &token->window->text;
    PyObject *value = NULL;
    if (token->text) /* An earlier step may have changed it. */
        return STOP;
    if (step->kind == UNQUOTE_STEP)
        value = unquoted(text, token->start, token->end, (QuoteStyle)step->numbers[0]);
    else if (step->function == (PyObject *)&PyLong_Type)
        value = int_in(text, token->start, token->end);
    else if (step->function == (PyObject *)&PyFloat_Type)
        value = float_in(text, token->start, token->end);
    if (!value)
        return PyErr_Occurred() ? FAILURE : STOP;
    Py_XSETREF(token->value, value);
    return GO_ON;
}

/* For `value`. Gives STOP if the callable has failed and the policy has dealt with that. */
int convert(Scan *scan, const Step *step, Token *token) {
    int result = convert_directly(step, token);
    if (result != STOP)
        return result;
    if (token_make_text(token) < 0)
        return FAILURE;
    PyObject *text = Py_NewRef(token->text), *value = PyObject_CallOneArg(step->function, text);
    Py_DECREF(text);
    if (!value)
        return blame(scan, token);
    token_set_field(token, &token->value, value);
    return GO_ON;
}

/* A callable's result as a tuple of tokens. It takes over the reference to `result`. */
static PyObject *as_tokens(const Scan *scan, PyObject *result) {
    PyTypeObject *base = scan->tables->token_type->tp_base;
    PyObject *tokens = NULL;
    if (result == Py_None)
        tokens = PyTuple_New(0);
    else if (PyObject_TypeCheck(result, base))
        tokens = PyTuple_Pack(1, result);
    else if (!Py_TYPE(result)->tp_iter && !PySequence_Check(result))
        PyErr_Format(PyExc_TypeError, "Value after * must be an iterable, not %.200s",
                     Py_TYPE(result)->tp_name);
    else
        tokens = PySequence_Tuple(result);
    for (Offset index = 0; tokens && index < PyTuple_GET_SIZE(tokens); index++)
        if (!PyObject_TypeCheck(PyTuple_GET_ITEM(tokens, index), base)) {
            Py_CLEAR(tokens);
            PyErr_Format(PyExc_TypeError,
                         "a `call` must return a Token, None or several tokens, not %R", result);
        }
    Py_DECREF(result);
    return tokens;
}

static int apply_position(Scan *scan) {
    PyObject *position = scan->position;
    if (!position)
        return 0;
    scan->position = NULL;
    Offset line = PyLong_AsSsize_t(PyTuple_GET_ITEM(position, 0));
    Window *window =
        window_renumbered(scan->window, scan->start, line, PyTuple_GET_ITEM(position, 1));
    if (window)
        change_window(scan, window);
    Py_DECREF(position);
    return window ? 0 : -1;
}

/* The token that the callable has dropped, with its own text, for `keep_skipped`. */
static int emit_dropped(Scan *scan, Token *token) {
    if (!scan->keep_skipped || token->start == token->end)
        return 0;
    PyObject *type = attribute((PyObject *)token, "type");
    PyObject *value = type ? attribute((PyObject *)token, "value") : NULL;
    Token *skipped =
        value ? token_new(Py_TYPE(token), type, token->window, token->start, token->end) : NULL;
    int result = skipped ? token_make_text(skipped) : -1;
    if (result == 0) {
        if (value != token->text)
            token_set_field(skipped, &skipped->value, Py_NewRef(value));
        token_set_field(skipped, &skipped->extra, Py_XNewRef(token->extra));
        result = emit_skipped(scan, (PyObject *)skipped);
    }
    Py_XDECREF(type);
    Py_XDECREF(value);
    Py_XDECREF(skipped);
    return result;
}

/* It hands out the tokens itself, so it is a rule's last step. */
int call_step(Scan *scan, const Step *step, StepInput *match) {
    Token *token = match->token;
    scan->match_start = match->start;
    PyObject *arguments[] = {(PyObject *)token, scan->scanner}, *tokens = NULL;
    scan->token = token;
    scan->phase = CALLING;
    PyObject *result = PyObject_Vectorcall(step->function, arguments, 2, NULL);
    bool is_same = result == (PyObject *)token;
    if (is_same)
        Py_DECREF(result);
    else if (result)
        tokens = as_tokens(scan, result);
    scan->phase = BUSY;
    scan->token = NULL;

    int status;
    if (!is_same && !tokens) {
        Py_CLEAR(scan->included);
        Py_CLEAR(scan->position);
        return blame(scan, token);
    }
    if ((status = apply_position(scan)) == 0 && !match->is_held) {
        if (match->is_skipped || (tokens && !PyTuple_GET_SIZE(tokens)))
            status = emit_dropped(scan, token);
        else if (is_same)
            status = emit(scan, (PyObject *)token, token);
        else
            for (Offset index = 0; status == 0 && index < PyTuple_GET_SIZE(tokens); index++)
                status = emit(scan, PyTuple_GET_ITEM(tokens, index), token);
    }
    Py_XDECREF(tokens);
    return status;
}

static int require_call(const Scan *scan, const char *method) {
    if (scan->phase != CALLING)
        PyErr_Format(PyExc_ValueError, "`%s` works only in a `call`", method);
    return scan->phase == CALLING ? 0 : -1;
}

/* Gives False if the scan is stuck. */
PyObject *scan_give_back(PyObject *self, PyObject *number) {
    Scan *scan = (Scan *)self;
    Offset count = PyNumber_AsSsize_t(number, NULL);
    if (count == -1 && PyErr_Occurred())
        return NULL;
    if (scan->phase != CALLING || count < 0 || count > scan->start - scan->match_start)
        return PyErr_Format(PyExc_ValueError, "cannot give back %S characters here", number);
    if (scan->start - count == scan->match_start &&
        count_repeat(&scan->stalls, scan->window->offset + scan->match_start, 1) > MOST_STALLS)
        Py_RETURN_FALSE;
    Token *token = (Token *)Py_NewRef(scan->token);
    scan->start -= count;
    batch_discard(scan);
    int result = token_shorten(token, count);
    Py_DECREF(token);
    return result < 0 ? NULL : Py_NewRef(Py_True);
}

PyObject *scan_set_position(PyObject *self, PyObject *arguments) {
    Scan *scan = (Scan *)self;
    PyObject *line, *filename;
    if (!PyArg_ParseTuple(arguments, "O!O", &PyLong_Type, &line, &filename) ||
        require_call(scan, "set_position") < 0)
        return NULL;
    Offset number = PyLong_AsSsize_t(line);
    if (number < 0 || number > PY_SSIZE_T_MAX / 2)
        return PyErr_Occurred() ? NULL : PyErr_Format(PyExc_ValueError, "no line has this number");
    Py_XSETREF(scan->position, Py_NewRef(arguments));
    Py_RETURN_NONE;
}

PyObject *scan_include(PyObject *self, PyObject *tokens) {
    Scan *scan = (Scan *)self;
    if (!PyIter_Check(tokens))
        return PyErr_Format(PyExc_TypeError, "`include` takes an iterator");
    PyObject *list = PyList_New(0);
    if (!list || require_call(scan, "include") < 0) {
        Py_XDECREF(list);
        return NULL;
    }
    if (scan->included)
        Py_DECREF(list);
    else
        scan->included = list;
    return PyList_Append(scan->included, tokens) < 0 ? NULL : Py_NewRef(Py_None);
}
