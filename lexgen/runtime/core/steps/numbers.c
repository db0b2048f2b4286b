/* `value(int)` and `value(float)`, without a call. */
#include "steps.h"

#define MOST_INT_DIGITS 19 /* So many cannot overflow an unsigned long long. */
#define LONGEST_FLOAT 63

static bool read_short_int(const Text *text, Offset start, Offset end, long long *value) {
    Py_UCS4 sign = start < end ? char_at(text, start) : 0;
    start += sign == '-' || sign == '+';
    if (start >= end || end - start > MOST_INT_DIGITS)
        return false;
    unsigned long long number = 0;
    for (Offset at = start; at < end; at++) {
        Py_UCS4 digit = char_at(text, at) - '0';
        if (digit > 9)
            return false;
        number = 10 * number + digit;
    }
    if (number > LLONG_MAX)
        return false;
    *value = sign == '-' ? -(long long)number : (long long)number;
    return true;
}

PyObject *int_in(const Text *text, Offset start, Offset end) {
    long long value;
    return read_short_int(text, start, end, &value) ? PyLong_FromLongLong(value) : NULL;
}

bool is_sure_int(const Text *text, Offset start, Offset end) {
    long long value;
    return read_short_int(text, start, end, &value);
}

/* Reads a few digits with no exponent: 12.5 is 125 / 10. Both those numbers are exact as doubles,
 * so one division rounds correctly, unless the processor divides in a wider format. */
static bool read_short_decimal(const Text *text, Offset start, Offset end, double *number) {
    bool is_negative = start < end && char_at(text, start) == '-', has_point = false;
    start += is_negative;
    if (FLT_EVAL_METHOD != 0 || end - start > DBL_DIG + 1)
        return false;
    long long digits = 0, scale = 1;
    for (Offset at = start; at < end; at++) {
        Py_UCS4 next = char_at(text, at);
        if (next - '0' <= 9) {
            digits = 10 * digits + (next - '0');
            scale *= has_point ? 10 : 1;
        } else if (next == '.' && !has_point) {
            has_point = true;
        } else {
            return false;
        }
    }
    *number = (is_negative ? -1.0 : 1.0) * (double)digits / (double)scale;
    return end - start > has_point && end - start - has_point <= DBL_DIG;
}

bool is_sure_float(const Text *text, Offset start, Offset end) {
    double value;
    return read_short_decimal(text, start, end, &value);
}

PyObject *float_in(const Text *text, Offset start, Offset end) {
    double number;
    if (read_short_decimal(text, start, end, &number))
        return PyFloat_FromDouble(number);
    char ascii[LONGEST_FLOAT + 1], *stop;
    Offset length = end - start;
    if (length <= 0 || length > LONGEST_FLOAT)
        return NULL;
    for (Offset at = 0; at < length; at++) {
        Py_UCS4 next = char_at(text, start + at);
        if (next > '9' && next != 'e' && next != 'E')
            return NULL;
        ascii[at] = (char)next;
    }
    ascii[length] = '\0';
    number = PyOS_string_to_double(ascii, &stop, NULL);
    if (number == -1.0 && PyErr_Occurred()) {
        PyErr_Clear();
        return NULL;
    }
    return stop == ascii + length ? PyFloat_FromDouble(number) : NULL;
}
