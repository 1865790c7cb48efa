#include "host/stored.h"

#include <stdlib.h>

#include "base/rng.h"
#include "candidates/restore.h"
#include "derived/held.h"
#include "derived/release1.h"
#include "formats/sol.h"
#include "host/read.h"
#include "host/release2.h"
#include "scene/constraints.h"
#include "scene/web_map.h"

/* Its candidates say nothing of where the points are. */
static uint64_t fingerprint_web_map(const instance_t *instance) {
    const scene_t *scene = &instance->scene;
    return web_map_fingerprint(scene, candidates_fingerprint(&instance->candidates, NULL), true);
}

/* Of labels that move freely: their dots and sizes. Where they stand is for the verifier to judge. */
static uint64_t fingerprint_sites(const scene_t *scene) {
    uint64_t hash = rng_mix(scene->points) + scene->layout.positions.count;
    for (uint32_t number = 0; number < scene->points; number++) {
        point_t p = scene_point_at(scene, number);
        uint64_t bits[4] = {0};
        if (!scene->flaw[p]) memcpy(bits, scene->sites + p, sizeof bits);
        for (int i = 0; i < 4; i++) hash = rng_mix(hash + bits[i]);
    }
    return hash;
}

static uint64_t fingerprint_of(const result_t *result, const instance_t *instance, int threads) {
    const scene_t *scene = &instance->scene;
    const graph_t *graph = &result->problem.graph;
    if (scene->page.zoom.on) return fingerprint_web_map(instance);
    if (result->candidates == &instance->usual) return fingerprint_sites(scene);
    bool has_links = !graph->unlisted && (instance->graph.first_link || !scene_has_geometry(scene));
    if (!has_links) return candidates_fingerprint(&instance->candidates, scene->order.number);
    return graph_fingerprint(graph_links(graph) ? graph : &instance->graph, scene->order.number, threads);
}

uint64_t stored_fingerprint(result_t *result, const instance_t *instance, int threads) {
    if (!result->fingerprint) result->fingerprint = fingerprint_of(result, instance, threads);
    return result->fingerprint;
}

static bool is_listed_as(const result_t *result, point_t point, const label_shape_t *shape) {
    label_shape_t listed = candidates_shape(result->candidates, point, result->choice[point]);
    return boxes_distance(listed.box, shape->box) == 0 && listed.has_leader == shape->has_leader &&
           listed.stacked == shape->stacked;
}

bool stored_list_shapes(stored_shapes_t *shapes, const result_t *result, const scene_t *scene) {
    for (uint32_t number = 0; result->has_own_shapes && number < scene->points; number++) {
        point_t p = scene_point_at(scene, number);
        if (!placed_is_shown(&result->placed, p) || result->choice[p] == HIDDEN) continue;
        label_shape_t shape = placed_shape(&result->placed, p);
        stored_shape_t stored = {
            .number = number, .box = shape.box, .has_leader = shape.has_leader, .stacked = shape.stacked};
        if (!is_listed_as(result, p, &shape) && !stored_shapes_add(shapes, stored)) return false;
    }
    return true;
}

bool stored_place(placed_t *placed, const result_t *result, const scene_t *scene, const position_t *choice,
                  const stored_shapes_t *shapes, int threads) {
    if (!placed_from_choice(placed, scene, result->candidates, choice, threads)) return false;
    for (size_t i = 0; i < shapes->count; i++) {
        const stored_shape_t *stored = shapes->items + i;
        point_t p = scene_point_at(scene, stored->number);
        label_shape_t shape = {.box = stored->box,
                               .has_leader = stored->has_leader && placed->leader_end,
                               .stacked = stored->stacked};
        if (!restore_label(placed, scene, result->candidates, p, shape, choice[p])) return false;
    }
    return true;
}

/* A map's file may have been written when its conflicts were unlisted, and be read when they are not. */
static bool is_own(result_t *result, const instance_t *instance, uint64_t fingerprint, int threads) {
    if (fingerprint == stored_fingerprint(result, instance, threads)) return true;
    return instance->candidates.usable && result->candidates == &instance->candidates &&
           fingerprint == candidates_fingerprint(&instance->candidates, instance->scene.order.number);
}

static bool fits_header(void *header, result_t *result, const instance_t *instance, int threads) {
    const sol_header_t *stored = header;
    return !stored->line || is_own(result, instance, stored->fingerprint, threads);
}

/* The first release had neither leaders nor layers. */
static bool may_be_of_release1(const instance_t *instance) {
    return !scene_has_costs(&instance->scene);
}

/* Earlier releases did not snap points to their places in a start, and their fingerprints show that. So the
 * map is read again with `unsnapped`, which gets the options for it. */
static bool restate_unsnapped(result_t *result, instance_t *instance, const options_t *options,
                              options_t *unsnapped, const context_t *context) {
    *unsnapped = *options;
    unsnapped->skips_snapping = true;
    problem_free(&result->problem);
    result->fingerprint = 0;
    instance_read_again(instance, unsnapped, false, context);
    return result_state_problem(result, instance, unsnapped, LINKS_IF_SEARCHED, context);
}

/* With leaders, the numbers of a labeling without shapes count listed candidates. */
static bool recognise_header(result_t *result, instance_t *instance, const options_t *options,
                             sol_header_t *header, bool *found, const context_t *context) {
    *found = (header->has_shapes || result->candidates != &instance->usual) &&
             fits_header(header, result, instance, context->threads);
    if (!*found && instance_is_tiled(instance, options) && !instance->graph.first_link) {
        /* The links of a large map are listed only for a fingerprint that needs them. */
        result->fingerprint = 0;
        if (!result_state_problem(result, instance, options, LINKS_IF_SEARCHED, context)) return false;
        *found = fits_header(header, result, instance, context->threads);
    }
    if (!*found && may_be_of_release1(instance)) {
        release1_t old;
        if (!release1_fingerprints(&old, &result->problem, &instance->scene, &instance->candidates, NULL,
                                   context))
            return false;
        *found = header->fingerprint == old.instance;
    }
    return *found || release2_restate(result, instance, options, fits_header, header, found, context);
}

