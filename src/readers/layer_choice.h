/* Which of a file's layers are read: the one that --layer names, or else those that suit the placement. */
#pragma once

#include "readers/loader.h"

typedef struct {
    const char *path;
    const char *name; /* may be NULL */
    label_kind_t placement;
    bool wants_placements; /* placard's own layer, if there is one */
} layer_wish_t;

static inline layer_wish_t layer_wish_of(const loader_t *loader) {
    return (layer_wish_t){
        .path = loader->scene->path, .name = loader->options->layer, .placement = loader->options->placement};
}

/* Marks at least one as taken, and tells of those that are left out. Folders are the parts of one layer. */
bool layers_choose(layer_offer_t *offers, size_t count, bool are_folders, const layer_wish_t *wish,
                   const context_t *context);
