#include "formats/dat.h"

static uint64_t count_neighbours(const graph_t *graph, point_t p, position_t position) {
    uint64_t count = graph_positions(graph, p) - 1;
    for (link_t link = graph->first_link[p]; link < graph->first_link[p + 1]; link++)
        count += mask_count(graph_row(graph, link, position));
    return count;
}

static void write_candidates(sink_t *sink, const graph_t *graph, point_t point, mask_t positions) {
    for (; positions; positions &= positions - 1) {
        sink_char(sink, ' ');
        sink_whole(sink, (uint64_t)graph->first_candidate[point] + mask_first(positions) + 1);
    }
}

/* One line: `lead`, then the candidate's rivals and its point's other candidates, in rising order from 1. */
static void write_neighbours(sink_t *sink, const graph_t *graph, point_t p, position_t position,
                             uint64_t lead) {
    sink_whole(sink, lead);
    link_t link = graph->first_link[p], end = graph->first_link[p + 1];
    for (; link < end && graph->other[link] < p; link++)
        write_candidates(sink, graph, graph->other[link], graph_row(graph, link, position));
    write_candidates(sink, graph, p, mask_below(graph_positions(graph, p)) & ~mask_of(position));
    for (; link < end; link++)
        write_candidates(sink, graph, graph->other[link], graph_row(graph, link, position));
    sink_char(sink, '\n');
}

bool dat_write(sink_t *sink, const problem_t *problem, fault_t *fault) {
    const graph_t *graph = &problem->graph;
    uint32_t positions = graph->points ? graph_positions(graph, 0) : 1;
    for (point_t p = 0; p < graph->points; p++)
        if (graph_positions(graph, p) != positions || !positions ||
            problem->usable[p] != mask_below(positions))
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "%s: a .dat file gives every point the same number of positions, and point %u can "
                        "use %u, not %u; "
                        "use .graph, .lp or .mps",
                        sink->path, p + 1, mask_count(problem->usable[p]), positions);
    sink_format(sink, "%u\n%u\n", graph->points, positions);
    for (point_t p = 0; p < graph->points; p++)
        for (position_t i = 0; i < positions; i++)
            write_neighbours(sink, graph, p, i, count_neighbours(graph, p, i));
    return true;
}

void metis_write(sink_t *sink, const problem_t *problem) {
    const graph_t *graph = &problem->graph;
    uint64_t edges = graph_conflicts(graph);
    for (point_t p = 0; p < graph->points; p++)
        edges += graph_positions(graph, p) * (graph_positions(graph, p) - 1) / 2;
    sink_format(sink, "%u %llu 10\n", graph_candidates(graph), (unsigned long long)edges);
    for (point_t p = 0; p < graph->points; p++)
        for (position_t i = 0; i < graph_positions(graph, p); i++)
            write_neighbours(sink, graph, p, i,
                             mask_has(problem->usable[p], i) ? (uint64_t)problem_value(problem, p, i) : 0);
}
