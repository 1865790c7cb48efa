/* One pass that shows each label if it has room, the heaviest first. It follows only the links of the labels
 * that it shows, so it is the quickest way to a labeling that obeys the rule. */
#pragma once

#include "model/problem.h"

bool first_fit(const problem_t *problem, position_t *choice);
