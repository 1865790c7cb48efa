/* The engine's first labeling: a cheap pass over the whole reduced problem. */
#pragma once

#include "model/reduced.h"
#include "search/method.h"

bool start_labeling(const job_t *job, const reduced_problem_t *reduced, position_t *choice);
