/* Skipping through a state that loops on most characters, as in a string or comment. */
#include "tables.h"

/* Whether `state` loops on at least three quarters of printable ASCII. Fills in `exits`. */
bool is_long_run(const Tables *tables, int state, RunExits *exits) {
    int count = 0;
    *exits = (RunExits){{0}, false, false};
    for (Py_UCS4 point = 0; point < 256; point++) {
        if (next_state(tables, state, symbol_of(tables, point)) == state)
            continue;
        if (point < ' ' || point > 0x7F)
            exits->has_unprintable = true;
        else if (count++ < LISTED_EXITS)
            memset(exits->listed + count - 1, (int)point, (size_t)(LISTED_EXITS + 1 - count));
        if (count > 24)
            return false;
    }
    exits->is_listed = count <= LISTED_EXITS;
    return true;
}

/* The first offset from `at` that may leave the run. The last few characters are not looked at. */
static inline uint32_t skip_by_vectors(const RunExits *exits, const Py_UCS1 *data, uint32_t at,
                                       uint32_t length) {
    /* As signed bytes, all that are not printable ASCII are less than a blank. */
#ifdef HAS_SSE2
    const __m128i least = _mm_set1_epi8(exits->has_unprintable ? ' ' : SCHAR_MIN);
    for (; exits->is_listed && at + 16 <= length; at += 16) {
        __m128i block = _mm_loadu_si128((const __m128i *)(const void *)(data + at));
        __m128i found = _mm_cmplt_epi8(block, least);
        for (int index = 0; index < LISTED_EXITS; index++)
            found = _mm_or_si128(found, _mm_cmpeq_epi8(block, _mm_set1_epi8(exits->listed[index])));
        unsigned mask = (unsigned)_mm_movemask_epi8(found);
        if (mask)
            return at + (uint32_t)lowest_bit(mask);
    }
#elif defined(HAS_NEON)
    const int8x16_t least = vdupq_n_s8(exits->has_unprintable ? ' ' : SCHAR_MIN);
    for (; exits->is_listed && at + 16 <= length; at += 16) {
        uint8x16_t block = vld1q_u8(data + at);
        uint8x16_t found = vcltq_s8(vreinterpretq_s8_u8(block), least);
        for (int index = 0; index < LISTED_EXITS; index++)
            found = vorrq_u8(found, vceqq_u8(block, vdupq_n_u8((uint8_t)exits->listed[index])));
        /* NEON has no mask of one bit for each byte. Narrowing gives one of four bits. */
        uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(found), 4);
        uint64_t mask = vget_lane_u64(vreinterpret_u64_u8(nibbles), 0);
        if (mask)
            return at + (uint32_t)lowest_bit(mask) / 4;
    }
#else
    (void)exits, (void)data, (void)length;
#endif
    return at;
}

/* The first offset from `at` whose character leaves `row`, or `length`. No load here waits for
 * another, which makes even the portable loop several times as fast as following edges. */
uint32_t skip_run(const Tables *tables, uint32_t row, const void *data, int width, uint32_t at,
                  uint32_t length) {
    const FastTable *fast = &tables->fast;
    const uint32_t *cells = fast->cells + row;
    if (width > 1) {
        while (at < length && cells[symbol_of(tables, char_of_width(data, width, at))] == row)
            at++;
        return at;
    }
    const RunExits *exits = &fast->exits[cells[tables->width + 1]];
    const uint32_t *low = tables->symbols[0];
    for (;; at++) {
        at = skip_by_vectors(exits, data, at, length);
        if (at == length || cells[low[((const Py_UCS1 *)data)[at]]] != row)
            return at;
    }
}
