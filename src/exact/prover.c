#include "exact/prover.h"

#include <stdlib.h>

#include "exact/formulation.h"
#include "parallel/engine.h"
#include "search/exhaustive.h"
#include "search/runner.h"

const setting_t proof_settings[] = {
    {"method", SETTING_CHOICE, "clique|lagrangean", "clique", 0, 0,
     "the clique model, or Mauri, Ribeiro and Lorena's Lagrangean decomposition", NULL},
    {"model", SETTING_CHOICE, "strengthened|basic", "strengthened", 0, 0,
     "lagrangean: which of the paper's models its clusters have", NULL},
    {"clusters", SETTING_WHOLE, "N", "", 1, 1e9, "lagrangean: the paper's m; by default as in its tables",
     NULL},
    {"passes", SETTING_WHOLE, "N", "", 0, 1e9,
     "over the subproblems, or subgradient steps; by default as many as the effort buys", NULL},
    {0}};

void component_bound(component_t *component, double bound) {
    /* CBC's tolerances are near 1e-7 of a cost; sums in doubles are far better than that. */
    double mean = component->size / (component->end - component->first);
    double above = bound + 1e-5 * (double)component->step + 1e-7 * mean + 1e-10 * component->size -
                   (double)component->value;
    if (!(above < (double)(component->bound - component->value))) return;
    component->bound =
        component->value + (above > 0 ? (int64_t)(above / (double)component->step) * component->step : 0);
}

bool prover_owns(const prover_t *prover, uint32_t task) {
    const job_t *job = prover->proof->job;
    return job->ranks < 2 || task % job->ranks == job->rank;
}

void prover_gather(const prover_t *prover, void *bytes, size_t size) {
    const team_t *team = &prover->proof->team;
    if (team->ranks) team->sum(team->ranks, bytes, (size + sizeof(int64_t) - 1) / sizeof(int64_t));
}

void prover_broadcast(const prover_t *prover, void *bytes, size_t size) {
    if (prover->proof->job->rank) memset(bytes, 0, size);
    prover_gather(prover, bytes, size);
}

bool prover_agree(const prover_t *prover, bool ok) {
    int64_t failures = !ok;
    prover_gather(prover, &failures, sizeof failures);
    return ok && failures == 0;
}

static void recount_component(const prover_t *prover, component_t *component) {
    component->value = 0;
    for (point_t p = component->first; p < component->end; p++) {
        uint32_t hits = problem_hits(prover->problem, prover->choice, p, prover->choice[p]);
        component->value += problem_label_score(prover->problem, p, prover->choice[p], hits).value;
    }
}

bool prover_offer(prover_t *prover, position_t *choice) {
    problem_repair(prover->problem, choice);
    if (!merge_choices(&prover->merger, prover->problem, prover->choice, choice)) return false;
    for (uint32_t c = 0; c < prover->components; c++) recount_component(prover, prover->component + c);
    return true;
}

/* Rank 0 searches, and tells the others. */
bool prover_search(prover_t *prover, uint32_t pass) {
    const job_t *own = prover->proof->job;
    uint32_t points = prover->problem->graph.points;
    if (!pass && !prover->proof->of_reduced_graph) return true;
    problem_t open = problem_borrow(prover->problem);
    mask_t *usable = POOL_ARRAY(&open.pool, mask_t, points);
    position_t *choice = POOL_ARRAY(&open.pool, position_t, (size_t)points + sizeof(int64_t));
    bool ok = prover_agree(prover, !open.pool.failed);
    for (const component_t *component = prover->component;
         ok && component < prover->component + prover->components; component++)
        for (point_t p = component->first; p < component->end; p++)
            usable[p] = component_is_open(component)  ? open.usable[p]
                        : prover->choice[p] == HIDDEN ? 0
                                                      : mask_of(prover->choice[p]);
    open.usable = usable;
    job_t job =
        runner_plain_job(&method_auto, &open,
                         &(context_t){.kernels = own->kernels, .threads = own->threads, .fault = own->fault});
    job.seed = rng_stream(own->seed, pass, 0).state;
    job.effort = prover_is_endless(prover) && pass > 1 ? EFFORT_BEST : EFFORT_NORMAL;
    job.control = own->control;
    job.control.target = INT64_MAX;
    if (ok && own->rank == 0) ok = runner_improve(&method_auto, &job, NULL, choice);
    ok = prover_agree(prover, ok);
    if (ok) prover_broadcast(prover, choice, points);
    ok = ok && prover_agree(prover, prover_offer(prover, choice));
    problem_free(&open);
    return ok;
}

