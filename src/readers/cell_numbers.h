/* Coordinates, boxes and other numbers from a table's cells. */
#pragma once

#include "io/table_number.h"
#include "readers/loader.h"

/* A number or an angle. A blank cell gives NaN. If it fails, `unusable` tells whether the cell is neither. */
bool read_coordinate(number_column_t *numbers, uint32_t row, double *value, fault_t *fault);
/* A point's number in another column. A mark for a missing value counts as blank; so does any cell that is no
 * number where the point has no coordinates, as in a row of units. */
bool read_attribute(const loader_t *loader, number_column_t *numbers, point_t point, double *value);

/* Reads a column's number for every point. */
typedef struct {
    const loader_t *loader;
    number_column_t numbers;
    double least, most;
    const char *refusal; /* the cause for a number beyond those */
    double if_blank;
    double *doubles; /* one of these two gets the numbers */
    float *floats;
    uint32_t blanks;         /* out */
    size_t first_blank_line; /* out */
} attribute_reader_t;

bool read_attributes(attribute_reader_t *attribute);

/* After a column has been read. */
void tell_of_thousands(const loader_t *loader, const number_column_t *numbers);

bool read_box(number_column_t numbers[4], uint32_t row, box_t *box, fault_t *fault);
