#include "shrink/blow_up.h"

#include "shrink/confine.h"

enum { LEAST_BALL = 50, MOST_BALL = 250, MOST_CENTRES = 8 * MOST_BALL };
enum {
    LEAST_SWELL = 8, /* size that a sweep may add for each vertex of the ball, beside half the most slack */
    PEAK_SWELL = 8   /* times that, within a sweep */
};

enum {
    FIRST_SLACK = 16,
    SLACK_LEVELS = 4, /* after the last comes the first again */
    PATIENCE = 12     /* blow-up phases that fail in a row, until the slack doubles */
};
_Static_assert(FIRST_SLACK << (SLACK_LEVELS - 1) <= MOST_SLACK, "a struction has room for it");

void shrink_plainly(reduced_graph_t *reduced, struction_t *room, const control_t *control,
                    uint64_t most_work) {
    for (uint32_t turn = 1; reduced->queued && !reduced->failed && reduced->work < most_work; turn++) {
        if (turn % 64 == 0 && control_expired(control)) return;
        uint32_t vertex = reduced_graph_dequeue(reduced);
        if (!reduced->vertex[vertex].weight) continue;
        if (is_unconfined(reduced, vertex))
            reduced_graph_remove(reduced, vertex);
        else
            struction_apply(room, reduced, vertex, 0);
    }
}

/* Breadth first. Returns how many. */
static uint32_t gather_ball(reduced_graph_t *reduced, uint32_t seed, uint32_t most, uint32_t *ball) {
    uint32_t mark = reduced_graph_new_mark(reduced), count = 0;
    reduced->vertex[ball[count++] = seed].mark = mark;
    for (uint32_t next = 0; next < count; next++) {
        const uint32_t *neighbours = reduced_graph_neighbours(reduced, ball[next]);
        for (uint32_t i = 0; i < reduced->vertex[ball[next]].degree && count < most; i++)
            if (reduced->vertex[neighbours[i]].mark != mark)
                reduced->vertex[ball[count++] = neighbours[i]].mark = mark;
    }
    return count;
}

/* Adds those from `first` on that are alive, while there is room. */
static uint32_t add_centres(const reduced_graph_t *reduced, uint32_t first, uint32_t *centres,
                            uint32_t count) {
    for (uint32_t v = first; v < reduced->vertices && count < MOST_CENTRES; v++)
        if (reduced->vertex[v].weight) centres[count++] = v;
    return count;
}

bool shrink_by_blow_up(reduced_graph_t *copy, struction_t *room, rng_t rng, uint32_t most_slack,
                       const control_t *control) {
    uint32_t centres[MOST_CENTRES], first_new = copy->vertices;
    uint32_t wanted = LEAST_BALL + rng_below(&rng, MOST_BALL - LEAST_BALL);
    uint32_t ball = gather_ball(copy, rng_below(&rng, copy->vertices), wanted, centres);
    uint64_t before = reduced_graph_size(copy), swell = ball * (LEAST_SWELL + (uint64_t)most_slack / 2);
    for (uint32_t slack = 2; slack <= most_slack && reduced_graph_size(copy) <= before + swell; slack *= 2) {
        uint32_t count = add_centres(copy, first_new, centres, ball);
        for (uint32_t i = 0; i < count; i++) {
            uint32_t known = copy->vertices;
            if (!copy->vertex[centres[i]].weight || !struction_apply(room, copy, centres[i], slack)) continue;
            shrink_plainly(copy, room, control, UINT64_MAX);
            if (copy->failed || control_expired(control) ||
                reduced_graph_size(copy) > before + PEAK_SWELL * swell)
                return false;
            if (reduced_graph_size(copy) < before) return true;
            count = add_centres(copy, known, centres, count);
        }
    }
    return false;
}

bool shrunk_try_blow_up(const shrunk_t *shrunk, uint32_t ahead, uint64_t seed, reduced_graph_t *copy,
                        struction_t *room, const control_t *control) {
    rng_t rng = rng_stream(seed, shrunk->blow_ups + ahead, 0);
    uint64_t doublings = (shrunk->failures + ahead) / PATIENCE;
    uint32_t slack = (uint32_t)FIRST_SLACK << (doublings % SLACK_LEVELS);
    return reduced_graph_copy(copy, &shrunk->reduced) && shrink_by_blow_up(copy, room, rng, slack, control);
}
