/* Reductions: rule out positions that some optimal labeling does without.
 *
 * - Dominance, which contains Wagner's rule 1: a position goes if another of the same point overlaps only
 *   what it overlaps too, is worth no less and costs no more.
 * - Wagner's rule 2: two points that each have a position in conflict only with another position of the
 *   other take those two, if they are their best.
 * - Wagner's rule 3, under `select` alone: a point with one position left, whose rivals all exclude each
 *   other, are worth no more and are not required, keeps it, and the rivals go.
 *
 * Wagner, Wolff, Kapoor and Strijk (2001), as stated by Mauri, Ribeiro and Lorena (2010). */
#pragma once

#include "base/control.h"
#include "model/problem.h"

/* Writes the positions that remain for each point. */
bool reduce_positions(const problem_t *problem, mask_t *remaining, const control_t *control, int threads);
