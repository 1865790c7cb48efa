/* A vertex that some best set does without: the unconfined vertices of Xiao, Huang, Zhou and Ding (2021),
 * which include the dominated ones. */
#pragma once

#include "shrink/reduced_graph.h"

bool is_unconfined(reduced_graph_t *reduced, uint32_t vertex);
