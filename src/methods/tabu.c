#include "methods/tabu.h"

struct tabu_label {
    int64_t
        delta; /* the paper's Δ: its position cost, plus 1 + w(j) for each chosen label j that overlaps it */
    int64_t loss; /* 1 + w of this label, as its rivals count it */
    uint32_t hits;
    bool chosen, burdened;
};

struct tabu_point {
    uint32_t rank;
    position_t position, alternative;
    bool moved, touched;
};

#define NO_MOVE 1e38F

problem_t tabu_view(const problem_t *problem) {
    problem_t view = problem_borrow(problem);
    view.value = NULL;
    if (problem->objective != OBJECTIVE_OVERLAPS) view.cost = NULL;
    view.objective = OBJECTIVE_OVERLAPS;
    return view;
}

void tabu_free(tabu_t *tabu) {
    pool_release(&tabu->pool);
    tabu->point_room = 0;
}

static bool make_room(tabu_t *tabu, const graph_t *graph) {
    if (graph->points < tabu->point_room && graph_candidates(graph) <= tabu->candidate_room) return true;
    tabu_free(tabu);
    pool_t *pool = &tabu->pool;
    size_t points = (size_t)graph->points + 64;
    tabu->candidate_room = (size_t)graph_candidates(graph) + 512;
    tabu->label = POOL_ROOM(pool, struct tabu_label, tabu->candidate_room);
    tabu->point = POOL_ROOM(pool, struct tabu_point, points);
    tabu->ranked = POOL_ROOM(pool, point_t, points);
    tabu->delta = POOL_ROOM(pool, int64_t, points);
    tabu->best_delta = POOL_ROOM(pool, float, points);
    tabu->change = POOL_ROOM(pool, float, points);
    tabu->tabu_until = POOL_ROOM(pool, int32_t, points);
    tabu->best = POOL_ROOM(pool, position_t, points);
    tabu->moved = POOL_ROOM(pool, point_t, points);
    tabu->touched = POOL_ROOM(pool, point_t, points);
    tabu->point_room = pool->failed ? 0 : points;
    return !pool->failed;
}

static candidate_t candidate_of(const tabu_t *tabu, point_t point, position_t position) {
    return tabu->problem->graph.first_candidate[point] + position;
}

/* All of c(S) that goes with the label: its Δ, and the other side of each overlap. */
static int64_t full_cost(const tabu_t *tabu, candidate_t candidate) {
    const struct tabu_label *label = tabu->label + candidate;
    int64_t burden = tabu->problem->burden ? tabu->problem->burden[candidate] : 0;
    return label->delta + label->hits * label->loss + (burden - burden / 2);
}

static void swap_ranks(tabu_t *tabu, uint32_t a, uint32_t b) {
#define SWAP(type, array)                                                                                    \
    do {                                                                                                     \
        type kept = tabu->array[a];                                                                          \
        tabu->array[a] = tabu->array[b];                                                                     \
        tabu->array[b] = kept;                                                                               \
    } while (0)
    SWAP(point_t, ranked);
    SWAP(int64_t, delta);
    SWAP(float, best_delta);
    SWAP(float, change);
    SWAP(int32_t, tabu_until);
    tabu->point[tabu->ranked[a]].rank = a;
    tabu->point[tabu->ranked[b]].rank = b;
}

/* The first rank from `low` up to `high` whose Δ is below `delta`. */
static uint32_t first_below(const tabu_t *tabu, uint32_t low, uint32_t high, int64_t delta) {
    uint32_t count = high - low;
    for (; count > 1; count -= count / 2) low += tabu->delta[low + count / 2] >= delta ? count / 2 : 0;
    return low + (count == 1 && tabu->delta[low] >= delta);
}

/* Reorders the first `count` ranks for a changed Δ. It takes one swap to cross all labels of one value. */
static uint32_t rerank(tabu_t *tabu, uint32_t rank, uint32_t count, int64_t delta) {
    tabu->delta[rank] = delta;
    while (rank > 0 && tabu->delta[rank - 1] < delta) {
        uint32_t first = first_below(tabu, 0, rank, tabu->delta[rank - 1] + 1);
        swap_ranks(tabu, rank, first);
        rank = first;
    }
    while (rank + 1 < count && tabu->delta[rank + 1] > delta) {
        uint32_t last = first_below(tabu, rank + 1, count, tabu->delta[rank + 1]) - 1;
        swap_ranks(tabu, rank, last);
        rank = last;
    }
    return rank;
}

