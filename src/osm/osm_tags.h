/* What OpenStreetMap's tags and roles say of a shape. Tags are a JSON object, which may be NULL. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

/* Whether a closed way is an area. A street, a fence or a stream that comes back to its start is a line. */
bool osm_way_is_area(const json_t *tags);

/* Whether a relation's ways are the outline of an area. */
bool osm_relation_is_area(const json_t *tags);

/* Whether a way in this role is part of such an outline, and whether of a hole's. */
bool osm_role_is_outline(const char *role);
bool osm_role_is_inner(const char *role);

/* A tag called id would stand in for the elements' own ids, and so becomes tag_id. False without memory. */
bool osm_rename_id_tag(json_t *tags);
