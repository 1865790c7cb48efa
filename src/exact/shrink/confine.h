/* A vertex that some best set does without: the unconfined vertices of Xiao, Huang, Zhou and Ding (2021),
 * which include the dominated ones. */
#pragma once

#include "exact/shrink/remnant.h"

bool is_unconfined(remnant_t *remnant, uint32_t vertex);
