#include "render/style.h"

#include <stdlib.h>

#include "base/module.h"
#include "base/real.h"
#include "modules/text.h"

#define USUAL_HALO 1.5
enum { WHITE = 0xffffff, LAND = 0xf3efe4, BORDER = 0xa39b8b, DOT = 0x1b5e9b };

/* #rrggbb needs no module. */
static bool parse_colour(const char *text, uint32_t *colour) {
    if (*text == '#' && strlen(text) == 7 && strspn(text + 1, "0123456789abcdefABCDEF") == 6) {
        *colour = (uint32_t)strtoul(text + 1, NULL, 16);
        return true;
    }
    const text_module_t *module = module_load("text", "a color", "Pango and Cairo", &(fault_t){0});
    return module && module->parse_colour(text, colour);
}

typedef struct {
    const scene_t *scene;
    pool_t *pool;
    fault_t *fault;
} reader_t;

static bool parse_paint(const char *option, const char *text, uint32_t *colour) {
    if (strcmp(text, "none") != 0 || strcmp(option, "--color") == 0) return parse_colour(text, colour);
    *colour = NO_PAINT;
    return true;
}

/* `fixed` has the default, which is also that of blank cells. */
static bool read_colours(const reader_t *reader, const char *option, const char *text, colours_t *colours) {
    const scene_t *scene = reader->scene;
    if (!text || parse_paint(option, text, &colours->fixed) || !scene) return true;
    if (!scene->attributes.table.columns ||
        !table_require(&scene->attributes.table, option, text, &colours->column, &(fault_t){0}))
        return FAIL(reader->fault, PLACARD_BAD_USAGE,
                    "%s is \"%.100s\", which is neither a color, such as #c03020 or navy, nor a column",
                    option, text);
    colours->each = POOL_ROOM(reader->pool, uint32_t, scene->points);
    for (point_t p = 0; colours->each && p < scene->points; p++) {
        uint32_t row = scene_row(scene, p, HIDDEN);
        const char *cell = table_cell(&scene->attributes.table, row, colours->column);
        colours->each[p] = colours->fixed;
        if (*cell && !parse_paint(option, cell, colours->each + p))
            return table_refuse(&scene->attributes.table, row, colours->column,
                                "which is not a color, such as #c03020 or navy", reader->fault);
    }
    return colours->each != NULL;
}

/* Who gives only a stroke wants outlines, and who gives only a fill wants none. */
bool style_read(style_t *style, const looks_t *looks, const scene_t *scene, fault_t *fault) {
    *style = (style_t){.ink.fixed = STYLE_INK,
                       .fill.fixed = looks->stroke && !looks->fill ? NO_PAINT : LAND,
                       .stroke.fixed = looks->fill && !looks->stroke ? NO_PAINT : BORDER,
                       .dot.fixed = DOT,
                       .halo_colour = WHITE};
    const char *halo = looks->halo;
    if (halo && !real_parse(halo, strlen(halo), &style->halo))
        style->halo = parse_colour(halo, &style->halo_colour) ? USUAL_HALO : -1;
    if (!(style->halo >= 0 && style->halo <= 1000))
        return FAIL(fault, PLACARD_BAD_USAGE,
                    "--halo is \"%.100s\"; it must be a width from 0 to 1000, or a color", halo);
    reader_t reader = {scene, &style->pool, fault};
    bool ok = read_colours(&reader, "--color", looks->color, &style->ink) &&
              read_colours(&reader, "--fill", looks->fill, &style->fill) &&
              read_colours(&reader, "--stroke", looks->stroke, &style->stroke);
    if (looks->fill) style->dot = style->fill;
    return ok;
}

bool style_check(const looks_t *looks, const scene_t *scene, fault_t *fault) {
    style_t style;
    bool ok = style_read(&style, looks, scene, fault);
    pool_release(&style.pool);
    return ok;
}

bool style_read_background(const char *text, uint32_t *colour, fault_t *fault) {
    *colour = WHITE;
    return !text || parse_colour(text, colour) ||
           FAIL(fault, PLACARD_BAD_USAGE,
                "--background is \"%.100s\", which is not a color, such as #c03020 or navy", text);
}
