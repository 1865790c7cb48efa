/* What placard_describe tells of the options and the methods. */
#include "parallel/cluster.h"

#include "run/catalog.h"
#include "run/host.h"
#include "run/options.h"
#include <string.h>

static const setting_t *table_named(const char *name) {
    if (strcmp(name, "options") == 0) return option_table;
    if (strcmp(name, "islands") == 0) return migration_settings;
    if (host_parameters(name)) return host_parameters(name);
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
