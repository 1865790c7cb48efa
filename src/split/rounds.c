#include "split/rounds.h"

#include "base/threads.h"
#include "split/tile_search.h"

/* Settling takes only the unsettled points, and so follows a chain of labels that push each other aside by
 * one link a round. After so many rounds it takes their whole tiles. */
enum { NARROW_SETTLINGS = 24 };

typedef struct {
    const territory_t *territory;
    const split_round_t *round;
    const context_t *context;
} task_round_t;

static bool is_in_task(const split_round_t *round, uint8_t flags) {
    if (round->settles_only) return flags & LABEL_UNSETTLED;
    return !(flags & LABEL_HELD) && (!round->seams_only || (flags & LABEL_ON_SEAM));
}

static void choose_members(const task_round_t *now, bool *has_member) {
    const territory_t *territory = now->territory;
#pragma omp parallel for num_threads(now->context->threads) schedule(static)
    for (uint32_t patch = 0; patch < territory->patches; patch++) {
        for (slot_t slot = territory->first_slot[patch]; slot < territory->first_slot[patch + 1]; slot++) {
            if (!is_in_task(now->round, territory->label[slot].flags)) continue;
            territory->label[slot].flags |= LABEL_IN_TASK;
            has_member[patch] = true;
        }
    }
}

static bool is_too_late(const split_round_t *round) {
    return round->has_start && !round->settles_only && control_expired(&round->job.control);
}

static bool run_tasks(const task_round_t *now, const tasks_t *tasks, split_effort_t *effort) {
    const territory_t *territory = now->territory;
    double busy = 0;
    int64_t all_work = 0, most_work = 0;
    bool ok = true;
    thread_lock_t lock;
    THREAD_LOCK_OPEN(&lock);
#pragma omp parallel num_threads(now->context->threads) reduction(&& : ok) reduction(+ : busy, all_work) reduction(max : most_work)
    {
        fault_t fault = {0};
        context_t context = {.kernels = now->context->kernels, .threads = 1, .fault = &fault};
        tile_task_t task = {0};
#pragma omp for schedule(dynamic) nowait
        for (uint32_t tile = territory->first_tile; tile < territory->end_tile; tile++) {
            double started = clock_of_thread();
            int64_t work = 0;
            if (is_too_late(now->round)) continue;
            ok = ok && tile_task_find(&task, tasks, tile);
            if (ok && task.movers) ok = tile_search(territory, &task, now->round, tile, &work, &context);
            busy += clock_of_thread() - started;
            all_work += work;
            if (work > most_work) most_work = work;
        }
        tile_task_free(&task);
        THREAD_LOCK_TAKE(&lock);
        if (!ok && now->context->fault->status == PLACARD_OK) *now->context->fault = fault;
        THREAD_LOCK_RELEASE(&lock);
    }
    THREAD_LOCK_CLOSE(&lock);
    effort->busy_seconds += busy;
    effort->work += all_work;
    effort->span += most_work;
    return ok;
}

static bool search_tasks(const task_round_t *now, split_effort_t *effort) {
    const territory_t *territory = now->territory;
    int direction = now->round->direction;
    pool_t scratch = {0};
    bool *has_member = POOL_ARRAY(&scratch, bool, territory->patches);
    if (!has_member) return false;
    choose_members(now, has_member);
    tasks_t tasks = {.territory = territory,
                     .has_member = has_member,
                     .shift = {direction * territory->seam.x, direction * territory->seam.y},
                     .is_blind = now->round->is_blind};
    bool ok = run_tasks(now, &tasks, effort);
    pool_release(&scratch);
    return ok;
}

static position_t next_choice(slot_label_t label) {
    if (label.outcome == STAYED_FIXED) return label.choice;
    return label.outcome == EVICTED ? HIDDEN : label.outcome;
}

/* A task has settled its own movers against each other, but it does not know all that are near a label which
 * it evicts. A label on its first position has nothing to gain. */