static bool hand_back(prover_t *prover) {
    const problem_t *whole = prover->proof->job->problem;
    pool_t pool = {0};
    position_t *found = POOL_ROOM(&pool, position_t, whole->graph.points);
    if (found) reduced_expand(&prover->reduced, prover->choice, found);
    bool ok = found && merge_choices(&prover->merger, whole, prover->proof->choice, found);
    pool_release(&pool);
    return ok;
}

static void record_bounds(const prover_t *prover) {
    for (uint32_t c = 0; c < prover->components; c++)
        prover->proof->records[c].bound = prover->component[c].bound;
}

static int64_t total_bound(const prover_t *prover) {
    int64_t bound = prover->reduced.settled_score.value;
    for (uint32_t c = 0; c < prover->components; c++) bound += prover->component[c].bound;
    return bound;
}

bool prover_continues(prover_t *prover, uint32_t pass, uint32_t passes) {
    proof_t *proof = prover->proof;
    const job_t *job = proof->job;
    int64_t bound = total_bound(prover), value = prover->reduced.settled_score.value;
    for (uint32_t c = 0; c < prover->components; c++) value += prover->component[c].value;
    proof->bound = bound < proof->bound ? bound : proof->bound;
    record_bounds(prover);
    if (value > prover->handed && hand_back(prover)) prover->handed = value;
    if (proof->team.observe) proof->team.observe(proof->team.observer, proof->bound);
    uint64_t most = proof->parameter[PROOF_PASSES].given ? proof->parameter[PROOF_PASSES].whole
                    : prover_is_endless(prover)          ? UINT32_MAX
                                                         : job_scale(job, passes);
    /* A target is settled once it is reached, or shown to be out of reach. */
    bool settled =
        value >= proof->bound || (job->control.target != INT64_MAX &&
                                  (value >= job->control.target || proof->bound < job->control.target));
    return prover_agree(prover, !settled && pass < most && !control_expired(&job->control));
}

static int64_t common_divisor(int64_t a, int64_t b) {
    return b ? common_divisor(b, a % b) : a;
}

static void describe_component(const problem_t *problem, component_t *component) {
    bool pairs = problem->objective == OBJECTIVE_OVERLAPS;
    for (point_t p = component->first; p < component->end; p++) {
        int64_t weight = problem_weight(problem, p) * (pairs ? COST_UNIT : 1),
                best = problem->objective == OBJECTIVE_SELECT ? 0 : INT64_MIN;
        component->size += (double)weight;
        component->step = common_divisor(component->step,
                                         pairs && !problem->weight && !problem->cost ? 2 * weight : weight);
        for (mask_t left = problem->usable[p]; left; left &= left - 1) {
            int64_t value = problem_label_score(problem, p, mask_first(left), 0).value;
            best = value > best ? value : best;
            component->step = common_divisor(component->step, value < 0 ? -value : value);
        }
        component->bound += best;
    }
    component->step += !component->step;
}

/* Where weights span many steps, the margin for floating point would keep even a tiny component open. */
static void close_small_components(prover_t *prover) {
    enum { NODES = 2000000, WIDE_RANGE = 100000 };
    for (component_t *component = prover->component; component < prover->component + prover->components;
         component++) {
        if (!component_is_open(component) || component->size < WIDE_RANGE * (double)component->step) continue;
        if (control_expired(&prover->proof->job->control)) return;
        bool solved =
            exhaustive_improve(prover->problem, component->first, component->end, prover->choice, NODES);
        recount_component(prover, component);
        if (solved) component->bound = component->value;
    }
}

