#include "modules/gis/kml_geometry.h"

#include <cpl_conv.h>
#include <stdio.h>
#include <string.h>

/* Whatever its prefix is. */
static bool is_called(const CPLXMLNode *node, const char *name) {
    const char *colon = strchr(node->pszValue, ':');
    return node->eType == CXT_Element && strcmp(colon ? colon + 1 : node->pszValue, name) == 0;
}

static void rename_node(CPLXMLNode *node, const char *name) {
    CPLFree(node->pszValue);
    node->pszValue = CPLStrdup(name);
}

static void replace_content(CPLXMLNode *node, const char *name, const char *coordinates) {
    rename_node(node, name);
    CPLDestroyXMLNode(node->psChild);
    node->psChild = NULL;
    CPLCreateXMLElementAndValue(node, "coordinates", coordinates);
}

/* A track has a gx:coord for each time, with blanks between the numbers. It is empty where the place is not
 * known. */
static void restate_track(CPLXMLNode *track) {
    enum { PAIR = 2 * 40 + 2 };
    size_t count = 0;
    for (const CPLXMLNode *child = track->psChild; child; child = child->psNext)
        count += is_called(child, "coord");
    char *coordinates = CPLCalloc(count * PAIR + 1, 1);
    char *end = coordinates;
    size_t points = 0;
    for (const CPLXMLNode *child = track->psChild; child; child = child->psNext) {
        char lon[41];
        char lat[41];
        if (!is_called(child, "coord") || sscanf(CPLGetXMLValue(child, "", ""), "%40s %40s", lon, lat) != 2)
            continue;
        end += snprintf(end, PAIR + 1, "%s,%s ", lon, lat);
        points++;
    }
    if (points) replace_content(track, points == 1 ? "Point" : "LineString", coordinates);
    CPLFree(coordinates);
}

static void restate_model(CPLXMLNode *model) {
    const char *lon = CPLGetXMLValue(model, "Location.longitude", NULL);
    const char *lat = CPLGetXMLValue(model, "Location.latitude", NULL);
    if (!lon || !lat) return;
    char coordinates[96];
    snprintf(coordinates, sizeof coordinates, "%.40s,%.40s", lon, lat);
    replace_content(model, "Point", coordinates);
}

bool kml_restate_geometries(CPLXMLNode *holder) {
    bool changed = false;
    for (CPLXMLNode *node = holder->psChild; node; node = node->psNext) {
        bool is_unknown = true;
        if (is_called(node, "LinearRing"))
            rename_node(node, "LineString");
        else if (is_called(node, "Track"))
            restate_track(node);
        else if (is_called(node, "Model"))
            restate_model(node);
        else if (is_called(node, "MultiTrack"))
            rename_node(node, "MultiGeometry");
        else
            is_unknown = false;
        changed |= is_unknown;
        if (is_called(node, "MultiGeometry")) changed |= kml_restate_geometries(node);
    }
    return changed;
}
