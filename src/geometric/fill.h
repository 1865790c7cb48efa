/* The steps in a window that leave nothing to chance. */
#pragma once

#include "geometric/window.h"

/* Gives each hidden label the cheapest of its places that is free. The labels take their turns by
 * precedence, and then by worth. With `pushes`, a label that finds none takes one that is blocked only by
 * labels that it takes precedence over, as search/settle.h has it. Sets `changed` if a label was pushed out.
 * Returns false if memory runs out. */
bool window_fill(window_t *window, bool pushes, bool *changed);

/* Moves each shown label to the cheapest of its places that is free, if that is cheaper than its place.
 */
bool window_tidy(window_t *window);

/* Shows the hidden labels where they wish to stand, as far as they do not meet. */
bool window_grant_wishes(window_t *window);
