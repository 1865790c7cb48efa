/* A pile is a spot with more labels than fit right beside it. A label that touches that spot would block the
 * leaders of all the others, and the anneal could not undo four such labels one by one. So the labels of a
 * pile leave their usual positions alone until the anneals are over. */
#pragma once

#include "geometric/board.h"

/* Sets `in_pile`. Returns false if memory runs out. */
bool piles_mark(board_t *board);

/* Gives the labels of piles their usual positions back. */
void piles_unmark(board_t *board);
