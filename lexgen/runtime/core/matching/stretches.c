/* The fast loop on four stretches of a block at once.
 *
 * One step of a DFA must wait for the load of the step before, and meanwhile the processor is idle.
 * Steps in different stretches do not wait for each other. But only the first stretch knows its
 * state, so the others start with a guess. Afterwards each is run again from its true state, until
 * that run meets the guessed one. From there on the two are the same. Most meet within a token.
 * At worst each character is read twice.
 */
#include "matching.h"

#define STRETCH_LENGTH (BLOCK_LENGTH / 4)

static inline uint32_t step(const Tables *tables, const uint32_t *cells, const uint32_t *low,
                            uint32_t row, const void *data, int width, Offset at) {
    Py_UCS4 point = char_of_width(data, width, at);
    return cells[(size_t)row + (width == 1 ? low[point] : (uint32_t)symbol_of(tables, point))];
}

/* `width` is a constant in each of its three uses. */
static ALWAYS_INLINE void run_of_width(const Tables *tables, const void *data, int width,
                                       uint32_t *restrict rows) {
    enum { SECOND = STRETCH_LENGTH, THIRD = 2 * STRETCH_LENGTH, FOURTH = 3 * STRETCH_LENGTH };
    const uint32_t *cells = tables->fast.cells, *low = tables->symbols[0];
    uint32_t first = *rows++, second = first, third = first, fourth = first;
    for (Offset at = 0; at < STRETCH_LENGTH; at++) {
        rows[at] = first = step(tables, cells, low, first, data, width, at);
        rows[SECOND + at] = second = step(tables, cells, low, second, data, width, SECOND + at);
        rows[THIRD + at] = third = step(tables, cells, low, third, data, width, THIRD + at);
        rows[FOURTH + at] = fourth = step(tables, cells, low, fourth, data, width, FOURTH + at);
    }
    for (Offset start = SECOND; start < BLOCK_LENGTH; start += STRETCH_LENGTH) {
        uint32_t row = rows[start - 1];
        for (Offset at = start; at < start + STRETCH_LENGTH; at++) {
            if ((row = step(tables, cells, low, row, data, width, at)) == rows[at])
                break;
            rows[at] = row;
        }
    }
}

/* From `rows[0]`, fill in the row after each of BLOCK_LENGTH characters. They are right up to the
 * first row that ends the loop. */
void run_stretches(const Tables *tables, const void *data, int width, uint32_t *rows) {
    if (width == 1)
        run_of_width(tables, data, 1, rows);
    else if (width == 2)
        run_of_width(tables, data, 2, rows);
    else
        run_of_width(tables, data, 4, rows);
}

/* A bit for each of 64 rows: whether it is a restart, or ends the loop. Compilers make vector
 * compares of the first loop. */
uint64_t ends_among(const FastTable *fast, const uint32_t *rows) {
    const int32_t stop = (int32_t)fast->stop, restarts = (int32_t)fast->restarts;
    uint8_t is_end[64];
    for (int index = 0; index < 64; index++)
        is_end[index] = ((int32_t)rows[index] >= restarts) | ((int32_t)rows[index] <= stop);
    uint64_t bits = 0;
    for (int index = 0; index < 64; index += 8) {
        uint64_t eight;
        memcpy(&eight, is_end + index, sizeof eight);
        /* The product gathers the lowest bits of the eight bytes in its highest byte. */
        const uint64_t gather = PY_LITTLE_ENDIAN ? 0x0102040810204080u : 0x8040201008040201u;
        bits |= (eight * gather >> 56) << index;
    }
    return bits;
}
