/* Christensen, Marks and Shieber's simulated annealing, and the lazy hill climber, which is the same at
 * temperature 0. Under `select`, deleting the label is one more position, and overlaps that remain are
 * removed at the end. */
#include <assert.h>

#include "methods/baselines.h"
#include "model/labeling.h"

enum { FOCUS, PATIENCE, FLATLINE, ACCEPT = PATIENCE, COOLING, STAGES, TRIES, SUCCESSES };

typedef struct {
    search_t search; /* its progress counts stages when annealing */
    labeling_t labeling;
    position_t *repaired;
    rng_t rng;
    double unit; /* the value of one label, or of one overlap */
    uint64_t tries, last_gain;
} random_walk_t;

static bool open_walk(search_t *search) {
    random_walk_t *walk = (random_walk_t *)search;
    const problem_t *problem = search->job->problem;
    walk->rng = rng_stream(search->job->seed, search->progress, 0);
    walk->repaired = POOL_ARRAY(&search->pool, position_t, problem->graph.points);
    if (!walk->repaired || !labeling_open(&walk->labeling, problem)) return false;
    job_initial_choice(search->job, walk->repaired, &walk->rng);
    labeling_assign(&walk->labeling, walk->repaired);
    for (point_t p = 0; p < problem->graph.points; p++)
        walk->unit += (double)problem_weight(problem, p) / problem->graph.points;
    if (problem->objective == OBJECTIVE_OVERLAPS) walk->unit *= 2 * COST_UNIT;
    return true;
}

static void close_walk(search_t *search) {
    labeling_free(&((random_walk_t *)search)->labeling);
}

/* Focus leaves a point alone while its label and all its rivals' labels are free. */
static bool in_focus(const labeling_t *labeling, point_t point) {
    const graph_t *graph = &labeling->problem->graph;
    bool calm = labeling_is_free(labeling, point);
    for (link_t link = graph->first_link[point]; calm && link < graph->first_link[point + 1]; link++)
        calm = labeling_is_free(labeling, graph->other[link]);
    return !calm;
}

typedef enum { SKIPPED, REFUSED, MOVED, GAINED } outcome_t;

static outcome_t try_move(random_walk_t *walk, double temperature) {
    labeling_t *labeling = &walk->labeling;
    const problem_t *problem = labeling->problem;
    point_t p = rng_below(&walk->rng, problem->graph.points);
    if (walk->search.job->parameter[FOCUS].whole && !in_focus(labeling, p)) return SKIPPED;
    position_t from = labeling->choice[p], to = position_draw(problem->usable[p], from, &walk->rng);
    if (problem->objective == OBJECTIVE_SELECT && from != HIDDEN &&
        rng_below(&walk->rng, mask_count(problem->usable[p])) == 0)
        to = HIDDEN;
    if (to == from) return REFUSED;
    score_t delta = labeling_delta(labeling, p, to);
    /* Position costs that only break ties weigh a tenth of a label. */
    double loss =
        -(double)delta.value + (delta.value ? 0 : walk->unit * (double)delta.cost / (10 * COST_UNIT));
    if (loss > 0 &&
        (loss >= 40 * temperature || loss >= -temperature * portable_log(1 - rng_unit(&walk->rng))))
        return REFUSED;
    labeling_move(labeling, p, to);
    return loss < 0 ? GAINED : MOVED;
}

/* Returns whether nothing is left to gain. */
static bool offer(random_walk_t *walk) {
    const problem_t *problem = walk->labeling.problem;
    assert(labeling_is_consistent(&walk->labeling));
    memcpy(walk->repaired, walk->labeling.choice, problem->graph.points);
    problem_repair(problem, walk->repaired);
    search_offer(&walk->search, walk->repaired, problem_recount(problem, walk->repaired, 1).score);
    return !score_better(problem_ideal(problem), walk->search.score);
}

