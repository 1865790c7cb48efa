/* Verifying and explaining the labels of a tiled map, as its homes have them. Both are collective. */
#pragma once

#include "explain/blocked.h"
#include "split/mail.h"
#include "split/tiled_map.h"

/* Holds the labels against the scene, and counts those of the whole map. A defect is a failure. */
bool review_verify(const tiled_map_t *map, tally_t *tally, const context_t *context);

typedef struct {
    blocked_t blocked; /* of this home's points */
    mail_t texts;
} explanations_t;

/* explanations_free follows, even after a failure. */
bool review_explain(explanations_t *explanations, const tiled_map_t *map, const context_t *context);
void explanations_free(explanations_t *explanations);
