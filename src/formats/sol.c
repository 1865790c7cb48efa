#include "formats/sol.h"

#include <inttypes.h>
#include <stdlib.h>

#define VERSION_COMMENT "# placard labeling "
#define INSTANCE_COMMENT "# instance "
enum { SOL_VERSION = 1 };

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
        if (instance && !header->line && strspn(instance, "0123456789abcdef") == 16)
            *header = (sol_header_t){strtoull(instance, NULL, 16), line.number};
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

size_t sol_line(const source_t *source, point_t point) {
    sol_line_t line = {.next = source->text};
    for (point_t p = 0; p <= point && next_line(source, &line);) p += *line.text != '#';
    return line.number;
}

void sol_write(sink_t *sink, const problem_t *problem, const point_t *order, uint64_t fingerprint,
               const position_t *choice) {
    sink_format(sink, VERSION_COMMENT "%d\n" INSTANCE_COMMENT "%016" PRIx64 "\n# objective %s\n", SOL_VERSION,
                fingerprint, objective_name(problem->objective));
    sol_write_entries(sink, problem->graph.points, order, choice);
}

void sol_write_entries(sink_t *sink, uint32_t points, const point_t *order, const position_t *choice) {
    for (point_t p = 0; p < points; p++) {
        position_t position = choice[order ? order[p] : p];
        sink_whole(sink, position == HIDDEN ? 0 : position + 1U);
        sink_char(sink, '\n');
    }
}
