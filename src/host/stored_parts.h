/* Checkpoints and labelings of a map whose rows are divided among ranks. They are the files that the whole
 * map would have. Every function here is collective, takes NULL for a process that is alone, and fails on all
 * ranks or on none. Only rank 0 need see the file, and no rank holds more than its own rows and a bounded
 * buffer. */
#pragma once

#include "formats/checkpoint.h"
#include "formats/sol.h"
#include "parallel/cluster.h"

/* A rank's run of rows, which may be empty. The runs follow each other in the order of the ranks. */
typedef struct {
    uint64_t points; /* of the whole map */
    uint64_t first;
    uint32_t count;
    position_t *choice; /* of these rows */
} stored_rows_t;

/* Durably and atomically, with one labeling and no records. Only rank 0's `checkpoint` and `trace` count. */
bool stored_parts_write_checkpoint(const stored_rows_t *rows, const char *path,
                                   const checkpoint_t *checkpoint, const trace_t *trace, cluster_t *cluster,
                                   fault_t *fault);

/* Gives all ranks the head and the trace, and each its rows of the first labeling. The caller checks the two
 * fingerprints and the positions. If there is no such file, `found` is false and nothing else is changed. */
bool stored_parts_read_checkpoint(const stored_rows_t *rows, const char *path, checkpoint_t *checkpoint,
                                  trace_t *trace, bool *found, cluster_t *cluster, fault_t *fault);

bool stored_parts_write_sol(const stored_rows_t *rows, const char *path, uint64_t fingerprint,
                            objective_t objective, cluster_t *cluster, fault_t *fault);

/* Gives all ranks the `findings`, and each its rows. A point has `positions` candidates. Entries that do not
 * fit are no failure yet, since a wrong fingerprint is the better message: the caller checks the header, and
 * then calls sol_entries_fit. */
bool stored_parts_read_sol(const stored_rows_t *rows, const char *path, uint32_t positions,
                           sol_findings_t *findings, cluster_t *cluster, fault_t *fault);
