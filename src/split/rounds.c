#include "split/rounds.h"

#include "model/subproblem.h"
#include "parallel/engine.h"
#include "search/settle.h"

#define NO_TILE UINT32_MAX

enum { WHOLE_ROUND, FORWARD_SEAMS, BACKWARD_SEAMS, FIRST_REPEAT };

static uint32_t points_of(const rounds_t *rounds) {
    return rounds->territory->problem.graph.points;
}

static void reach_further(const rounds_t *rounds, nearby_tiles_t *next) {
    const graph_t *graph = &rounds->territory->problem.graph;
#pragma omp parallel for num_threads(rounds->job.threads) schedule(static)
    for (point_t p = 0; p < graph->points; p++) {
        nearby_tiles_t nearby = rounds->nearby[p];
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            nearby_tiles_t theirs = rounds->nearby[graph->other[link]];
            nearby.low = theirs.low < nearby.low ? theirs.low : nearby.low;
            nearby.high = theirs.high > nearby.high ? theirs.high : nearby.high;
        }
        next[p] = nearby;
    }
    territory_spread(rounds->territory, next, sizeof *next);
    memcpy(rounds->nearby, next, graph->points * sizeof *next);
}

bool rounds_open(rounds_t *rounds) {
    const territory_t *territory = rounds->territory;
    uint32_t points = points_of(rounds);
    pool_t *pool = &rounds->pool, scratch = {0};
    rounds->nearby = POOL_ROOM(pool, nearby_tiles_t, points);
    rounds->task = POOL_ROOM(pool, uint32_t, points);
    rounds->unsettled = POOL_ROOM(pool, uint8_t, points);
    rounds->next = POOL_ROOM(pool, position_t, points);
    rounds->members = POOL_ROOM(pool, point_t, points);
    rounds->local = POOL_ARRAY(pool, uint32_t, points);
    rounds->first_member = POOL_ROOM(pool, uint32_t, (size_t)territory->end_tile - territory->first_tile + 2);
    nearby_tiles_t *spare = POOL_ROOM(&scratch, nearby_tiles_t, points);
    bool ok = cluster_agree(territory->cluster, !pool->failed && spare, rounds->job.fault);
    for (point_t p = 0; ok && p < points; p++) {
        rounds->nearby[p] = (nearby_tiles_t){territory->tile[p], territory->tile[p]};
        rounds->unsettled[p] = true;
    }
    for (int reach = 0; ok && reach < SEAM_REACH; reach++) reach_further(rounds, spare);
    pool_release(&scratch);
    return ok;
}

void rounds_close(rounds_t *rounds) {
    pool_release(&rounds->pool);
}

/* As in the engine, a point with a link into an earlier task stays fixed, so that all can run at once. */
static bool is_movable(const rounds_t *rounds, point_t p) {
    const graph_t *graph = &rounds->territory->problem.graph;
    if (rounds->task[p] == NO_TILE) return false;
    for (link_t link = graph->first_link[p]; rounds->labelled && link < graph->first_link[p + 1]; link++)
        if (rounds->task[graph->other[link]] < rounds->task[p]) return false;
    return true;
}

static void list_members(rounds_t *rounds) {
    const territory_t *territory = rounds->territory;
    uint32_t tasks = territory->end_tile - territory->first_tile, *first = rounds->first_member;
    memset(first, 0, (tasks + 2) * sizeof *first);
    for (point_t p = 0; p < points_of(rounds); p++)
        if (territory_owns_tile(territory, rounds->task[p]))
            first[rounds->task[p] - territory->first_tile + 2]++;
    for (uint32_t task = 0; task < tasks; task++) first[task + 2] += first[task + 1];
    for (point_t p = 0; p < points_of(rounds); p++)
        if (territory_owns_tile(territory, rounds->task[p]))
            rounds->members[first[rounds->task[p] - territory->first_tile + 1]++] = p;
}

static bool search_tile(const rounds_t *rounds, job_t job, subproblem_t *sub) {
    job.problem = &sub->problem;
    job.start = rounds->labelled ? sub->choice : NULL;
    return runner_improve(&method_auto, &job, NULL, sub->choice);
}

/* Without a job, the tile is only settled. */
static bool run_task(const rounds_t *rounds, const job_t *job, uint32_t task, subproblem_t *sub) {
    const territory_t *territory = rounds->territory;
    point_t *members = rounds->members + rounds->first_member[task];
    uint32_t count = 0;
    for (uint32_t i = 0; i < rounds->first_member[task + 1] - rounds->first_member[task]; i++)
        if (is_movable(rounds, members[i])) members[count++] = members[i];
    if (!count) return true;
    if (!subproblem_extract(sub, &territory->problem, territory->choice, members, count, rounds->local))
        return false;
    if (!rounds->labelled) sub->problem.burden = NULL;
    if (job) {
        job_t own = *job;
        own.fault = &(fault_t){0};
        own.seed = rng_stream(job->seed, rounds->job.progress, territory->first_tile + task).state;
        if (!search_tile(rounds, own, sub)) return false;
    }
    if (rounds->settles && !settle_labeling(&sub->problem, NULL, sub->choice, 1)) return false;
    for (uint32_t i = 0; i < count; i++) rounds->next[members[i]] = sub->choice[i];
    return true;
}

