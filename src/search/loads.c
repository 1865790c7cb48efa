#include "search/loads.h"

#include <assert.h>

#include "base/order.h"

enum {
    HOTTEST_STEPS = 64, /* a temperature in steps of gain, when they have just been scaled */
    COLDEST_STEPS = 6,  /* below this they are scaled again */
    QUENCH_SWEEPS = 2,
    VISITS_PER_CHECK = 20000, /* of the clock */
    REHEATS = 3,
    FINE_COOLING = 2,
    FINE_RUN = 200,
    SHORT_RUN = 32,     /* sweeps */
    CROWDED_LINKS = 40, /* for each point, on average */
    WIDE_SPREAD = 8     /* the ratio of weights that lanes cannot tell apart */
};

/* What the subproblem's weights and crowding call for. */
typedef struct {
    double hottest, reheat[REHEATS], cold; /* temperatures, as values */
    uint32_t runs, sweeps;                 /* of each run */
    uint32_t slide_chance;
} plan_t;

typedef struct {
    slots_t *slots;
    const recipe_t *recipe;
    plan_t plan;
    double step; /* the value of one step of gain; 0 before the first scaling */
    uint32_t *visited;
    int16_t noise[LOAD_NOISE_SIZE];
    rng_t *rng;
} annealer_t;

typedef struct {
    double light, middle, heavy, heavier, heaviest;
} spread_t;

static double quantile(const keyed_t *sorted, size_t count, size_t percent) {
    size_t place = count * percent / 100;
    return (double)sorted[place].key;
}

/* Quantiles of the values at stake: those of the labels shown. `values` has room for two of each point. */
static spread_t measure_spread(const problem_t *problem, const position_t *choice, keyed_t *values) {
    size_t count = 0;
    int64_t heaviest = 1;
    for (point_t p = 0; problem->weight && p < problem->graph.points; p++) {
        int64_t value = choice[p] == HIDDEN ? 0 : problem_value(problem, p, choice[p]);
        if (value > 0) values[count++] = (keyed_t){.key = (uint64_t)value};
        if (problem->usable[p] && problem->weight[p] > heaviest) heaviest = problem->weight[p];
    }
    if (!count) values[count++] = (keyed_t){.key = (uint64_t)heaviest};
    values = order_by_keys(values, values + count, count);
    return (spread_t){quantile(values, count, 20), quantile(values, count, 60), quantile(values, count, 90),
                      quantile(values, count, 99), (double)heaviest};
}

/* The constants were tuned on maps of real places and on random ones. bench/maps.py measures a change. */
static plan_t make_plan(const problem_t *problem, const recipe_t *recipe, spread_t spread) {
    const graph_t *graph = &problem->graph;
    double positions = (double)graph_candidates(graph) / graph->points;
    double degree = (double)graph_links(graph) / graph->points;
    double unevenness =
        1 - spread.light / spread.heavy; /* 0 for equal values, and nearly 1 for populations */
    /* The more ways there are to place the labels, the colder it must be before their number counts. */
    double freezing = 0.85 / (1.5 + portable_log(1 + degree * positions));
    double hot = recipe->cooling->hot > 0 ? recipe->cooling->hot : freezing * (1 + unevenness);
    double cold = recipe->cooling->cold > 0 ? recipe->cooling->cold : 0.7 * freezing;
    double sweeps = (double)LOAD_SWEEPS * recipe->sweeps, excess = spread.heavy / spread.light - 1;
    double run = excess > 0 ? SHORT_RUN * (1 + 10 / (excess * excess)) + sqrt(sweeps) / 2 : sweeps;
    /* Where a point's own positions differ in value, the small differences count too. */
    if (problem->value) {
        cold /= FINE_COOLING;
        run = fmin(run, FINE_RUN);
    }
    uint32_t runs = (uint32_t)fmax(1, sweeps / run);
    return (plan_t){.hottest = hot * spread.heaviest,
                    .reheat = {hot * spread.heavier, hot * spread.heavy, hot * spread.middle},
                    .cold = cold * spread.light,
                    .runs = runs,
                    .sweeps = (uint32_t)(sweeps / runs),
                    .slide_chance = positions > 12 ? 128 : 256};
}

static void scale_for(annealer_t *annealer, double temperature) {
    double steps = annealer->step > 0 ? temperature / annealer->step : 0;
    if (steps >= COLDEST_STEPS && steps <= HOTTEST_STEPS + 1) return;
    annealer->step = temperature / HOTTEST_STEPS;
    slots_scale(annealer->slots, annealer->step);
}

/* Points far lighter than the temperature would only come and go at random, so they wait. At 0 it quenches.
 */
static load_sweep_t prepare_sweep(annealer_t *annealer, double temperature) {
    const problem_t *problem = annealer->slots->problem;
    float steps = (float)(temperature / annealer->step);
    for (size_t i = 0; i < LOAD_NOISE_SIZE; i++)
        annealer->noise[i] = (int16_t)(annealer->recipe->cooling->gumbel[i] * steps);
    int64_t least = (int64_t)fmin(3 * temperature, 0x1p62);
    uint32_t count = 0;
    for (point_t p = 0; p < problem->graph.points; p++) {
        annealer->visited[count] = p;
        count += (problem->usable[p] != 0) & (problem_weight(problem, p) >= least);
    }
    return (load_sweep_t){
        annealer->visited, count, 0, annealer->noise, temperature > 0 ? annealer->plan.slide_chance : 256, 0};
}

