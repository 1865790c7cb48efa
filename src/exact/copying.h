/* Sachdeva's copying of variables, as Mauri, Ribeiro and Lorena (2010) use it in their section 4: while
 * conflicts join clusters, the candidate with most such conflicts is copied into the cluster that holds most
 * of its rivals. A queue of buckets by that number makes it near-linear. */
#pragma once

#include "model/rivals.h"

/* Writes the cluster that each conflict falls in, for each entry of the rivals' lists and on both of its
 * sides. A conflict that crossed falls in the cluster of one of its candidates, which gets a copy of the
 * other. */
bool copying_assign(const rivals_t *rivals, const uint32_t *cluster_of, uint32_t clusters, uint32_t *home);
