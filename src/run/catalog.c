#include "run/catalog.h"

#include "methods/baselines.h"
#include "methods/evolution.h"
#include "methods/multistart.h"
#include "methods/popmusic.h"
#include "parallel/engine.h"

const method_t method_mixed = {
    .name = "mixed",
    .help = "for placard-mpi: loga on the even ranks, tabu on the odd, with the parameters of both",
    .objectives = SERVES_FREE};

const method_t *method_at(size_t row) {
    static const method_t *const methods[] = {
        &method_auto,   &method_popmusic,  &method_tabu,   &method_falp,    &method_loga,  &method_copyga,
        &method_anneal, &method_hillclimb, &method_greedy, &method_descent, &method_mixed, NULL};
    return row < sizeof methods / sizeof(void *) ? methods[row] : NULL;
}

const method_t *method_find(const char *name) {
    size_t row = 0;
    while (method_at(row) && strcmp(method_at(row)->name, name) != 0) row++;
    return method_at(row);
}