static void unsettle_around(const territory_t *territory, const candidates_t *usual, slot_t leaver) {
    const boxtree_t *tree = &territory->patch_tree;
    bool is_evicted = territory->label[leaver].outcome == EVICTED;
    box_t vacated =
        candidates_hull(usual, territory->slots.points[leaver], mask_of(territory->label[leaver].choice));
    uint32_t place = 0;
    for (boxtree_search_t search = boxtree_search(tree, boxtree_bounds(tree, vacated));
         boxtree_next(&search, &place);) {
        uint32_t patch = tree->item[place];
        for (slot_t slot = territory->first_slot[patch]; slot < territory->first_slot[patch + 1]; slot++) {
            slot_label_t *label = territory->label + slot;
            position_t next = next_choice((slot_label_t){.choice = label->choice, .outcome = label->outcome});
            bool may_gain = (is_evicted || label->outcome == STAYED_FIXED) && next != 0;
            if (may_gain && box_touches(territory_hull(territory, slot), vacated))
                __atomic_fetch_or(&label->flags, LABEL_UNSETTLED, __ATOMIC_RELAXED);
        }
    }
}

static void note_unsettled(const task_round_t *now) {
    const territory_t *territory = now->territory;
    slot_label_t *label = territory->label;
    slot_t slots = territory->first_slot[territory->patches];
    uint8_t unseen = now->round->is_blind ? LABEL_ON_SEAM : 0;
    candidates_t usual = candidates_usual(&territory->dealt.share.scene);
#pragma omp parallel num_threads(now->context->threads)
    {
#pragma omp for schedule(static)
        for (slot_t slot = 0; slot < slots; slot++)
            if (label[slot].outcome != STAYED_FIXED && !(label[slot].flags & unseen))
                label[slot].flags &= (uint8_t)~LABEL_UNSETTLED;
#pragma omp for schedule(dynamic, 4096)
        for (slot_t slot = 0; slot < slots; slot++) {
            position_t outcome = label[slot].outcome, choice = label[slot].choice;
            if (outcome != STAYED_FIXED && outcome != choice && choice != HIDDEN)
                unsettle_around(territory, &usual, slot);
        }
    }
}

/* A held label that had to move is held no more. */
static void adopt_outcomes(const territory_t *territory, int threads) {
#pragma omp parallel for num_threads(threads) schedule(static)
    for (slot_t slot = territory->first_own; slot < territory->end_own; slot++) {
        slot_label_t label = territory->label[slot];
        position_t next = next_choice(label);
        uint8_t dropped = next == label.choice ? LABEL_IN_TASK : LABEL_IN_TASK | LABEL_HELD;
        if (label.outcome != STAYED_FIXED) dropped |= LABEL_UNSEARCHED;
        territory->label[slot] =
            (slot_label_t){.choice = next, .outcome = STAYED_FIXED, .flags = label.flags & (uint8_t)~dropped};
    }
}

static bool run_round(const task_round_t *now, split_effort_t *effort) {
    bool ok = search_tasks(now, effort);
    territory_collect(now->territory);
    territory_spread(now->territory);
    note_unsettled(now);
    adopt_outcomes(now->territory, now->context->threads);
    territory_spread(now->territory);
    return ok;
}

bool rounds_search(const territory_t *territory, const split_round_t *round, split_effort_t *effort,
                   const context_t *context) {
    return run_round(&(task_round_t){territory, round, context}, effort);
}

static int64_t count_unsettled(const territory_t *territory, size_t first, size_t end) {
    int64_t count = 0;
    for (size_t slot = first; slot < end; slot++)
        count += (territory->label[slot].flags & LABEL_UNSETTLED) != 0;
    return count;
}

static void unsettle_whole_tiles(const territory_t *territory) {
    const size_t *first = territory->slots.first;
    for (uint32_t tile = territory->first_tile; tile < territory->end_tile; tile++) {
        if (!count_unsettled(territory, first[tile], first[tile + 1])) continue;
        for (size_t slot = first[tile]; slot < first[tile + 1]; slot++)
            territory->label[slot].flags |= LABEL_UNSETTLED;
    }
    territory_spread(territory);
}

bool rounds_settle(const territory_t *territory, const split_round_t *last, split_effort_t *effort,
                   const context_t *context) {
    cluster_t *cluster = territory->map->cluster;
    for (uint64_t done = 0;
         cluster_total(cluster, count_unsettled(territory, territory->first_own, territory->end_own));
         done++) {
        if (done >= NARROW_SETTLINGS) unsettle_whole_tiles(territory);
        if (!cluster_agree(cluster, run_round(&(task_round_t){territory, last, context}, effort),
                           context->fault))
            return false;
    }
    return true;
}
