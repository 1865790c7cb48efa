#include "readers/looks.h"

#include <stdlib.h>

#include "io/table_number.h"
#include "readers/cell_numbers.h"
#include "render/lettering.h"

static bool read_symbols(const loader_t *loader) {
    scene_t *scene = loader->scene;
    fault_t *fault = loader->context->fault;
    uint32_t column = NO_COLUMN;
    if (!table_require(&scene->attributes.table, "--symbol-size", loader->options->symbol_column, &column,
                       fault))
        return false;
    scene->symbol_size = POOL_ROOM(&scene->pool, float, scene->points);
    attribute_reader_t sizes = {.loader = loader,
                                .numbers = number_column(&scene->attributes.table, column),
                                .least = 0,
                                .most = 1e9,
                                .refusal = "but a symbol's size is from 0 to 1e9",
                                .if_blank = scene->layout.symbol_size,
                                .floats = scene->symbol_size};
    return scene->symbol_size && read_attributes(&sizes);
}

static bool stack_texts(const loader_t *loader) {
    scene_t *scene = loader->scene;
    lettering_t lettering = {0};
    scene->texts.stacked = POOL_ARRAY(&scene->pool, stacked_t, scene->points);
    char *room = POOL_ROOM(&scene->pool, char,
                           scene->attributes.table.size + LETTERING_MOST_LINES * (size_t)scene->points);
    bool ok = !scene->pool.failed &&
              lettering_open(&lettering, scene->texts.font_name, "--wrap", loader->context->fault);
    for (point_t p = 0; ok && p < scene->points; p++) {
        if (scene->flaw[p] || !lettering_wrap(&lettering, scene_text(scene, p), room)) continue;
        text_size_t size = lettering_measure(&lettering, room);
        scene->texts.stacked[p] =
            (stacked_t){room, lettering_round_up(size.width * scene->texts.font_size[p]),
                        lettering_round_up(size.height * scene->texts.font_size[p])};
        room += strlen(room) + 1;
    }
    lettering_close(&lettering);
    return ok;
}

static bool match_names(scene_t *scene) {
    row_index_t index;
    scene->texts.name = POOL_ARRAY(&scene->pool, uint32_t, scene->points);
    bool ok = row_index_open(&index, scene->points) && scene->texts.name;
    for (point_t p = 0; ok && p < scene->points; p++) {
        if (scene->flaw[p] || !*scene_text(scene, p)) continue;
        uint32_t *first = row_index_slot(&index, text_hash(scene_text(scene, p), 0));
        if (*first) scene->texts.name[p] = scene->texts.name[*first - 1] = *first;
        if (!*first) *first = p + 1;
    }
    pool_release(&index.pool);
    return ok;
}

bool load_looks(loader_t *loader) {
    scene_t *scene = loader->scene;
    const scene_options_t *options = loader->options;
    if (options->symbol_column && scene->sites && !read_symbols(loader)) return false;
    if (options->wrap == 1 && scene->texts.measured && !stack_texts(loader)) return false;
    return !(options->distinct > 0) || match_names(scene);
}