static uint64_t key_of(const prover_t *prover, const component_t *component) {
    const problem_t *problem = prover->problem;
    uint64_t key = 0;
    for (point_t p = component->first; p < component->end; p++) {
        uint64_t hash = rng_mix(2 * (uint64_t)prover->reduced.origin[p] + problem_requires(problem, p)) +
                        problem->usable[p];
        for (mask_t left = problem->usable[p]; left; left &= left - 1)
            hash = rng_mix(hash) + (uint64_t)problem_label_score(problem, p, mask_first(left), 0).value;
        key += rng_mix(hash);
    }
    return key;
}

static int compare_keys(const void *a, const void *b) {
    uint64_t first = ((const component_record_t *)a)->key, second = ((const component_record_t *)b)->key;
    return (first > second) - (first < second);
}

/* Takes over the bounds of an earlier proof, and starts this one's records. */
static bool recall_bounds(prover_t *prover) {
    proof_t *proof = prover->proof;
    component_record_t *records = POOL_ROOM(&proof->pool, component_record_t, prover->components);
    if (!records) return false;
    if (proof->record_count) qsort(proof->records, proof->record_count, sizeof *records, compare_keys);
    for (uint32_t c = 0; c < prover->components; c++) {
        component_t *component = prover->component + c;
        records[c].key = key_of(prover, component);
        const component_record_t *earlier =
            proof->record_count
                ? bsearch(records + c, proof->records, proof->record_count, sizeof *records, compare_keys)
                : NULL;
        if (earlier && earlier->bound >= component->value && earlier->bound < component->bound)
            component->bound = earlier->bound;
    }
    proof->records = records;
    proof->record_count = prover->components;
    record_bounds(prover);
    return true;
}

static bool open_prover(prover_t *prover, const problem_t *problem) {
    const job_t *job = prover->proof->job;
    if (!reduced_build(&prover->reduced, problem, &job->control, job->threads, job->fault)) return false;
    prover->problem = &prover->reduced.problem;
    uint32_t points = prover->problem->graph.points;
    point_t *first = POOL_ROOM(&prover->pool, point_t, (size_t)points + 1);
    prover->choice = POOL_ARRAY(&prover->pool, position_t, points);
    prover->solvers = POOL_ARRAY(&prover->pool, solver_t, (size_t)job->threads);
    if (prover->pool.failed) return false;
    for (int t = 0; t < job->threads; t++)
        prover->solvers[t] = (solver_t){.path = prover->proof->solver_path, .control = &job->control};
    uint32_t components = reduced_components(&prover->reduced, first);
    prover->component = POOL_ARRAY(&prover->pool, component_t, components);
    if (!prover->component) return false;
    prover->components = components;
    reduced_project(&prover->reduced, prover->proof->choice, prover->choice);
    for (uint32_t c = 0; c < components; c++) {
        prover->component[c] = (component_t){.first = first[c], .end = first[c + 1]};
        describe_component(prover->problem, prover->component + c);
        recount_component(prover, prover->component + c);
    }
    if (!recall_bounds(prover)) return false;
    close_small_components(prover);
    return true;
}

bool proof_run(proof_t *proof) {
    /* Position costs that only break ties are no part of the value. */
    problem_t view = problem_borrow(proof->job->problem);
    if (view.objective != OBJECTIVE_OVERLAPS) view.cost = NULL;
    prover_t prover = {.proof = proof, .handed = INT64_MIN};
    bool ok = prover_agree(&prover, open_prover(&prover, &view));
    if (ok && prover_continues(&prover, 0, 1))
        ok = (proof->parameter[PROOF_METHOD].whole ? prove_by_lagrangean : prove_by_cliques)(&prover);
    ok = ok && hand_back(&prover);
    for (int t = 0; prover.solvers && t < proof->job->threads; t++) {
        solver_close(prover.solvers + t);
        proof->failures += prover.solvers[t].failures;
    }
    merger_free(&prover.merger);
    reduced_free(&prover.reduced);
    pool_release(&prover.pool);
    return ok;
}
