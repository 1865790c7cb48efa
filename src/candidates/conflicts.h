/* The conflict graph of a scene's candidates. */
#pragma once

#include "base/context.h"
#include "candidates/candidates.h"

#define ANY_LINKS UINT64_MAX

/* Links the `usable` candidates. If that takes more than `most_links`, the graph is left unlisted; if it
 * takes more than memory holds, that is a failure. graph_free follows, even after one. */
bool conflicts_build(graph_t *graph, const candidates_t *candidates, const mask_t *usable,
                     uint64_t most_links, const context_t *context);

/* A graph of the candidates with no links. graph_free follows, even after a failure. */
bool conflicts_open(graph_t *graph, const candidates_t *candidates, fault_t *fault);
