#include "geometric/dots.h"

#include "candidates/surroundings.h"
#include "geometric/legibility.h"

enum { MOST_CROSSED = 6, CELLS_FOR_A_DOT = 4, FEWEST_CELLS = 1024 };
#define ALMOST 1.25 /* times as far from a label as its own dot, a dot still rivals that */

typedef struct {
    int32_t x0, y0, x1, y1;
} cell_span_t;

static inline int32_t cell_along(double distance, double cells_per_unit, int32_t cells) {
    double cell = distance * cells_per_unit;
    return cell > 0 ? (cell < cells ? (int32_t)cell : cells - 1) : 0;
}

static inline cell_span_t span_of(const dots_t *dots, box_t box) {
    return (cell_span_t){.x0 = cell_along(box.x0 - dots->extent.x0, dots->cells_per_unit.x, dots->columns),
                         .y0 = cell_along(box.y0 - dots->extent.y0, dots->cells_per_unit.y, dots->rows),
                         .x1 = cell_along(box.x1 - dots->extent.x0, dots->cells_per_unit.x, dots->columns),
                         .y1 = cell_along(box.y1 - dots->extent.y0, dots->cells_per_unit.y, dots->rows)};
}

/* The cells of one row follow each other, and so do their dots. */
static inline const dot_t *row_begin(const dots_t *dots, cell_span_t span, int32_t row) {
    return dots->dots + dots->first[(size_t)row * (size_t)dots->columns + (size_t)span.x0];
}

static inline const dot_t *row_end(const dots_t *dots, cell_span_t span, int32_t row) {
    return dots->dots + dots->first[(size_t)row * (size_t)dots->columns + (size_t)span.x1 + 1];
}

/* Cells are no smaller than the dots, and not many more than those. */
static void size_grid(dots_t *dots, const scene_t *scene, vertex_t cell) {
    double count = 0, squares = 0;
    dots->extent = BOX_EMPTY;
    for (point_t p = 0; p < scene->points; p++) {
        if (!dot_is_always_drawn(scene, p)) continue;
        dots->extent = box_union(dots->extent, box_around(scene->sites[p].x, scene->sites[p].y));
        squares += scene_symbol(scene, p) * scene_symbol(scene, p);
        count++;
    }
    if (count == 0) dots->extent = box_around(0, 0);
    double symbol = sqrt(squares / fmax(count, 1)), most = CELLS_FOR_A_DOT * count + FEWEST_CELLS;
    double width = dots->extent.x1 - dots->extent.x0, height = dots->extent.y1 - dots->extent.y0;
    cell = (vertex_t){fmax(cell.x, symbol), fmax(cell.y, symbol)};
    while ((width / cell.x + 1) * (height / cell.y + 1) > most) cell = (vertex_t){1.5 * cell.x, 1.5 * cell.y};
    dots->columns = (int32_t)(width / cell.x) + 1;
    dots->rows = (int32_t)(height / cell.y) + 1;
    dots->cells_per_unit = (vertex_t){1 / cell.x, 1 / cell.y};
}

/* Raises first[cell + shift] for each cell of each dot. Once there are `dots`, it also lists them. */
static void enter_dots(const dots_t *dots, const scene_t *scene, size_t shift) {
    for (point_t p = 0; p < scene->points; p++) {
        if (!dot_is_always_drawn(scene, p)) continue;
        dot_t dot = {.at = scene_dot(scene, p), .radius = scene_symbol(scene, p) / 2};
        cell_span_t span = span_of(dots, box_grow(box_around(dot.at.x, dot.at.y), dot.radius));
        for (int32_t y = span.y0; y <= span.y1; y++) {
            for (int32_t x = span.x0; x <= span.x1; x++) {
                size_t place = dots->first[(size_t)y * (size_t)dots->columns + (size_t)x + shift]++;
                if (dots->dots) dots->dots[place] = dot;
            }
        }
    }
}

static bool enclose_runs(dots_t *dots, size_t count) {
    dots->runs = POOL_ROOM(&dots->pool, box_t, count / DOTS_IN_RUN + 1);
    for (size_t i = 0; dots->runs && i < count; i++) {
        const dot_t *dot = dots->dots + i;
        box_t *run = dots->runs + i / DOTS_IN_RUN;
        box_t around = box_grow(box_around(dot->at.x, dot->at.y), dot->radius);
        *run = i % DOTS_IN_RUN ? box_union(*run, around) : around;
    }
    return dots->runs != NULL;
}

