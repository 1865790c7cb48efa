#include "exact/copying.h"

#define NONE UINT32_MAX

typedef struct {
    const rivals_t *rivals;
    const uint32_t *cluster_of;
    uint32_t *home;
    uint32_t *crossing; /* per candidate: its conflicts that have no cluster yet */
    uint32_t *head,
        *next; /* buckets by that number as it was; a candidate that has fallen is moved when it comes up */
    uint32_t *tally; /* per cluster; 0 between uses */
} copier_t;

static uint32_t cluster_at(const copier_t *copier, uint32_t entry) {
    return copier->cluster_of[copier->rivals->owner[copier->rivals->rival[entry]]];
}

static void push(copier_t *copier, candidate_t candidate) {
    copier->next[candidate] = copier->head[copier->crossing[candidate]];
    copier->head[copier->crossing[candidate]] = candidate;
}

static void copy(copier_t *copier, candidate_t candidate) {
    const rivals_t *rivals = copier->rivals;
    uint32_t first = rivals->first[candidate], end = rivals->first[candidate + 1], best = 0, most = 0;
    for (uint32_t e = first; e < end; e++) {
        if (copier->home[e] != NONE || ++copier->tally[cluster_at(copier, e)] <= most) continue;
        most = copier->tally[best = cluster_at(copier, e)];
    }
    for (uint32_t e = first; e < end; e++) {
        copier->tally[cluster_at(copier, e)] = 0;
        if (copier->home[e] != NONE || cluster_at(copier, e) != best) continue;
        candidate_t rival = rivals->rival[e];
        uint32_t back = rivals->first[rival];
        while (rivals->rival[back] != candidate) back++;
        copier->home[e] = copier->home[back] = best;
        copier->crossing[candidate]--;
        copier->crossing[rival]--;
    }
}

bool copying_assign(const rivals_t *rivals, const uint32_t *cluster_of, uint32_t clusters, uint32_t *home) {
    pool_t pool = {0};
    size_t candidates = rivals->candidates;
    copier_t copier = {rivals,
                       cluster_of,
                       home,
                       POOL_ARRAY(&pool, uint32_t, candidates),
                       POOL_ROOM(&pool, uint32_t, candidates + 1),
                       POOL_ROOM(&pool, uint32_t, candidates),
                       POOL_ARRAY(&pool, uint32_t, clusters)};
    bool ok = !pool.failed;
    if (ok) memset(copier.head, 0xff, (candidates + 1) * sizeof *copier.head);
    for (candidate_t c = 0; ok && c < candidates; c++) {
        for (uint32_t e = rivals->first[c]; e < rivals->first[c + 1]; e++) {
            home[e] = cluster_at(&copier, e) == cluster_of[rivals->owner[c]] ? cluster_at(&copier, e) : NONE;
            copier.crossing[c] += home[e] == NONE;
        }
        push(&copier, c);
    }
    for (size_t level = candidates; ok && level > 0; level--) {
        for (candidate_t c = copier.head[level], next; c != NONE; c = next) {
            next = copier.next[c];
            if (copier.crossing[c] == level) copy(&copier, c);
            push(&copier, c);
        }
    }
    pool_release(&pool);
    return ok;
}