static bool run_tasks(rounds_t *rounds, const job_t *job) {
    uint32_t tasks = rounds->territory->end_tile - rounds->territory->first_tile;
    double busy = 0;
    bool ok = true;
#pragma omp parallel num_threads(rounds->job.threads) reduction(&& : ok) reduction(+ : busy)
    {
        subproblem_t sub = {0};
#pragma omp for schedule(dynamic) nowait
        for (uint32_t task = 0; task < tasks; task++) {
            double started = clock_of_thread();
            ok = ok && run_task(rounds, job, task, &sub);
            busy += clock_of_thread() - started;
        }
        subproblem_free(&sub);
    }
    rounds->busy_seconds += busy;
    return ok;
}

static void note_unsettled(rounds_t *rounds, const position_t *before) {
    const territory_t *territory = rounds->territory;
    const graph_t *graph = &territory->problem.graph;
    for (point_t p = 0; p < graph->points; p++)
        if (rounds->unsettled[p] && is_movable(rounds, p))
            rounds->unsettled[p] = !rounds->labelled && rounds->nearby[p].low != rounds->nearby[p].high;
    for (point_t p = 0; rounds->labelled && p < graph->points; p++) {
        if (before[p] == territory->choice[p]) continue;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
            rounds->unsettled[graph->other[link]] |= !is_movable(rounds, graph->other[link]);
    }
    territory_spread(territory, rounds->unsettled, 1);
}

static bool run_round(rounds_t *rounds, const job_t *job) {
    territory_t *territory = rounds->territory;
    uint32_t points = points_of(rounds);
    pool_t scratch = {0};
    position_t *before = POOL_ROOM(&scratch, position_t, points);
    list_members(rounds);
    memcpy(rounds->next, territory->choice, points);
    bool ok = run_tasks(rounds, job);
    ok = cluster_agree(territory->cluster, ok && before, rounds->job.fault);
    if (ok) {
        memcpy(before, territory->choice, points);
        territory_adopt(territory, rounds->next);
        if (rounds->settles) note_unsettled(rounds, before);
    }
    pool_release(&scratch);
    return ok;
}

/* Where labels of two blind tiles overlap, that of the later tile gives way. */
static void hide_clashes(rounds_t *rounds) {
    territory_t *territory = rounds->territory;
    const graph_t *graph = &territory->problem.graph;
    const position_t *choice = territory->choice;
    for (point_t p = 0; p < graph->points; p++) {
        if (rounds->nearby[p].low == territory->tile[p] || !territory_owns(territory, p)) continue;
        for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++) {
            point_t q = graph->other[link];
            if (territory->tile[q] < territory->tile[p] && graph_overlap(graph, link, choice[p], choice[q]))
                rounds->next[p] = HIDDEN;
        }
    }
    territory_adopt(territory, rounds->next);
}

static uint32_t task_in_round(const rounds_t *rounds, uint64_t round, point_t p) {
    nearby_tiles_t nearby = rounds->nearby[p];
    if (round == WHOLE_ROUND) return rounds->territory->tile[p];
    if (round < FIRST_REPEAT && nearby.low == nearby.high) return NO_TILE;
    return round % 2 ? nearby.low : nearby.high;
}

/* A timed run makes its first rounds quick ones, and does the work that was asked for in the next two. */
static uint64_t rounds_wanted(const job_t *job) {
    if (job->endless) return UINT64_MAX;
    if (job->effort == EFFORT_FAST) return BACKWARD_SEAMS;
    return control_is_timed(&job->control) ? FIRST_REPEAT + 2 : FIRST_REPEAT;
}

bool rounds_step(rounds_t *rounds) {
    territory_t *territory = rounds->territory;
    uint64_t round = rounds->job.progress;
    rounds->finished = round >= rounds_wanted(&rounds->job);
    if (rounds->finished) return true;
    job_t job = rounds->job;
    job.whole_points = territory->whole_points;
    job.progress = job.rank = job.ranks = job.kin_count = 0;
    job.threads = 1;
    job.endless = false;
    job.control.target = INT64_MAX;
    if (control_is_timed(&job.control) && round < FIRST_REPEAT) job.effort = EFFORT_FAST;
    for (point_t p = 0; p < points_of(rounds); p++) rounds->task[p] = task_in_round(rounds, round, p);
    if (!run_round(rounds, &job)) return false;
    if (!rounds->labelled && territory->problem.objective == OBJECTIVE_SELECT) hide_clashes(rounds);
    rounds->labelled = true;
    rounds->expired = cluster_total(territory->cluster, control_expired(&job.control)) > 0;
    rounds->job.progress += !rounds->expired;
    rounds->finished = rounds->job.progress >= rounds_wanted(&rounds->job);
    return true;
}

bool rounds_settle(rounds_t *rounds) {
    const territory_t *territory = rounds->territory;
    for (;;) {
        int64_t count = 0;
        for (point_t p = 0; p < points_of(rounds); p++) {
            rounds->task[p] = rounds->unsettled[p] ? territory->tile[p] : NO_TILE;
            count += rounds->unsettled[p];
        }
        if (!cluster_total(territory->cluster, count)) return true;
        if (!run_round(rounds, NULL)) return false;
    }
}
