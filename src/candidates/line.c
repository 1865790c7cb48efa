/* Labels along a line. The line is smoothed, lightly and then more, and a label's baseline runs beside the
 * smooth curve, as near as the line's own bends allow. The line's length is divided into reaches, and each
 * side of each gives its best shape. */
#include <stdlib.h>

#include "base/elementary.h"
#include "candidates/generators.h"

enum { REACHES = MAX_POSITIONS / 2, TRIES_IN_REACH = 3, PUSHES = 4 };
enum { SAMPLES_PER_HEIGHT = 3, MOST_SAMPLES = 20000, LIGHT_PASSES = 12, HEAVY_PASSES = 60 };

/* Costs. Together they stay below POOR_COST, so that a line's label always makes room. */
enum { OFF_MIDDLE = 8, BELOW = 3, BENT = 14, STEEP = 5, FOR_EACH_PUSH = 2, LINE_CROSSED = 10 };

#define TIGHTEST_RADIUS 2.5 /* in heights of the label */
#define SHARPEST_KINK 0.4   /* the sine of the angle between two steps */
#define MOST_BEND 1.5       /* all those together */
#define MOST_OVERHANG 0.2   /* the sine by which a step may lean beyond the vertical */
#define PUSH 0.2            /* in heights of the label */
#define FARTHEST 1.0        /* likewise: from any part of a label to its line, beyond the usual gap */

typedef struct {
    const surroundings_t *surroundings;
    point_t point;
    double width, height, gap;
    vertex_t *curve;
    int count;            /* of its samples */
    double spacing;       /* of those along the line */
    double before, whole; /* the length of the merged lines before this one, and of all */
    label_shape_t
        best[2 * REACHES]; /* for above and below in each reach; with no ribbon where there is none */
    ribbon_t ribbons[2 * REACHES];
} line_generator_t;

static void smooth(line_generator_t *line, int passes) {
    for (int pass = 0; pass < passes; pass++) {
        vertex_t previous = line->curve[0];
        for (int i = 1; i + 1 < line->count; i++) {
            vertex_t own = line->curve[i];
            line->curve[i] = vertex_between(own, vertex_between(previous, line->curve[i + 1], 0.5), 0.5);
            previous = own;
        }
    }
}

/* A sample, moved to the left of the curve. */
static vertex_t beside(const line_generator_t *line, int i, double left) {
    vertex_t direction = direction_between(line->curve[i - (i > 0)], line->curve[i + (i + 1 < line->count)]);
    return vertex_along(line->curve[i], direction_left(direction), left);
}

/* Writes half of a baseline, in equal steps from its middle, to every `stride`th place. Returns false at the
 * curve's end. */
static bool trace_half(const line_generator_t *line, int middle, int heading, double left, vertex_t *baseline,
                       int stride) {
    double step = line->width / RIBBON_STEPS;
    vertex_t passed = *baseline;
    int next = middle + heading;
    for (int done = 0; done < RIBBON_STEPS / 2; done++, baseline += stride) {
        for (; next >= 0 && next < line->count && vertex_distance(*baseline, beside(line, next, left)) < step;
             next += heading)
            passed = beside(line, next, left);
        if (next < 0 || next >= line->count) return false;
        vertex_t ahead = beside(line, next, left);
        double near = vertex_distance(*baseline, passed), far = vertex_distance(*baseline, ahead);
        vertex_t aim = vertex_between(passed, ahead, (step - near) / (far - near));
        passed = baseline[stride] = vertex_along(*baseline, direction_between(*baseline, aim), step);
    }
    return true;
}

/* The sum of its kinks; INFINITY if it is too sharp or not upright. */
static double bend_of(const line_generator_t *line, const vertex_t *baseline) {
    double sharpest = fmin(SHARPEST_KINK, line->width / RIBBON_STEPS / (TIGHTEST_RADIUS * line->height)),
           bend = 0;
    vertex_t previous = direction_between(baseline[0], baseline[1]);
    for (int i = 0; i < RIBBON_STEPS; i++) {
        vertex_t own = direction_between(baseline[i], baseline[i + 1]);
        double kink = fabs(previous.x * own.y - previous.y * own.x);
        if (own.x < -MOST_OVERHANG || kink > sharpest || previous.x * own.x + previous.y * own.y < 0)
            return INFINITY;
        bend += kink;
        previous = own;
    }
    return baseline[RIBBON_STEPS].x < baseline[0].x ? INFINITY : bend;
}

static bool stays_near(const line_generator_t *line, const ribbon_t *ribbon, bool above) {
    const feature_part_t *part = line->surroundings->scene->stack.feature_parts + line->point;
    for (int i = 0; i <= RIBBON_STEPS; i += 2) {
        vertex_t edge = above ? ribbon->foot[i] : ribbon->head[i];
        double reach = (line->gap + FARTHEST * line->height) * SQRT_HALF;
        if (!piece_index_touches(&line->surroundings->merged_lines, box_around(edge.x, edge.y), NULL, reach,
                                 part))
            return false;
    }
    return true;
}

