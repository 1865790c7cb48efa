#include "parallel/work.h"

#include "search/annealing.h"

enum {
    SERIAL_SWEEPS = 12, /* of MERGE_SWEEPS, the steps that threads cannot share */
    PAIRS = LANES / 2,
    /* In visits of a link, for each point of the whole problem: what comes before and after the rounds, the
     * part of that which one thread does, and what one does in each round. */
    SETUP_WORK = 1100,
    SERIAL_SETUP_WORK = 310,
    SERIAL_ROUND_WORK = 5,
    SETUP_BLOCK = 1024 /* points that a thread takes at a time there */
};

/* Blocks are sized for all points, of which some wait, so a turn lasts as long as one of them. */
static double span_of_shared_region(const round_t *round, const graph_t *graph, double size) {
    double sweeps = (double)round->sweeps / annealing_blocks(graph, size, round->blocks);
    return size * (sweeps + SERIAL_SWEEPS + (double)GENERATION_SWEEPS * round->generations / PAIRS);
}

cost_t work_of_round(const round_t *round, const regions_t *regions) {
    const graph_t *graph = &regions->reduced->problem.graph;
    double span = 0;
    for (uint32_t region = 0; region < regions->count; region++) {
        double size = regions_size(regions, region);
        span = round->is_shared ? span + span_of_shared_region(round, graph, size)
                                : fmax(span, size * round_work(round));
    }
    double serial = (double)SERIAL_ROUND_WORK * regions->reduced->whole_points;
    double a_sweep = sweep_work(graph, 0, graph->points) / graph->points;
    return (cost_t){.work = serial + a_sweep * round_work(round) * regions->covered * round->batches,
                    .span = serial + a_sweep * span};
}

double work_parallelism(uint32_t points, cost_t rounds) {
    double shared = (SETUP_WORK - SERIAL_SETUP_WORK) * fmin(points, SETUP_BLOCK);
    return ((double)SETUP_WORK * points + rounds.work + 1) /
           ((double)SERIAL_SETUP_WORK * points + shared + rounds.span + 1);
}