static void refresh(tabu_t *tabu, point_t p, uint32_t count) {
    struct tabu_point *point = tabu->point + p;
    if (point->position == HIDDEN) return;
    candidate_t first = candidate_of(tabu, p, 0);
    int64_t least = INT64_MAX, delta = tabu->label[first + point->position].delta;
    position_t alternative = point->position;
    for (mask_t left = tabu->problem->usable[p] ^ mask_of(point->position); left; left &= left - 1) {
        int64_t other = tabu->label[first + mask_first(left)].delta;
        alternative = other < least ? mask_first(left) : alternative;
        least = other < least ? other : least;
    }
    uint32_t rank = tabu->delta[point->rank] == delta ? point->rank : rerank(tabu, point->rank, count, delta);
    point->alternative = alternative;
    tabu->best_delta[rank] = least == INT64_MAX ? NO_MOVE : (float)least;
    tabu->change[rank] =
        (float)(full_cost(tabu, first + alternative) - full_cost(tabu, first + point->position));
}

/* Shows (sign 1) or lifts (sign -1) a label, and lists the points that this affects. */
static inline uint32_t toggle(tabu_t *tabu, point_t p, candidate_t candidate, int sign, uint32_t touched) {
    const rivals_t *rivals = tabu->rivals;
    struct tabu_label *own = tabu->label + candidate;
    int64_t loss = sign * own->loss, spoiled = own->hits || own->burdened;
    int64_t weight = spoiled * problem_weight(tabu->problem, p);
    own->chosen = sign > 0;
    tabu->cost += sign * full_cost(tabu, candidate);
    for (uint32_t r = rivals->first[candidate], end = rivals->first[candidate + 1]; r < end; r++) {
        struct tabu_label *label = tabu->label + rivals->rival[r];
        point_t q = rivals->owner[rivals->rival[r]];
        bool turns = label->chosen & !label->burdened & (label->hits == (sign < 0));
        label->hits += (uint32_t)sign;
        label->delta += loss;
        spoiled += turns;
        weight += turns * problem_weight(tabu->problem, q);
        tabu->touched[touched] = q;
        touched += !tabu->point[q].touched;
        tabu->point[q].touched = true;
    }
    tabu->overlapped += (uint32_t)(sign * spoiled);
    tabu->spoiled += sign * weight;
    return touched;
}

static void keep_if_better(tabu_t *tabu) {
    if (tabu->cost < tabu->least_cost) tabu->least_cost = tabu->cost;
    if (tabu->keeps_free && tabu->spoiled != tabu->kept_spoiled ? tabu->spoiled > tabu->kept_spoiled
                                                                : tabu->cost >= tabu->kept_cost)
        return;
    tabu->kept_cost = tabu->cost;
    tabu->kept_spoiled = tabu->spoiled;
    while (tabu->moved_count) {
        point_t p = tabu->moved[--tabu->moved_count];
        tabu->best[p] = tabu->point[p].position;
        tabu->point[p].moved = false;
    }
}

bool tabu_start(tabu_t *tabu, const problem_t *problem, const rivals_t *rivals,
                const setting_value_t *parameter, bool keeps_free, const position_t *choice, rng_t *rng) {
    uint32_t points = problem->graph.points;
    if (!make_room(tabu, &problem->graph)) return false;
    tabu->problem = problem;
    tabu->rivals = rivals;
    tabu->parameter = parameter;
    tabu->keeps_free = keeps_free;
    tabu->list_factor = parameter[TABU_LIST_FACTOR].real;
    tabu->moved_count = tabu->overlapped = 0;
    tabu->cost = tabu->spoiled = tabu->clock = 0;
    tabu->iterations = 0;
    for (point_t p = 0; p < points; p++) {
        tabu->point[p] = (struct tabu_point){.position = choice[p], .touched = true};
        tabu->best[p] = choice[p];
        tabu->ranked[p] = p;
        for (position_t i = 0; i < graph_positions(&problem->graph, p); i++) {
            int64_t burden = problem_burden(problem, p, i); /* has both sides of each overlap; Δ counts one */
            tabu->label[candidate_of(tabu, p, i)] =
                (struct tabu_label){problem_weight(problem, p) * problem_cost(problem, p, i) + burden / 2,
                                    problem_overlap_loss(problem, p, i), 0, false, burden != 0};
        }
    }
    for (point_t p = 0; p < points; p++)
        if (choice[p] != HIDDEN) toggle(tabu, p, candidate_of(tabu, p, choice[p]), 1, 0);
    rng_shuffle(rng, tabu->ranked, points);
    for (uint32_t rank = 0; rank < points; rank++) {
        point_t p = tabu->ranked[rank];
        tabu->point[p].rank = rank;
        tabu->point[p].touched = false;
        tabu->delta[rank] = -1;
        tabu->best_delta[rank] = NO_MOVE;
        tabu->change[rank] = 0;
        tabu->tabu_until[rank] = 0;
        refresh(tabu, p, rank + 1);
    }
    tabu->least_cost = tabu->kept_cost = tabu->cost;
    tabu->kept_spoiled = tabu->spoiled;
    return true;
}

