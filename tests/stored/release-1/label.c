/* Labels three towns that each offer two boxes; or, given a file, solves that and writes the labeling to a
 * second. */
#include <placard.h>
#include <stdio.h>

static placard_status load_towns(placard *handle) {
    static const uint32_t counts[] = {2, 2, 2};
    static const double boxes[] = {
        0,  0, 30, 7,  -30, 0,  0,  7, /* x0, y0, x1, y1, and the second choice */
        10, 3, 40, 10, 10,  -4, 40, 3, /* both overlap the first town's first choice */
        35, 5, 65, 12, 35,  12, 65, 19,
    };
    return placard_load_boxes(handle, 3, counts, boxes);
}

int main(int count, char **words) {
    placard *handle = placard_new();
    placard_status status = placard_set(handle, "objective", "select");
    if (status == PLACARD_OK) status = count > 1 ? placard_read(handle, words[1]) : load_towns(handle);
    if (status == PLACARD_OK) status = placard_solve(handle);
    if (status == PLACARD_OK && count > 2) status = placard_write(handle, words[2]);
    if (status == PLACARD_OK) {
        printf("%.0f of %zu labels placed\n", placard_number(handle, "placed"), placard_points(handle));
        for (size_t point = 0; point < placard_points(handle) && point < 3; point++)
            printf("point %zu takes candidate %u\n", point + 1, (unsigned)placard_position(handle, point));
    } else {
        fprintf(stderr, "%s\n", placard_error(handle));
    }
    placard_free(handle);
    return status != PLACARD_OK;
}
