#include "io/seekable.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "system/error.h"

/* The scratch file is beside the sink's temporary file, or for a pipe in TMPDIR. */
static bool open_scratch(seekable_t *output, fault_t *fault) {
    const sink_t *sink = output->sink;
    const char *folder = secure_getenv("TMPDIR");
    if (!folder || !*folder) folder = "/tmp";
    char path[PATH_MAX + 32];
    if (*sink->temporary)
        snprintf(path, sizeof path, "%s-XXXXXX", sink->temporary);
    else
        snprintf(path, sizeof path, "%s/placard-XXXXXX", folder);
    sink_open_memory(&output->scratch, *sink->temporary ? sink->path : folder);
    output->scratch.file = mkostemp(path, O_CLOEXEC);
    if (output->scratch.file < 0) return FAIL_SYSTEM(fault, output->scratch.path, "write", errno);
    unlink(path);
    return true;
}

bool seekable_open(seekable_t *output, sink_t *sink, fault_t *fault) {
    bool is_direct = *sink->temporary && !sink->zip;
    output->sink = sink;
    output->file = is_direct ? sink : &output->scratch;
    output->position = 0;
    return is_direct || open_scratch(output, fault);
}

/* Returns how many bytes it read, which is fewer at the end of the file and after a failure. */
static size_t read_at(sink_t *file, char *bytes, size_t size, uint64_t offset) {
    size_t done = 0;
    sink_flush(file);
    while (done < size && !file->error) {
        ssize_t piece = pread(file->file, bytes + done, size - done, (off_t)(offset + done));
        if (piece == 0) break;
        if (piece > 0) done += (size_t)piece;
        if (piece < 0 && errno != EINTR) file->error = errno;
    }
    return done;
}

bool seekable_read(seekable_t *output, void *bytes, size_t size, uint64_t offset) {
    size_t done = read_at(output->file, bytes, size, offset);
    memset((char *)bytes + done, 0, size - done);
    return !output->file->error;
}

bool seekable_write(seekable_t *output, const void *bytes, size_t size, uint64_t offset) {
    sink_t *file = output->file;
    if (offset != output->position && sink_flush(file) && lseek(file->file, (off_t)offset, SEEK_SET) < 0)
        file->error = errno;
    sink_bytes(file, bytes, size);
    output->position = offset + size;
    return !file->error;
}

static void copy_scratch(seekable_t *output) {
    char bytes[sizeof output->scratch.buffer];
    size_t size = sizeof bytes;
    for (uint64_t offset = 0; size == sizeof bytes && !output->sink->error; offset += size) {
        size = read_at(&output->scratch, bytes, sizeof bytes, offset);
        sink_bytes(output->sink, bytes, size);
    }
}

bool seekable_close(seekable_t *output, bool is_complete, fault_t *fault) {
    sink_t *file = output->file;
    if (file == &output->scratch) {
        if (is_complete) copy_scratch(output);
        sink_discard(file);
    }
    return file->error ? FAIL_SYSTEM(fault, file->path, "write", file->error) : is_complete;
}
