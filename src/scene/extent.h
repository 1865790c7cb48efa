/* --extent: the part of a map that the frame shows. */
#pragma once

#include "scene/scene.h"

/* In degrees, it may cross the date line; x1 is then beyond 180. */
bool extent_parse(box_t *extent, const char *text, bool degrees, fault_t *fault);
bool extent_holds(box_t extent, bool degrees, double x, double y);

/* Sets the built-in projection that suits an extent in degrees. */
void extent_choose_projection(box_t extent, projection_t *projection);

/* Its hull on the page, by a projection that is not yet scaled. */
box_t extent_on_page(box_t extent, const projection_t *projection);