static void sweep(annealer_t *annealer, load_sweep_t *prepared, uint32_t sweeps) {
    prepared->sweeps = sweeps;
    prepared->seed = rng_next(annealer->rng);
    annealer->recipe->kernels->loads_sweep(&annealer->slots->tile, prepared);
}

/* Returns false if the control has expired. */
static bool hold_at(annealer_t *annealer, double temperature, uint32_t sweeps) {
    load_sweep_t prepared = prepare_sweep(annealer, temperature);
    uint32_t at_once = VISITS_PER_CHECK / (prepared.count + 1) + 1;
    for (uint32_t done = 0; done < sweeps; done += at_once) {
        if (control_expired(annealer->recipe->control)) return false;
        sweep(annealer, &prepared, sweeps - done < at_once ? sweeps - done : at_once);
    }
    return true;
}

/* Cools geometrically, and ends in a quench even if it is cut short. */
static void anneal(annealer_t *annealer, double hot) {
    const plan_t *plan = &annealer->plan;
    double range = portable_log(fmax(hot / plan->cold, 1));
    uint32_t levels = (uint32_t)fmax(COOLING_LEVELS, 2 * range);
    bool going = true;
    for (uint32_t level = 0, done = 0; going && level < levels; level++) {
        double temperature = plan->cold * portable_exp(range * (levels - 1 - level) / (levels - 1));
        uint32_t sweeps = (uint32_t)fmax(1, (double)plan->sweeps * (level + 1) / levels - done);
        scale_for(annealer, temperature);
        going = hold_at(annealer, temperature, sweeps);
        done += sweeps;
    }
    scale_for(annealer, plan->cold);
    load_sweep_t quench = prepare_sweep(annealer, 0);
    sweep(annealer, &quench, QUENCH_SWEEPS);
}

static void note_doubt(const annealer_t *annealer, const position_t *choice, float *doubt) {
    const problem_t *problem = annealer->slots->problem;
    for (point_t p = 0; p < problem->graph.points; p++)
        if ((slots_position(annealer->slots, p) == HIDDEN) != (choice[p] == HIDDEN))
            doubt[p] += (float)problem_weight(problem, p) / (float)annealer->plan.runs;
}

static bool run_plan(annealer_t *annealer, merger_t *merger, position_t *choice, float *doubt) {
    const plan_t *plan = &annealer->plan;
    slots_t *slots = annealer->slots;
    for (uint32_t run = 0; run < plan->runs && !(run && control_expired(annealer->recipe->control)); run++) {
        slots_show(slots, choice);
        anneal(annealer, run == 0 ? plan->hottest : plan->reheat[run % REHEATS]);
        if (slots->failed) return false;
        assert(run || slots_match_recount(slots, annealer->step));
        note_doubt(annealer, choice, doubt);
        if (!slots_merge(slots, merger, choice)) return false;
    }
    return true;
}

bool loads_face_spread(const problem_t *problem) {
    if (!problem->weight) return false;
    uint32_t points = problem->graph.points, heavy = 0;
    double harmonic_mean = problem_harmonic_weight(problem);
    for (point_t p = 0; p < points; p++) heavy += (double)problem->weight[p] > WIDE_SPREAD * harmonic_mean;
    return heavy > points / 32;
}

bool loads_suit(const problem_t *problem) {
    const graph_t *graph = &problem->graph;
    if (problem->objective != OBJECTIVE_SELECT) return false;
    bool wide = graph_candidates(graph) > (uint64_t)(LANE_POSITIONS + 1) * graph->points;
    bool crowded = graph_links(graph) > (uint64_t)CROWDED_LINKS * graph->points;
    return wide || crowded || problem->value || loads_face_spread(problem);
}

bool loads_improve(loads_t *loads, const recipe_t *recipe, const problem_t *problem, position_t *choice,
                   float *doubt, rng_t *rng) {
    uint32_t points = problem->graph.points;
    if (!points) return true;
    pool_t pool = {0};
    annealer_t annealer = {.slots = &loads->slots, .recipe = recipe, .rng = rng};
    annealer.visited = POOL_ROOM(&pool, uint32_t, (size_t)points + 1);
    keyed_t *weights = POOL_ROOM(&pool, keyed_t, 2 * (size_t)points);
    bool ok = !pool.failed && slots_open(&loads->slots, problem, recipe->kernels);
    if (ok) {
        DEBUG_ONLY(int64_t before = problem_recount(problem, choice, 1).score.value);
        memset(doubt, 0, points * sizeof *doubt);
        annealer.plan = make_plan(problem, recipe, measure_spread(problem, choice, weights));
        ok = run_plan(&annealer, &loads->merger, choice, doubt);
        assert(problem_find_breach(problem, choice) == NO_POINT);
        assert(problem_recount(problem, choice, 1).score.value >= before);
    }
    pool_release(&pool);
    return ok;
}

void loads_free(loads_t *loads) {
    slots_free(&loads->slots);
    merger_free(&loads->merger);
}
