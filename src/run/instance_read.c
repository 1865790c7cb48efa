/* From a file to an instance. */
#include <sys/stat.h>
#include <zlib.h>

#include "formats/dat.h"
#include "formats/scene_read.h"
#include "run/instance.h"

/* By its name; a file with an unknown one is a table if its first line is not all numbers. A pipe can be read
 * only once, so it is taken for a conflict graph. */
bool instance_path_is_map(const char *path) {
    if (path_has_extension(path, ".dat")) return false;
    if (path_has_extension(path, ".csv") || path_has_extension(path, ".tsv") || path_is_gis(path))
        return true;
    struct stat status;
    gzFile file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? gzopen(path, "rbe") : NULL;
    char start[256] = "";
    int length = file ? gzread(file, start, sizeof start) : 0;
    if (file) gzclose(file);
    for (int i = 0; i < length; i++)
        if (start[i] >= ',' && (start[i] < '0' || start[i] > '9')) return true;
    return false;
}

bool instance_read(instance_t *instance, const options_t *options, const context_t *context) {
    const char *path = instance->path;
    scene_open(&instance->scene, path);
    if (instance_path_is_map(path)) {
        scene_options_t shaping = options_for_scene(options);
        instance->source = HAS_PAGE | (path_is_gis(path) ? HAS_LAYER : HAS_CSV);
        return scene_read(&instance->scene, &shaping, context);
    }
    if (!dat_read(&instance->graph, path, context)) return false;
    instance->scene.points = instance->graph.points;
    return true;
}
