#include "formats/sol.h"

#include "base/real.h"

#include <inttypes.h>
#include <stdlib.h>

#define VERSION_COMMENT "# placard labeling "
#define INSTANCE_COMMENT "# instance "
#define SHAPE_COMMENT "# at "
enum { PLAIN_VERSION = 1, SOL_VERSION = 2 }; /* the second also has shapes */

typedef struct {
    const char *text; /* without the blanks around it */
    size_t length, number;
    const char *next;
} sol_line_t;

/* Skips blank lines. */
static bool next_line(const source_t *source, sol_line_t *line) {
    const char *end = source->text + source->size;
    for (line->length = 0; !line->length && line->next < end; line->number++) {
        const char *stop = line->text = line->next;
        while (stop < end && *stop != '\n' && *stop != '\r') stop++;
        line->next = stop + 1 + (stop[0] == '\r' && stop[1] == '\n');
        while (line->text < stop && (*line->text == ' ' || *line->text == '\t')) line->text++;
        while (stop > line->text && (stop[-1] == ' ' || stop[-1] == '\t')) stop--;
        line->length = (size_t)(stop - line->text);
    }
    return line->length > 0;
}

static const char *after(const sol_line_t *line, const char *start) {
    return line->length > strlen(start) && strncmp(line->text, start, strlen(start)) == 0
               ? line->text + strlen(start)
               : NULL;
}

bool sol_read_header(const source_t *source, sol_header_t *header, fault_t *fault) {
    *header = (sol_header_t){0};
    for (sol_line_t line = {.next = source->text}; next_line(source, &line);) {
        if (*line.text != '#') continue;
        const char *version = after(&line, VERSION_COMMENT), *instance = after(&line, INSTANCE_COMMENT);
        if (version && strtoull(version, NULL, 10) > SOL_VERSION)
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "%s:%zu: this labeling has a format newer than version %d; use a later placard",
                        source->path, line.number, SOL_VERSION);
        if (version) header->has_shapes = strtoull(version, NULL, 10) > PLAIN_VERSION;
        if (!instance || header->line || strspn(instance, "0123456789abcdef") != 16) continue;
        header->fingerprint = strtoull(instance, NULL, 16);
        header->line = line.number;
    }
    return true;
}

/* Four numbers, and then perhaps the words leader and stacked. */
static bool parse_shape(const char *text, const char *end, stored_shape_t *shape) {
    double sides[4];
    size_t count = 0;
    while ((text += strspn(text, " \t")) < end) {
        size_t length = strcspn(text, " \t\r\n");
        bool is_leader = length == strlen("leader") && strncmp(text, "leader", length) == 0;
        bool is_stacked = length == strlen("stacked") && strncmp(text, "stacked", length) == 0;
        if (count < 4 ? !real_parse(text, length, sides + count++) : !is_leader && !is_stacked) return false;
        shape->has_leader |= is_leader;
        shape->stacked |= is_stacked;
        text += length;
    }
    if (count < 4) return false;
    shape->box = (box_t){sides[0], sides[1], sides[2], sides[3]};
    return box_is_sound(shape->box);
}

bool sol_read_shapes(stored_shapes_t *shapes, const source_t *source, fault_t *fault) {
    uint32_t entries = 0;
    bool may_follow = false;
    for (sol_line_t line = {.next = source->text}; next_line(source, &line);) {
        const char *text = after(&line, SHAPE_COMMENT);
        if (*line.text != '#') {
            entries++;
            may_follow = strspn(line.text, "0") < line.length;
        }
        if (!text) continue;
        stored_shape_t shape = {.number = entries - 1};
        if (!may_follow || !parse_shape(text, line.text + line.length, &shape))
            return FAIL(
                fault, PLACARD_BAD_INPUT,
                "%s:%zu: a shape is \"" SHAPE_COMMENT
                "X0 Y0 X1 Y1\", then perhaps leader and stacked, and follows the entry of a shown label",
                source->path, line.number);
        if (!stored_shapes_add(shapes, shape)) return false;
        may_follow = false;
    }
    return true;
}

bool sol_read(position_t *choice, const source_t *source, const problem_t *problem, const point_t *order,
              fault_t *fault) {
    const graph_t *graph = &problem->graph;
    point_t p = 0;
    sol_line_t line = {.next = source->text};
    while (next_line(source, &line)) {
        if (*line.text == '#') continue;
        if (strspn(line.text, "0123456789") != line.length)
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "%s:%zu: \"%s\" is not a candidate's number, or 0 for a hidden label", source->path,
                        line.number, excerpt_of(line.text, line.length).text);
        if (p == graph->points)
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "%s:%zu: more entries than the %u points; is this labeling for another instance?",
                        source->path, line.number, graph->points);
        unsigned long long number = strtoull(line.text, NULL, 10);
        point_t point = order ? order[p] : p;
        if (number > graph_positions(graph, point))
            return FAIL(fault, PLACARD_BAD_INPUT, "%s:%zu: candidate %s is out of range; point %u has %u",
                        source->path, line.number, excerpt_of(line.text, line.length).text, p + 1,
                        graph_positions(graph, point));
        choice[point] = number ? (position_t)(number - 1) : HIDDEN;
        p++;
    }
    return p == graph->points ||
           FAIL(fault, PLACARD_BAD_INPUT,
                "%s:%zu: only %u entries for %u points; is this labeling cut short, or for another instance?",
                source->path, line.number + !line.number, p, graph->points);
}

void sol_find_lines(const source_t *source, size_t *lines) {
    for (sol_line_t line = {.next = source->text}; next_line(source, &line);)
        if (*line.text != '#') *lines++ = line.number;
}

static void write_entry(sink_t *sink, position_t position) {
    sink_whole(sink, position == HIDDEN ? 0 : position + 1U);
    sink_char(sink, '\n');
}

static void write_shape(sink_t *sink, const stored_shape_t *shape) {
    const double sides[] = {shape->box.x0, shape->box.y0, shape->box.x1, shape->box.y1};
    sink_text(sink, SHAPE_COMMENT);
    for (int i = 0; i < 4; i++) {
        if (i) sink_char(sink, ' ');
        sink_real(sink, sides[i]);
    }
    if (shape->has_leader) sink_text(sink, " leader");
    if (shape->stacked) sink_text(sink, " stacked");
    sink_char(sink, '\n');
}

void sol_write(sink_t *sink, const problem_t *problem, const point_t *order, uint64_t fingerprint,
               const position_t *choice, const stored_shapes_t *shapes) {
    sink_format(sink, VERSION_COMMENT "%d\n" INSTANCE_COMMENT "%016" PRIx64 "\n# objective %s\n",
                shapes ? SOL_VERSION : PLAIN_VERSION, fingerprint, objective_name(problem->objective));
    size_t next = 0;
    for (uint32_t number = 0; number < problem->graph.points; number++) {
        write_entry(sink, choice[order ? order[number] : number]);
        if (shapes && next < shapes->count && shapes->items[next].number == number)
            write_shape(sink, shapes->items + next++);
    }
}

void sol_write_entries(sink_t *sink, uint32_t points, const position_t *choice) {
    for (point_t p = 0; p < points; p++) write_entry(sink, choice[p]);
}
