#include "scene/scene.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "scene/order.h"

void scene_open(scene_t *map, uint32_t points) {
    *map = (scene_t){.points = points,
                     .required_rank = UINT32_MAX,
                     .id_column = NO_COLUMN,
                     .text_column = NO_COLUMN,
                     .x_column = NO_COLUMN,
                     .y_column = NO_COLUMN,
                     .projection = PROJECTION_IDENTITY};
}

void scene_free(scene_t *map) {
    table_free(&map->table);
    projection_free(&map->projection);
    free(map->crs);
    free(map->font_name);
    free(map->shapes);
    free(map->vertices);
    pool_release(&map->pool);
    *map = (scene_t){0};
}

bool path_is_gis(const char *path) {
    static const char *const extensions[] = {".geojson", ".json", ".geojsonl", ".geojsons",
                                             ".gpkg",    ".shp",  ".fgb"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++)
        if (path_has_extension(path, extensions[i])) return true;
    return false;
}

const char *scene_id(const scene_t *map, point_t point, id_room_t *room) {
    if (map->id_column != NO_COLUMN)
        return table_cell(&map->table, scene_row(map, point, HIDDEN), map->id_column);
    snprintf(room->digits, sizeof room->digits, "%lld",
             map->feature_id ? (long long)map->feature_id[point] : scene_number(map, point) + 1LL);
    return room->digits;
}

const char *scene_text(const scene_t *map, point_t point) {
    return table_cell(&map->table, scene_row(map, point, HIDDEN), map->text_column);
}

void map_notice(const scene_options_t *options, const char *format, ...) {
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (options->notice) options->notice(options->notice_user, message);
}
