/* Earlier shapes, as wishes. A label that moves freely wishes for the same place beside its dot, with the
 * size that it has now. Any other wishes for the nearest of its candidates. */
#pragma once

#include "geometric/board.h"

/* Gives the board's labels their wishes, where those are clear. `earlier` is per point. Until
 * wishes_assign_roles, a label that is just as it was has ROLE_MOVES, and any other ROLE_HELD, so that the
 * first can take their places first. */
bool wishes_make(board_t *board, const earlier_t *earlier);

/* Once the wishes are granted. With `holds`, only the labels near an edit move, and those would rather not.
 * Else all move, and wish for nothing more. */
bool wishes_assign_roles(board_t *board, const earlier_t *earlier, bool holds, int threads);