static bool anneal_stage(search_t *search) {
    random_walk_t *walk = (random_walk_t *)search;
    const job_t *job = search->job;
    const setting_value_t *parameter = job->parameter;
    uint64_t points = job->problem->graph.points, tries = 0, moves = 0;
    uint64_t most_tries = points * job_count(job, TRIES, parameter[TRIES].whole);
    uint64_t most_moves = points * job_count(job, SUCCESSES, parameter[SUCCESSES].whole);
    double temperature = -walk->unit / portable_log(parameter[ACCEPT].real);
    for (uint64_t stage = 0; stage < search->progress; stage++) temperature *= parameter[COOLING].real;
    /* Draws out of focus are not tries; their number is bounded all the same. */
    for (uint64_t draws = 0; tries < most_tries && moves <= most_moves && draws < 16 * most_tries; draws++) {
        if (draws % 4096 == 0 && control_expired(&job->control)) break;
        outcome_t outcome = try_move(walk, temperature);
        tries += outcome != SKIPPED;
        moves += outcome >= MOVED;
    }
    search->progress++;
    search->finished = offer(walk) || !moves || search->progress >= parameter[STAGES].whole;
    return true;
}

/* Van Dijk's "flatline": it ends once the last share of its iterations has gained nothing. */
static bool climb(search_t *search) {
    random_walk_t *walk = (random_walk_t *)search;
    const job_t *job = search->job;
    uint64_t points = job->problem->graph.points,
             least = job_count(job, PATIENCE, points > 1000 ? 10 * points : 10000);
    for (uint64_t draw = 0; draw < 4 * points && !search->finished; draw++) {
        if (draw % 4096 == 0 && control_expired(&job->control)) break;
        if (try_move(walk, 0) == GAINED) walk->last_gain = walk->tries;
        walk->tries++;
        double flat = (double)(walk->tries - walk->last_gain);
        search->finished = walk->tries > least && flat > job->parameter[FLATLINE].real * (double)walk->tries;
    }
    search->finished |= offer(walk);
    return true;
}

#define FOCUS_SETTING                                                                                        \
    {                                                                                                        \
        "focus", SETTING_FLAG, "true|false", "false", 0, 0,                                                  \
            "leave a point alone while it and its rivals are free", NULL                                     \
    }

static const setting_t anneal_parameters[] = {
    FOCUS_SETTING,
    {"accept", SETTING_REAL, "P", "0.6667", 0.001, 0.999,
     "chance at the first temperature to accept the loss of one label", NULL},
    {"cooling", SETTING_REAL, "X", "0.9", 0.01, 1, "factor from one temperature to the next", NULL},
    {"stages", SETTING_WHOLE, "N", "50", 1, 1e5, "temperatures, at most", NULL},
    {"tries", SETTING_WHOLE, "N", "20", 1, 1e7, "moves tried at a temperature, for each point", NULL},
    {"successes", SETTING_WHOLE, "N", "5", 1, 1e7, "moves made, for each point, that end a temperature early",
     NULL},
    {0}};

static const setting_t hillclimb_parameters[] = {
    FOCUS_SETTING,
    {"iterations", SETTING_WHOLE, "N", "", 0, 1e15,
     "before it may stop; by default 10000, or 10 for each point if that is more", NULL},
    {"flatline", SETTING_REAL, "SHARE", "0.1", 0, 0.9,
     "then stop once this last share of all iterations has gained nothing", NULL},
    {0}};

const method_t method_anneal = {.name = "anneal",
                                .help = "Christensen, Marks and Shieber's simulated annealing",
                                .objectives = SERVES_ALL,
                                .parameters = anneal_parameters,
                                .size = sizeof(random_walk_t),
                                .restarts = true,
                                .open = open_walk,
                                .step = anneal_stage,
                                .close = close_walk};

const method_t method_hillclimb = {.name = "hillclimb",
                                   .help = "the lazy hill climber: random moves that lose nothing",
                                   .objectives = SERVES_ALL,
                                   .parameters = hillclimb_parameters,
                                   .size = sizeof(random_walk_t),
                                   .restarts = true,
                                   .open = open_walk,
                                   .step = climb,
                                   .close = close_walk};
