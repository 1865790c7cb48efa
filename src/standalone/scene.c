/* scene/host.h without a host: a scene can name no file. */
#include "scene/host.h"
#include "standalone/refusal.h"

bool host_read_start(scene_t *scene, const scene_options_t *options, const context_t *context) {
    (void)scene;
    (void)options;
    return refuse_without_host(context->fault, "--start", "give the earlier boxes to placard_load_start");
}

bool host_read_obstacles(scene_t *scene, const scene_options_t *options, const context_t *context) {
    (void)scene;
    (void)options;
    return refuse_without_host(context->fault, "--obstacles", "give the shapes to placard_add_obstacles");
}
