/* The step `unquote`. */
#include "steps.h"

PyObject *unquoted(const Text *text, Offset start, Offset end, QuoteStyle style) {
    (void)text, (void)start, (void)end, (void)style;
    return NULL;
}
