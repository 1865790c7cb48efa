/* The options that a handle holds, and the methods that they can name. */
#pragma once

#include "search/method.h"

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
} options_t;

extern const setting_t option_table[];

void options_open(options_t *options);
void options_free(options_t *options);
bool options_set(options_t *options, const char *name, const char *text, fault_t *fault);

/* One table of parameters that `set` may address, and where its values go. */
typedef struct {
    const setting_t *table;
    setting_value_t *values;
} parameters_t;

/* Gives each parameter its default or what `set` says. A key that is in none of the tables is an error, which
 * names `owner`. */
bool options_assign(const options_t *options, const parameters_t *sets, size_t count, const char *owner,
                    fault_t *fault);

extern const method_t method_mixed; /* a name alone: each rank runs loga or tabu */

/* By row; NULL past the last. */
const method_t *method_at(size_t row);
const method_t *method_find(const char *name);
