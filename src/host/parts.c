#include "host/parts.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "derived/thinning.h"
#include "host/part_read.h"
#include "host/read.h"
#include "model/weights.h"
#include "run/host.h"

enum { CAUSE_TEXT = 100 };

/* A checkpoint of the second release may need the map as a layer: see release2.h. */
static const char *find_obstacle(const runtime_t *runtime, const char *path, char cause[CAUSE_TEXT]) {
    const char *checkpoint = runtime_option(runtime, OPTION_CHECKPOINT)->text;
    bool root = runtime_is_root(runtime);
    if (!cluster_total(runtime->cluster, root && input_is_plain_table(path)))
        return "only a plain CSV file can be read in parts";
    if (runtime_option(runtime, OPTION_STROKE)->given &&
        cluster_total(runtime->cluster, root && checkpoint && access(checkpoint, F_OK) == 0))
        return "with --stroke, its checkpoint may be for another layout";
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
    if (obstacle && runtime_is_root(runtime))
        notify(context, "%s: %s, so one rank reads it; the search is still split", path, obstacle);
    if (obstacle) return true;
    instance->source = HAS_PAGE | HAS_CSV;
    instance->whole_points = (uint32_t)cluster_total(runtime->cluster, instance->scene.points);
    instance->whole_dots =
        (uint32_t)cluster_total(runtime->cluster, scene_count_flawed(&instance->scene, FLAW_NO_TEXT));
    instance->whole_outside =
        (uint32_t)cluster_total(runtime->cluster, scene_count_flawed(&instance->scene, FLAW_OUTSIDE));
    instance->loaded = instance->in_parts = true;
    return true;
}

bool parts_read(runtime_t *runtime, instance_t *instance, const char *path) {
    char name[PATH_MAX] = "";
    bool wanted = runtime_is_root(runtime) && runtime_option(runtime, OPTION_SPLIT)->whole &&
                  !runtime_option(runtime, OPTION_ZOOM)->given && path;
    if (wanted && !path_has_extension(path, ".dat")) snprintf(name, sizeof name, "%s", path);
    runtime_broadcast(runtime, name, sizeof name);
    if (!*name) return true;
    double started = clock_now();
    context_t context;
    bool ok = runtime_agree(runtime, runtime_context(runtime, &context)) &&
              read_own_part(runtime, instance, name, &context);
    instance->seconds = clock_now() - started;
    if (!instance->in_parts) instance_free(instance);
    return ok;
}

/* The user has heard the notices of reading already. */
static bool read_whole(runtime_t *runtime, instance_t *instance, result_t *result,
                       const position_t *labeling) {
    context_t context;
    if (!runtime_context(runtime, &context)) return false;
    context.on_notice = NULL;
    if (!instance_read(instance, &runtime->options, &context)) return false;
    if (!labeling) return true;
    if (instance->scene.points != result->points)
        return FAIL(&runtime->fault, PLACARD_BAD_INPUT, "%s: the file has changed during the run",
                    instance->path);
    if (!result_state_problem(result, instance, &runtime->options, LINKS_IF_SEARCHED, &context)) return false;
    for (point_t p = 0; p < result->points; p++)
        result->choice[p] = labeling[scene_number(&instance->scene, p)];
    return result_place_choice(result, instance, &context) && result_verify(result, instance, &context);
}

static bool take_whole_labeling(result_t *result, const position_t *labeling) {
    free(result->choice);
    result->choice = malloc((size_t)result->points + 1);
    if (result->choice) memcpy(result->choice, labeling, result->points);
    return result->choice != NULL;
}

