#include "split/blockers.h"

#include "base/string_tools.h"
#include "split/route.h"

/* Goes to the blocker's home, and from there, once for each piece of the blocker's id, to the blocked
 * point's. */
typedef struct {
    uint32_t rank, home;
    uint32_t blocked, blocker; /* places in the input */
    uint32_t offset;           /* of this piece in the id */
    char piece[12];            /* filled up with NULs */
} blocker_message_t;

static bool list_blockers(records_t *notices, const dealt_t *dealt) {
    const problem_t *problem = &dealt->territory.problem;
    const graph_t *graph = &problem->graph;
    const position_t *choice = dealt->territory.choice;
    for (point_t p = dealt->first; p < dealt->end; p++) {
        mask_t positions = choice[p] == HIDDEN ? problem->usable[p] : mask_of(choice[p]);
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = graph->other[link];
            if (!graph_column(graph, link, positions, choice[q])) continue;
            blocker_message_t *notice = records_add(notices);
            if (!notice) return false;
            *notice = (blocker_message_t){
                dealt->home[q], dealt->home[p], dealt->number[p], dealt->number[q], 0, ""};
        }
    }
    return true;
}

static bool add_ids(records_t *answers, const records_t *notices, const scene_t *scene) {
    const blocker_message_t *asked = (const void *)notices->bytes;
    for (size_t i = 0; i < notices->count; i++) {
        id_room_t room;
        const char *id = scene_id(scene, asked[i].blocker - (uint32_t)scene->order.first_number, &room);
        size_t length = strlen(id), most = sizeof asked->piece;
        for (size_t offset = 0; offset == 0 || offset < length; offset += most) {
            blocker_message_t *answer = records_add(answers);
            if (!answer) return false;
            *answer = asked[i];
            answer->rank = answer->home;
            answer->offset = (uint32_t)offset;
            memcpy(answer->piece, id + offset, length - offset < most ? length - offset : most);
        }
    }
    return true;
}

static int compare_notices(const void *a, const void *b) {
    const blocker_message_t *first = a, *second = b;
    if (first->blocked != second->blocked) return first->blocked < second->blocked ? -1 : 1;
    if (first->blocker != second->blocker) return first->blocker < second->blocker ? -1 : 1;
    return (first->offset > second->offset) - (first->offset < second->offset);
}

static bool join_ids(const char ***blocked_by, pool_t *pool, records_t *answers, const scene_t *scene) {
    const blocker_message_t *answer = (const void *)answers->bytes;
    const char **texts = *blocked_by = POOL_ROOM(pool, const char *, scene->points);
    char *end = POOL_ARRAY(pool, char, answers->count *(sizeof answer->piece + 1) + 1);
    if (pool->failed) return false;
    records_sort(answers, compare_notices);
    for (point_t p = 0; p < scene->points; p++) texts[p] = "";
    for (size_t i = 0; i < answers->count; i++) {
        if (!i || answer[i].blocked != answer[i - 1].blocked)
            texts[answer[i].blocked - scene->order.first_number] = ++end;
        else if (!answer[i].offset)
            *end++ = '|';
        size_t length = string_length_within(answer[i].piece, sizeof answer->piece);
        memcpy(end, answer[i].piece, length);
        end += length;
    }
    return true;
}

bool blockers_fetch(const char ***blocked_by, pool_t *pool, const dealt_t *dealt, const scene_t *scene,
                    fault_t *fault) {
    cluster_t *cluster = dealt->territory.cluster;
    records_t notices = RECORDS_OF(blocker_message_t), answers = RECORDS_OF(blocker_message_t);
    bool ok = records_route(&notices, list_blockers(&notices, dealt), cluster, fault);
    if (ok) ok = records_route(&answers, add_ids(&answers, &notices, scene), cluster, fault);
    records_free(&notices);
    if (ok) ok = cluster_agree(cluster, join_ids(blocked_by, pool, &answers, scene), fault);
    records_free(&answers);
    return ok;
}
