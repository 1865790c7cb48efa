/* Stand-in values: searches and proofs know only values, so requirements and priorities are turned into
 * those. Nothing but values differs, so a choice for the derived problem is one for the user's. Under `free`
 * and `overlaps` every label is shown, and nothing needs to stand in.
 *
 * problem_free follows each derivation, even after a failure. */
#pragma once

#include "model/problem.h"

/* No values can hold a strict order, so settle.h enforces priorities afterwards. Values that fall with the
 * root of a label's place in the order leave it little to undo, and still let the search show many labels. */
bool standin_for_priorities(problem_t *derived, const problem_t *problem);

/* Costs only break ties, which gives a search no slope to follow. Here each takes up to a share of its
 * label's value, small enough that a shown label is worth more than the distances of several. A label of an
 * earlier layer gains the value of many later ones, and half of that on a poor position. */
bool standin_for_costs(problem_t *derived, const problem_t *problem);

typedef struct {
    int64_t bonus;  /* that each required label's value has gained; 0 if there is none */
    bool outweighs; /* it is more than all other value together; else it is as large as sums have room for */
} bonus_t;

/* With a bonus that outweighs all else, the best choice for `derived` is the best for `problem`. With any
 * bonus, a bound on `derived`, less the bonus of the required labels that some choice shows, is a bound on
 * the value of the best for `problem`. */
bool standin_for_requirements(problem_t *derived, const problem_t *problem, bonus_t *bonus);

/* Required labels that are linked, directly or through others, form a group. Where `choice` shows all of a
 * group, so does every best choice. This leaves only those required, which a proof may then state as rows. */
bool standin_keep_certain(problem_t *derived, const position_t *choice);

/* The requirements alone: only required labels are usable, and each is worth 1. */
bool standin_count_required(problem_t *derived, const problem_t *problem);
