/* The step `unquote`. Errors and rare forms are left to runtime/steps/unquote.py. */
#include "steps.h"

#define LAST_CODE_POINT 0x10FFFF
#define LEFT_TO_PYTHON (-1)

/* The part of a string literal that is still unread, without the closing quote. */
typedef struct {
    const Text *text;
    Offset at, end;
    QuoteStyle style;
    bool is_bytes;
    bool has_lock; /* Without it, no function of Python's may run. */
} Quoted;

static bool has_triple_at(const Text *text, Offset at) {
    Py_UCS4 first = char_at(text, at);
    return char_at(text, at + 1) == first && char_at(text, at + 2) == first;
}

static bool is_valid_utf8(const Text *text, Offset start, Offset end) {
    PyObject *decoded = PyUnicode_DecodeUTF8((const char *)text->data + start, end - start, NULL);
    if (!decoded) {
        PyErr_Clear();
        return false;
    }
    Py_DECREF(decoded);
    return true;
}

/* The first offset from `at` that has `mark` or a character below `least`. Or `end`. `width` is a
 * constant in each use. */
static inline Offset find_special(const void *data, int width, Offset at, Offset end, Py_UCS4 mark,
                                  Py_UCS4 least) {
    while (at < end && char_of_width(data, width, at) != mark &&
           char_of_width(data, width, at) >= least)
        at++;
    return at;
}

/* The end of the characters that stand for themselves, or LEFT_TO_PYTHON. */
static Offset verbatim_end(const Quoted *body) {
    const Text *text = body->text;
    const bool is_json = body->style == JSON_STYLE, is_python = body->style == PYTHON_STYLE;
    const Py_UCS4 mark = body->style == DOUBLED_STYLE ? char_at(text, body->end) : '\\';
    const Py_UCS4 least = is_json ? ' ' : is_python ? '\r' + 1 : 0;
    Offset at = body->at, end = body->end;
    for (;; at++) {
        at = text->width == 1   ? find_special(text->data, 1, at, end, mark, least)
             : text->width == 2 ? find_special(text->data, 2, at, end, mark, least)
                                : find_special(text->data, 4, at, end, mark, least);
        if (at == end || !is_python || char_at(text, at) >= '\r')
            break;
    }
    if (!body->is_bytes || !(is_json || is_python))
        return at;
    Py_UCS1 all_bits = 0;
    for (Offset each = body->at; each < at; each++)
        all_bits |= ((const Py_UCS1 *)text->data)[each];
    bool is_valid =
        all_bits <= 0x7F || (is_json && body->has_lock && is_valid_utf8(text, body->at, at));
    return is_valid ? at : LEFT_TO_PYTHON;
}

static bool skip_char(Quoted *body, Py_UCS4 wanted) {
    bool is_next = body->at < body->end && char_at(body->text, body->at) == wanted;
    body->at += is_next;
    return is_next;
}

/* The number in the next `least` to `most` digits, or LEFT_TO_PYTHON. */
static int read_code(Quoted *body, int base, Offset least, Offset most) {
    int code = 0;
    Offset count = 0;
    for (; count < most && body->at < body->end; count++, body->at++) {
        Py_UCS4 next = char_at(body->text, body->at), letter = (next | 0x20) - 'a';
        int digit = next - '0' < 10 ? (int)(next - '0') : letter < 6 ? (int)letter + 10 : base;
        if (digit >= base)
            break;
        if ((code = code * base + digit) > LAST_CODE_POINT)
            return LEFT_TO_PYTHON;
    }
    return count < least ? LEFT_TO_PYTHON : code;
}

/* What follows \u or \U. */
static int read_code_point(Quoted *body, Offset length) {
    int code = read_code(body, 16, length, length);
    if (body->style == C_STYLE && (code < 0xA0 || (code >= 0xD800 && code <= 0xDFFF)))
        return LEFT_TO_PYTHON;
    if (body->style == JSON_STYLE && code >= 0xD800 && code <= 0xDBFF) {
        Quoted rest = *body;
        int low = skip_char(&rest, '\\') && skip_char(&rest, 'u') ? read_code(&rest, 16, 4, 4) : 0;
        if (low >= 0xDC00 && low <= 0xDFFF) {
            body->at = rest.at;
            return 0x10000 + (code - 0xD800) * 0x400 + low - 0xDC00;
        }
    }
    return code;
}

/* What follows a backslash, if that is a simple escape, an octal one or \x. */
static int read_code_unit(Quoted *body) {
    bool is_json = body->style == JSON_STYLE, is_c = body->style == C_STYLE;
    Py_UCS4 letter = char_at(body->text, body->at);
    if (!is_json && letter >= '0' && letter <= '7')
        return read_code(body, 8, 1, 3);
    body->at++;
    switch (letter) {
    case '"':
    case '\\': return (int)letter;
    case 'b': return '\b';
    case 'f': return '\f';
    case 'n': return '\n';
    case 'r': return '\r';
    case 't': return '\t';
    case '/': return is_json ? '/' : LEFT_TO_PYTHON;
    case '?': return is_c ? '?' : LEFT_TO_PYTHON;
    case '\'': return is_json ? LEFT_TO_PYTHON : '\'';
    case 'a': return is_json ? LEFT_TO_PYTHON : '\a';
    case 'v': return is_json ? LEFT_TO_PYTHON : '\v';
    case 'x':
        return is_json ? LEFT_TO_PYTHON : read_code(body, 16, is_c ? 1 : 2, is_c ? NEVER : 2);
    default: return LEFT_TO_PYTHON;
    }
}

