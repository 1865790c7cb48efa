#include "render/style.h"

#include <stdlib.h>

#include "base/module.h"
#include "base/real.h"
#include "modules/text.h"

#define USUAL_HALO 1.5

/* #rrggbb needs no module. */
static bool parse_colour(const char *text, uint32_t *colour) {
    if (*text == '#' && strlen(text) == 7 && strspn(text + 1, "0123456789abcdefABCDEF") == 6) {
        *colour = (uint32_t)strtoul(text + 1, NULL, 16);
        return true;
    }
    const text_module_t *module = module_load("text", "a color", "Pango and Cairo", &(fault_t){0});
    return module && module->parse_colour(text, colour);
}

static bool read_colours(style_t *style, const char *name, const scene_t *scene, fault_t *fault) {
    uint32_t column = NO_COLUMN;
    if (!scene->table.columns || !table_require(&scene->table, "--color", name, &column, &(fault_t){0}))
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "--color is \"%.100s\", which is neither a color, such as #c03020 or navy, nor a column",
                    name);
    style->colours = POOL_ROOM(&style->pool, uint32_t, scene->points);
    for (point_t p = 0; style->colours && p < scene->points; p++) {
        uint32_t row = scene_row(scene, p, HIDDEN);
        const char *cell = table_cell(&scene->table, row, column);
        style->colours[p] = STYLE_INK;
        if (*cell && !parse_colour(cell, style->colours + p))
            return table_refuse(&scene->table, row, column, "which is not a color, such as #c03020 or navy",
                                fault);
    }
    return style->colours != NULL;
}

bool style_read(style_t *style, const style_options_t *options, const scene_t *scene, fault_t *fault) {
    *style = (style_t){.colour = STYLE_INK, .halo_colour = 0xffffff};
    const char *halo = options->halo;
    if (halo && !real_parse(halo, strlen(halo), &style->halo))
        style->halo = parse_colour(halo, &style->halo_colour) ? USUAL_HALO : -1;
    if (!(style->halo >= 0 && style->halo <= 1000))
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "--halo is \"%.100s\"; it must be a width from 0 to 1000, or a color", halo);
    return !options->color || parse_colour(options->color, &style->colour) || !scene ||
           read_colours(style, options->color, scene, fault);
}
