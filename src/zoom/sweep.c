#include "zoom/sweep.h"

#include "zoom/district.h"

enum {
    MOST_IN_THE_WAY = 3,
    MOST_CHANGES = 16,
    MOST_HOPEFULS = 128,
    BOLDNESS = 2 /* a move may at first lose this many times its label's weight, since others fill the room
                    that it makes */
};

/* Spots that may have gained a right to a place. */
typedef struct {
    uint32_t spots[MOST_HOPEFULS];
    uint32_t count;
} hopefuls_t;

typedef struct {
    int levels_of_required;
    double value;
    bool delays_higher; /* than the spot of the first change */
} loss_t;

static bool is_first_change(const district_t *district, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (district->changes[i].spot == district->changes[index].spot) return false;
    return true;
}

static loss_t count_loss(const district_t *district) {
    const zoom_index_t *zoom_index = district->zoom_index;
    loss_t loss = {0};
    for (size_t i = 0; i < district->change_count; i++) {
        const spot_t *spot = zoom_index->spots + district->changes[i].spot;
        int delay = is_first_change(district, i)
                        ? zoom_index->level[district->changes[i].spot] - district->changes[i].level
                        : 0;
        loss.levels_of_required += spot->required ? delay : 0;
        loss.value += (double)spot->weight * delay;
        loss.delays_higher |= delay > 0 && spot_is_higher(spot, zoom_index->spots + district->changes->spot);
    }
    return loss;
}

static bool may_come_sooner(const district_t *district, uint32_t spot) {
    const zoom_index_t *zoom_index = district->zoom_index;
    return zoom_index->level[spot] > zoom_index->spots[spot].floor &&
           (zoom_index->spots[spot].required || !zoom_index->required_only);
}

static bool add_hopeful(hopefuls_t *hopefuls, const district_t *district, uint32_t spot) {
    if (!may_come_sooner(district, spot) ||
        !district_fits(district, spot, district->zoom_index->level[spot] - 1))
        return true;
    for (uint32_t i = 0; i < hopefuls->count; i++)
        if (hopefuls->spots[i] == spot) return true;
    if (hopefuls->count == MOST_HOPEFULS) return false;
    hopefuls->spots[hopefuls->count++] = spot;
    return true;
}

/* Whether the changed label has stopped blocking any position of this spot, at the level before its own. */
static bool has_made_way(const zoom_index_t *zoom_index, const zoom_label_t *change, const nearby_t *other) {
    level_t level = zoom_index->level[other->spot] - 1;
    nearby_t back = {change->spot, {-other->step.x, -other->step.y}};
    mask_t freed = spot_clashes(zoom_index, other->spot, back, change->position, level);
    if (!freed || zoom_index->level[change->spot] != change->level) return freed != 0;
    return (freed & ~spot_clashes(zoom_index, other->spot, back, zoom_index->spots[change->spot].position,
                                  level)) != 0;
}

/* Returns false if they are too many. */
static bool add_hopefuls_around(hopefuls_t *hopefuls, district_t *district, const zoom_label_t *change) {
    const zoom_index_t *zoom_index = district->zoom_index;
    if (!add_hopeful(hopefuls, district, change->spot)) return false;
    if (change->level == zoom_index->rules.never) return true;
    nearby_find(&district->others, zoom_index, district->node, change->spot, change->level, NEARBY_HOPEFUL);
    for (size_t i = 0; i < district->others.count; i++) {
        const nearby_t *other = district->others.items + i;
        if (has_made_way(zoom_index, change, other) && !add_hopeful(hopefuls, district, other->spot))
            return false;
    }
    return true;
}

/* The one of the earliest level, and among those by turn. */
static uint32_t take_hopeful(hopefuls_t *hopefuls, const zoom_index_t *zoom_index) {
    uint32_t *best = hopefuls->spots;
    for (uint32_t *each = best + 1; each < hopefuls->spots + hopefuls->count; each++) {
        int later = zoom_index->level[*each] - zoom_index->level[*best];
        if (later < 0 || (later == 0 && zoom_index->spots[*each].turn > zoom_index->spots[*best].turn))
            best = each;
    }
    uint32_t spot = *best;
    *best = hopefuls->spots[--hopefuls->count];
    return spot;
}

/* Gives the places that the changes have opened to those that have a right to them. False if that goes too
 * far. */
