#include "writers/bent_letters.h"

bool bent_letters_apply(const scene_t *scene) {
    for (uint32_t i = 0; i < scene->stack.layer_count; i++)
        if (layer_may_bend(scene->stack.layers + i)) return true;
    return false;
}

bool bent_letters_open(bent_letters_t *letters, placements_t *placements, const char *path, fault_t *fault) {
    const scene_t *scene = placements->scene;
    letters->placements = placements;
    letters->letterings = POOL_ARRAY(&placements->pool, lettering_t, scene->stack.layer_count);
    if (!letters->letterings) return false;
    for (uint32_t i = 0; i < scene->stack.layer_count; i++) {
        const layer_t *layer = scene->stack.layers + i;
        if (!layer_may_bend(layer) || !layer->scene.texts.measured) continue;
        if (!lettering_open(letters->letterings + i, layer->scene.texts.font_name, path, fault)) return false;
    }
    return true;
}

void bent_letters_close(bent_letters_t *letters) {
    for (uint32_t i = 0; letters->letterings && i < letters->placements->scene->stack.layer_count; i++)
        lettering_close(letters->letterings + i);
}

static bool is_bent(const placed_t *placed, point_t point) {
    if (!placed_is_shown(placed, point)) return false;
    label_shape_t shape = placed_shape(placed, point);
    return label_shape_outline(&shape).steps > 1;
}

void bent_letters_load(bent_letters_t *letters, point_t point, const char *cells[BENT_FIELDS]) {
    const placements_t *placements = letters->placements;
    const lettering_t *lettering =
        letters->letterings + (placements_source(placements, point) - placements->sources);
    const char *text = scene_text(placements->scene, point);
    cells[BENT_TEXT] = cells[BENT_SCALE] = NULL;
    if (!lettering->font || !is_bent(placements->placed, point) || strpbrk(text, "\r\n")) return;

    double spelled_width = lettering->module->spell_out(lettering->font, text, letters->text);
    double width = lettering_measure(lettering, text).width;
    if (strcmp(letters->text, text) != 0) cells[BENT_TEXT] = letters->text;
    if (spelled_width <= width) return;
    real_format_rounded(width / spelled_width, 3, letters->scale);
    cells[BENT_SCALE] = letters->scale;
}
