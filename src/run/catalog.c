/* The methods by name, and what placard_describe tells of them and of the options. */
#include "exact/export.h"
#include "exact/prover.h"
#include "methods/baselines.h"
#include "methods/evolution.h"
#include "methods/multistart.h"
#include "methods/popmusic.h"
#include "parallel/cluster.h"
#include "parallel/engine.h"
#include "run/options.h"
#include "search/falp.h"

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

static const setting_t *table_named(const char *name) {
    if (strcmp(name, "options") == 0) return option_table;
    if (strcmp(name, "islands") == 0) return migration_settings;
    if (strcmp(name, "export") == 0) return export_settings;
    if (strcmp(name, "prove") == 0) return proof_settings;
    return method_find(name) ? method_find(name)->parameters : NULL;
}

const char *placard_describe(const char *table, size_t row, const char *field) {
    if (!table || !field) return NULL;
    setting_t method = {0};
    const setting_t *setting = table_named(table);
    if (strcmp(table, "algorithms") == 0 && method_at(row)) {
        method = (setting_t){.name = method_at(row)->name, .help = method_at(row)->help};
        setting = &method;
        row = 0;
    }
    for (; setting && setting->name && row; row--) setting++;
    if (!setting || !setting->name) return NULL;
    if (strcmp(field, "name") == 0) return setting->name;
    if (strcmp(field, "help") == 0) return setting->help;
    if (strcmp(field, "value") == 0) return setting->form;
    if (strcmp(field, "default") == 0) return setting->initial;
    return strcmp(field, "commands") == 0 ? setting->commands : NULL;
}
