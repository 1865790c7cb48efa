#include "host/part_read.h"

#include "readers/csv_part.h"
#include "readers/csv_table.h"
#include "readers/placement_rows.h"

static const char *const input_obstacles[] = {
    [PART_HAS_LINE_BREAKS] = "its cells or lines hold line breaks of their own",
    [PART_NOT_UTF8] = "it is not UTF-8",
    [PART_HAS_NO_HEADER] = "its first line is not the header of a table of points",
    [PART_NOT_SHARED] = "it is not a plain file that every rank can read"};

static const char *const start_obstacles[] = {
    [PART_HAS_LINE_BREAKS] = "the cells or lines of its --start hold line breaks of their own",
    [PART_NOT_UTF8] = "its --start is not UTF-8",
    [PART_HAS_NO_HEADER] = "the first line of its --start is not the header of placements",
    [PART_NOT_SHARED] = "its --start is not a plain CSV file that every rank can read"};

/* All parts have the same notices, so rank 0 tells them. The whole file would have none after a failure. */
typedef struct {
    lockstep_t lockstep;
    const context_t *context;
} part_reader_t;

static void pass_notice_on(void *user, const char *message) {
    const part_reader_t *reader = user;
    if (cluster_rank(reader->lockstep.cluster) == 0 && !reader->lockstep.has_failure)
        notify(reader->context, "%s", message);
}

static bool read_rows(scene_t *scene, input_t *input, const scene_options_t *options,
                      const context_t *context) {
    if (!scene_read_features(scene, input, options, context)) return false;
    scene->order.first_number = lockstep_before(options->lockstep, scene->points);
    return scene_complete(scene, options, context);
}

static bool read_in_lockstep(scene_t *scene, csv_part_t *part, scene_options_t options, cluster_t *cluster,
                             const context_t *context) {
    part_reader_t reader = {.lockstep = {.cluster = cluster}, .context = context};
    context_t own = *context;
    own.on_notice = pass_notice_on;
    own.notice_user = &reader;
    options.lockstep = &reader.lockstep;
    input_t input = {.kind = INPUT_TABLE, .source = part->source};
    bool ok = read_rows(scene, &input, &options, &own);
    part->source = input.source;
    return lockstep_end(&reader.lockstep, ok, context->fault);
}

static part_outcome_t open_start(csv_part_t *part, const char *path, cluster_t *cluster) {
    if (cluster_total(cluster, !input_is_plain_table(path))) return PART_NOT_SHARED;
    return csv_part_open(part, path, is_header_of_placements, &(scene_options_t){0}, cluster);
}

bool part_read(scene_t *scene, const scene_options_t *options, cluster_t *cluster, const context_t *context,
               const char **obstacle) {
    csv_part_t part, start = {0};
    *obstacle = input_obstacles[csv_part_open(&part, scene->path, is_header_of_points, options, cluster)];
    if (!*obstacle && options->earlier)
        *obstacle = start_obstacles[open_start(&start, options->earlier, cluster)];
    scene_options_t own = *options;
    own.earlier_part = &start.source;
    bool ok = *obstacle || read_in_lockstep(scene, &part, own, cluster, context);
    csv_part_free(&part);
    csv_part_free(&start);
    return ok;
}
