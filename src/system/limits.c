#include "system/limits.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE = 512, PATH = 3 * LINE };

/* Copies what follows `key` on the first line that starts with it. */
static bool read_entry(const char *path, const char *key, char entry[LINE]) {
    FILE *file = fopen(path, "re");
    if (!file) return false;
    char line[LINE];
    bool found = false;
    while (!found && fgets(line, sizeof line, file)) found = strncmp(line, key, strlen(key)) == 0;
    fclose(file);
    if (found) snprintf(entry, LINE, "%s", line + strlen(key));
    return found;
}

/* "max" and -1 stand for no limit. */
static size_t parse_number(const char *text, size_t otherwise) {
    text += strspn(text, " \t");
    return *text >= '0' && *text <= '9' ? strtoull(text, NULL, 10) : otherwise;
}

size_t system_number(const char *path, const char *key, size_t unit, size_t otherwise) {
    char entry[LINE];
    size_t number = read_entry(path, key, entry) ? parse_number(entry, SIZE_MAX) : SIZE_MAX;
    return number == SIZE_MAX ? otherwise : number * unit;
}

static void read_in(const char *folder, const char *name, char entry[LINE]) {
    char path[PATH + LINE];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    if (!read_entry(path, "", entry)) *entry = '\0';
}

typedef size_t limit_fn(const char *folder, bool unified);

static size_t memory_limit(const char *folder, bool unified) {
    char entry[LINE];
    read_in(folder, unified ? "memory.max" : "memory.limit_in_bytes", entry);
    return parse_number(entry, SIZE_MAX);
}

static size_t processor_limit(const char *folder, bool unified) {
    char entry[LINE];
    read_in(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", entry);
    size_t quota = parse_number(entry, SIZE_MAX);
    if (quota == SIZE_MAX) return quota;
    if (!unified) read_in(folder, "cpu.cfs_period_us", entry);
    size_t period = parse_number(unified ? entry + strcspn(entry, " ") : entry, 0);
    return period ? (quota + period - 1) / period : SIZE_MAX;
}

static bool lists(const char *controllers, const char *wanted) {
    for (size_t length = 0; *controllers; controllers += length + (controllers[length] == ',')) {
        length = strcspn(controllers, ",");
        if (length == strlen(wanted) && strncmp(controllers, wanted, length) == 0) return true;
    }
    return false;
}

/* A line of /proc/self/cgroup is NUMBER:CONTROLLERS:GROUP, with no controllers in version 2. */
static size_t least_of_line(const char *root, char *line, const char *controller, limit_fn *limit_of) {
    char *controllers = strchr(line, ':'), *group = controllers ? strchr(++controllers, ':') : NULL;
    if (!group) return SIZE_MAX;
    *group++ = '\0';
    if (*controllers && !lists(controllers, controller)) return SIZE_MAX;
    group[strcspn(group, "\n")] = '\0';
    if (strcmp(group, "/") == 0) *group = '\0'; /* or the root would be read twice */
    size_t least = SIZE_MAX;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        char folder[PATH];
        *end = '\0';
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, *controllers ? controller : "", group);
        size_t limit = limit_of(folder, !*controllers);
        least = limit < least ? limit : least;
    }
    return least;
}

static size_t least_limit(const char *root, const char *controller, limit_fn *limit_of) {
    char line[LINE];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = fopen(line, "re");
    size_t least = SIZE_MAX;
    while (file && fgets(line, sizeof line, file)) {
        size_t limit = least_of_line(root, line, controller, limit_of);
        least = limit < least ? limit : least;
    }
    if (file) fclose(file);
    return least;
}

size_t system_group_memory(const char *root) {
    return least_limit(root, "memory", memory_limit);
}

size_t system_group_processors(const char *root) {
    return least_limit(root, "cpu", processor_limit);
}
