#include "api/maps.h"

#include "formats/placements.h"

enum { MOST_NOTICES = 20 };

static const char *text_of(const placard *handle, option_t option) {
    return handle_option(handle, option)->text;
}

static double number_of(const placard *handle, option_t option) {
    return handle_option(handle, option)->given ? handle_option(handle, option)->real : NAN;
}

static double height_of(const placard *handle, option_t option) {
    return handle_option(handle, option)->given ? handle_option(handle, option)->height : NAN;
}

bool handle_starts_from_placements(const placard *handle) {
    const char *start = text_of(handle, OPTION_START);
    return start && (path_has_extension(start, ".csv") || path_is_gis(start));
}

bool handle_read_map(placard *handle, const char *path) {
    scene_options_t options = {
        .x = text_of(handle, OPTION_X),
        .y = text_of(handle, OPTION_Y),
        .text = text_of(handle, OPTION_TEXT),
        .id = text_of(handle, OPTION_ID),
        .priority = text_of(handle, OPTION_PRIORITY),
        .weight = text_of(handle, OPTION_WEIGHT),
        .pin = text_of(handle, OPTION_PIN),
        .require = text_of(handle, OPTION_REQUIRE),
        .font = text_of(handle, OPTION_FONT),
        .font_size = text_of(handle, OPTION_FONT_SIZE),
        .crs = text_of(handle, OPTION_CRS),
        .layer = text_of(handle, OPTION_LAYER),
        .encoding = text_of(handle, OPTION_ENCODING),
        .obstacles = text_of(handle, OPTION_OBSTACLES),
        .earlier = handle_starts_from_placements(handle) ? text_of(handle, OPTION_START) : NULL,
        .decimal = (decimal_t)handle_option(handle, OPTION_DECIMAL)->whole,
        .width = number_of(handle, OPTION_SIZE),
        .height = height_of(handle, OPTION_SIZE),
        .label_width = number_of(handle, OPTION_LABEL_SIZE),
        .label_height = height_of(handle, OPTION_LABEL_SIZE),
        .positions = number_of(handle, OPTION_POSITIONS),
        .offset = number_of(handle, OPTION_OFFSET),
        .padding = number_of(handle, OPTION_PADDING),
        .symbol_size = number_of(handle, OPTION_SYMBOL_SIZE),
        .fit = number_of(handle, OPTION_FIT),
        .degrees = number_of(handle, OPTION_DEGREES),
        .draws_unlabelled = handle_option(handle, OPTION_UNLABELLED)->whole,
        .threads = handle_threads(handle),
        .notice = handle->on_notice,
        .notice_user = handle->notice_user};
    return scene_read(&handle->instance.map, &handle->instance.problem, path, &options, &handle->fault);
}

linking_t handle_linking(placard *handle) {
    return (linking_t){&handle->instance.map, &handle->instance.problem, handle_kernels(handle),
                       handle_threads(handle), &handle->fault};
}

int64_t handle_report_unmet(placard *handle) {
    const instance_t *instance = &handle->instance;
    const scene_t *map = &instance->map;
    if (!map->rank || map->required_rank == UINT32_MAX) return 0;
    placements_t placements;
    bool ok = placements_open(&placements, map, &instance->problem, instance->choice, handle_threads(handle));
    int64_t unmet = 0;
    for (point_t p = 0; ok && p < map->points; p++) {
        if (map->rank[p] < map->required_rank || instance->choice[p] != HIDDEN || unmet++ >= MOST_NOTICES)
            continue;
        ok = placements_load(&placements, p);
        const char *const *cells = placements.cells;
        if (ok)
            handle_notice(
                handle, "%s:%zu: label %.100s is pinned or must be shown, and cannot be: %s%s%.200s",
                instance->path, map->table.row[scene_row(map, p, HIDDEN)].line, cells[FIELD_ID],
                cells[FIELD_REASON], *cells[FIELD_BLOCKED_BY] ? " by " : "", cells[FIELD_BLOCKED_BY]);
    }
    if (unmet > MOST_NOTICES)
        handle_notice(handle, "%s: %lld more such labels cannot be shown", instance->path,
                      (long long)unmet - MOST_NOTICES);
    placements_close(&placements);
    return ok ? unmet : -1;
}
