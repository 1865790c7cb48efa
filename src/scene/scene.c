#include "scene/scene.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/real.h"

void scene_open(scene_t *scene, const char *path) {
    *scene = (scene_t){.path = path,
                       .attributes.id_column = NO_COLUMN,
                       .attributes.text_column = NO_COLUMN,
                       .attributes.x_column = NO_COLUMN,
                       .attributes.y_column = NO_COLUMN,
                       .attributes.font_size_column = NO_COLUMN,
                       .layout.leader_after = NAN,
                       .page.projection = PROJECTION_IDENTITY};
}

void scene_free(scene_t *scene) {
    table_free(&scene->attributes.table);
    projection_free(&scene->page.projection);
    free(scene->coordinates.crs);
    free(scene->page.crs);
    free(scene->texts.font_name);
    shapes_free(&scene->obstacles);
    shapes_free(&scene->drawn);
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) {
        scene_free(&scene->stack.layers[i].scene);
        shapes_free(&scene->stack.layers[i].shapes);
        shapes_free(&scene->stack.layers[i].merged_lines);
    }
    pool_release(&scene->pool);
    *scene = (scene_t){0};
}

bool scene_open_sites(scene_t *scene, size_t points, positions_t positions, fault_t *fault) {
    if (!graph_check_points(points, fault)) return false;
    if (!memory_check((uint64_t)points * (sizeof(site_t) + 32), scene->path, fault)) return false;
    scene->points = (uint32_t)points;
    scene->layout.positions = positions;
    scene->sites = POOL_ARRAY(&scene->pool, site_t, points);
    scene->flaw = POOL_ARRAY(&scene->pool, uint8_t, points);
    return !scene->pool.failed;
}

bool scene_open_boxes(scene_t *scene, size_t points, const uint32_t *counts, fault_t *fault) {
    if (!graph_check_points(points, fault)) return false;
    scene->first_box = POOL_ARRAY(&scene->pool, candidate_t, points + 1);
    if (!scene->first_box) return false;
    if (!graph_number_candidates(scene->first_box, points, counts, 0, fault)) return false;
    scene->points = (uint32_t)points;
    scene->boxes = POOL_ROOM(&scene->pool, box_t, scene->first_box[points]);
    scene->flaw = POOL_ARRAY(&scene->pool, uint8_t, points);
    return !scene->pool.failed;
}

box_t scene_boxes_hull(const scene_t *scene, point_t point) {
    box_t hull = BOX_EMPTY;
    for (candidate_t c = scene->first_box[point]; c < scene->first_box[point + 1]; c++)
        hull = box_union(hull, scene->boxes[c]);
    return hull;
}

uint32_t scene_count_flawed(const scene_t *scene, flaw_t flaw) {
    uint32_t count = 0;
    for (point_t p = 0; scene->flaw && p < scene->points; p++) count += scene->flaw[p] == flaw;
    return count;
}

size_t scene_line(const scene_t *scene, point_t point) {
    scene = scene_source(scene, &point);
    if (!scene->attributes.table.rows) return (size_t)scene_number(scene, point) + 1;
    return table_line(&scene->attributes.table, scene_row(scene, point, HIDDEN));
}

const char *scene_id(const scene_t *scene, point_t point, id_room_t *room) {
    if (scene->order.source) return scene_id(scene->order.source, scene->order.source_point[point], room);
    if (scene->attributes.id) return scene->attributes.id[point];
    scene = scene_source(scene, &point);
    if (scene->attributes.id_column != NO_COLUMN)
        return table_cell(&scene->attributes.table, scene_row(scene, point, HIDDEN),
                          scene->attributes.id_column);
    if (scene->attributes.feature_id)
        snprintf(room->digits, sizeof room->digits, "%lld", (long long)scene->attributes.feature_id[point]);
    else
        whole_format(scene->order.first_number + scene_number(scene, point) + 1, room->digits);
    return room->digits;
}

const char *scene_text(const scene_t *scene, point_t point) {
    scene = scene_source(scene, &point);
    return table_cell(&scene->attributes.table, scene_row(scene, point, HIDDEN),
                      scene->attributes.text_column);
}
