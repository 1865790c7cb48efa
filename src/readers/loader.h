/* What each step of reading a scene is given. */
#pragma once

#include "base/context.h"
#include "readers/geometries.h"
#include "scene/options.h"
#include "scene/scene.h"

typedef struct {
    scene_t *scene;
    const scene_options_t *options;
    const context_t *context;
    uint32_t width_column, height_column;
    bool id_is_key;         /* --id names a layer's primary key */
    const char *text_names; /* the column of the labels' text, if the format says which that is; else NULL */
    bool has_no_ids;        /* a column called id is none, since it comes from several layers */
    bool has_no_sizes;      /* columns called width and height measure the features, and not their labels */
    bool is_backdrop;       /* it is drawn or avoided, and gets no labels */
    /* For a layer of a layered scene, else NULL. */
    geometries_t *geometries;
} loader_t;

/* Whether something holds for this scene's rows, or for those of another part of the same map. */
static inline bool holds_in_any_part(const loader_t *loader, bool holds_here) {
    return lockstep_any(loader->options->lockstep, holds_here);
}

static inline loader_t loader_for(scene_t *scene, const scene_options_t *options, const context_t *context) {
    return (loader_t){.scene = scene,
                      .options = options,
                      .context = context,
                      .width_column = NO_COLUMN,
                      .height_column = NO_COLUMN};
}
