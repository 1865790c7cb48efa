#include "host/parts.h"

#include <stdio.h>
#include <stdlib.h>

#include "host/part_read.h"
#include "host/read.h"
#include "host/tiled_files.h"
#include "run/host.h"

enum { CAUSE_TEXT = 100 };

static const char *find_obstacle(const runtime_t *runtime, const char *path, char cause[CAUSE_TEXT]) {
    bool root = runtime_is_root(runtime);
    if (!cluster_total(runtime->cluster, root && input_is_plain_table(path)))
        return "only a plain CSV file can be read in parts";
    option_t option = combine_find_one_rank(&runtime->options);
    if (option == OPTION_COUNT) return NULL;
    snprintf(cause, CAUSE_TEXT, "--%s %s", option_table[option].name, option_rules[option].one_rank);
    return cause;
}

static bool read_own_part(runtime_t *runtime, instance_t *instance, const char *path,
                          const context_t *context) {
    char cause[CAUSE_TEXT];
    const char *obstacle = find_obstacle(runtime, path, cause);
    scene_options_t shaping = options_for_scene(&runtime->options);
    instance->path = strdup(path);
    if (!runtime_agree(runtime, instance->path != NULL)) return false;
    scene_open(&instance->scene, instance->path);
    if (!obstacle && !part_read(&instance->scene, &shaping, runtime->cluster, context, &obstacle))
        return false;
    if (obstacle && runtime_is_root(runtime) && cluster_ranks(runtime->cluster) > 1)
        notify(context, "%s: %s, so one rank reads it; the search is still split", path, obstacle);
    if (obstacle) return true;
    instance->source = HAS_PAGE | HAS_CSV;
    instance->whole_points = (uint64_t)cluster_total(runtime->cluster, instance->scene.points);
    instance->whole_dots =
        (uint64_t)cluster_total(runtime->cluster, scene_count_flawed(&instance->scene, FLAW_NO_TEXT));
    instance->whole_outside =
        (uint64_t)cluster_total(runtime->cluster, scene_count_flawed(&instance->scene, FLAW_OUTSIDE));
    instance->loaded = instance->in_parts = true;
    return true;
}

bool parts_read(runtime_t *runtime, instance_t *instance, const char *path) {
    char name[PATH_MAX] = "";
    bool wanted = runtime_is_root(runtime) && runtime_option(runtime, OPTION_SPLIT)->whole && path &&
                  !(runtime_option(runtime, OPTION_LEADERS)->real > 0);
    if (wanted && !path_has_extension(path, ".dat")) snprintf(name, sizeof name, "%s", path);
    runtime_broadcast(runtime, name, sizeof name);
    if (!*name) return true;
    double started = clock_now();
    context_t context;
    bool ok = runtime_agree(runtime, runtime_context(runtime, &context) &&
                                         combine_check_zoom(&runtime->options, &runtime->fault)) &&
              read_own_part(runtime, instance, name, &context);
    instance->seconds = clock_now() - started;
    if (!instance->in_parts) instance_free(instance);
    return ok;
}

/* The user has heard the notices of reading already. */
static bool read_whole(runtime_t *runtime, instance_t *instance, result_t *result) {
    context_t context;
    if (!runtime_context(runtime, &context)) return false;
    context.on_notice = NULL;
    if (!instance_read(instance, &runtime->options, &context)) return false;
    if (instance->scene.points != instance->whole_points)
        return FAIL(&runtime->fault, PLACARD_BAD_INPUT, "%s: the file has changed during the run",
                    instance->path);
    return !result->choice || result_make_whole(result, instance, &runtime->options, &context);
}

/* Each byte is 0 on all ranks but one, so a sum of words carries nothing. */
static bool gather_bytes(runtime_t *runtime, const instance_t *instance, uint8_t **bytes) {
    size_t words = (size_t)instance->whole_points / sizeof(int64_t) + 1;
    int64_t *whole = calloc(words, sizeof *whole);
    if (!runtime_agree(runtime, whole != NULL)) {
        free(whole);
        return false;
    }
    memcpy((uint8_t *)whole + instance->scene.order.first_number, *bytes, instance->scene.points);
    cluster_sum(runtime->cluster, whole, words);
    free(*bytes);
    *bytes = (uint8_t *)whole;
    return true;
}

static bool join(runtime_t *runtime, instance_t *instance, result_t *result) {
    if (!graph_check_points((size_t)instance->whole_points, &runtime->fault)) return false;
    if (result->is_tiled && !tiled_find_fingerprint(result, &runtime->fault)) return false;
    if (result->choice && !gather_bytes(runtime, instance, &result->choice)) return false;
    if (result->level && !gather_bytes(runtime, instance, &result->level)) return false;
    tiled_map_free(&result->tiled);
    result->is_tiled = false;
    result->points = (uint32_t)instance->whole_points;
    scene_free(&instance->scene);
    instance->in_parts = false;
    bool ok = runtime_agree(runtime, !runtime_is_root(runtime) || read_whole(runtime, instance, result));
    if (!ok) result_free(result);
    if (!ok) instance_free(instance);
    return ok;
}

bool host_join_parts(runtime_t *runtime, instance_t *instance, result_t *result, const char *need) {
    if (cluster_ranks(runtime->cluster) == 1) instance->in_parts = false;
    if (!instance->in_parts) return true;
    context_t context;
    if (runtime_context(runtime, &context) && runtime_is_root(runtime))
        notify(&context, "%s: %s needs the whole map, so one rank reads it", instance->path, need);
    return join(runtime, instance, result);
}
