#include "formats/sol.h"

#include "base/real.h"

#include <inttypes.h>
#include <stdlib.h>

#define VERSION_COMMENT "# placard labeling "
#define INSTANCE_COMMENT "# instance "
#define SHAPE_COMMENT "# at "
enum { PLAIN_VERSION = 1, SOL_VERSION = 2 }; /* the second also has shapes */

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

static bool note_comment(sol_header_t *header, const char *path, const sol_line_t *line, fault_t *fault) {
    const char *version = after(line, VERSION_COMMENT), *instance = after(line, INSTANCE_COMMENT);
    if (version && strtoull(version, NULL, 10) > SOL_VERSION)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s:%zu: this labeling has a format newer than version %d; use a later placard", path,
                    line->number, SOL_VERSION);
    if (version) header->has_shapes = strtoull(version, NULL, 10) > PLAIN_VERSION;
    if (!instance || header->line || strspn(instance, "0123456789abcdef") != 16) return true;
    header->fingerprint = strtoull(instance, NULL, 16);
    header->line = line->number;
    return true;
}

bool sol_read_header(const source_t *source, sol_header_t *header, fault_t *fault) {
    *header = (sol_header_t){0};
    for (sol_line_t line = {.next = source->text}; next_line(source, &line);)
        if (*line.text == '#' && !note_comment(header, source->path, &line, fault)) return false;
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

/* Where an entry belongs. */
typedef struct {
    uint64_t number, points; /* of its point, from 0, and of all */
    uint32_t positions;
} entry_place_t;

static bool parse_entry(position_t *position, const char *path, const sol_line_t *line, entry_place_t place,
                        fault_t *fault) {
    uint32_t candidate = 0;
    for (size_t i = 0; i < line->length; i++) {
        if (!is_digit(line->text[i]))
            return FAIL(fault, PLACARD_BAD_INPUT,
                        "%s:%zu: \"%s\" is not a candidate's number, or 0 for a hidden label", path,
                        line->number, excerpt_of(line->text, line->length).text);
        if (candidate <= MAX_POSITIONS) candidate = 10 * candidate + (uint32_t)(line->text[i] - '0');
    }
    if (place.number == place.points)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s:%zu: more entries than the %" PRIu64
                    " points; is this labeling for another instance?",
                    path, line->number, place.points);
    if (candidate > place.positions)
        return FAIL(fault, PLACARD_BAD_INPUT,
                    "%s:%zu: candidate %s is out of range; point %" PRIu64 " has %u", path, line->number,
                    excerpt_of(line->text, line->length).text, place.number + 1, place.positions);
    *position = candidate ? (position_t)(candidate - 1) : HIDDEN;
    return true;
}

static bool check_count(const char *path, size_t lines, uint64_t entries, uint64_t points, fault_t *fault) {
    return entries == points || FAIL(fault, PLACARD_BAD_INPUT,
                                     "%s:%zu: only %" PRIu64 " entries for %" PRIu64
                                     " points; is this labeling cut short, or for another instance?",
                                     path, lines + !lines, entries, points);
}

bool sol_read(position_t *choice, const source_t *source, const problem_t *problem, const point_t *order,
              fault_t *fault) {
    const graph_t *graph = &problem->graph;
    point_t p = 0;
    sol_line_t line = {.next = source->text};
    while (next_line(source, &line)) {
        if (*line.text == '#') continue;
        bool is_surplus = p == graph->points;
        point_t point = order && !is_surplus ? order[p] : p;
        entry_place_t place = {.number = p,
                               .points = graph->points,
                               .positions = is_surplus ? 0 : graph_positions(graph, point)};
        if (!parse_entry(choice + point, source->path, &line, place, fault)) return false;
        p++;
    }
    return check_count(source->path, line.number, p, graph->points, fault);
}

void sol_reader_open(sol_reader_t *reader, const char *path, uint64_t points, uint32_t positions,
                     fault_t *fault) {
    *reader = (sol_reader_t){.points = points, .positions = positions};
    stream_open(&reader->stream, path, fault);
}

/* Goes to the next entry, and notes the comments before it. */
static bool find_entry(sol_reader_t *reader) {
    stream_t *stream = &reader->stream;
    while (!stream->failed) {
        if (!reader->lines.size || !next_line(&reader->lines, &reader->line)) {
            if (!stream_next_lines(stream, &reader->lines)) return false;
            reader->line.next = reader->lines.text;
        } else if (*reader->line.text == '#') {
            stream->failed =
                !note_comment(&reader->findings.header, stream->path, &reader->line, stream->fault);
        } else {
            return true;
        }
    }
    return false;
}

static position_t take_entry(sol_reader_t *reader) {
    position_t position = HIDDEN;
    entry_place_t place = {
        .number = reader->entries++, .points = reader->points, .positions = reader->positions};
    fault_t *misfit = &reader->findings.misfit;
    if (!misfit->status) parse_entry(&position, reader->stream.path, &reader->line, place, misfit);
    return position;
}

void sol_take_entries(sol_reader_t *reader, position_t *choice, size_t count) {
    size_t taken = 0;
    while (taken < count && find_entry(reader)) choice[taken++] = take_entry(reader);
    memset(choice + taken, HIDDEN, count - taken);
}

bool sol_reader_close(sol_reader_t *reader, sol_findings_t *findings) {
    while (find_entry(reader)) take_entry(reader);
    check_count(reader->stream.path, reader->line.number, reader->entries, reader->points,
                &reader->findings.misfit);
    *findings = reader->findings;
    stream_close(&reader->stream);
    return !reader->stream.failed;
}

bool sol_entries_fit(const sol_findings_t *findings, fault_t *fault) {
    return !findings->misfit.status || FAIL(fault, findings->misfit.status, "%s", findings->misfit.message);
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

void sol_write_header(sink_t *sink, uint64_t fingerprint, objective_t objective, bool has_shapes) {
    sink_format(sink, VERSION_COMMENT "%d\n" INSTANCE_COMMENT "%016" PRIx64 "\n# objective %s\n",
                has_shapes ? SOL_VERSION : PLAIN_VERSION, fingerprint, objective_name(objective));
}

void sol_write(sink_t *sink, const problem_t *problem, const point_t *order, uint64_t fingerprint,
               const position_t *choice, const stored_shapes_t *shapes) {
    sol_write_header(sink, fingerprint, problem->objective, shapes != NULL);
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
