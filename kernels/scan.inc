/* Number scanning, 64 bytes at a time, given classify(), which sets a bit for each digit and for each
 * whitespace byte among them. */

INLINE bool read_long_number(const char *text, uint32_t *number) {
    uint64_t value = 0;
    for (; *text >= '0' && *text <= '9' && value <= UINT32_MAX; text++)
        value = value * 10 + (uint64_t)(*text - '0');
    *number = (uint32_t)value;
    return value <= UINT32_MAX;
}

/* Eight digits, one to a byte and the first in the lowest, as a number: by pairs, then fours, then all. */
INLINE uint32_t join_digits(uint64_t digits) {
    uint64_t pairs = digits * (1 + (10 << 8)) >> 8 & 0x00ff00ff00ff00ffU;
    uint64_t fours = pairs * (1 + (100 << 16)) >> 16 & 0x0000ffff0000ffffU;
    return (uint32_t)(fours * (1 + ((uint64_t)10000 << 32)) >> 32);
}

/* Converts up to seven digits without a branch on their count. */
INLINE bool read_number(const char *text, uint32_t *number) {
    uint64_t word;
    memcpy(&word, text, sizeof word);
    uint64_t blanks = ~word & 0x1010101010101010U; /* digits have this bit, whitespace and NUL do not */
    if (!blanks || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__) return read_long_number(text, number);
    int digits = __builtin_ctzll(blanks) / 8;
    *number = join_digits((word & 0x0f0f0f0f0f0f0f0fU) << 8 * (8 - digits));
    return true;
}

static bool scan_numbers(const char *text, size_t size, uint32_t *numbers, size_t *count) {
    size_t found = 0;
    uint64_t carry = 0;
    bool fits = true;
    for (size_t at = 0; at < size; at += 64) {
        uint64_t digits, blanks, inside = size - at >= 64 ? UINT64_MAX : ((uint64_t)1 << (size - at)) - 1;
        classify(text + at, &digits, &blanks);
        if (inside & ~(digits | blanks)) return false;
        uint64_t starts = digits & ~(digits << 1 | carry) & inside;
        carry = digits >> 63;
        for (; starts; starts &= starts - 1)
            fits &= read_number(text + at + __builtin_ctzll(starts), numbers + found++);
    }
    *count = found;
    return fits;
}
