#include "run/stored.h"

#include "base/rng.h"
#include "derived/release1.h"
#include "formats/sol.h"

/* Its candidates say nothing of where the points are. */
static uint64_t fingerprint_web_map(const instance_t *instance) {
    const scene_t *scene = &instance->scene;
    uint64_t hash = candidates_fingerprint(&instance->candidates, NULL) + 256U * scene->page.zoom.first +
                    scene->page.zoom.last;
    for (point_t p = 0; p < scene->points; p++) {
        uint64_t bits[2] = {0, 0};
        if (!scene->flaw[p]) memcpy(bits, scene->coordinates.origin + p, sizeof bits);
        hash = rng_mix(rng_mix(hash + bits[0]) + bits[1]);
    }
    return hash;
}

uint64_t stored_fingerprint(result_t *result, const instance_t *instance, int threads) {
    const graph_t *graph = &result->problem.graph;
    if (!result->fingerprint && instance->scene.page.zoom.on)
        result->fingerprint = fingerprint_web_map(instance);
    if (!result->fingerprint)
        result->fingerprint =
            graph->unlisted ? candidates_fingerprint(&instance->candidates, instance->scene.order.number)
                            : graph_fingerprint(graph, instance->scene.order.number, threads);
    return result->fingerprint;
}

/* A map's file may have been written when its conflicts were unlisted, and be read when they are not. */
static bool is_own(result_t *result, const instance_t *instance, uint64_t fingerprint, int threads) {
    if (fingerprint == stored_fingerprint(result, instance, threads)) return true;
    return scene_has_geometry(&instance->scene) &&
           fingerprint == candidates_fingerprint(&instance->candidates, instance->scene.order.number);
}

static bool check_header(result_t *result, const instance_t *instance, const source_t *source,
                         const context_t *context) {
    sol_header_t header;
    if (!sol_read_header(source, &header, context->fault)) return false;
    if (!header.line || is_own(result, instance, header.fingerprint, context->threads)) return true;
    release1_t old;
    if (!release1_fingerprints(&old, &result->problem, &instance->scene, &instance->candidates, NULL,
                               context))
        return false;
    return header.fingerprint == old.instance ||
           FAIL(context->fault, PLACARD_BAD_INPUT,
                "%s:%zu: this labeling is for another instance, or was made with other map options; "
                "delete this line to use it anyway",
                source->path, header.line);
}

bool stored_read_labeling(result_t *result, const instance_t *instance, const char *path, source_t *source,
                          position_t *choice, const context_t *context) {
    if (!source_read(source, path, context->fault)) return false;
    if (!source_decode(source, context->fault)) return false;
    if (!check_header(result, instance, source, context)) return false;
    return sol_read(choice, source, &result->problem, instance->scene.order.point_at, context->fault);
}

bool stored_accept_checkpoint(result_t *result, const instance_t *instance, const source_t *source,
                              checkpoint_t *checkpoint, const position_t *start, const context_t *context) {
    const problem_t *problem = &result->problem;
    bool own = is_own(result, instance, checkpoint->instance, context->threads);
    if (own && checkpoint->scoring == problem_scoring_fingerprint(problem, instance->scene.order.point_at))
        return true;
    release1_t old;
    if (!release1_fingerprints(&old, problem, &instance->scene, &instance->candidates, start, context))
        return false;
    if (!own && checkpoint->instance != old.instance)
        return checkpoint_refuse(source, "this checkpoint is for another instance", context->fault);
    if (checkpoint->scoring != old.scoring)
        return checkpoint_refuse(source,
                                 "this checkpoint is for another objective, or other weights or preferences",
                                 context->fault);
    double factor = problem->weight_scale / old.weight_scale;
    for (trace_entry_t *entry = result->trace.entry; entry < result->trace.entry + result->trace.count;
         entry++)
        entry->value = (int64_t)fmax(-0x1p62, fmin((double)entry->value * factor, 0x1p62));
    /* Its bound holds only for weights that were rounded as they are now. */
    if (factor != 1 || problem->value) checkpoint->bound = INT64_MAX;
    return true;
}
