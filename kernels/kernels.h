/* The hot loops, on plain arrays. Each exists for several instruction sets, and all give the same bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Knuth's linear congruential generator. Only its high bits are random enough. */
static inline uint64_t next_random(uint64_t state) {
    return state * 6364136223846793005U + 1442695040888963407U;
}

/* Lane annealing: LANES independent anneals of one subproblem, one in each byte of a vector. They share
 * the links, so one byte shuffle finds which of a point's positions a neighbour overlaps in every lane. */
enum {
    LANES = 64,
    LANE_POSITIONS = 8,
    LANE_UNIT = 32,     /* the energy of a point's own weight */
    LANE_HIDDEN = 0x80, /* a shuffle turns this into 0: it overlaps nothing */
    LANE_NOISE = 4096,  /* a noise table has LANE_NOISE_SIZE bytes; reads start in the first LANE_NOISE */
    LANE_NOISE_SIZE = LANE_NOISE + (LANE_POSITIONS + 1) * LANES
};

typedef enum { LANE_FREE, LANE_SELECT, LANE_OVERLAPS } lane_rule_t;

/* Energies are bytes, relative to the point's own weight, and add with saturation. A uint32_t energy
 * holds its byte four times, which lets a load broadcast it. */
typedef struct {
    uint64_t overlapped; /* byte j: this point's positions that the other's position j overlaps */
    uint32_t other;
    uint32_t energy; /* of spoiling or hiding the other's label */
} lane_link_t;

typedef struct {
    uint32_t first_link, end_link;
    uint32_t options;                  /* usable positions: 1 to LANE_POSITIONS */
    uint32_t doublings;                /* overlaps: energies are held halved this many times */
    uint32_t position[LANE_POSITIONS]; /* per option, as are the rest; also four times over */
    uint32_t bit[LANE_POSITIONS];      /* 1 << position */
    uint32_t base[LANE_POSITIONS];     /* energy whatever the neighbours do */
    uint32_t own[LANE_POSITIONS];      /* free: energy if overlapped. overlaps: for each overlap */
} lane_point_t;

typedef struct {
    _Alignas(64) uint8_t position[LANES];
    union {
        uint8_t hits[LANES];   /* labels that overlap this one; fixed ones count as one */
        uint8_t walled[LANES]; /* select: the positions that a label overlaps which must stay */
    };
} lane_state_t;

typedef struct {
    lane_rule_t rule;
    bool is_even;  /* all labels weigh the same, so each link's energy is LANE_UNIT */
    uint32_t idle; /* select: the energy of hiding */
    const lane_point_t *point;
    const lane_link_t *link;
    const uint8_t *burdened; /* per point: its positions that a fixed label overlaps */
    const uint64_t *losses;  /* overlaps, per link: byte j is the other's loss at its position j */
    lane_state_t *state;     /* per point */
} lane_tile_t;

typedef struct {
    const uint32_t *points; /* to visit */
    uint32_t count, sweeps;
    const uint8_t *noise;
    uint64_t seed;
} lane_sweep_t;

/* Load annealing: one anneal, with a vector across a point's positions. Each candidate has a slot that holds
 * its gain: its value, less the load of the shown labels that overlap it. A visit reads only the point's own
 * slots. A move changes the gains of all that the label overlaps, with one masked add for each chunk of
 * slots. */
enum {
    CHUNK = 32,        /* slots in a vector */
    LOAD_NOISE = 4096, /* a noise table has LOAD_NOISE_SIZE entries; reads start in the first LOAD_NOISE */
    LOAD_NOISE_SIZE = LOAD_NOISE + 2 * CHUNK
};
#define NO_SLOT UINT32_MAX

typedef struct {
    uint32_t chunk, mask; /* some slots of one chunk */
} slot_set_t;

typedef struct {
    uint32_t first, end; /* slot sets; `first` is NO_SLOT until they are listed */
} slot_rivals_t;

/* A point's slots lie within one chunk, or fill the first of two. */
typedef struct {
    uint64_t usable; /* its slots, from the start of that chunk */
    uint32_t chunk;
    uint32_t shown; /* its label's slot, or NO_SLOT */
} load_point_t;

typedef struct load_tile load_tile_t;
struct load_tile {
    load_point_t *point;
    int16_t *gain;         /* per slot, aligned to a chunk; wraps around, which only misleads a visit */
    const int16_t *load;   /* per slot: what its label takes from the gain of each that it overlaps */
    const uint32_t *owner; /* per slot: its point */
    uint32_t *shown;       /* per chunk: the slots of the labels shown */
    slot_rivals_t *rivals; /* per slot: the slots of other points that it overlaps */
    slot_set_t *sets;
    uint32_t *in_the_way; /* room for a number for each chunk, and one more */
    /* Most candidates are never shown, so a slot's rivals are listed when it first is. May move `sets`. */
    void (*list_rivals)(load_tile_t *tile, uint32_t slot);
};

typedef struct {
    const uint32_t *points; /* to visit */
    uint32_t count, sweeps;
    const int16_t *noise;
    uint32_t slide_chance; /* of 256, that a shown label is visited */
    uint64_t seed;
} load_sweep_t;

typedef struct {
    double x0, y0, x1, y1;
} box_t;

/* Up to eight boxes, a coordinate at a time. Unused entries are NaN, which overlaps nothing. */
typedef struct {
    double x0[8], y0[8], x1[8], y1[8];
} box_octet_t;

/* A box in single precision, and a block of such. */
typedef struct {
    float x0, y0, x1, y1;
} hull_t;

