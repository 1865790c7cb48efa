#include "geometric/search.h"

#include "geometric/anneal.h"
#include "geometric/choices.h"
#include "geometric/fill.h"
#include "geometric/piles.h"
#include "geometric/places.h"
#include "geometric/wishes.h"

/* An anneal of some passes, each over every tile at one temperature. */
typedef struct {
    double hot, cold, mind, last_mind, steps;
    uint32_t passes;
    bool polishes;
} phase_t;

/* At the default effort. Temperatures are in the units of legibility.h: the first anneal is hot and minds
 * costs little, and the second is too cold to give up a label. `steps` are for each label in each pass. */
static const phase_t SHOWING = {
    .hot = 0.15, .cold = 0.008, .mind = 0.1, .last_mind = 0.4, .passes = 10, .steps = 40};
static const phase_t POLISHING = {
    .hot = 0.008, .cold = 0.0012, .mind = 1, .last_mind = 1, .passes = 5, .steps = 22, .polishes = true};

#define FAST_WORK 0.15 /* of the default effort's */
#define BEST_WORK 10
/* Where the first anneal shows all labels, it ends early, and the second gets its work. */
#define SPARE_POLISH 1.7
enum { FAST_SPIRAL = 144 };

typedef enum { TASK_WISHES, TASK_FILL, TASK_PUSH, TASK_SHOW, TASK_POLISH, TASK_TIDY } tile_task_t;

typedef struct {
    const geometric_job_t *job;
    const context_t *context;
    board_t board;
    tiling_t tiling;
    uint64_t passes; /* so far, of any kind */
    double temperature, mind, steps;
    float noise[PLACE_NOISE + BLOCK_PLACES];
    placed_t best; /* of the labels so far, by their worth */
    score_t best_worth;
    bool pushed; /* a label was pushed out */
} searcher_t;

static bool work_on_tile(searcher_t *searcher, window_t *window, uint32_t tile, tile_task_t task,
                         role_t role) {
    if (!window_load(window, &searcher->tiling, tile, role, task == TASK_PUSH)) return false;
    if (!window->own_count) return true;
    bool ok = true;
    if (task == TASK_WISHES) ok = window_grant_wishes(window);
    if (task == TASK_FILL || task == TASK_PUSH)
        ok = window_fill(window, task == TASK_PUSH, &searcher->pushed);
    if (task == TASK_TIDY) ok = window_tidy(window);
    annealer_t annealer = {.window = window,
                           .noise = searcher->noise,
                           .temperature = searcher->temperature,
                           .mind = searcher->mind,
                           .steps = searcher->steps,
                           .rng = rng_stream(searcher->job->seed, searcher->passes, tile),
                           .control = &searcher->job->control};
    if (task == TASK_SHOW) ok = anneal_to_show(&annealer);
    if (task == TASK_POLISH) ok = anneal_to_polish(&annealer);
    window_store(window);
    return ok;
}

/* Works on the labels of at most this role. Pushing reaches into other tiles, and so takes one thread. */
static bool run_pass(searcher_t *searcher, tile_task_t task, role_t role) {
    tiling_t *tiling = &searcher->tiling;
    uint32_t tiles = tiling_tiles(tiling);
    bool ok = true;
    tiling_cut(tiling, &searcher->board, rng_stream(searcher->job->seed, ++searcher->passes, UINT64_MAX));
#pragma omp parallel num_threads(searcher->context->threads) if (tiles > TILE_COLOURS && task != TASK_PUSH) reduction(&& : ok)
    {
        window_t window = {.board = &searcher->board, .kernels = searcher->context->kernels};
        for (uint32_t colour = 0; colour < TILE_COLOURS; colour++) {
#pragma omp for schedule(dynamic)
            for (uint32_t tile = 0; tile < tiles; tile++)
                if (ok && tiling_colour(tiling, tile) == colour)
                    ok = work_on_tile(searcher, &window, tile, task, role);
        }
        pool_release(&window.pool);
    }
    return ok;
}

/* Until no label is hidden that has a right to a place. */
static bool settle(searcher_t *searcher) {
    if (!searcher->board.ordered) return run_pass(searcher, TASK_FILL, ROLE_FILLS);
    do {
        searcher->pushed = false;
        if (!run_pass(searcher, TASK_PUSH, ROLE_FILLS)) return false;
    } while (searcher->pushed);
    return true;
}

/* Labels that are as they were come first. */
static bool start_from_earlier(searcher_t *searcher) {
    const geometric_job_t *job = searcher->job;
    board_t *board = &searcher->board;
    if (!wishes_make(board, job->earlier)) return false;
    return run_pass(searcher, TASK_WISHES, ROLE_MOVES) && run_pass(searcher, TASK_WISHES, ROLE_HELD) &&
           wishes_assign_roles(board, job->earlier, job->holds, searcher->context->threads);
}

static bool shows_all(const board_t *board) {
    for (const board_label_t *label = board->labels; label < board->labels + board->count; label++)
        if (label->role == ROLE_MOVES && !places_are_none(&label->places) &&
            !placed_is_shown(board->placed, label->point))
            return false;
    return true;
}