static void keep_if_best(line_generator_t *line, size_t slot, const ribbon_t *ribbon, double cost) {
    label_shape_t shape = {.box = ribbon_hull(ribbon), .position = HIDDEN, .ribbon = ribbon};
    if (!surroundings_admit(line->surroundings, line->point, &shape)) return;
    if (piece_index_touches(&line->surroundings->merged_lines, shape.box, ribbon, 0, NULL))
        cost += LINE_CROSSED;
    shape.cost = (uint8_t)fmin(shape.cost + cost, POOR_COST - 1);
    if (line->best[slot].ribbon && line->best[slot].cost <= shape.cost) return;
    line->ribbons[slot] = *ribbon;
    shape.ribbon = line->ribbons + slot;
    line->best[slot] = shape;
}

static void try_at(line_generator_t *line, int middle, bool above) {
    const feature_part_t *part = line->surroundings->scene->stack.feature_parts + line->point;
    int half = (int)(line->width / 2 / line->spacing);
    int heading = line->curve[middle + half].x >= line->curve[middle - half].x ? 1 : -1;
    double share = (line->before + middle * line->spacing) / line->whole;
    size_t slot = 2 * (size_t)fmin(share * REACHES, REACHES - 1) + above;
    for (int push = 0; push < PUSHES; push++) {
        double gap = line->gap + push * PUSH * line->height;
        double left = heading * (above ? gap + RIBBON_DESCENT * line->height
                                       : -gap - (1 - RIBBON_DESCENT) * line->height);
        vertex_t baseline[RIBBON_STEPS + 1], *centre = baseline + RIBBON_STEPS / 2;
        *centre = beside(line, middle, left);
        if (!trace_half(line, middle, heading, left, centre, 1) ||
            !trace_half(line, middle, -heading, left, centre, -1))
            return;
        double bend = bend_of(line, baseline);
        if (bend > MOST_BEND) return;
        ribbon_t ribbon = ribbon_on_baseline(baseline, line->height);
        if (piece_index_touches(&line->surroundings->merged_lines, ribbon_hull(&ribbon), &ribbon,
                                line->gap / 2, part))
            continue;
        double cost = OFF_MIDDLE * fabs(2 * share - 1) + (above ? 0 : BELOW) + BENT * bend / MOST_BEND +
                      FOR_EACH_PUSH * push +
                      STEEP * fabs(direction_between(baseline[0], baseline[RIBBON_STEPS]).y);
        if (stays_near(line, &ribbon, above)) keep_if_best(line, slot, &ribbon, cost);
        return;
    }
}

static void try_curve(line_generator_t *line) {
    int half = (int)(line->width / 2 / line->spacing);
    int stride = (int)fmax(1, fmin(line->whole / REACHES / TRIES_IN_REACH, line->width) / line->spacing);
    for (int middle = half + (line->count / 2 - half) % stride; middle + half < line->count;
         middle += stride) {
        try_at(line, middle, true);
        try_at(line, middle, false);
    }
}

static bool try_merged_line(line_generator_t *line, const shapes_t *merged_lines, size_t merged_line,
                            double length) {
    line->count = (int)fmin(length / line->height * SAMPLES_PER_HEIGHT + RIBBON_STEPS, MOST_SAMPLES) + 1;
    line->spacing = length / (line->count - 1);
    line->curve = malloc((size_t)line->count * sizeof *line->curve);
    if (!line->curve) return false;
    walk_t walk = shapes_walk(merged_lines, merged_line);
    for (int i = 0; i < line->count; i++) line->curve[i] = walk_to(&walk, i * line->spacing);
    smooth(line, LIGHT_PASSES);
    try_curve(line);
    smooth(line, HEAVY_PASSES);
    try_curve(line);
    free(line->curve);
    line->before += length;
    return true;
}

bool generate_along_line(shape_draft_t *draft, const surroundings_t *surroundings, point_t point) {
    const scene_t *scene = surroundings->scene;
    const feature_part_t *part = scene->stack.feature_parts + point;
    const layer_t *layer = part->layer;
    line_generator_t line = {.surroundings = surroundings,
                             .point = point,
                             .width = scene->sites[point].width,
                             .height = scene->sites[point].height};
    double offset = layer->scene.layout.offset_follows ? line.height / 16 : layer->scene.layout.offset;
    line.gap = fmax(offset + layer->looks.stroke_width / 2, line.height / 32);
    for (size_t s = part->shapes.first; s < part->shapes.end; s++) {
        double length = shapes_length(&layer->merged_lines, s);
        if (length > line.width) line.whole += length;
    }
    for (size_t s = part->shapes.first; s < part->shapes.end; s++) {
        double length = shapes_length(&layer->merged_lines, s);
        if (length > line.width && !try_merged_line(&line, &layer->merged_lines, s, length)) return false;
    }
    for (size_t slot = 0; slot < sizeof line.best / sizeof *line.best; slot++)
        if (line.best[slot].ribbon) draft_add(draft, line.best[slot]);
    return true;
}
