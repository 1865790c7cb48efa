/* Models as files for other solvers. The objective is in the user's units. An LP file maximises it, or
 * minimises it under `overlaps`; an MPS file always minimises, since not every solver reads a sense, and so
 * has its sign turned where it is to be greatest. */
#pragma once

#include "base/context.h"
#include "base/setting.h"
#include "exact/formulation.h"
#include "io/sink.h"

extern const setting_t export_settings[];

typedef struct {
    const setting_value_t *parameter;
    bool mps;
    /* Each required label has a row that makes it shown. If they contradict each other, this is how many of
     * them one row asks for in their place; else 0. */
    uint32_t quota;
} model_request_t;

bool export_model(sink_t *sink, const problem_t *problem, const model_request_t *request,
                  const context_t *context);