/* Requirements, and then weight. */
static score_t worth_shown(const board_t *board) {
    score_t worth = {0, 0};
    for (const board_label_t *label = board->labels; label < board->labels + board->count; label++) {
        if (!placed_is_shown(board->placed, label->point)) continue;
        worth.value += problem_requires(board->problem, label->point);
        worth.cost -= problem_weight(board->problem, label->point);
    }
    return worth;
}

static void copy_labels(placed_t *to, const placed_t *from, const board_t *board) {
    for (const board_label_t *label = board->labels; label < board->labels + board->count; label++) {
        to->traits[label->point] = from->traits[label->point];
        if (!placed_is_shown(from, label->point)) continue;
        label_shape_t shape = placed_shape(from, label->point);
        placed_show(to, board->scene, label->point, &shape);
    }
}

static void keep_if_best(searcher_t *searcher) {
    score_t worth = worth_shown(&searcher->board);
    if (score_better(searcher->best_worth, worth)) return;
    searcher->best_worth = worth;
    copy_labels(&searcher->best, searcher->board.placed, &searcher->board);
}

static void return_to_best(searcher_t *searcher) {
    board_t *board = &searcher->board;
    if (score_better(searcher->best_worth, worth_shown(board)))
        copy_labels(board->placed, &searcher->best, board);
    for (board_label_t *label = board->labels; label < board->labels + board->count; label++) {
        label->waited = 0;
        if (!placed_is_shown(board->placed, label->point)) continue;
        label_shape_t shape = placed_shape(board->placed, label->point);
        label->cost = (float)choices_cost(board, label, &shape);
    }
}

/* `share` is that of the time left, which the phase takes if the search is endless. */
static bool anneal(searcher_t *searcher, phase_t phase, double share) {
    const geometric_job_t *job = searcher->job;
    double started = clock_now(), seconds = share * (job->control.deadline - started), progress = 0;
    bool by_clock = job->endless && control_is_timed(&job->control) && !shows_all(&searcher->board);
    for (uint64_t pass = 1; progress < 1 && !control_expired(&job->control); pass++) {
        if (!phase.polishes && shows_all(&searcher->board)) break;
        searcher->temperature = phase.hot * portable_exp(progress * portable_log(phase.cold / phase.hot));
        searcher->steps = phase.steps;
        searcher->mind = phase.mind + progress * (phase.last_mind - phase.mind);
        if (!run_pass(searcher, phase.polishes ? TASK_POLISH : TASK_SHOW, ROLE_MOVES)) return false;
        keep_if_best(searcher);
        if (job->observe) job->observe(job->observer);
        progress = (double)pass / phase.passes;
        if (job->endless && control_is_timed(&job->control))
            progress = fmax(by_clock ? 0 : progress, (clock_now() - started) / fmax(seconds, 1e-9));
    }
    return_to_best(searcher);
    return true;
}

/* Passes and steps share the change in work. */
static phase_t at_effort(phase_t phase, effort_t effort) {
    double scale = sqrt(effort == EFFORT_FAST ? FAST_WORK : effort == EFFORT_BEST ? BEST_WORK : 1);
    phase.passes = (uint32_t)ceil(phase.passes * scale);
    phase.steps *= scale;
    return phase;
}

static bool improve(searcher_t *searcher, bool *finished) {
    const geometric_job_t *job = searcher->job;
    phase_t showing = at_effort(SHOWING, job->effort), polishing = at_effort(POLISHING, job->effort);
    if (!placed_open(&searcher->best, job->scene)) return false;
    keep_if_best(searcher);
    if (!anneal(searcher, showing, 0.75)) return false;
    if (shows_all(&searcher->board)) polishing.steps *= SPARE_POLISH;
    if (job->endless) polishing.passes *= BEST_WORK; /* if time allows */
    if (!anneal(searcher, polishing, 0.75)) return false;
    *finished = !control_expired(&job->control) && (!job->endless || shows_all(&searcher->board));
    piles_unmark(&searcher->board);
    return settle(searcher) && run_pass(searcher, TASK_TIDY, ROLE_MOVES) && settle(searcher);
}

/* The least of some energies, each with this noise, is drawn with its Boltzmann probability. */
static void draw_noise(searcher_t *searcher) {
    rng_t rng = rng_stream(searcher->job->seed, 0, 0);
    for (size_t i = 0; i < PLACE_NOISE + BLOCK_PLACES; i++)
        searcher->noise[i] = (float)portable_log(1e-4 - portable_log(1 - rng_unit(&rng)));
}

bool geometric_search(placed_t *placed, const geometric_job_t *job, const context_t *context,
                      bool *finished) {
    searcher_t searcher = {
        .job = job,
        .context = context,
        .board = {.scene = job->scene, .problem = job->problem, .listed = job->listed, .placed = placed}};
    *finished = true;
    bool ok = placed_open(placed, job->scene) && board_open(&searcher.board, context->threads);
    if (ok && searcher.board.count) {
        searcher.board.spiral = job->effort == EFFORT_FAST ? FAST_SPIRAL : MOST_ON_SPIRAL;
        draw_noise(&searcher);
        ok = tiling_open(&searcher.tiling, &searcher.board) && piles_mark(&searcher.board);
        if (ok && job->earlier) ok = start_from_earlier(&searcher);
        if (ok) ok = settle(&searcher) && improve(&searcher, finished);
    }
    placed_free(&searcher.best);
    pool_release(&searcher.tiling.pool);
    board_free(&searcher.board);
    return ok;
}
