/* The fast loop on four stretches of a block at once.
 *
 * One step of a DFA must wait for the load of the step before, and meanwhile the processor is idle.
 * Steps in different stretches do not wait for each other. But only the first stretch knows its
 * state, so the others start with a guess: that same state. Afterwards each is run again from its
 * true state, until both runs are in one state at one offset. From there on the guessed run was
 * right. Most meet within a token. At worst each character is read twice.
 */
#include "matching.h"

#define STRETCH_LENGTH (BLOCK_LENGTH / 4)

/* `width` is a constant in each of its three uses. */
static ALWAYS_INLINE void run_of_width(const Tables *tables, const void *data, int width,
                                       uint32_t *restrict rows) {
    enum { SECOND = STRETCH_LENGTH, THIRD = 2 * STRETCH_LENGTH, FOURTH = 3 * STRETCH_LENGTH };
    const ByCharacter table = by_character(tables);
    uint32_t first = *rows++, second = first, third = first, fourth = first;
    for (Offset at = 0; at < STRETCH_LENGTH; at++) {
        rows[at] = first = column_at(table, data, width, at)[first];
        rows[SECOND + at] = second = column_at(table, data, width, SECOND + at)[second];
        rows[THIRD + at] = third = column_at(table, data, width, THIRD + at)[third];
        rows[FOURTH + at] = fourth = column_at(table, data, width, FOURTH + at)[fourth];
    }
    for (Offset start = SECOND; start < BLOCK_LENGTH; start += STRETCH_LENGTH) {
        uint32_t row = rows[start - 1];
        for (Offset at = start; at < start + STRETCH_LENGTH; at++) {
            if ((row = column_at(table, data, width, at)[row]) == rows[at])
                break;
            rows[at] = row;
        }
    }
}

/* One emoji makes all of a str wide, and a wide character takes longer to look up. This copies the
 * block if it fits in bytes. Compilers make vector instructions of the inner loop. */
static ALWAYS_INLINE bool narrow(const void *restrict data, int width, Py_UCS1 *restrict bytes) {
    for (Offset part = 0; part < BLOCK_LENGTH; part += 256) {
        Py_UCS4 all_bits = 0;
        for (Offset at = part; at < part + 256; at++) {
            all_bits |= char_of_width(data, width, at);
            bytes[at] = (Py_UCS1)char_of_width(data, width, at);
        }
        if (all_bits > 0xFF)
            return false;
    }
    return true;
}

/* From `rows[0]`, fill in the row after each of BLOCK_LENGTH characters. They are right up to the
 * first row that ends the loop. */
NEVER_INLINE void run_stretches(const Tables *tables, const void *data, int width, uint32_t *rows) {
    Py_UCS1 bytes[BLOCK_LENGTH];
    if (width == 1 || (width == 2 ? narrow(data, 2, bytes) : narrow(data, 4, bytes)))
        run_of_width(tables, width == 1 ? data : bytes, 1, rows);
    else if (width == 2)
        run_of_width(tables, data, 2, rows);
    else
        run_of_width(tables, data, 4, rows);
}

/* A bit for each of 64 rows: whether it is a restart, or ends the loop. */
uint64_t ends_among(const FastTable *fast, const uint32_t *rows) {
    /* The other rows are the `count` values from `least` on. As an unsigned number, `row - least`
     * wraps round for the lower rows, so one comparison tests both sides. */
    const uint32_t least = fast->stop + 1, count = fast->restarts - least;
    uint64_t bits = 0;
#ifdef HAS_SSE2
    /* SSE2 compares only signed numbers, so both sides have their highest bit flipped. */
    const __m128i shift = _mm_set1_epi32((int)(least ^ 0x80000000u));
    const __m128i limit = _mm_set1_epi32((int)((count - 1) ^ 0x80000000u));
    for (int index = 0; index < 64; index += 16) {
        const __m128i *four = (const __m128i *)(const void *)(rows + index);
#define IS_END(part) _mm_cmpgt_epi32(_mm_sub_epi32(_mm_loadu_si128(four + part), shift), limit)
        __m128i low = _mm_packs_epi32(IS_END(0), IS_END(1));
        __m128i high = _mm_packs_epi32(IS_END(2), IS_END(3));
#undef IS_END
        bits |= (uint64_t)_mm_movemask_epi8(_mm_packs_epi16(low, high)) << index;
    }
#else
    uint8_t is_end[64]; /* Compilers make vector compares of this loop. */
    for (int index = 0; index < 64; index++)
        is_end[index] = rows[index] - least >= count;
    for (int index = 0; index < 64; index += 8) {
        uint64_t eight;
        memcpy(&eight, is_end + index, sizeof eight);
        /* The product gathers the lowest bits of the eight bytes in its highest byte. */
        const uint64_t gather = PY_LITTLE_ENDIAN ? 0x0102040810204080u : 0x8040201008040201u;
        bits |= (eight * gather >> 56) << index;
    }
#endif
    return bits;
}