static void resize_list(tabu_t *tabu) {
    double size = tabu->parameter[TABU_MIN_LIST].real + tabu->list_factor * tabu->overlapped;
    tabu->list_size = size < tabu->problem->graph.points ? (uint32_t)size : tabu->problem->graph.points;
}

/* The first rank on the list with the least Δ to move to, among those not tabu or aspired; list_size if none.
 */
static uint32_t pick_move(const tabu_t *tabu) {
    const float *best_delta = tabu->best_delta, *change = tabu->change;
    const int32_t *until = tabu->tabu_until;
    float aspiration = (float)(tabu->least_cost - tabu->cost), least = NO_MOVE;
    int32_t clock = tabu->clock;
    size_t size = tabu->list_size, rank = 0;
#pragma omp simd reduction(min : least)
    for (size_t r = 0; r < size; r++) {
        float delta = best_delta[r] + (float)((until[r] > clock) & (change[r] >= aspiration)) * NO_MOVE;
        least = delta < least ? delta : least;
    }
    if (least == NO_MOVE) return tabu->list_size;
    while (best_delta[rank] != least || (until[rank] > clock && change[rank] >= aspiration)) rank++;
    return (uint32_t)rank;
}

static void make_move(tabu_t *tabu, uint32_t rank) {
    point_t p = tabu->ranked[rank];
    struct tabu_point *point = tabu->point + p;
    uint32_t points = tabu->problem->graph.points;
    tabu->tabu_until[rank] = tabu->clock + 1 + (int32_t)tabu->tenure;
    uint32_t touched = toggle(tabu, p, candidate_of(tabu, p, point->position), -1, 0);
    point->position = point->alternative;
    touched = toggle(tabu, p, candidate_of(tabu, p, point->position), 1, touched);
    if (!point->moved) tabu->moved[tabu->moved_count++] = p;
    point->moved = true;
    refresh(tabu, p, points);
    for (uint32_t i = 0; i < touched; i++) {
        tabu->point[tabu->touched[i]].touched = false;
        refresh(tabu, tabu->touched[i], points);
    }
    keep_if_better(tabu);
}

static void rewind_clock(tabu_t *tabu) {
    for (uint32_t r = 0; r < tabu->problem->graph.points; r++)
        tabu->tabu_until[r] = tabu->tabu_until[r] > tabu->clock ? tabu->tabu_until[r] - tabu->clock : 0;
    tabu->clock = 0;
}

void tabu_run(tabu_t *tabu, uint64_t until, const control_t *control) {
    const setting_value_t *parameter = tabu->parameter;
    uint64_t period = parameter[TABU_PERIOD].whole,
             update = (tabu->iterations + period - 1) / period * period;
    for (; tabu->iterations < until && tabu->least_cost > 0; tabu->iterations++, tabu->clock++) {
        if (tabu->iterations % 1024 == 1023 && control_expired(control)) return;
        if (tabu->clock > INT32_MAX / 2) rewind_clock(tabu);
        if (tabu->iterations == update) {
            update += period;
            tabu->tenure = (uint32_t)fmin(
                parameter[TABU_MIN_TENURE].real + parameter[TABU_TENURE_FACTOR].real * tabu->overlapped, 1e9);
            resize_list(tabu);
        }
        uint32_t rank = pick_move(tabu);
        if (rank == tabu->list_size) {
            tabu->list_factor =
                fmin(tabu->list_factor * parameter[TABU_GROWTH].real, tabu->problem->graph.points);
            resize_list(tabu);
            continue;
        }
        make_move(tabu, rank);
        if (tabu->list_factor > parameter[TABU_LIST_FACTOR].real)
            tabu->list_factor =
                fmax(tabu->list_factor / parameter[TABU_REDUCTION].real, parameter[TABU_LIST_FACTOR].real);
    }
}
