/* `value(int)` and `value(float)`, without a call. */
#include "steps.h"

PyObject *int_in(const Text *text, Offset start, Offset end) {
    (void)text, (void)start, (void)end;
    return NULL;
}

PyObject *float_in(const Text *text, Offset start, Offset end) {
    (void)text, (void)start, (void)end;
    return NULL;
}
