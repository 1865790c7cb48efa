#include "host/record.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/stored.h"
#include "io/csv.h"
#include "run/report.h"

enum { RECORD_VERSION = 1 };

/* A path need not be UTF-8, and JSON must be. */
static void add_text(json_text_t *json, const char *key, const char *text) {
    if (utf8_valid_prefix(text, strlen(text)) == strlen(text)) {
        json_text_string(json, key, text);
        return;
    }
    char *copy = strdup(text);
    for (char *c = copy; c && *c; c++)
        if (*c & 0x80) *c = '?';
    if (copy) json_text_string(json, key, copy);
    json->failed |= !copy;
    free(copy);
}

static void add_options(json_text_t *json, const options_t *options) {
    json_text_open(json, "options", '{');
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (options->value[i].given) add_text(json, option_table[i].name, options->value[i].text);
    json_text_open(json, "set", '[');
    for (size_t i = 0; i < options->assignments; i++) add_text(json, NULL, options->assignment[i]);
    json_text_close(json, ']');
    json_text_close(json, '}');
}

static void add_trace(json_text_t *json, const result_t *result) {
    json_text_open(json, "trace", '[');
    for (const trace_entry_t *entry = result->trace.entry; entry < result->trace.entry + result->trace.count;
         entry++) {
        json_text_open(json, NULL, '[');
        json_text_real(json, NULL, (double)entry->microseconds / 1e6);
        json_text_number(json, NULL, problem_user_value(&result->problem, entry->value));
        json_text_close(json, ']');
    }
    json_text_close(json, ']');
}

static void add_machine(json_text_t *json, runtime_t *runtime) {
    char name[256] = "";
    gethostname(name, sizeof name - 1);
    machine_t machine = topology_machine(&runtime->topology);
    json_text_open(json, "host", '{');
    add_text(json, "name", name);
    json_text_whole(json, "packages", machine.packages);
    json_text_whole(json, "numa_nodes", machine.numa_nodes);
    json_text_whole(json, "cores", machine.cores);
    json_text_whole(json, "processors", machine.processors);
    json_text_whole(json, "nodes", runtime->cluster ? runtime->cluster->nodes : 1);
    json_text_close(json, '}');
}

bool record_write(sink_t *sink, result_t *result, const instance_t *instance, runtime_t *runtime,
                  int threads) {
    char fingerprint[17];
    snprintf(fingerprint, sizeof fingerprint, "%016llx",
             (unsigned long long)stored_fingerprint(result, instance, threads));
    json_text_t json = {0};
    json_text_open(&json, NULL, '{');
    json_text_string(&json, "format", "placard run");
    json_text_whole(&json, "version", RECORD_VERSION);
    json_text_string(&json, "placard", placard_version());
    add_text(&json, "input", instance->path ? instance->path : "");
    json_text_string(&json, "instance", fingerprint);
    add_options(&json, &runtime->options);
    add_machine(&json, runtime);
    json_text_members(&json, result->report);
    add_trace(&json, result);
    json_text_close(&json, '}');
    if (!json.failed) sink_text(sink, json.text);
    sink_char(sink, '\n');
    free(json.text);
    return !json.failed;
}