bool dots_build(dots_t *dots, const scene_t *scene, vertex_t cell) {
    *dots = (dots_t){0};
    size_grid(dots, scene, cell);
    size_t cells = (size_t)dots->columns * (size_t)dots->rows;
    dots->first = POOL_ARRAY(&dots->pool, size_t, cells + 2);
    if (!dots->first) return false;
    enter_dots(dots, scene, 2);
    for (size_t i = 2; i < cells + 2; i++) dots->first[i] += dots->first[i - 1];
    dots->dots = POOL_ROOM(&dots->pool, dot_t, dots->first[cells + 1]);
    if (!dots->dots) return false;
    enter_dots(dots, scene, 1);
    return enclose_runs(dots, dots->first[cells]);
}

static inline double positive(double number) {
    return number > 0 ? number : 0;
}

static inline double squared_distance(box_t box, vertex_t at) {
    double across = positive(box.x0 - at.x) + positive(at.x - box.x1);
    double upward = positive(box.y0 - at.y) + positive(at.y - box.y1);
    return across * across + upward * upward;
}

static inline bool is_at(const dot_t *dot, vertex_t at) {
    return dot->at.x == at.x && dot->at.y == at.y;
}

static inline const dot_t *first_under(const dot_t *dot, const dot_t *end, box_t box, vertex_t exempt) {
    for (; dot < end; dot++) {
        double distance = squared_distance(box, dot->at);
        if (distance > dot->radius * dot->radius || is_at(dot, exempt)) continue;
        if (distance < dot->radius * dot->radius || box_overlap(box, box_around(dot->at.x, dot->at.y)))
            return dot;
    }
    return NULL;
}

/* first_under for many dots. It skips the runs that the box keeps off. */
static const dot_t *first_under_by_runs(const dots_t *dots, const dot_t *begin, const dot_t *end, box_t box,
                                        vertex_t exempt) {
    const dot_t *found = NULL;
    for (size_t i = (size_t)(begin - dots->dots), last = (size_t)(end - dots->dots); !found && i < last;) {
        size_t run = i / DOTS_IN_RUN, next = (run + 1) * DOTS_IN_RUN;
        if (next > last) next = last;
        if (box_overlap(box, dots->runs[run]))
            found = first_under(dots->dots + i, dots->dots + next, box, exempt);
        i = next;
    }
    return found;
}

const dot_t *dots_under(const dots_t *dots, box_t box, vertex_t exempt) {
    cell_span_t span = span_of(dots, box);
    for (int32_t row = span.y0; row <= span.y1; row++) {
        const dot_t *begin = row_begin(dots, span, row), *end = row_end(dots, span, row);
        const dot_t *dot = end - begin > DOTS_IN_RUN ? first_under_by_runs(dots, begin, end, box, exempt)
                                                     : first_under(begin, end, box, exempt);
        if (dot) return dot;
    }
    return NULL;
}

double dots_rivalry(const dots_t *dots, box_t box, vertex_t own, double own_radius) {
    double distance = sqrt(squared_distance(box, own)), gap = distance - own_radius, rivalry = 0;
    double almost = gap + (ALMOST - 1) * fmin(distance, box.y1 - box.y0);
    cell_span_t span = span_of(dots, box_grow(box, almost));
    for (int32_t row = span.y0; row <= span.y1; row++) {
        for (const dot_t *dot = row_begin(dots, span, row), *end = row_end(dots, span, row); dot < end;
             dot++) {
            double square = squared_distance(box, dot->at), reach = almost + dot->radius;
            if (square > reach * reach || is_at(dot, own)) continue;
            if (sqrt(square) - dot->radius <= gap) return 1;
            rivalry = 0.1;
        }
    }
    return rivalry;
}

/* A dot that is in several cells counts in the one that has its centre, or is nearest to that. */
static bool counts_in_row(const dots_t *dots, const dot_t *dot, cell_span_t span, int32_t row) {
    cell_span_t own = span_of(dots, box_around(dot->at.x, dot->at.y));
    own.x0 = own.x1 = own.x0 < span.x0 ? span.x0 : own.x0 > span.x1 ? span.x1 : own.x0;
    own.y0 = own.y0 < span.y0 ? span.y0 : own.y0 > span.y1 ? span.y1 : own.y0;
    return own.y0 == row && dot >= row_begin(dots, own, row) && dot < row_end(dots, own, row);
}

uint32_t dots_crossed(const dots_t *dots, segment_t leader, double own_radius) {
    uint32_t crossed = 0;
    cell_span_t span = span_of(dots, segment_hull(leader));
    for (int32_t row = span.y0; row <= span.y1; row++) {
        for (const dot_t *dot = row_begin(dots, span, row), *end = row_end(dots, span, row); dot < end;
             dot++) {
            crossed +=
                runs_through(leader, own_radius, dot->at, dot->radius) && counts_in_row(dots, dot, span, row);
            if (crossed == MOST_CROSSED) return crossed;
        }
    }
    return crossed;
}
