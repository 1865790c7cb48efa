#include "io/sink.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "base/memory.h"
#include "base/real.h"
#include "io/source.h"
#include "system/error.h"

enum { MOST_LINKS = 40 }; /* in a row, as in Linux */

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Writes the name that `path` has past any symbolic links, also if no file has that name yet. Returns 0, or
 * an errno value. */
static int follow_links(const char *path, char target[PATH_MAX]) {
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX) return ENAMETOOLONG;
    for (int links = 0; links < MOST_LINKS; links++) {
        char next[PATH_MAX];
        ssize_t length = readlink(target, next, sizeof next);
        if (length < 0) return 0;
        size_t kept = *next == '/' ? 0 : (size_t)folder_length(target);
        if (kept + (size_t)length >= PATH_MAX) return ENAMETOOLONG;
        memcpy(target + kept, next, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return ELOOP;
}

/* A rename would replace even a file that may not be written. Root may write any, so the mode counts too. */
static bool is_read_only(const char *path, const struct stat *status) {
    return !(status->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)) || access(path, W_OK) != 0;
}

bool sink_check(const char *path, fault_t *fault) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) return FAIL_SYSTEM(fault, path, "write", EISDIR);
    if (exists && !S_ISREG(status.st_mode)) return true;
    if (exists && is_read_only(path, &status))
        return FAIL(fault, PLACARD_IO_ERROR, "%s: cannot write: the file is read-only", path);
    char target[PATH_MAX], folder[PATH_MAX + 1];
    int error = follow_links(path, target);
    if (error) return FAIL_SYSTEM(fault, path, "write", error);
    snprintf(folder, sizeof folder, "%.*s.", folder_length(target), target);
    return access(folder, W_OK | X_OK) == 0 || FAIL_SYSTEM(fault, path, "write", errno);
}

static int open_temporary(sink_t *sink) {
    errno = follow_links(sink->path, sink->target);
    if (errno) return -1;
    for (unsigned attempt = 0;; attempt++) {
        int length = snprintf(sink->temporary, sizeof sink->temporary, "%.*s.placard-%ld-%u.tmp",
                              folder_length(sink->target), sink->target, (long)getpid(), attempt);
        errno = ENAMETOOLONG;
        if (length >= PATH_MAX) return -1;
        int file = open(sink->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST) return file;
    }
}

/* Only root may give a file away. For anyone else, another user's file keeps its owner by being filled. */
static void inherit_owner(sink_t *sink, const struct stat *old) {
    sink->in_place = fchown(sink->file, old->st_uid, old->st_gid) != 0 && old->st_uid != geteuid();
    fchmod(sink->file, old->st_mode & 0777);
}

bool sink_open(sink_t *sink, const char *path, fault_t *fault) {
    memset(sink, 0, offsetof(sink_t, buffer));
    sink->path = path;
    struct stat old;
    bool exists = stat(path, &old) == 0;
    sink->file = exists && !S_ISREG(old.st_mode) ? open(path, O_WRONLY | O_CLOEXEC) : open_temporary(sink);
    if (sink->file < 0) return FAIL_SYSTEM(fault, path, "write", errno);
    if (exists && S_ISREG(old.st_mode)) inherit_owner(sink, &old);
    if (!path_is_gzipped(path)) return true;
    sink->zip = calloc(1, sizeof *sink->zip);
    if (sink->zip && deflateInit2(sink->zip, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + 16, 8,
                                  Z_DEFAULT_STRATEGY) == Z_OK)
        return true;
    sink_discard(sink);
    return false;
}

void sink_open_memory(sink_t *sink, const char *path) {
    memset(sink, 0, offsetof(sink_t, buffer));
    sink->path = path;
    sink->file = -1;
}

