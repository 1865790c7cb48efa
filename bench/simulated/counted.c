/* The meter that gives the same figures in every run: it counts work, and charges it at fixed rates.
 *
 * The library counts every instruction that it executes, so no step can be left out. The C library's
 * functions whose work depends on a size are counted here, to which the linker sends their calls. qsort is
 * counted by its comparisons, which are the library's code. */
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "meter.h"

/* Seconds on the benchmark machine. `bench/simulated.py model` compares them with processor time. */
static const double INSTRUCTION = 0.11e-9;
static const double MEMORY_CALL = 3e-9, MEMORY_BYTE = 0.05e-9;
static const double FILE_CALL = 1e-6, FILE_BYTE = 0.4e-9;

enum { COUNTERS = 16 }; /* as in count_instructions.py */
uint64_t instructions_counted[COUNTERS];

typedef struct {
    uint64_t memory_calls, memory_bytes, file_calls, file_bytes;
} work_t;

static work_t work;

void meter_start(void) {
    memset(instructions_counted, 0, sizeof instructions_counted);
    work = (work_t){0};
}

double meter_seconds(void) {
    uint64_t instructions = 0;
    for (int i = 0; i < COUNTERS; i++) instructions += instructions_counted[i];
    double memory = MEMORY_CALL * (double)work.memory_calls + MEMORY_BYTE * (double)work.memory_bytes;
    double files = FILE_CALL * (double)work.file_calls + FILE_BYTE * (double)work.file_bytes;
    return INSTRUCTION * (double)instructions + memory + files;
}

static size_t count_memory(size_t bytes) {
    work.memory_calls++;
    work.memory_bytes += bytes;
    return bytes;
}

static ssize_t count_file(ssize_t bytes) {
    work.file_calls++;
    if (bytes > 0) work.file_bytes += (uint64_t)bytes;
    return bytes;
}

/* The linker sets these names. */
__typeof__(memcpy) __real_memcpy, __real_memmove;
__typeof__(memset) __real_memset;
__typeof__(memchr) __real_memchr;
__typeof__(memcmp) __real_memcmp;
__typeof__(strlen) __real_strlen;
__typeof__(read) __real_read;
__typeof__(pread) __real_pread;
__typeof__(write) __real_write;

void *__wrap_memcpy(void *to, const void *from, size_t size) {
    return __real_memcpy(to, from, count_memory(size));
}

void *__wrap_memmove(void *to, const void *from, size_t size) {
    return __real_memmove(to, from, count_memory(size));
}

void *__wrap_memset(void *to, int byte, size_t size) {
    return __real_memset(to, byte, count_memory(size));
}

void *__wrap_memchr(const void *bytes, int byte, size_t size) {
    char *found = __real_memchr(bytes, byte, size);
    count_memory(found ? (size_t)(found - (const char *)bytes) : size);
    return found;
}

int __wrap_memcmp(const void *a, const void *b, size_t size) {
    return __real_memcmp(a, b, count_memory(size));
}

size_t __wrap_strlen(const char *text) {
    return count_memory(__real_strlen(text));
}

ssize_t __wrap_read(int file, void *bytes, size_t size) {
    return count_file(__real_read(file, bytes, size));
}

ssize_t __wrap_pread(int file, void *bytes, size_t size, off_t offset) {
    return count_file(__real_pread(file, bytes, size, offset));
}

ssize_t __wrap_write(int file, const void *bytes, size_t size) {
    return count_file(__real_write(file, bytes, size));
}
