/* From a scene to its candidates. */
#include "base/threads.h"
#include "candidates/generators.h"
#include "candidates/sides.h"

static mask_t pinned_positions(const candidates_t *usual, const scene_t *scene, point_t p) {
    return scene_is_pinned(scene, p) ? mask_of(scene->constraints.pin[p])
                                     : mask_below(candidates_count(usual, p));
}

mask_t surroundings_usable_positions(const surroundings_t *surroundings, point_t p) {
    const scene_t *scene = surroundings->scene;
    mask_t usable = scene->flaw[p] ? 0 : pinned_positions(&surroundings->usual, scene, p);
    position_t centre =
        scene->layout.positions.is_list ? positions_find(&scene->layout.positions, CENTRE) : HIDDEN;
    if (mask_has(usable, centre) &&
        !sides_allow_centre(scene, p, candidates_box(&surroundings->usual, p, centre)))
        usable ^= mask_of(centre);
    bool open = !scene->page.framed && !surroundings->obstacles.count && !surroundings->symbols.count;
    for (mask_t left = open ? 0 : usable; left; left &= left - 1) {
        position_t position = mask_first(left);
        label_shape_t shape = {.box = candidates_box(&surroundings->usual, p, position),
                               .position = position};
        if (!surroundings_are_clear(surroundings, p, &shape)) usable ^= mask_of(position);
    }
    return usable;
}

typedef struct {
    const surroundings_t *surroundings;
    const placed_t *placed; /* whose shown labels get no shapes; may be NULL */
    pool_t *ribbons;        /* threads take from it in turn */
    thread_lock_t *lock;
} generator_t;

typedef bool generator_fn(shape_draft_t *draft, const surroundings_t *surroundings, point_t point);
#define KIND_GENERATOR(identifier, word, generator, ...) generator,
static generator_fn *const generators[] = {LABEL_KINDS(KIND_GENERATOR)};

/* Room for `count` ribbons, or NULL. `ok` is false if the generator ran out of memory. */
static ribbon_t *take_ribbons(const generator_t *generator, size_t count, bool ok) {
    if (ok && !count) return NULL;
    THREAD_LOCK_TAKE(generator->lock);
    ribbon_t *room = POOL_ROOM(generator->ribbons, ribbon_t, count);
    generator->ribbons->failed |= !ok;
    THREAD_LOCK_RELEASE(generator->lock);
    return room;
}

static uint32_t list_shapes(const void *user, point_t p, label_shape_t *shapes, mask_t *usable) {
    const generator_t *generator = user;
    if (generator->placed && placed_is_shown(generator->placed, p)) return 0;
    shape_draft_t draft;
    draft.count = 0;
    draft.usable = 0;
    bool ok = generators[scene_kind(generator->surroundings->scene, p)](&draft, generator->surroundings, p);
    size_t turned = 0;
    for (uint32_t i = 0; i < draft.count; i++) turned += draft.shapes[i].ribbon != NULL;
    ribbon_t *kept = take_ribbons(generator, turned, ok);
    if (turned && !kept) return 0;
    for (uint32_t i = 0; i < draft.count; i++) {
        shapes[i] = draft.shapes[i];
        if (shapes[i].ribbon && kept) shapes[i].ribbon = memcpy(kept++, draft.ribbons + i, sizeof *kept);
    }
    *usable = draft.usable;
    return draft.count;
}

static bool generate_shapes(candidates_t *candidates, const surroundings_t *surroundings,
                            const placed_t *placed, int threads) {
    thread_lock_t lock;
    THREAD_LOCK_OPEN(&lock);
    bool ok = candidates_list(
        candidates, surroundings, list_shapes,
        &(generator_t){
            .surroundings = surroundings, .placed = placed, .ribbons = &candidates->pool, .lock = &lock},
        threads);
    THREAD_LOCK_CLOSE(&lock);
    return ok && !candidates->pool.failed;
}

static bool generate_usual(candidates_t *candidates, const surroundings_t *surroundings, int threads) {
    *candidates = surroundings->usual;
    mask_t *usable = POOL_ROOM(&candidates->pool, mask_t, candidates->points);
    if (!usable) return false;
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256)
    for (point_t p = 0; p < candidates->points; p++)
        usable[p] = surroundings_usable_positions(surroundings, p);
    candidates->usable = usable;
    return true;
}

bool candidates_generate_for_hidden(candidates_t *candidates, const scene_t *scene, const placed_t *placed,
                                    int threads) {
    surroundings_t surroundings;
    *candidates = (candidates_t){0};
    bool ok = surroundings_open(&surroundings, scene, threads),
         has_shapes = scene_has_costs(scene) || scene->texts.stacked;
    if (ok)
        ok = has_shapes ? generate_shapes(candidates, &surroundings, placed, threads)
                        : generate_usual(candidates, &surroundings, threads);
    surroundings_free(&surroundings);
    return ok;
}

bool candidates_generate(candidates_t *candidates, const scene_t *scene, int threads) {
    return candidates_generate_for_hidden(candidates, scene, NULL, threads);
}

void candidates_free(candidates_t *candidates) {
    pool_release(&candidates->pool);
    *candidates = (candidates_t){0};
}

flaw_t candidates_flaw(const candidates_t *candidates, const scene_t *scene, point_t point) {
    if (scene->flaw[point] || (candidates->usable && candidates->usable[point]))
        return (flaw_t)scene->flaw[point];
    if (scene_kind_traits(scene, point)->no_room) return FLAW_NO_ROOM;
    for (mask_t left =
             pinned_positions(candidates, scene, point) & mask_below(candidates_count(candidates, point));
         left; left &= left - 1)
        if (!scene->page.framed ||
            box_contains(scene->page.frame, candidates_box(candidates, point, mask_first(left))))
            return FLAW_OBSTACLE;
    return scene_layout(scene, point)->leaders > 0 && !scene_is_pinned(scene, point) ? FLAW_OBSTACLE
                                                                                     : FLAW_FRAME;
}