bool sink_open_spill(sink_t *spill, const char *neighbour, const char *path, fault_t *fault) {
    sink_open_memory(spill, path);
    const char *folder = secure_getenv("TMPDIR");
    if (!folder || !*folder) folder = "/tmp";
    char name[PATH_MAX + 32];
    if (neighbour)
        snprintf(name, sizeof name, "%.*s.placard-XXXXXX", folder_length(neighbour), neighbour);
    else
        snprintf(name, sizeof name, "%.*s/.placard-XXXXXX", PATH_MAX, folder);
    spill->file = mkostemp(name, O_CLOEXEC);
    if (spill->file < 0) return FAIL_SYSTEM(fault, neighbour ? path : folder, "write", errno);
    unlink(name);
    return true;
}

static void keep(sink_t *sink, const char *bytes, size_t size) {
    if (!array_reserve(&sink->kept, &sink->kept_room, sink->kept_size + size + 1, 1)) {
        sink->error = ENOMEM;
        return;
    }
    memcpy(sink->kept + sink->kept_size, bytes, size);
    sink->kept_size += size;
}

/* A closed pipe and a file size limit raise signals that would end the caller's process; hold them back, and
 * take the error instead. */
static void write_all(sink_t *sink, const char *bytes, size_t size) {
    sigset_t held, before;
    sigemptyset(&held);
    sigaddset(&held, SIGPIPE);
    sigaddset(&held, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    while (size && !sink->error) {
        ssize_t written = write(sink->file, bytes, size);
        if (written < 0 && errno != EINTR) sink->error = errno;
        if (written < 0) continue;
        bytes += written;
        size -= (size_t)written;
        sink->written += (uint64_t)written;
    }
    if (sink->error == EPIPE || sink->error == EFBIG) sigtimedwait(&held, NULL, &(struct timespec){0});
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void put_plain(sink_t *sink, const char *bytes, size_t size) {
    (sink->file < 0 ? keep : write_all)(sink, bytes, size);
}

static void flush(sink_t *sink, bool last) {
    size_t size = sink->used;
    sink->used = 0;
    if (!sink->zip) {
        put_plain(sink, sink->buffer, size);
        return;
    }
    char packed[sizeof sink->buffer];
    sink->zip->next_in = (Bytef *)sink->buffer;
    sink->zip->avail_in = (uInt)size;
    do {
        sink->zip->next_out = (Bytef *)packed;
        sink->zip->avail_out = sizeof packed;
        deflate(sink->zip, last ? Z_FINISH : Z_NO_FLUSH);
        write_all(sink, packed, sizeof packed - sink->zip->avail_out);
    } while (sink->zip->avail_out == 0);
}

bool sink_flush(sink_t *sink) {
    flush(sink, false);
    return !sink->error;
}

/* A client of NFS writes a file back whenever a descriptor of it is closed. */
bool sink_publish(sink_t *sink, fault_t *fault) {
    flush(sink, false);
    int copy = fcntl(sink->file, F_DUPFD_CLOEXEC, 0);
    if ((copy < 0 || close(copy) != 0) && !sink->error) sink->error = errno;
    return !sink->error || FAIL_SYSTEM(fault, sink->path, "write", sink->error);
}

void sink_read_back(sink_t *spill, void *bytes, size_t size) {
    for (size_t done = 0; !spill->error && done < size;) {
        ssize_t got = pread(spill->file, (char *)bytes + done, size - done, (off_t)spill->read_back);
        if (got == 0 || (got < 0 && errno != EINTR)) spill->error = got < 0 ? errno : EIO;
        if (got < 0) continue;
        done += (size_t)got;
        spill->read_back += (uint64_t)got;
    }
}

/* In pieces of the sink's own buffer, or by copy_file_range, this takes up to twice as long. */
static void copy_spill(sink_t *spill, sink_t *part) {
    enum { PIECE = 1 << 19 };
    char *piece = malloc(PIECE);
    if (!piece) spill->error = ENOMEM;
    while (!spill->error && !part->error && part->written < spill->written) {
        uint64_t left = spill->written - part->written;
        size_t size = left < PIECE ? (size_t)left : PIECE;
        sink_read_back(spill, piece, size);
        write_all(part, piece, size);
    }
    free(piece);
}

/* Without a lock, a client of NFS writes whole pages back, over its neighbours' bytes. A file system that has
 * no locks, as Lustre may not, needs none. */
void sink_copy_spill(sink_t *spill, const char *file, uint64_t offset) {
    if (spill->written == 0) return;
    sink_t part;
    sink_open_memory(&part, spill->path);
    part.file = open(file, O_WRONLY | O_CLOEXEC);
    if (part.file < 0) {
        spill->error = errno;
        return;
    }
    struct flock lock = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)offset, .l_len = (off_t)spill->written};
    fcntl(part.file, F_SETLK, &lock);
    if (lseek(part.file, (off_t)offset, SEEK_SET) < 0) part.error = errno;
    copy_spill(spill, &part);
    if (close(part.file) != 0 && !part.error) part.error = errno;
    if (!spill->error) spill->error = part.error;
}

