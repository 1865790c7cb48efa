#include "scene/layering.h"

/* An array is there if any layer has it. */
static bool open_arrays(scene_t *scene) {
    pool_t *pool = &scene->pool;
    constraints_t *constraints = &scene->constraints;
    uint32_t points = scene->points, labelled = 0;
    scene->stack.feature_parts = POOL_ROOM(pool, feature_part_t, points);
    scene->coordinates.origin = POOL_ROOM(pool, vertex_t, points);
    scene->symbol_size = POOL_ROOM(pool, float, points);
    for (const layer_t *layer = scene->stack.layers; layer < scene->stack.layers + scene->stack.layer_count;
         layer++) {
        const scene_t *own = &layer->scene;
        bool requires = own->constraints.required || own->constraints.pin;
        labelled += layer->labelled;
        if (own->texts.stacked && !scene->texts.stacked)
            scene->texts.stacked = POOL_ARRAY(pool, stacked_t, points);
        if (own->texts.name && !scene->texts.name) scene->texts.name = POOL_ARRAY(pool, uint32_t, points);
        if (own->constraints.weight && !constraints->weight)
            constraints->weight = POOL_ROOM(pool, double, points);
        if ((own->constraints.rank || labelled > 1) && !constraints->rank)
            constraints->rank = POOL_ROOM(pool, uint32_t, points);
        if (requires && !constraints->required) constraints->required = POOL_ROOM(pool, bool, points);
        if (own->constraints.pin && !constraints->pin) constraints->pin = POOL_ROOM(pool, position_t, points);
    }
    return !pool->failed;
}

/* Only a feature's first label is required. Areas and lines have no named positions, so a pin only requires
 * them. */
static void copy_constraints(scene_t *scene, point_t p, bool repeated, uint32_t below) {
    const feature_part_t *part = scene->stack.feature_parts + p;
    const scene_t *own = &part->layer->scene;
    point_t feature = part->feature;
    constraints_t *constraints = &scene->constraints;
    bool due = !repeated && own->flaw[feature] != FLAW_JOINED;
    if (constraints->weight)
        constraints->weight[p] = own->constraints.weight ? own->constraints.weight[feature] : 1;
    if (constraints->rank)
        constraints->rank[p] = below + (own->constraints.rank ? own->constraints.rank[feature] : 0);
    if (constraints->required) constraints->required[p] = due && scene_requires(own, feature);
    if (constraints->pin)
        constraints->pin[p] =
            scene_has_dot(scene, p) && own->constraints.pin ? own->constraints.pin[feature] : HIDDEN;
}

static void copy_layer(scene_t *scene, const layer_t *layer, const feature_parts_t *feature_parts,
                       point_t first) {
    const scene_t *own = &layer->scene;
    for (point_t p = first; p < first + feature_parts->count; p++) {
        feature_part_t part = scene->stack.feature_parts[p] = feature_parts->items[p - first];
        point_t feature = part.feature;
        bool repeated = p > first && scene->stack.feature_parts[p - 1].feature == feature;
        scene->sites[p] = own->sites[feature];
        scene->coordinates.origin[p] = own->coordinates.origin[feature];
        scene->flaw[p] = own->flaw[feature];
        scene->symbol_size[p] = scene_has_dot(scene, p) ? (float)scene_symbol(own, feature) : 0;
        if (own->texts.stacked && kind_traits[part.kind].stacks)
            scene->texts.stacked[p] = own->texts.stacked[feature];
        if (own->texts.name && own->texts.name[feature])
            scene->texts.name[p] = first + own->texts.name[feature];
        if (own->texts.name && repeated && !scene->texts.name[p])
            scene->texts.name[p] = scene->texts.name[p - 1] = first + feature + 1;
        copy_constraints(scene, p, repeated, scene->points - first - (uint32_t)feature_parts->count);
    }

    scene->layout.leaders = fmax(scene->layout.leaders, own->layout.leaders);
}

bool scene_gather_layers(scene_t *scene, const feature_parts_t *feature_parts, fault_t *fault) {
    size_t points = 0;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) points += feature_parts[i].count;
    if (!scene_open_sites(scene, points, (positions_t){.count = NAMED_POSITIONS}, fault) ||
        !open_arrays(scene))
        return false;
    scene->coordinates.apart = true;
    point_t first = 0;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) {
        if (scene->stack.layers[i].labelled)
            copy_layer(scene, scene->stack.layers + i, feature_parts + i, first);
        first += (point_t)feature_parts[i].count;
    }
    return true;
}
