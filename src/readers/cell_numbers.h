/* Coordinates, boxes and other numbers from a table's cells. */
#pragma once

#include "io/table_number.h"
#include "readers/loader.h"

/* A number or an angle. A blank cell gives NaN. If it fails, `unusable` tells whether the cell is neither. */
bool read_coordinate(number_column_t *numbers, uint32_t row, double *value, fault_t *fault);
/* A point's number in another column. A mark for a missing value counts as blank; so does any cell that is no
 * number where the point has no coordinates, as in a row of units. */
bool read_attribute(const loader_t *loader, number_column_t *numbers, point_t point, double *value);
/* After a column has been read. */
void tell_of_thousands(const loader_t *loader, const number_column_t *numbers);

bool read_box(number_column_t numbers[4], uint32_t row, box_t *box, fault_t *fault);
