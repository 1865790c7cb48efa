/* A problem as a 0-1 program whose optimum is the best score's value. docs/proofs.md states the models. */
#pragma once

#include "base/control.h"
#include "exact/mip.h"

typedef enum {
    FORMULATION_CLIQUE,
    FORMULATION_STRENGTHENED, /* Mauri, Ribeiro and Lorena's (5) */
    FORMULATION_BASIC         /* their (1) to (4) */
} formulation_t;

#define FORMULATION_NAMES "clique|strengthened|basic"

/* Whether the model can state the problem: under `free`, the paper's two give a point one weight. */
bool formulation_check(const problem_t *problem, formulation_t formulation, fault_t *fault);

/* A required label that has a usable position must take one.
 *
 * Points from `own_points` on are copies from another cluster: they need not take a position, and add nothing
 * by it. That is for the paper's two models only. If the control expires, rows are missing, which leaves a
 * relaxation. */
bool formulate(mip_t *mip, const problem_t *problem, formulation_t formulation, uint32_t own_points,
               const control_t *control);