static bool settle(district_t *district, bool at_random) {
    const zoom_index_t *zoom_index = district->zoom_index;
    hopefuls_t hopefuls;
    hopefuls.count = 0;
    for (size_t done = 0; district->change_count <= MOST_CHANGES;) {
        for (; done < district->change_count; done++)
            if (!add_hopefuls_around(&hopefuls, district, district->changes + done)) return false;
        if (!hopefuls.count) return true;
        uint32_t spot = take_hopeful(&hopefuls, zoom_index);
        level_t level = zoom_index->level[spot] - 1;
        district_survey(district, spot, level);
        mask_t positions = survey_due_positions(&district->survey, zoom_index, spot, level);
        if (!positions) continue;
        positions &= ~survey_ghost_positions(&district->survey, zoom_index);
        if (!positions ||
            !district_push(district, spot, level, district_easiest(district, positions), at_random))
            return false;
    }
    return false;
}

/* After a survey of the spot at this level. Returns false if a label in the way does not fit the district. */
static bool try_move(district_t *district, uint32_t spot, level_t level, position_t position,
                     sweep_kind_t kind) {
    bool wanders = kind == SWEEP_WANDER;
    if (!district_push(district, spot, level, position, wanders)) return false;
    loss_t loss = count_loss(district);
    double allowed = wanders ? BOLDNESS * (double)district->zoom_index->spots[spot].weight : 0;
    bool kept =
        !loss.delays_higher && loss.value <= allowed && (kind == SWEEP_LIFT || settle(district, wanders));
    if (kept) loss = count_loss(district);
    if (!kept || (loss.levels_of_required ? loss.levels_of_required > 0 : loss.value > 0))
        district_undo(district);
    return true;
}

/* One with few labels in its way, by the last survey; or HIDDEN. */
static position_t draw_position(district_t *district, mask_t positions) {
    position_t drawn = HIDDEN;
    uint32_t least = 2 * MOST_IN_THE_WAY + 3;
    for (; positions; positions &= positions - 1) {
        uint32_t cost = rng_below(&district->rng, 3);
        for (size_t i = 0; i < district->survey.count; i++)
            cost += 2U * mask_has(district->survey.rivals[i].clashes, mask_first(positions));
        if (cost >= least) continue;
        least = cost;
        drawn = mask_first(positions);
    }
    return drawn;
}

/* The positions that one label is in the way of, at most. */
static mask_t barely_blocked(const survey_t *survey) {
    mask_t once = 0, twice = 0;
    for (size_t i = 0; i < survey->count; i++) {
        twice |= once & survey->rivals[i].clashes;
        once |= survey->rivals[i].clashes;
    }
    return ~twice;
}

static bool visit(district_t *district, uint32_t spot, const void *user) {
    const sweep_t *sweep = user;
    const zoom_index_t *zoom_index = district->zoom_index;
    bool shown = zoom_index->level[spot] < zoom_index->rules.never;
    bool lifts = may_come_sooner(district, spot) && sweep->kind != SWEEP_TIDY;
    if (lifts && shown && sweep->kind == SWEEP_WANDER) lifts = rng_below(&district->rng, 3) > 0;
    if ((!lifts && (!shown || sweep->kind == SWEEP_LIFT)) || control_expired(sweep->control)) return true;
    level_t level = zoom_index->level[spot] - lifts;
    position_t own = zoom_index->spots[spot].position;
    mask_t positions = zoom_index->spots[spot].usable;
    if (!lifts) positions &= sweep->kind == SWEEP_TIDY ? mask_below(own) : ~mask_of(own);
    if (!positions) return true;
    if (!district_fits(district, spot, level)) return false;
    district_survey(district, spot, level);
    positions &= ~survey_ghost_positions(&district->survey, zoom_index);
    if (sweep->kind == SWEEP_TIDY) positions &= survey_free_positions(&district->survey, zoom_index, spot);
    if (sweep->kind == SWEEP_LIFT) positions &= barely_blocked(&district->survey);
    position_t position = sweep->kind == SWEEP_WANDER ? draw_position(district, positions)
                                                      : district_easiest(district, positions);
    return position == HIDDEN || try_move(district, spot, level, position, sweep->kind);
}

uint32_t sweep_list_spots(const zoom_index_t *zoom_index, uint32_t *spots) {
    uint32_t count = 0;
    for (uint32_t s = 0; s < zoom_index->count; s++)
        if (!zoom_index->required_only || zoom_index->spots[s].required) spots[count++] = s;
    return count;
}

bool sweep_spots(zoom_index_t *zoom_index, uint32_t *spots, uint32_t *count, const sweep_t *sweep) {
    district_task_t task = {.work = visit,
                            .user = sweep,
                            .root_room = sweep->room,
                            .seed = sweep->seed,
                            .threads = sweep->threads};
    return districts_run(zoom_index, spots, count, &task);
}
