#include "readers/point_pass.h"

#include "base/bitset.h"

/* Returns whether it has left any point. */
static bool read_quickly(const loader_t *loader, point_reader_fn *quickly, void *reader, uint64_t *left) {
    size_t points = loader->scene->points, words = bitset_words(loader->scene->points);
    uint64_t any = 0;
#pragma omp parallel for num_threads(threads_for_points(loader->scene, loader->context))                     \
    schedule(dynamic, 256) reduction(|                                                                       \
                                     : any)
    for (size_t word = 0; word < words; word++) {
        uint64_t bits = 0;
        for (size_t p = 64 * word; p < 64 * (word + 1) && p < points; p++)
            bits |= (uint64_t)!quickly(reader, (point_t)p) << p % 64;
        left[word] = bits;
        any |= bits;
    }
    return any != 0;
}

bool read_each_point(const loader_t *loader, point_reader_fn *quickly, point_reader_fn *carefully,
                     void *reader) {
    const scene_t *scene = loader->scene;
    pool_t scratch = {0};
    uint64_t *left = POOL_ROOM(&scratch, uint64_t, bitset_words(scene->points));
    bool ok = left != NULL;
    bool has_left = ok && read_quickly(loader, quickly, reader, left);
    for (uint32_t number = 0; ok && has_left && number < scene->points; number++) {
        point_t p = scene_point_at(scene, number);
        if (bitset_has(left, p)) ok = carefully(reader, p);
    }
    pool_release(&scratch);
    return lockstep_check(loader->options->lockstep, ok);
}
