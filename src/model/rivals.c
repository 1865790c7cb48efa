#include "model/rivals.h"

bool rivals_build(rivals_t *rivals, const graph_t *graph, const mask_t *usable, fault_t *fault) {
    *rivals = (rivals_t){.candidates = graph_candidates(graph)};
    uint64_t ends = 2 * graph_conflicts(graph);
    if (ends > MAX_LINKS)
        return FAIL(fault, PLACARD_BAD_INPUT, "this method can list at most %u conflicts", MAX_LINKS / 2);
    if (!memory_check((ends + 2 * (uint64_t)rivals->candidates) * sizeof(candidate_t),
                      "the list of conflicts", fault))
        return false;
    rivals->first = POOL_ARRAY(&rivals->pool, uint32_t, rivals->candidates + 1);
    rivals->rival = POOL_ARRAY(&rivals->pool, candidate_t, (size_t)ends);
    rivals->owner = POOL_ARRAY(&rivals->pool, point_t, rivals->candidates);
    if (rivals->pool.failed) return false;
    uint32_t count = 0;
    for (point_t p = 0; p < graph->points; p++) {
        for (position_t i = 0; i < graph_positions(graph, p); i++) {
            for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
                point_t q = graph->other[link];
                mask_t wanted = !usable ? UINT64_MAX : mask_has(usable[p], i) ? usable[q] : 0;
                for (mask_t row = graph_row(graph, link, i) & wanted; row; row &= row - 1)
                    rivals->rival[count++] = graph->first_candidate[q] + mask_first(row);
            }
            rivals->owner[graph->first_candidate[p] + i] = p;
            rivals->first[graph->first_candidate[p] + i + 1] = count;
        }
    }
    return true;
}

void rivals_free(rivals_t *rivals) {
    pool_release(&rivals->pool);
}