bool host_join_parts(runtime_t *runtime, instance_t *instance, result_t *result, const char *need) {
    if (!instance->in_parts) return true;
    context_t context;
    if (runtime_context(runtime, &context) && runtime_is_root(runtime))
        notify(&context, "%s: %s needs the whole map, so one rank reads it", instance->path, need);
    pool_t pool = {0};
    const position_t *labeling = NULL;
    if (result->choice)
        labeling = territory_gather(&result->dealt.territory, result->dealt.number, &pool, &runtime->fault);
    bool ok = !result->choice || (labeling && take_whole_labeling(result, labeling));
    territory_free(&result->dealt.territory);
    problem_free(&result->problem);
    placed_free(&result->placed);
    instance_drop_candidates(instance);
    scene_free(&instance->scene);
    instance->in_parts = false;
    ok = runtime_agree(runtime,
                       ok && (!runtime_is_root(runtime) || read_whole(runtime, instance, result, labeling)));
    pool_release(&pool);
    if (!ok) result_free(result);
    if (!ok) instance_free(instance);
    return ok;
}

/* The scale is the one that the whole map would get: the finest that any part needs beside the heaviest
 * weight. */
static bool find_weight_scale(run_t *run, double *scale) {
    const scene_t *scene = &run->instance->scene;
    pool_t pool = {0};
    double *weights = POOL_ARRAY(&pool, double, (size_t)scene->points + 1);
    bool ok = runtime_agree(run->runtime, weights != NULL);
    if (ok) {
        memcpy(weights + 1, scene->constraints.weight, scene->points * sizeof *weights);
        for (point_t p = 0; p < scene->points; p++) *weights = fmax(*weights, weights[p + 1]);
        cluster_widen(run->runtime->cluster, weights, 1);
        *scale = weights_scale_for(run->result->problem.objective, run->instance->whole_points, weights,
                                   (size_t)scene->points + 1);
        cluster_widen(run->runtime->cluster, scale, 1);
    }
    pool_release(&pool);
    return ok;
}

static bool add_values(run_t *run) {
    const double *weights = run->instance->scene.constraints.weight;
    problem_t *home = &run->result->problem, *held = &run->result->dealt.territory.problem;
    if (weights && !find_weight_scale(run, &home->weight_scale)) return false;
    held->objective = home->objective;
    held->weight_scale = home->weight_scale;
    bool rounded = false, ok = !home->cost || problem_add_preferences(held);
    if (ok && weights)
        ok = problem_add_scaled_weights(held, run->result->dealt.weight, false, &rounded, run->context.fault);
    if (ok && weights) ok = problem_add_scaled_weights(home, weights, false, &rounded, run->context.fault);
    if (cluster_total(run->runtime->cluster, rounded) && runtime_is_root(run->runtime))
        instance_tell_rounding(run->instance, home, &run->context);
    return runtime_agree(run->runtime, ok);
}

bool host_state_parts(run_t *run) {
    runtime_t *runtime = run->runtime;
    instance_t *instance = run->instance;
    result_t *result = run->result;
    context_t context = run->context;
    if (!runtime_is_root(runtime)) context.on_notice = NULL;
    if (!runtime_agree(
            runtime, result_state_problem(result, instance, &runtime->options, LINKS_IF_SEARCHED, &context)))
        return false;
    home_t home = {&instance->candidates, instance->scene.constraints.weight,
                   (uint32_t)instance->scene.order.first_number};
    partition_t partition;
    bool ok = partition_draw(&partition, home.candidates, home.first, result->problem.objective,
                             runtime->cluster, &context);
    bool crowded = result->problem.objective == OBJECTIVE_SELECT &&
                   partition.links > thinning_threshold(instance->whole_points);
    if (ok && !crowded) ok = deal_points(&result->dealt, &partition, &home, runtime->cluster, &context);
    partition_free(&partition);
    if (!ok) return false;
    if (crowded) return host_join_parts(runtime, instance, result, "thinning its crowds");
    result->points = instance->whole_points;
    uint64_t terms = candidates_fingerprint_terms(home.candidates, NULL, home.first);
    result->fingerprint = rng_mix(result->points) + cluster_wrapping_total(runtime->cluster, terms);
    return add_values(run);
}
