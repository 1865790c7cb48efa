#include "split/share.h"

#include <stddef.h>

/* Where a share has the pointer to each array, and the size of an item; that of a mask is the map's. */
static const struct {
    size_t offset, size;
} arrays[SHARE_COLUMNS] = {{offsetof(share_t, scene.sites), sizeof(site_t)},
                           {offsetof(share_t, scene.flaw), sizeof(uint8_t)},
                           {offsetof(share_t, scene.symbol_size), sizeof(float)},
                           {offsetof(share_t, scene.coordinates.origin), sizeof(vertex_t)},
                           {offsetof(share_t, scene.texts.name), sizeof(uint32_t)},
                           {offsetof(share_t, scene.constraints.weight), sizeof(double)},
                           {offsetof(share_t, scene.constraints.priority), sizeof(double)},
                           {offsetof(share_t, scene.constraints.required), sizeof(bool)},
                           {offsetof(share_t, scene.constraints.pin), sizeof(position_t)},
                           {offsetof(share_t, open), 0},
                           {offsetof(share_t, choice), sizeof(position_t)},
                           {offsetof(share_t, level), sizeof(level_t)},
                           {offsetof(share_t, marks), sizeof(uint8_t)}};

share_t share_of_scene(const scene_t *scene) {
    share_t share = {.scene = *scene};
    share.scene.pool = (pool_t){0};
    /* Only a web map's labels stand by these. */
    if (!scene->page.zoom.on) share.scene.coordinates.origin = NULL;
    return share;
}

void share_free(share_t *share) {
    pool_release(&share->scene.pool);
    *share = (share_t){0};
}

static size_t size_of_item(const share_t *share, size_t column) {
    return arrays[column].size ? arrays[column].size : share_mask_size(&share->scene.layout);
}

void share_list_columns(const share_t *share, share_column_t columns[SHARE_COLUMNS]) {
    for (size_t c = 0; c < SHARE_COLUMNS; c++) {
        memcpy(&columns[c].items, (const char *)share + arrays[c].offset, sizeof columns[c].items);
        columns[c].size = size_of_item(share, c);
    }
}

share_form_t share_form(const share_t *share) {
    const page_t *page = &share->scene.page;
    share_form_t form = {
        .layout = share->scene.layout, .frame = page->frame, .zoom = page->zoom, .framed = page->framed};
    share_column_t columns[SHARE_COLUMNS];
    share_list_columns(share, columns);
    for (size_t c = 0; c < SHARE_COLUMNS; c++) form.has_column[c] = columns[c].items != NULL;
    return form;
}

bool share_make(share_t *share, const share_form_t *form, const scene_t *like, size_t points) {
    *share = (share_t){0};
    scene_t *scene = &share->scene;
    scene_open(scene, like->path);
    if (points >= NO_POINT) return false;
    scene->points = (uint32_t)points;
    scene->layout = form->layout;
    scene->page.frame = form->frame;
    scene->page.framed = form->framed;
    scene->page.zoom = form->zoom;
    scene->obstacles = like->obstacles;
    for (size_t c = 0; c < SHARE_COLUMNS; c++) {
        char *items =
            form->has_column[c] ? pool_take_raw(&scene->pool, points, size_of_item(share, c)) : NULL;
        memcpy((char *)share + arrays[c].offset, &items, sizeof items);
    }
    return !scene->pool.failed;
}

static inline void gather_items(char *to, const char *from, size_t size, const point_t *points,
                                size_t count) {
    enum { AHEAD = 24 };
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) __builtin_prefetch(from + points[i + AHEAD] * size);
        memcpy(to + i * size, from + points[i] * size, size);
    }
}

/* The usual sizes are spelled out, so that each copy is a few instructions. */
void share_column_gather(char *to, share_column_t from, const point_t *points, size_t count) {
    if (from.size == sizeof(uint8_t))
        gather_items(to, from.items, sizeof(uint8_t), points, count);
    else if (from.size == sizeof(double))
        gather_items(to, from.items, sizeof(double), points, count);
    else if (from.size == sizeof(site_t))
        gather_items(to, from.items, sizeof(site_t), points, count);
    else
        gather_items(to, from.items, from.size, points, count);
}

bool share_excerpt(share_t *excerpt, const share_t *from, const point_t *points, uint32_t count) {
    share_form_t form = share_form(from);
    if (!share_make(excerpt, &form, &from->scene, count)) return false;
    excerpt->scene.order.source = &from->scene;
    excerpt->scene.order.source_point = points;
    share_column_t own[SHARE_COLUMNS], theirs[SHARE_COLUMNS];
    share_list_columns(excerpt, own);
    share_list_columns(from, theirs);
    for (size_t c = 0; c < SHARE_COLUMNS; c++)
        if (own[c].items) share_column_gather(own[c].items, theirs[c], points, count);
    return true;
}
