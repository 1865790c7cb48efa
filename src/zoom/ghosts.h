/* How a tile learns of the labels of other tiles: see zoom_index.h. */
#pragma once

#include "zoom/zoom_index.h"

/* A label as it is now. */
typedef struct {
    spot_t spot;
    uint64_t number; /* of its point, in the input */
    level_t level;
} ghost_news_t;

typedef struct {
    uint64_t number;
    uint32_t place; /* in its tree */
} ghost_t;

/* Starts as {0}, and ghosts_free follows. Its arrays are malloc'd. */
typedef struct {
    ghost_t *items; /* item i is the spot `count + i` of the index */
    size_t count, room;
    uint32_t *slots;       /* a hash table of twice that room: by number, an item plus 1 */
    zoom_label_t *changes; /* what each ghost was, for those that have had news since the list was emptied */
    size_t change_count, change_room;
} ghosts_t;

/* ghosts_plant follows, before the index is searched. */
bool ghosts_hear(ghosts_t *ghosts, zoom_index_t *zoom_index, const ghost_news_t *news);

/* Puts the new ghosts into a tree. */
bool ghosts_plant(ghosts_t *ghosts, zoom_index_t *zoom_index);
void ghosts_free(ghosts_t *ghosts);
