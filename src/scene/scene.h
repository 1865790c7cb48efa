/* A scene: what the user gave, laid out on the page. Files and arrays in memory make the same scene. It has
 * features, the constraints on their labels, and obstacles; it knows nothing of conflicts. */
#pragma once

#include "model/graph.h"
#include "scene/attributes.h"
#include "scene/options.h"
#include "scene/page.h"
#include "scene/shapes.h"
#include "scene/start.h"
#include "scene/texts.h"

/* Why a point has no position at all. */
typedef enum {
    FLAW_NONE,
    FLAW_NO_COORDINATES,
    FLAW_NO_TEXT,
    FLAW_OUTSIDE,
    FLAW_JOINED, /* to a line of the same name, which has the label */
    /* These come with the candidates. */
    FLAW_FRAME,
    FLAW_OBSTACLE,
    FLAW_NO_ROOM /* in its area or along its line */
} flaw_t;

/* How labels stand around their points. */
typedef struct {
    positions_t positions; /* for each site */
    double offset;         /* from a point to its label */
    double padding;        /* the least gap between two labels */
    double symbol_size;    /* of a point's dot */
    double leaders;        /* how far a label may stand from its point; 0 without leaders */
    double leader_after;   /* the distance beyond which it has a leader; NaN if the search decides */
    double distinct;       /* the least gap between equal names */
    bool offset_follows;   /* the user gave none, so it goes by the symbol's size */
    bool draws_unlabelled; /* points without a label keep their dots */
} layout_t;

/* What the user asks of the labels. Arrays are per point, and NULL where they say nothing. */
typedef struct {
    double *weight;
    double *box_weight; /* per box, if a point's boxes differ in weight; `weight` then has its first's */
    double *priority;   /* higher comes first */
    uint32_t *rank;     /* how many points have a lower priority; a layered scene has only this */
    bool *required;
    position_t *pin; /* HIDDEN where there is none */
} constraints_t;

typedef struct layer layer_t;

/* What a point of a layered scene labels. */
typedef struct {
    const layer_t *layer;
    point_t feature;   /* a point of the layer's own scene */
    label_kind_t kind; /* never KIND_AUTO */
    shape_range_t
        shapes;    /* an area's largest part, among the layer's shapes; or lines, among its merged lines */
    double radius; /* of the largest circle in an area */
} feature_part_t;

/* A layered scene has a point for each label of its layers. Texts, attributes and layouts stay with those. */
typedef struct {
    layer_t *layers; /* NULL in a scene without layers */
    uint32_t layer_count;
    feature_part_t *feature_parts; /* per point */
} layer_stack_t;

/* How the points that a scene holds are numbered in the input. */
typedef struct {
    uint64_t first_number;       /* of a rank's part of a map: how many points come before it */
    uint32_t *number, *point_at; /* of a sorted scene, else NULL: see sort.h */
    const struct scene *source;  /* of a scene that was copied out of another, which has the ids; else NULL */
    const point_t *source_point; /* per point of such a scene */
} input_order_t;

/* Arrays are per point unless said otherwise, and NULL where they say nothing. The scene of a conflict graph
 * has no geometry, and at most weights. */
typedef struct scene {
    const char *path; /* of the input, for messages */
    uint32_t points;

    /* A feature is either a site, around which its label may stand, or a list of boxes. */
    site_t *sites; /* NaN without coordinates */
    box_t *boxes;
    candidate_t *first_box; /* and one more */
    float *symbol_size;     /* in place of the layout's */
    uint8_t *flaw;
    layout_t layout;
    constraints_t constraints;
    shapes_t obstacles;
    shapes_t drawn; /* of a scene without layers: its features' lines and areas, which only pictures show */

    input_order_t order;
    attributes_t attributes;
    coordinates_t coordinates;
    page_t page;
    texts_t texts;
    layer_stack_t stack;
    start_t start;
    pool_t pool;
} scene_t;

struct layer {
    const char *name; /* NULL for the one layer of an input that is no scene file */
    scene_t scene;    /* a point for each feature; that of an area or a line is at its middle */
    bool labelled;
    bool has_geometries; /* other than points, in the frame or not */
    hindrance_t hindrance;
    looks_t looks;
    shapes_t shapes;       /* in the order of their features */
    shapes_t merged_lines; /* that labels follow: its lines, joined by name, and divided where names repeat */
};

/* The scene with the point's row. `*point` becomes a point of that. */
static inline const scene_t *scene_source(const scene_t *scene, point_t *point) {
    if (!scene->stack.feature_parts) return scene;
    const feature_part_t *part = scene->stack.feature_parts + *point;
    *point = part->feature;
    return &part->layer->scene;
}

static inline const layout_t *scene_layout(const scene_t *scene, point_t point) {
    return &scene_source(scene, &point)->layout;
}

/* "" unless the point is of a scene file. */
static inline const char *scene_layer_name(const scene_t *scene, point_t point) {
    const char *name = scene->stack.feature_parts ? scene->stack.feature_parts[point].layer->name : NULL;
    return name ? name : "";
}