void sink_discard(sink_t *sink) {
    free(sink->kept);
    if (sink->zip) deflateEnd(sink->zip);
    free(sink->zip);
    if (sink->file >= 0) close(sink->file);
    if (*sink->temporary) unlink(sink->temporary);
}

/* Copies the finished temporary file into the target, and makes that the sink's file. Room is taken first,
 * so that a full disk leaves the old bytes whole. */
static void fill_target(sink_t *sink) {
    int finished = sink->file;
    off_t size = lseek(finished, 0, SEEK_END);
    sink->file = open(sink->target, O_WRONLY | O_CLOEXEC);
    if (sink->file < 0) sink->error = errno;
    if (!sink->error && size > 0 && fallocate(sink->file, FALLOC_FL_KEEP_SIZE, 0, size) != 0)
        sink->error = errno == EOPNOTSUPP ? 0 : errno;
    for (off_t done = 0; !sink->error && done < size;) {
        ssize_t piece = pread(finished, sink->buffer, sizeof sink->buffer, done);
        if (piece <= 0) sink->error = piece < 0 ? errno : EIO;
        write_all(sink, sink->buffer, (size_t)piece);
        done += piece;
    }
    if (!sink->error && ftruncate(sink->file, size) != 0) sink->error = errno;
    close(finished);
}

bool sink_commit(sink_t *sink, fault_t *fault) {
    flush(sink, true);
    if (!sink->error && sink->in_place) fill_target(sink);
    if (!sink->error && sink->durable && *sink->temporary && fsync(sink->file) != 0) sink->error = errno;
    if (close(sink->file) != 0 && !sink->error) sink->error = errno;
    sink->file = -1;
    if (!sink->error && *sink->temporary && !sink->in_place) {
        if (rename(sink->temporary, sink->target) == 0)
            *sink->temporary = '\0';
        else
            sink->error = errno;
    }
    sink_discard(sink);
    return !sink->error || FAIL_SYSTEM(fault, sink->path, "write", sink->error);
}

void sink_bytes(sink_t *sink, const void *bytes, size_t size) {
    if (size > sizeof sink->buffer && !sink->zip) {
        flush(sink, false);
        put_plain(sink, bytes, size);
        return;
    }
    for (const char *next = bytes; size;) {
        if (sink->used == sizeof sink->buffer) flush(sink, false);
        size_t room = sizeof sink->buffer - sink->used, piece = size < room ? size : room;
        memcpy(sink->buffer + sink->used, next, piece);
        sink->used += piece;
        next += piece;
        size -= piece;
    }
}

void sink_text(sink_t *sink, const char *text) {
    sink_bytes(sink, text, strlen(text));
}

void sink_whole(sink_t *sink, uint64_t number) {
    char digits[WHOLE_TEXT];
    sink_bytes(sink, digits, whole_format(number, digits));
}

void sink_real(sink_t *sink, double number) {
    char text[REAL_TEXT];
    sink_bytes(sink, text, real_format(number, text));
}

void sink_format(sink_t *sink, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(text, sizeof text, format, arguments) >= (int)sizeof text) sink->error = EOVERFLOW;
    va_end(arguments);
    sink_text(sink, text);
}
