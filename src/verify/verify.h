/* The verifier holds placed labels against their scene. It is written from the rules in docs/problem.md, and
 * shares no logic with the generators, the conflict graph or the searches. It has its own
 * geometry and its own spatial index, so a mistake in any of those does not reach an output. */
#pragma once

#include "verify/verdict.h"

/* Fills the inspection's verdict. Returns false if memory runs out. verdict_free follows, even then. */
bool verify_labels(const inspection_t *inspection);
/* The same for only the conflicts between labels, on a map with one scale. */
bool verify_conflicts(const inspection_t *inspection);
void verdict_free(verdict_t *verdict);

/* Writes "label ID leaves the frame", or the like, for a label with a defect. */
enum { DEFECT_TEXT = 400 };
void verdict_describe(const verdict_t *verdict, const scene_t *scene, point_t point, char text[DEFECT_TEXT]);