static bool check_header(result_t *result, instance_t *instance, const options_t *options,
                         const source_t *source, sol_header_t *header, const context_t *context) {
    bool found = false;
    if (!sol_read_header(source, header, context->fault)) return false;
    if (!recognise_header(result, instance, options, header, &found, context)) return false;
    if (!found && instance->scene.start.has_snapped) {
        options_t unsnapped;
        if (!restate_unsnapped(result, instance, options, &unsnapped, context)) return false;
        if (!recognise_header(result, instance, &unsnapped, header, &found, context)) return false;
    }
    return found || FAIL(context->fault, PLACARD_BAD_INPUT,
                         "%s:%zu: this labeling is for another instance, or was made with other map options; "
                         "delete this line to use it anyway",
                         source->path, header->line);
}

bool stored_read_labeling(result_t *result, instance_t *instance, const options_t *options, const char *path,
                          source_t *source, position_t *choice, stored_shapes_t *shapes,
                          const context_t *context) {
    sol_header_t header;
    if (!source_read(source, path, context->fault)) return false;
    if (!source_decode(source, context->fault)) return false;
    if (!check_header(result, instance, options, source, &header, context)) return false;
    if (!sol_read(choice, source, &result->problem, instance->scene.order.point_at, context->fault))
        return false;
    return !header.has_shapes || !scene_has_geometry(&instance->scene) ||
           sol_read_shapes(shapes, source, context->fault);
}

static bool fits_checkpoint(void *checkpoint, result_t *result, const instance_t *instance, int threads) {
    const checkpoint_t *stored = checkpoint;
    const problem_t *problem = &result->problem;
    if (!is_own(result, instance, stored->instance, threads)) return false;
    if (stored->scoring == problem_scoring_fingerprint(problem, instance->scene.order.point_at)) return true;
    /* It may be from a tiled map. */
    return stored->scoring ==
           problem_scoring_seed(problem) +
               scene_constraint_terms(&instance->scene, problem->objective == OBJECTIVE_SELECT);
}

/* That release held labels by its placements. */
static bool find_release1(release1_t *old, const result_t *result, const instance_t *instance,
                          const position_t *start, const context_t *context) {
    const scene_t *scene = &instance->scene;
    position_t *recalled = scene->start.earlier ? malloc((size_t)scene->points + 1) : NULL;
    if (scene->start.earlier && !recalled) return false;
    if (recalled) held_recall(scene, &instance->candidates, recalled);
    bool ok = release1_fingerprints(old, &result->problem, scene, &instance->candidates,
                                    recalled ? recalled : start, context);
    free(recalled);
    return ok;
}

static void update_release1(checkpoint_t *checkpoint, result_t *result, release1_t old) {
    const problem_t *problem = &result->problem;
    double factor = problem->weight_scale / old.weight_scale;
    for (trace_entry_t *entry = result->trace.entry; entry < result->trace.entry + result->trace.count;
         entry++)
        entry->value = (int64_t)fmax(-0x1p62, fmin((double)entry->value * factor, 0x1p62));
    /* Its bound holds only for weights that were rounded as they are now. */
    if (factor != 1 || problem->value) checkpoint->bound = INT64_MAX;
}

typedef struct {
    bool has_instance; /* the checkpoint is for this instance */
    bool has_problem;  /* and for its objective, weights and preferences too */
} likeness_t;

static bool recognise_checkpoint(result_t *result, instance_t *instance, const options_t *options,
                                 checkpoint_t *checkpoint, const position_t *start, likeness_t *likeness,
                                 const context_t *context) {
    likeness->has_problem = fits_checkpoint(checkpoint, result, instance, context->threads);
    if (likeness->has_problem) return true;
    bool own = is_own(result, instance, checkpoint->instance, context->threads);
    if (may_be_of_release1(instance)) {
        release1_t old;
        if (!find_release1(&old, result, instance, start, context)) return false;
        own |= checkpoint->instance == old.instance;
        likeness->has_problem = own && checkpoint->scoring == old.scoring;
        if (likeness->has_problem) update_release1(checkpoint, result, old);
    }
    likeness->has_instance |= own;
    return likeness->has_problem || release2_restate(result, instance, options, fits_checkpoint, checkpoint,
                                                     &likeness->has_problem, context);
}

bool stored_accept_checkpoint(result_t *result, instance_t *instance, const options_t *options,
                              const source_t *source, checkpoint_t *checkpoint, const position_t *start,
                              const context_t *context) {
    likeness_t likeness = {0};
    if (!recognise_checkpoint(result, instance, options, checkpoint, start, &likeness, context)) return false;
    if (!likeness.has_problem && instance->scene.start.has_snapped) {
        options_t unsnapped;
        if (!restate_unsnapped(result, instance, options, &unsnapped, context)) return false;
        if (!recognise_checkpoint(result, instance, &unsnapped, checkpoint, start, &likeness, context))
            return false;
    }
    const char *cause = likeness.has_instance
                            ? "this checkpoint is for another objective, or other weights or preferences"
                            : "this checkpoint is for another instance";
    return likeness.has_problem || checkpoint_refuse(source, cause, context->fault);
}
