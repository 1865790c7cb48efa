#include "run/record.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "run/report.h"
#include "run/stored.h"

enum { RECORD_VERSION = 1 };

/* A path need not be UTF-8, and JSON must be. */
static json_t *text_of(const char *text) {
    json_t *string = json_string(text);
    char *copy = string ? NULL : strdup(text);
    for (char *c = copy; c && *c; c++)
        if (*c & 0x80) *c = '?';
    if (copy) string = json_string(copy);
    free(copy);
    return string;
}

/* Returns the container, or releases it and returns NULL. */
static json_t *whole_or_nothing(json_t *container, int failures) {
    if (!failures) return container;
    json_decref(container);
    return NULL;
}

static json_t *describe_options(const options_t *options) {
    json_t *given = json_object(), *assignments = json_array();
    int failures = 0;
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (options->value[i].given)
            failures |= json_object_set_new(given, option_table[i].name, text_of(options->value[i].text));
    for (size_t i = 0; i < options->assignments; i++)
        failures |= json_array_append_new(assignments, text_of(options->assignment[i]));
    return whole_or_nothing(given, failures | json_object_set_new(given, "set", assignments));
}

static json_t *describe_trace(const result_t *result) {
    json_t *trace = json_array();
    int failures = 0;
    for (const trace_entry_t *entry = result->trace.entry; entry < result->trace.entry + result->trace.count;
         entry++)
        failures |= json_array_append_new(
            trace, json_pack("[oo]", report_seconds((double)entry->microseconds / 1e6),
                             report_number(problem_user_value(&result->problem, entry->value))));
    return whole_or_nothing(trace, failures);
}

static json_t *describe_host(runtime_t *runtime) {
    char name[256] = "";
    gethostname(name, sizeof name - 1);
    machine_t machine = topology_machine(&runtime->topology);
    return json_pack("{so si si si si si}", "name", text_of(name), "packages", machine.packages, "numa_nodes",
                     machine.numa_nodes, "cores", machine.cores, "processors", machine.processors, "nodes",
                     runtime->cluster ? (int)runtime->cluster->nodes : 1);
}

bool record_write(sink_t *sink, result_t *result, const instance_t *instance, runtime_t *runtime,
                  int threads) {
    char fingerprint[17];
    snprintf(fingerprint, sizeof fingerprint, "%016llx",
             (unsigned long long)stored_fingerprint(result, instance, threads));
    json_t *record = json_pack(
        "{ss si ss so ss so so}", "format", "placard run", "version", RECORD_VERSION, "placard",
        placard_version(), "input", text_of(instance->path ? instance->path : ""), "instance", fingerprint,
        "options", describe_options(&runtime->options), "host", describe_host(runtime));
    bool ok = record && json_object_update(record, result->report) == 0 &&
              json_object_set_new(record, "trace", describe_trace(result)) == 0;
    char *text = ok ? report_dump(record) : NULL;
    ok = text != NULL;
    if (ok) sink_text(sink, text);
    sink_char(sink, '\n');
    free(text);
    json_decref(record);
    return ok;
}
