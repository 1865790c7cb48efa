/* For vectors made of 16-byte parts, given v_zip_low and v_zip_high, which interleave bytes within each
 * part. Lane l of the 16 rows goes to the 16 bytes at out + l * stride. */
INLINE void v_store_transposed(uint8_t *out, size_t stride, vec_t *rows) {
    for (int round = 0; round < 4; round++) {
        vec_t zipped[16];
        for (size_t i = 0; i < 8; i++) {
            zipped[2 * i] = v_zip_low(rows[i], rows[i + 8]);
            zipped[2 * i + 1] = v_zip_high(rows[i], rows[i + 8]);
        }
        for (size_t i = 0; i < 16; i++) rows[i] = zipped[i];
    }
    for (size_t i = 0; i < 16; i++)
        for (size_t part = 0; part < WIDTH; part += 16)
            memcpy(out + (part + i) * stride, (const uint8_t *)(rows + i) + part, 16);
}
