/* From a file to a map: the order of the steps, and the page. */
#include <stdio.h>
#include <stdlib.h>

#include "base/module.h"
#include "formats/scene_reader.h"
#include "scene/order.h"

#define GRID                                                                                                 \
    1024.0 /* fitted points lie on steps of 1 / GRID, which hides the last bits of the projection            \
            */

static bool find_label_columns(scene_reader_t *loader) {
    scene_t *map = loader->map;
    const scene_options_t *options = loader->options;
    const table_t *table = &map->table;
    map->text_column = table_find(table, "name|label|text|title|placename|place|city|town|toponym");
    if (map->id_column == NO_COLUMN) map->id_column = table_find(table, "id");
    loader->width_column = table_find(table, "width|labelwidth");
    loader->height_column = table_find(table, "height|labelheight");
    if (loader->width_column == NO_COLUMN || loader->height_column == NO_COLUMN ||
        !isnan(options->label_width))
        loader->width_column = loader->height_column = NO_COLUMN;
    return (!options->text ||
            table_require(table, "--text", options->text, &map->text_column, loader->fault)) &&
           (!options->id || table_require(table, "--id", options->id, &map->id_column, loader->fault));
}

static bool choose_projection(scene_reader_t *loader) {
    scene_t *map = loader->map;
    const char *wanted = loader->options->crs;
    if (wanted && !map->crs)
        return (map->crs = strdup(wanted)) != NULL; /* it says what plain coordinates are */
    if (!wanted && map->geographic) projection_choose(&map->projection, map->sites, map->points);
    if (!wanted) return true;
    char error[GIS_ERROR];
    map->projection.gis = module_load("gis", "--crs", "GDAL", loader->fault);
    if (!map->projection.gis) return false;
    map->projection.transform = map->projection.gis->open_transform(map->crs, wanted, error);
    map->projection.kind = PROJECTION_GDAL;
    return map->projection.transform ||
           (*error && FAIL(loader->fault, PLACARD_BAD_USAGE, "--crs: %s", error));
}

static bool project_sites(scene_reader_t *loader, box_t *extent) {
    scene_t *map = loader->map;
    map->origin = POOL_ARRAY(&map->pool, vertex_t, map->points);
    for (point_t p = 0; map->origin && p < map->points; p++) {
        site_t *site = map->sites + p;
        map->origin[p] = (vertex_t){site->x, site->y};
        if (isnan(site->x)) continue;
        projection_to_page(&map->projection, &site->x, &site->y);
        if (!(fabs(site->x) + fabs(site->y) < MAX_COORDINATE))
            return FAIL(loader->fault, PLACARD_BAD_INPUT,
                        "%s:%zu: this point lies outside what --crs can show", loader->path,
                        map->table.row[p].line);
        *extent = box_union(*extent, (box_t){site->x, site->y, site->x, site->y});
    }
    return map->origin != NULL;
}

bool load_page(scene_reader_t *loader) {
    scene_t *map = loader->map;
    const scene_options_t *options = loader->options;
    bool sized = !isnan(options->width), own_sizes = loader->width_column != NO_COLUMN;
    /* Plain coordinates are page units already if the labels' sizes come with them, or stand alone with no
     * page. */
    bool as_they_are = !map->crs && (own_sizes || (!map->measured && !sized));
    bool fitted = map->sites && given_or(options->fit, !as_they_are) != 0;
    map->framed = sized || fitted;
    map->frame = (box_t){0, 0, given_or(options->width, 1600), given_or(options->height, 1000)};
    map->draws_unlabelled = options->draws_unlabelled;
    map->candidates.padding = given_or(options->padding, map->measured ? 3 : 0);
    map->symbol_size = given_or(options->symbol_size, map->measured ? 4 : 0);
    if (!map->sites) return true;
    map->candidates.symbol = map->symbol_size;
    map->candidates.symbols_conflict = map->symbol_size > 0 && !map->draws_unlabelled;
    map->candidates.offset = given_or(options->offset, 0.75 * map->symbol_size);
    if (!choose_projection(loader)) return false;
    if (!fitted && map->projection.kind == PROJECTION_NONE) return true;
    box_t extent = BOX_EMPTY;
    if (!project_sites(loader, &extent)) return false;
    if (!fitted) return true;
    projection_t *projection = &map->projection;
    projection_fit(projection, extent, map->frame, 0.03 * fmin(map->frame.x1, map->frame.y1));
    if (map->earlier) earlier_keep_view(map);
    for (site_t *site = map->sites; site < map->sites + map->points; site++) {
        site->x = round((site->x * projection->scale + projection->shift_x) * GRID) / GRID;
        site->y = round((site->y * projection->scale + projection->shift_y) * GRID) / GRID;
    }
    return true;
}

static void report_flaw(const scene_reader_t *loader, flaw_t flaw, const char *lack) {
    const scene_t *map = loader->map;
    char lines[128] = "";
    uint32_t count = 0;
    for (uint32_t i = 0, any = memchr(map->flaw, (int)flaw, map->points) != NULL; any && i < map->points; i++)
        if (map->flaw[scene_point_at(map, i)] == flaw && count++ < 5)
            snprintf(lines + strlen(lines), sizeof lines - strlen(lines), "%s%zu", count > 1 ? ", " : "",
                     map->table.row[scene_row(map, scene_point_at(map, i), HIDDEN)].line);
    if (count)
        map_notice(loader->options, "%s:%s%s: %u %s no %s, and so no label", loader->path, lines,
                   count > 5 ? ", ..." : "", count, count > 1 ? "rows have" : "row has", lack);
}

bool scene_read(scene_t *map, problem_t *problem, const char *path, const scene_options_t *options,
                fault_t *fault) {
    scene_reader_t loader = {map, problem, options, fault, path, NO_COLUMN, NO_COLUMN};
    scene_open(map, 0);
    map->font_name = strdup(options->font ? options->font : "Sans");
    if (!map->font_name || !(path_is_gis(path) ? load_layer(&loader) : load_csv(&loader)) ||
        !find_label_columns(&loader))
        return false;
    map->flaw = POOL_ARRAY(&map->pool, uint8_t, map->points);
    if (!map->flaw || (map->sites && !load_label_sizes(&loader)) || !scene_sort(map, options->threads) ||
        (options->earlier && !load_earlier(&loader)) || !load_page(&loader) || !load_obstacles(&loader) ||
        !load_open_positions(&loader) || !load_wishes(&loader))
        return false;
    report_flaw(&loader, FLAW_NO_COORDINATES, "coordinates");
    report_flaw(&loader, FLAW_NO_TEXT, "text");
    return true;
}
