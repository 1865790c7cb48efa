#include "readers/earlier.h"

#include <stdlib.h>

#include "readers/placement_match.h"
#include "scene/host.h"

static bool take_rows(scene_t *scene, placement_rows_t *rows, const point_t *point_of, fault_t *fault) {
    start_t *start = &scene->start;
    bool any = false;
    for (uint32_t row = 0; row < rows->table.rows; row++) {
        earlier_t label;
        if (!placement_rows_label(rows, row, &label, fault)) return false;
        any |= point_of[row] != NO_POINT;
        if (point_of[row] != NO_POINT)
            start->earlier[point_of[row]] = label;
        else if (!box_is_empty(label.box))
            start->vacated[start->vacated_count++] = label.box;
    }
    return any || !scene->points || !rows->table.rows ||
           FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: none of these placements is for a point of %s; --start needs the ids that they were "
                "made with, see --id",
                rows->table.path, table_line(&rows->table, 0), scene->path);
}

bool earlier_take(scene_t *scene, placement_rows_t *rows, fault_t *fault) {
    scene->start.earlier = POOL_ARRAY(&scene->pool, earlier_t, scene->points);
    scene->start.vacated = POOL_ROOM(&scene->pool, box_t, rows->table.rows);
    point_t *point_of = malloc(((size_t)rows->table.rows + 1) * sizeof *point_of);
    bool ok = point_of && !scene->pool.failed && placement_rows_match(rows, scene, true, point_of, fault) &&
              take_rows(scene, rows, point_of, fault);
    free(point_of);
    return ok;
}

bool host_read_start(scene_t *scene, const scene_options_t *options, const context_t *context) {
    placement_rows_t rows;
    bool ok = placement_rows_read(&rows, options->earlier, "--start", context) &&
              earlier_take(scene, &rows, context->fault);
    table_free(&rows.table);
    return ok;
}
