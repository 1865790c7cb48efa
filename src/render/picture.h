/* A labelled map as a picture. */
#pragma once

#include "scene/scene.h"

typedef enum { PICTURE_SVG, PICTURE_PNG, PICTURE_PDF } picture_format_t;

/* With `marked`, it also shows each label's box, overlapped labels in red, and the points of hidden ones as
 * red dots. */
bool picture_write(const scene_t *map, const problem_t *problem, const position_t *choice,
                   picture_format_t format, bool marked, sink_t *sink, fault_t *fault);
