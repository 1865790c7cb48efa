/* Writing the user's problem, in the input's order, for other programs. */
#pragma once

#include "io/sink.h"
#include "run/instance.h"

typedef enum { EXPORT_DAT, EXPORT_METIS, EXPORT_LP, EXPORT_MPS } export_format_t;

/* `assigned` are the options whose `set` holds the parameters of the export. */
bool export_problem(sink_t *sink, export_format_t format, instance_t *instance, const options_t *options,
                    const options_t *assigned, const context_t *context);
