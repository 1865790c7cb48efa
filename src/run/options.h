/* The options that a handle holds. */
#pragma once

#include "base/setting.h"
#include "scene/options.h"

typedef enum {
#define OPTION(identifier, ...) OPTION_##identifier,
#include "run/options.def"
#undef OPTION
    OPTION_COUNT
} option_t;

enum { MAX_ASSIGNMENTS = 64 };

typedef struct {
    setting_value_t value[OPTION_COUNT];
    char *assignment[MAX_ASSIGNMENTS]; /* each KEY=VALUE of `set` */
    size_t assignments;
    uint64_t from_scene;   /* the options that the loaded scene file has set, and that go with it */
    bool skips_snapping;   /* no option: it lays a map out as earlier releases did, for their stored files */
    bool skips_web_widths; /* likewise, for the texts of a web map */
    bool has_other_ranks;  /* no option either: the handle is one of several ranks */
} options_t;

_Static_assert(OPTION_COUNT <= 64, "a set of options is one word");

static inline uint64_t option_bit(option_t option) {
    return (uint64_t)1 << option;
}

extern const setting_t option_table[];

/* OPTION_COUNT if there is none. */
option_t option_named(const char *name);

void options_open(options_t *options);
void options_free(options_t *options);
bool options_set(options_t *options, const char *name, const char *text, fault_t *fault);

/* Takes one option as `from` has it. */
bool options_inherit(options_t *options, const options_t *from, option_t option);

/* As opposed to a labeling. The path may be NULL. */
bool path_names_placements(const char *path);
/* Whether --start names placements, which are read with the scene, rather than a .sol file. */
bool options_start_from_placements(const options_t *options);

/* The fewest points of a map that a solve cuts into tiles; UINT32_MAX if it cuts none. */
uint32_t options_tiled_from(const options_t *options);

/* The texts stay the options' own. */
scene_options_t options_for_scene(const options_t *options);

/* One table of parameters that `set` may address, and where its values go. */
typedef struct {
    const setting_t *table;
    setting_value_t *values;
} parameters_t;

/* Gives each parameter its default or what `set` says. A key that is in none of the tables is an error, which
 * names `owner`. */
bool options_assign(const options_t *options, const parameters_t *sets, size_t count, const char *owner,
                    fault_t *fault);
