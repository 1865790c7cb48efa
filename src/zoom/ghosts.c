/* A tree cannot grow, and ghosts come in hundreds of rounds. So the recent ones have a small tree of their
 * own, until they are enough to pay for building the large one again. */
#include "zoom/ghosts.h"

#include <stdlib.h>

#include "base/rng.h"

enum { OLD, RECENT };
enum { FIRST_ROOM = 256, FEW_RECENT = 64, OLD_FOR_ONE_RECENT = 8 };

static uint32_t *slot_of(const ghosts_t *ghosts, uint64_t number) {
    size_t mask = 2 * ghosts->room - 1;
    size_t at = (size_t)rng_mix(number) & mask;
    while (ghosts->slots[at] && ghosts->items[ghosts->slots[at] - 1].number != number) at = (at + 1) & mask;
    return ghosts->slots + at;
}

static bool grow(ghosts_t *ghosts, zoom_index_t *zoom_index) {
    size_t room = ghosts->room ? 2 * ghosts->room : FIRST_ROOM;
    if (!zoom_index_reserve(zoom_index, zoom_index->count + room)) return false;
    ghost_t *items = realloc(ghosts->items, room * sizeof *items);
    if (items) ghosts->items = items;
    uint32_t *slots = items ? calloc(2 * room, sizeof *slots) : NULL;
    if (!slots) return false;
    free(ghosts->slots);
    ghosts->slots = slots;
    ghosts->room = room;
    for (uint32_t i = 0; i < ghosts->count; i++) *slot_of(ghosts, items[i].number) = i + 1;
    return true;
}

static uint32_t count_planted(const zoom_index_t *zoom_index) {
    return zoom_index->ghost_trees[OLD].tree.count + zoom_index->ghost_trees[RECENT].tree.count;
}

bool ghosts_hear(ghosts_t *ghosts, zoom_index_t *zoom_index, const ghost_news_t *news) {
    if (ghosts->count == ghosts->room && !grow(ghosts, zoom_index)) return false;
    if (!array_reserve(&ghosts->changes, &ghosts->change_room, ghosts->change_count + 1,
                       sizeof *ghosts->changes))
        return false;
    uint32_t *slot = slot_of(ghosts, news->number);
    bool is_new = *slot == 0;
    if (is_new) {
        ghosts->items[ghosts->count++] = (ghost_t){.number = news->number};
        *slot = (uint32_t)ghosts->count;
    }
    uint32_t item = *slot - 1, spot = zoom_index->count + item;
    zoom_label_t before = {spot, zoom_index->rules.never, HIDDEN};
    if (!is_new) before = (zoom_label_t){spot, zoom_index->level[spot], zoom_index->spots[spot].position};
    ghosts->changes[ghosts->change_count++] = before;
    zoom_index->spots[spot] = news->spot;
    zoom_index->level[spot] = news->level;
    if (item >= count_planted(zoom_index)) return true;
    tree_t *tree =
        &zoom_index->ghost_trees[item < zoom_index->ghost_trees[OLD].tree.count ? OLD : RECENT].tree;
    tree_set_scale(tree, ghosts->items[item].place, (float)level_scale(news->level), tree->root.tier + 1);
    return true;
}

static void fell(ghost_tree_t *ghost_tree) {
    pool_release(&ghost_tree->tree.pool);
    *ghost_tree = (ghost_tree_t){0};
}

/* The tree gets the items from `first` on. */
static bool plant_tree(ghost_tree_t *ghost_tree, ghosts_t *ghosts, const zoom_index_t *zoom_index,
                       uint32_t first, tree_place_t *places) {
    tree_t *tree = &ghost_tree->tree;
    uint32_t count = (uint32_t)ghosts->count - first;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t spot = zoom_index->count + first + i;
        site_t site = zoom_index->spots[spot].site;
        places[i] = (tree_place_t){{site.x, site.y}, spot};
    }
    if (!tree_open(tree, places, count, EVERYWHERE, 1)) return false;
    ghost_tree->spot_at = POOL_ROOM(&tree->pool, uint32_t, count);
    if (!ghost_tree->spot_at) return false;
    for (uint32_t place = 0; place < count; place++) {
        uint32_t spot = places[place].point;
        ghost_tree->spot_at[place] = spot;
        ghosts->items[spot - zoom_index->count].place = place;
        tree_set_site(tree, place, zoom_index->spots[spot].site);
        tree_set_scale(tree, place, (float)level_scale(zoom_index->level[spot]), 0);
    }
    tree_complete(tree);
    return true;
}

bool ghosts_plant(ghosts_t *ghosts, zoom_index_t *zoom_index) {
    ghost_tree_t *trees = zoom_index->ghost_trees;
    if (ghosts->count == count_planted(zoom_index)) return true;
    uint32_t old = trees[OLD].tree.count;
    bool merges = ghosts->count - old > FEW_RECENT + old / OLD_FOR_ONE_RECENT;
    uint32_t first = merges ? 0 : old;
    fell(trees + RECENT);
    if (merges) fell(trees + OLD);
    tree_place_t *places = malloc((ghosts->count - first) * sizeof *places);
    bool ok = places && plant_tree(trees + (merges ? OLD : RECENT), ghosts, zoom_index, first, places);
    free(places);
    return ok;
}

void ghosts_free(ghosts_t *ghosts) {
    free(ghosts->items);
    free(ghosts->slots);
    free(ghosts->changes);
    *ghosts = (ghosts_t){0};
}
