/* Loading the classes into a table of two levels. Blocks that have one symbol are shared. */
#include "tables.h"

#define LAST_POINT 0x10FFFF

typedef struct {
    uint32_t **uniform; /* For each symbol, the block that has only that one. */
    uint32_t **own;     /* For each block, its table if no other block shares that. */
} Blocks;

static const uint32_t *uniform_block(Tables *tables, Blocks *blocks, int symbol) {
    if (!blocks->uniform[symbol]) {
        blocks->uniform[symbol] = allocate(tables, 256, sizeof(uint32_t));
        for (int cell = 0; cell < 256; cell++)
            blocks->uniform[symbol][cell] = (uint32_t)symbol;
    }
    return blocks->uniform[symbol];
}

static void assign(Tables *tables, Blocks *blocks, long low, long high, int symbol) {
    while (low <= high) {
        long block = low >> 8;
        if (!blocks->own[block] && low % 256 == 0 && low + 255 <= high) {
            tables->symbols[block] = uniform_block(tables, blocks, symbol);
            low += 256;
            continue;
        }
        if (!blocks->own[block]) {
            blocks->own[block] = allocate(tables, 256, sizeof(uint32_t));
            memcpy(blocks->own[block], tables->symbols[block], 256 * sizeof(uint32_t));
            tables->symbols[block] = blocks->own[block];
        }
        blocks->own[block][low++ & 0xFF] = (uint32_t)symbol;
    }
}

static long read_point(Tables *tables, const char **cursor) {
    char *end;
    long point = strtol(*cursor, &end, 16);
    if (end == *cursor || point < 0 || point > LAST_POINT)
        refuse(tables, "classes");
    *cursor = end;
    return point;
}

void load_classes(Tables *tables, PyObject *classes) {
    const Offset block_count = Py_ARRAY_LENGTH(tables->symbols);
    int others = 0;
    tables->width = model_size(tables, classes, "classes");
    Blocks blocks = {allocate(tables, tables->width, sizeof(void *)),
                     allocate(tables, block_count, sizeof(void *))};
    while (PyUnicode_GET_LENGTH(
        model_name(tables, model_item(tables, classes, others, "classes"), "classes")))
        others++;
    for (Offset block = 0; block < block_count; block++)
        tables->symbols[block] = uniform_block(tables, &blocks, others);

    long unassigned = LAST_POINT + 1;
    for (int symbol = 0; symbol < tables->width; symbol++) {
        PyObject *ranges = model_name(tables, PyTuple_GET_ITEM(classes, symbol), "classes");
        const char *cursor = PyUnicode_AsUTF8(ranges);
        if (!cursor)
            refuse(tables, "classes");
        while (*cursor) {
            long low = read_point(tables, &cursor), high = low;
            if (*cursor == '-') {
                cursor++;
                high = read_point(tables, &cursor);
            }
            if (high < low || (unassigned -= high + 1 - low) < 0)
                refuse(tables, "classes");
            assign(tables, &blocks, low, high, symbol);
        }
    }
}