enum { BLOCK_HULLS = 16 };
typedef struct {
    float x0[BLOCK_HULLS], y0[BLOCK_HULLS], x1[BLOCK_HULLS], y1[BLOCK_HULLS];
} hull_block_t;

/* Places for one label, all of one size. Each is the lower left corner of its box, from the label's dot. */
enum { BLOCK_PLACES = 16 };
typedef struct {
    float x[BLOCK_PLACES], y[BLOCK_PLACES];
    float cost[BLOCK_PLACES]; /* of a place by itself; infinite where there is none */
    float width, height;
    float leader_square; /* a place has a leader if the square of its distance is more */
    hull_t hull;         /* from the dot, around all that could meet one of the places or add to its cost */
} place_block_t;

/* A shown label, as one that seeks a place sees it. */
typedef struct {
    hull_t padded;
    float middle_x, middle_y, reach_x, reach_y; /* of the box that no other's leader may enter */
    float foot;                                 /* of its own box */
    float dot_x, dot_y, radius;
    float leader_x, leader_y, span_x, span_y; /* from the dot, and the same without signs */
    float end_x, end_y, moment;               /* leader_x * dot_y - leader_y * dot_x */
    hull_t around_leader;
    float worth; /* infinite if it does not yield */
    float cost;  /* that hiding it would save */
    bool has_leader;
} occupant_t;

enum { PLACE_NOISE = 1024 };
#define NO_PLACE UINT32_MAX

/* A place's energy is its cost and its costs with neighbours, times `mind`; and noise, times `heat`; and for
 * each occupant in its way, that occupant's worth times `scale` less its cost times `mind`, or at least
 * `least`. */
typedef struct {
    const place_block_t *blocks;
    uint32_t block_count;
    float dot_x, dot_y, radius;
    float shift_x, shift_y;                                  /* of all places */
    float margin, clearance;                                 /* around a box; and more, from a leader */
    float phrase_row, phrase_gap, phrase_cost, through_cost; /* see geometric/legibility.h */
    float mind, heat, scale, least;
    float limit;        /* which the energy must be below */
    const float *noise; /* PLACE_NOISE numbers, and BLOCK_PLACES more */
    uint32_t noise_at;
    const occupant_t *occupants;
    const hull_block_t *hulls; /* of the occupants */
    size_t hull_blocks;
    uint32_t *near; /* room for the occupants' numbers */
} place_search_t;

enum { SCAN_PADDING = 64 };

typedef struct {
    const char *name;
    /* Heat-bath sweeps: each point in turn takes the option with the least energy plus noise. */
    void (*lanes_sweep)(const lane_tile_t *tile, const lane_sweep_t *sweep);
    /* Under `select`, before a sweep: its points will push out no label of another group than their own.
     * Without groups, they may push out any. */
    void (*lanes_wall)(const lane_tile_t *tile, const lane_sweep_t *sweep, const uint32_t *group);
    /* Sets `hits` from the positions, for the points from `first` to `end`. */
    void (*lanes_count)(const lane_tile_t *tile, uint32_t first, uint32_t end);
    /* Writes lane l's positions (0xff if hidden) and free flags (0 or 1) from l * stride on. `first`,
     * `stride` and the length of `state` are multiples of 16. The flags follow from `hits`. */
    void (*lanes_split)(const lane_tile_t *tile, uint32_t first, uint32_t end, uint8_t *positions,
                        uint8_t *free_flags, size_t stride);
    /* Heat-bath sweeps: each point takes the slot with the greatest gain plus noise, if that beats staying as
     * it is, and hides the labels in its way. */
    void (*loads_sweep)(load_tile_t *tile, const load_sweep_t *sweep);
    /* One such move; to NO_SLOT, it hides the point's label. */
    void (*loads_move)(load_tile_t *tile, uint32_t point, uint32_t slot);
    /* Bit 8i + j is set if the interiors of a's box i and b's box j overlap. */
    uint64_t (*boxes_overlap)(const box_octet_t *a, const box_octet_t *b);
    /* The same for more boxes: bit j of rows[i] is set if a's box i overlaps b's box j. `b_hull` is around
     * all of b's. Returns the rows that are not 0, and writes only those. */
    uint64_t (*boxes_overlap_rows)(const box_octet_t *a, size_t a_octets, const box_octet_t *b,
                                   size_t b_octets, const box_t *b_hull, uint64_t *rows);
    /* Writes the numbers, rising, of the blocks' hulls whose interiors overlap `hull`, and returns how many.
     */
    size_t (*hulls_meeting)(const hull_block_t *blocks, size_t count, const hull_t *hull, uint32_t *numbers);
    /* The first place of the least energy, or NO_PLACE. It is an estimate, in single precision. */
    uint32_t (*best_place)(const place_search_t *search);
    /* Reads whitespace-separated whole numbers into `numbers`.
     * Returns false if there is any other byte, or a number past UINT32_MAX. The text starts
     * and ends between numbers, and SCAN_PADDING bytes after it can be read. */
    bool (*scan_numbers)(const char *text, size_t size, uint32_t *numbers, size_t *count);
} kernels_t;

/* The table of a file that has included the .inc files. */
#define KERNELS_OF(name, scanner)                                                                            \
    {                                                                                                        \
        name, lanes_sweep, lanes_wall, lanes_count, lanes_split, loads_sweep, loads_move, boxes_overlap,     \
            boxes_overlap_rows, hulls_meeting, best_place, scanner                                           \
    }

/* For sets that have no version of their own. */
bool scalar_scan_numbers(const char *text, size_t size, uint32_t *numbers, size_t *count);

/* "auto" gives the fastest that this processor runs. NULL for a set that it cannot run. */
const kernels_t *kernels_find(const char *name);
