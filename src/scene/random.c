#include "scene/random.h"

#include "base/rng.h"

void sites_generate(site_t *sites, uint32_t count, double page_width, double page_height, double label_width,
                    double label_height, uint64_t seed) {
    rng_t rng = rng_stream(seed, 0, 0);
    double steps = 1; /* in a unit */
    while (fmin(label_width, label_height) * steps < 5) steps *= 10;
    for (uint32_t i = 0; i < count; i++) {
        double x = floor(rng_unit(&rng) * page_width * steps) / steps;
        double y = floor(rng_unit(&rng) * page_height * steps) / steps;
        sites[i] = (site_t){x, y, label_width, label_height};
    }
}
