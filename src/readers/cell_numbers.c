#include "readers/cell_numbers.h"

#include "io/angle.h"
#include "readers/point_pass.h"

bool read_coordinate(number_column_t *numbers, uint32_t row, double *value, fault_t *fault) {
    fault_t refusal;
    refusal.status = PLACARD_OK;
    char hemisphere = '\0';
    if (number_column_read(numbers, row, value, &refusal)) return true;
    if (numbers->unusable &&
        angle_parse(table_cell(numbers->table, row, numbers->column), value, &hemisphere))
        return true;
    *value = NAN;
    return FAIL(fault, refusal.status, "%s", refusal.message);
}

bool read_attribute(const loader_t *loader, number_column_t *numbers, point_t point, double *value) {
    const scene_t *scene = loader->scene;
    uint32_t row = scene_row(scene, point, HIDDEN);
    fault_t refusal;
    refusal.status = PLACARD_OK;
    if (number_column_read(numbers, row, value, &refusal)) return true;
    *value = NAN;
    if (scene->sites && isnan(scene->sites[point].x)) return true;
    if (cell_is_missing(table_cell(numbers->table, row, numbers->column))) return true;
    return FAIL(loader->context->fault, refusal.status, "%s", refusal.message);
}

static void store(const attribute_reader_t *attribute, point_t p, double value) {
    if (attribute->doubles)
        attribute->doubles[p] = value;
    else
        attribute->floats[p] = (float)value;
}

static bool is_allowed(const attribute_reader_t *attribute, double value) {
    return value >= attribute->least && value <= attribute->most;
}

static bool read_plain_number(void *reader, point_t p) {
    const attribute_reader_t *attribute = reader;
    uint32_t row = scene_row(attribute->loader->scene, p, HIDDEN);
    double value = 0;
    if (!number_column_read_plain(&attribute->numbers, row, &value)) return false;
    store(attribute, p, value);
    return is_allowed(attribute, value);
}

static bool read_any_number(void *reader, point_t p) {
    attribute_reader_t *attribute = reader;
    const loader_t *loader = attribute->loader;
    double value = 0;
    if (!read_attribute(loader, &attribute->numbers, p, &value)) return false;
    if (isnan(value) && !attribute->blanks++) attribute->first_blank_line = scene_line(loader->scene, p);
    store(attribute, p, given_or(value, attribute->if_blank));
    return isnan(value) || is_allowed(attribute, value) ||
           table_refuse(attribute->numbers.table, scene_row(loader->scene, p, HIDDEN),
                        attribute->numbers.column, attribute->refusal, loader->context->fault);
}

bool read_attributes(attribute_reader_t *attribute) {
    return read_each_point(attribute->loader, read_plain_number, read_any_number, attribute);
}

void tell_of_thousands(const loader_t *loader, const number_column_t *numbers) {
    size_t line = lockstep_first_line(loader->options->lockstep, numbers->doubtful_line);
    if (line)
        notify(loader->context,
               "%s:%zu: a point in \"%.60s\" is taken to stand between thousands, since other columns have "
               "decimal commas; if it does not, give --decimal point",
               numbers->table->path, line, table_name(numbers->table, numbers->column));
}

bool read_box(number_column_t numbers[4], uint32_t row, box_t *box, fault_t *fault) {
    double sides[4];
    for (int i = 0; i < 4; i++) {
        if (!number_column_read(numbers + i, row, sides + i, fault)) return false;
        if (isnan(sides[i]))
            return table_refuse(numbers->table, row, numbers[i].column, "but a box needs all four sides",
                                fault);
        if (i >= 2 && sides[i] <= sides[i - 2])
            return table_refuse(numbers->table, row, numbers[i].column,
                                i == 2 ? "which must be more than x0" : "which must be more than y0", fault);
    }
    *box = (box_t){sides[0], sides[1], sides[2], sides[3]};
    return true;
}
