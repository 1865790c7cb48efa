/* --start with earlier placements: which row is which point's, and what view they were made in. */
#include "base/rng.h"
#include "formats/scene_reader.h"
#include "io/csv.h"

typedef struct {
    table_t table;
    uint32_t id, placed, position, text;
    number_column_t sides[4], page[2], place[2];
    bool by_place; /* the input has no ids, so rows are matched by their text and coordinates */
} earlier_table_t;

/* Without the apostrophe that keeps a spreadsheet from running it. */
static const char *unguarded(const char *cell) {
    return *cell == '\'' && csv_is_formula(cell + 1) ? cell + 1 : cell;
}

static uint64_t place_key(const char *text, double x, double y) {
    float rounded[] = {(float)x, (float)y}; /* a spreadsheet may have cut the last digits */
    uint64_t bits = 0;
    memcpy(&bits, rounded, sizeof bits);
    return text_hash(unguarded(text), isnan(x + y) ? 0 : rng_mix(bits));
}

static bool find_columns(const scene_reader_t *loader, earlier_table_t *earlier) {
    const table_t *table = &earlier->table;
    const scene_t *map = loader->map;
    uint32_t sides[4];
    if (!table_require(table, "--start", "id", &earlier->id, loader->fault) ||
        !table_require(table, "--start", "placed", &earlier->placed, loader->fault))
        return false;
    if (!find_box_columns(table, sides))
        return FAIL(loader->fault, PLACARD_BAD_INPUT, "%s:%zu: placements need the columns x0,y0,x1,y1",
                    table->path, table->header_line);
    for (int i = 0; i < 4; i++) earlier->sides[i] = number_column(table, sides[i]);
    earlier->position = table_find(table, "position");
    earlier->page[0] = number_column(table, table_find(table, "page_x"));
    earlier->page[1] = number_column(table, table_find(table, "page_y"));
    earlier->place[0] = number_column(
        table,
        table_find(table, map->x_column == NO_COLUMN ? "point_x" : table_name(&map->table, map->x_column)));
    earlier->place[1] = number_column(
        table,
        table_find(table, map->y_column == NO_COLUMN ? "point_y" : table_name(&map->table, map->y_column)));
    earlier->text = map->text_column == NO_COLUMN
                        ? NO_COLUMN
                        : table_find(table, table_name(&map->table, map->text_column));
    earlier->by_place = map->sites && map->id_column == NO_COLUMN && !map->feature_id &&
                        earlier->place[0].column != NO_COLUMN && earlier->place[1].column != NO_COLUMN &&
                        (earlier->text == NO_COLUMN) == (map->text_column == NO_COLUMN);
    return true;
}

/* Rows that are alike in all that is compared match in their order. */
static uint32_t *next_slot(row_index_t *index, uint64_t key, uint32_t taken) {
    uint32_t *slot = row_index_slot(index, key);
    for (int tries = 0; *slot && *slot >= taken && tries < 64; tries++)
        slot = row_index_slot(index, key = rng_mix(key + 1));
    return slot;
}

static bool index_points(const scene_reader_t *loader, const earlier_table_t *earlier, row_index_t *index) {
    const scene_t *map = loader->map;
    for (point_t p = 0; p < map->points; p++) {
        id_room_t room;
        uint32_t *slot =
            earlier->by_place
                ? next_slot(index, place_key(scene_text(map, p), map->sites[p].x, map->sites[p].y), 0)
                : row_index_slot(index, text_hash(unguarded(scene_id(map, p, &room)), 0));
        if (*slot && !earlier->by_place)
            return FAIL(
                loader->fault, PLACARD_BAD_INPUT,
                "%s:%zu: line %zu has this id too, and --start matches by id; name another column with --id",
                loader->path, map->table.row[scene_row(map, p, HIDDEN)].line,
                map->table.row[scene_row(map, *slot - 1, HIDDEN)].line);
        *slot = p + 1;
    }
    return true;
}

static bool read_row(const scene_reader_t *loader, earlier_table_t *earlier, uint32_t row, earlier_t *entry,
                     uint64_t *key) {
    const table_t *table = &earlier->table;
    const char *placed = table_cell(table, row, earlier->placed);
    vertex_t place = {0, 0};
    *entry = (earlier_t){
        true, {0, 0}, BOX_EMPTY, parse_position(table_cell(table, row, earlier->position), NARROW, true)};
    if (strcmp(placed, "0") != 0 && strcmp(placed, "1") != 0)
        return table_refuse(table, row, earlier->placed, "which must be 1 or 0", loader->fault);
    if ((*placed == '1' && !read_box(earlier->sides, row, &entry->box, loader->fault)) ||
        !number_column_read(earlier->page, row, &entry->place.x, loader->fault) ||
        !number_column_read(earlier->page + 1, row, &entry->place.y, loader->fault) ||
        (earlier->by_place && !(number_column_read(earlier->place, row, &place.x, loader->fault) &&
                                number_column_read(earlier->place + 1, row, &place.y, loader->fault))))
        return false;
    *key = earlier->by_place ? place_key(table_cell(table, row, earlier->text), place.x, place.y)
                             : text_hash(unguarded(table_cell(table, row, earlier->id)), 0);
    return true;
}