static int write_utf8(Py_UCS4 *out, int code) {
    static const Py_UCS4 FIRST_BITS[] = {0, 0, 0xC0, 0xE0, 0xF0};
    int length = 1 + (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF);
    for (int index = length - 1; index > 0; index--, code >>= 6)
        out[index] = 0x80 | (code & 0x3F);
    out[0] = FIRST_BITS[length] | (Py_UCS4)code;
    return length;
}

/* Reads what `verbatim_end` has stopped at. Gives the length written, or LEFT_TO_PYTHON. */
static int read_escape(Quoted *body, Py_UCS4 *out) {
    Py_UCS4 first = *out = char_at(body->text, body->at++);
    if (body->style == DOUBLED_STYLE)
        return skip_char(body, first) ? 1 : LEFT_TO_PYTHON;
    if (body->style == PYTHON_STYLE && first == '\r') {
        skip_char(body, '\n');
        *out = '\n';
        return 1;
    }
    if (first != '\\' || body->at == body->end)
        return LEFT_TO_PYTHON;
    int code;
    bool is_short = skip_char(body, 'u');
    if (is_short || (body->style != JSON_STYLE && skip_char(body, 'U'))) {
        code = read_code_point(body, is_short ? 4 : 8);
        if (body->is_bytes)
            return code < 0 || body->style == PYTHON_STYLE ? LEFT_TO_PYTHON : write_utf8(out, code);
    } else {
        code = read_code_unit(body);
    }
    /* C joins lines first, so the second of two backslashes may belong to a line end. */
    if (body->style == C_STYLE && code == '\\' && (skip_char(body, '\n') || skip_char(body, '\r')))
        return LEFT_TO_PYTHON;
    *out = (Py_UCS4)code;
    return code < 0 || (body->is_bytes && code > 0xFF) ? LEFT_TO_PYTHON : 1;
}

/* `stop` is the first `verbatim_end`. `out` has room for the body, since no escape grows. */
static PyObject *unescaped(Quoted *body, Offset stop, Py_UCS4 *out) {
    Offset length = 0;
    for (;;) {
        while (body->at < stop)
            out[length++] = char_at(body->text, body->at++);
        if (stop == body->end)
            break;
        int written = read_escape(body, out + length);
        if (written < 0 || (stop = verbatim_end(body)) < 0)
            return NULL;
        length += written;
    }
    if (!body->is_bytes) /* This finds the narrowest form. */
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, out, length);
    PyObject *value = PyBytes_FromStringAndSize(NULL, length);
    for (Offset at = 0; value && at < length; at++)
        PyBytes_AS_STRING(value)[at] = (char)out[at];
    return value;
}

/* False if the literal is left to Python. */
static inline bool find_body(const Text *text, Offset start, Offset end, QuoteStyle style,
                             Quoted *body) {
    bool may_have_prefix = style == PYTHON_STYLE || style == C_STYLE;
    if (end - start < 2 || (may_have_prefix && Py_UNICODE_ISALPHA(char_at(text, start))))
        return false;
    bool is_triple = style != DOUBLED_STYLE && end - start >= 6 && has_triple_at(text, start) &&
                     has_triple_at(text, end - 3);
    Offset quotes = is_triple ? 3 : 1;
    *body = (Quoted){text, start + quotes, end - quotes, style, PyBytes_Check(text->object), false};
    return true;
}

bool is_sure_literal(const Text *text, Offset start, Offset end, QuoteStyle style) {
    Quoted body;
    Py_UCS4 unused[4];
    if (!find_body(text, start, end, style, &body))
        return false;
    while (style != RAW_STYLE && (body.at = verbatim_end(&body)) != body.end)
        if (body.at == LEFT_TO_PYTHON || read_escape(&body, unused) == LEFT_TO_PYTHON)
            return false;
    return true;
}

PyObject *unquoted(const Text *text, Offset start, Offset end, QuoteStyle style) {
    Quoted body;
    if (!find_body(text, start, end, style, &body))
        return NULL;
    body.has_lock = true;
    Offset stop = style == RAW_STYLE ? body.end : verbatim_end(&body);
    if (stop == LEFT_TO_PYTHON)
        return NULL;
    if (stop == body.end)
        return text_slice(text, body.at, body.end);
    Py_UCS4 small[256];
    size_t room = (size_t)(body.end - body.at);
    Py_UCS4 *out = room <= Py_ARRAY_LENGTH(small) ? small : PyMem_New(Py_UCS4, room);
    PyObject *value = out ? unescaped(&body, stop, out) : PyErr_NoMemory();
    if (out != small)
        PyMem_Free(out);
    return value;
}