static inline label_kind_t scene_kind(const scene_t *scene, point_t point) {
    return scene->stack.feature_parts ? scene->stack.feature_parts[point].kind : KIND_POINT;
}

static inline const kind_traits_t *scene_kind_traits(const scene_t *scene, point_t point) {
    return kind_traits + scene_kind(scene, point);
}

/* Whether the label stands by a dot, and not in an area or along a line. */
static inline bool scene_has_dot(const scene_t *scene, point_t point) {
    return !scene->stack.feature_parts || scene_kind_traits(scene, point)->labels == SHAPE_POINT;
}

/* Whether a point's dot is drawn whatever becomes of its label: a leader needs a dot to start from. */
static inline bool layout_keeps_dots(const layout_t *layout) {
    return layout->draws_unlabelled || layout->leaders > 0;
}

/* Whether its candidates differ in cost, and so in what they are worth to a search. */
static inline bool scene_has_costs(const scene_t *scene) {
    return scene->layout.leaders > 0 || scene->stack.feature_parts;
}

/* With no features yet. `path` outlives the scene. scene_free is also safe on {0}. */
void scene_open(scene_t *scene, const char *path);
void scene_free(scene_t *scene);

/* Gives the scene so many sites, all 0, or so many points with counts[p] boxes each. */
bool scene_open_sites(scene_t *scene, size_t points, positions_t positions, fault_t *fault);
bool scene_open_boxes(scene_t *scene, size_t points, const uint32_t *counts, fault_t *fault);

static inline bool scene_has_geometry(const scene_t *scene) {
    return scene->sites || scene->boxes;
}

static inline uint32_t scene_positions(const scene_t *scene, point_t point) {
    return scene->boxes ? scene->first_box[point + 1] - scene->first_box[point]
                        : scene_layout(scene, point)->positions.count;
}

/* Which standard position this is, for a site; see positions.h. */
static inline position_t scene_standard_position(const scene_t *scene, point_t point, position_t position) {
    return positions_standard(&scene_layout(scene, point)->positions, position);
}

static inline bool scene_is_centre(const scene_t *scene, point_t point, position_t position) {
    return scene->sites && scene_standard_position(scene, point, position) == CENTRE;
}

static inline double scene_symbol(const scene_t *scene, point_t point) {
    return scene->symbol_size ? scene->symbol_size[point] : scene->layout.symbol_size;
}

/* Where a site is; that of an area or a line is at its middle. */
static inline vertex_t scene_dot(const scene_t *scene, point_t point) {
    return (vertex_t){scene->sites[point].x, scene->sites[point].y};
}

static inline bool scene_stacks(const scene_t *scene, point_t point) {
    return scene->texts.stacked && scene->texts.stacked[point].text;
}

static inline bool scene_is_pinned(const scene_t *scene, point_t point) {
    return scene->constraints.pin && scene->constraints.pin[point] != HIDDEN;
}

/* A pinned label is a required one with a single usable position. */
static inline bool scene_requires(const scene_t *scene, point_t point) {
    return scene_is_pinned(scene, point) ||
           (scene->constraints.required && scene->constraints.required[point]);
}

/* With the size of its text on one line, or `stacked`. */
static inline site_t scene_site(const scene_t *scene, point_t point, bool stacked) {
    site_t site = scene->sites[point];
    if (!stacked) return site;
    return (site_t){site.x, site.y, scene->texts.stacked[point].width, scene->texts.stacked[point].height};
}

/* Whether a label may stand anywhere within its leader's reach, and not only on listed candidates. */
static inline bool scene_moves_freely(const scene_t *scene, point_t point) {
    return scene_layout(scene, point)->leaders > 0 && scene_has_dot(scene, point) &&
           !scene_is_pinned(scene, point);
}

/* The point's row of the table: that of its box at `position`, or of its first if that is HIDDEN. */
static inline uint32_t scene_row(const scene_t *scene, point_t point, position_t position) {
    if (!scene->attributes.row_of) return point;
    return scene->attributes.row_of[scene->first_box[point] + (position == HIDDEN ? 0 : position)];
}

/* Around all the boxes that were given for a point. */
box_t scene_boxes_hull(const scene_t *scene, point_t point);

uint32_t scene_count_flawed(const scene_t *scene, flaw_t flaw);

/* The point's line in its file; for a layer or arrays, its number from 1. */
size_t scene_line(const scene_t *scene, point_t point);

/* From the id column; else the feature's id, or the point's number from 1. */
typedef struct {
    char digits[24];
} id_room_t;
const char *scene_id(const scene_t *scene, point_t point, id_room_t *room);
const char *scene_text(const scene_t *scene, point_t point);

/* For a pass that does little with each point. */
static inline int threads_for_points(const scene_t *scene, const context_t *context) {
    return scene->points > 10000 ? context->threads : 1;
}

/* A point's place in the input, from 0, and the point at such a place. */
static inline uint32_t scene_number(const scene_t *scene, point_t point) {
    return scene->order.number ? scene->order.number[point] : point;
}

static inline point_t scene_point_at(const scene_t *scene, uint32_t number) {
    return scene->order.point_at ? scene->order.point_at[number] : number;
}