static bool match_rows(const scene_reader_t *loader, earlier_table_t *earlier, row_index_t *index) {
    scene_t *map = loader->map;
    uint32_t matched = 0;
    for (uint32_t row = 0; row < earlier->table.rows; row++) {
        earlier_t entry;
        uint64_t key = 0;
        if (!read_row(loader, earlier, row, &entry, &key)) return false;
        uint32_t *slot = next_slot(index, key, UINT32_MAX / 2);
        if (*slot && *slot < UINT32_MAX / 2) {
            map->earlier[*slot - 1] = entry;
            *slot = UINT32_MAX;
            matched++;
        } else if (entry.box.x0 < entry.box.x1) {
            map->vacated[map->vacated_count++] = entry.box;
        }
    }
    return matched || !map->points || !earlier->table.rows ||
           FAIL(loader->fault, PLACARD_BAD_INPUT, "%s:%zu: none of these placements is for a point of %s",
                earlier->table.path, earlier->table.row->line, loader->path);
}

bool load_earlier(scene_reader_t *loader) {
    scene_t *map = loader->map;
    earlier_table_t earlier = {0};
    row_index_t index = {0};
    scene_options_t options = *loader->options;
    options.encoding = NULL; /* these two describe the input; placard wrote this file */
    options.decimal = DECIMAL_AUTO;
    bool ok = path_is_gis(options.earlier)
                  ? load_attributes(&earlier.table, options.earlier, &options, loader->fault)
                  : load_table(&earlier.table, options.earlier, &options, loader->fault);
    ok = ok && find_columns(loader, &earlier) && row_index_open(&index, map->points);
    map->earlier = POOL_ARRAY(&map->pool, earlier_t, map->points);
    map->vacated = POOL_ROOM(&map->pool, box_t, earlier.table.rows);
    ok = ok && !map->pool.failed && index_points(loader, &earlier, &index) &&
         match_rows(loader, &earlier, &index);
    pool_release(&index.pool);
    table_free(&earlier.table);
    return ok;
}

static bool knows_place(const scene_t *map, point_t p) {
    return map->earlier[p].found &&
           !isnan(map->earlier[p].place.x + map->earlier[p].place.y + map->sites[p].x);
}

static double misfit(const scene_t *map, const projection_t *view, point_t p) {
    return hypot(map->sites[p].x * view->scale + view->shift_x - map->earlier[p].place.x,
                 map->sites[p].y * view->scale + view->shift_y - map->earlier[p].place.y);
}

/* The least-squares scale and shift over the points that `view` puts within `tolerance` of their earlier
 * places. */
static uint32_t refit(const scene_t *map, projection_t *view, double tolerance) {
    double count = 0, x = 0, y = 0, page_x = 0, page_y = 0, product = 0, square = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (point_t p = 0; p < map->points; p++) {
            if (!knows_place(map, p) || !(misfit(map, view, p) <= tolerance)) continue;
            site_t site = map->sites[p];
            vertex_t place = map->earlier[p].place;
            if (pass) {
                product += (site.x - x) * (place.x - page_x) + (site.y - y) * (place.y - page_y);
                square += (site.x - x) * (site.x - x) + (site.y - y) * (site.y - y);
                continue;
            }
            count++;
            x += (site.x - x) / count;
            y += (site.y - y) / count;
            page_x += (place.x - page_x) / count;
            page_y += (place.y - page_y) / count;
        }
    }
    if (!(square > 0 && product > 0)) return 0;
    view->scale = product / square;
    view->shift_x = page_x - view->scale * x;
    view->shift_y = page_y - view->scale * y;
    return (uint32_t)count;
}

void earlier_keep_view(scene_t *map) {
    projection_t view = map->projection;
    uint32_t known = 0, unmoved = 0, kept = 0;
    for (point_t p = 0; p < map->points; p++) {
        known += knows_place(map, p);
        unmoved += knows_place(map, p) && misfit(map, &view, p) < SAME_PLACE / 4;
    }
    if (2 * unmoved > known) return;
    /* Points that the edit moved drop out as the tolerance narrows. */
    for (int halvings = 0; halvings < 20; halvings++)
        kept = refit(map, &view, ldexp(SAME_PLACE, 19 - halvings));
    box_t extent = BOX_EMPTY;
    for (const site_t *site = map->sites; site < map->sites + map->points; site++) {
        double x = site->x * view.scale + view.shift_x, y = site->y * view.scale + view.shift_y;
        if (!isnan(x)) extent = box_union(extent, (box_t){x, y, x, y});
    }
    /* A view that is much too wide was made for another page. */
    if (2 * kept > known && box_contains(map->frame, extent) && view.scale > 0.7 * map->projection.scale)
        map->projection = view;
}
