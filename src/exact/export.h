/* Models as files for other solvers. The objective is in the user's units. An LP file maximises it, or
 * minimises it under `overlaps`; an MPS file always minimises, since not every solver reads a sense, and so
 * has its sign turned where it is to be greatest. */
#pragma once

#include "base/setting.h"
#include "exact/formulation.h"
#include "io/sink.h"

extern const setting_t export_settings[];

bool export_model(sink_t *sink, const problem_t *problem, const setting_value_t *parameter, bool mps,
                  int threads);
