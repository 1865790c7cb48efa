/* What one rank holds of a tiled map during the search: the points of its own tiles, and a *halo* of copies
 * around them. Each has a *slot*. Slots go tile by tile, and along a curve within a tile, so their order is
 * the same on every rank that holds them. A *patch* is a few slots in a row, which lie close together. */
#pragma once

#include "geometry/boxtree.h"
#include "split/deal.h"
#include "split/tiled_map.h"

enum { PATCH_SLOTS = 32 };
typedef uint32_t slot_t;

/* In place of a position, as a round's outcome for a label that its task could not move. */
enum { STAYED_FIXED = HIDDEN - 1, EVICTED = HIDDEN - 2 /* it was hidden for the sake of its movers */ };

enum {
    LABEL_HELD = 1,
    LABEL_UNSETTLED = 2,   /* search/settle.h may not hold for it */
    LABEL_ON_SEAM = 4,     /* it is within a seam's width of its tile's border */
    LABEL_UNSEARCHED = 16, /* it had no start, and has stayed fixed in every round */
    LABEL_IN_TASK = 8      /* of this round */
};

typedef struct {
    position_t choice;
    position_t outcome; /* of this round: the next choice, or one of the two above */
    uint8_t flags;
} slot_label_t;

/* The labels that this rank and a neighbour both hold. */
typedef struct {
    bins_t lent;        /* by rank: own slots in that one's halo */
    slot_label_t *copy; /* per slot of those */
    parcel_t *lent_parcels, *halo_parcels;
    size_t lent_count, halo_count;
} borders_t;

typedef struct {
    const tiled_map_t *map;
    bool has_start;
    dealt_t dealt;
    vertex_t seam;                 /* by how much a border moves */
    uint32_t first_tile, end_tile; /* its own */
    slot_t first_own, end_own;
    bins_t slots; /* by tile: the dealt point in each */
    slot_label_t *label;
    uint32_t patches;
    uint32_t *first_patch; /* per tile, and one more */
    slot_t *first_slot;    /* per patch, and one more */
    boxtree_t patch_tree;  /* of their hulls */
    borders_t borders;
    pool_t pool;
} territory_t;

/* Collective. Its labels are the homes', and all are unsettled; without `has_start`, they are unsearched too.
 * territory_free follows, even after a failure.
 */
bool territory_open(territory_t *territory, const tiled_map_t *map, bool has_start, const context_t *context);
void territory_free(territory_t *territory);

static inline vertex_t territory_dot(const territory_t *territory, slot_t slot) {
    return scene_dot(&territory->dealt.share.scene, territory->slots.points[slot]);
}

static inline box_t territory_hull(const territory_t *territory, slot_t slot) {
    return share_hull(&territory->dealt.share, territory->slots.points[slot]);
}

/* In these two, a rank waits only for its neighbours. The first takes the outcomes that their tasks had for
 * its own labels. The second copies its own labels into their halos. */
void territory_collect(const territory_t *territory);
void territory_spread(const territory_t *territory);

/* Collective. Gives the homes their choice. */
bool territory_send_home(const territory_t *territory, fault_t *fault);
