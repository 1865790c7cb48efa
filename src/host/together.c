#include "host/together.h"

#include <unistd.h>

#include "host/funnel.h"
#include "system/error.h"

/* Collective. Gets the name of rank 0's temporary file, and says whether this rank can write into it. */
static bool find_file(char temporary[PATH_MAX], const sink_t *piece, cluster_t *cluster) {
    memset(temporary, 0, PATH_MAX);
    if (cluster_rank(cluster) == 0) memcpy(temporary, piece->temporary, PATH_MAX);
    cluster->broadcast(cluster, temporary, PATH_MAX);
    return access(temporary, W_OK) == 0;
}

bool together_open(sink_t *piece, const char *path, cluster_t *cluster, fault_t *fault) {
    bool is_root = cluster_rank(cluster) == 0;
    bool is_open = is_root && sink_open(piece, path, fault);
    if (!cluster_agree(cluster, is_open || !is_root, fault)) return false;
    if (cluster_ranks(cluster) == 1) return true;
    char temporary[PATH_MAX];
    bool sees_file = find_file(temporary, piece, cluster);
    if (!is_root) is_open = sink_open_spill(piece, sees_file ? temporary : NULL, path, fault);
    if (cluster_agree(cluster, is_open, fault)) return true;
    if (is_open) sink_discard(piece);
    return false;
}

static void read_spill(void *spill, void *bytes, size_t size) {
    sink_read_back(spill, bytes, size);
}

static void write_file(void *file, void *bytes, size_t size) {
    sink_bytes(file, bytes, size);
}

/* Collective. Not through MPI_File_open, which in Open MPI overruns a buffer if the path is long. A pipe, a
 * gzipped file, and a folder that some rank cannot see are written through rank 0. */
static bool join_pieces(sink_t *piece, cluster_t *cluster, fault_t *fault) {
    char temporary[PATH_MAX];
    bool is_direct = find_file(temporary, piece, cluster) && !piece->zip;
    if (cluster_total(cluster, !is_direct) > 0) {
        funnel_to_root(cluster, piece->written, (funnel_end_t){.move = read_spill, .owner = piece},
                       (funnel_end_t){.move = write_file, .owner = piece});
    } else {
        uint64_t offset = (uint64_t)cluster_before(cluster, (int64_t)piece->written);
        if (cluster->rank > 0) sink_copy_spill(piece, temporary, offset);
    }
    return !piece->error || FAIL_SYSTEM(fault, piece->path, "write", piece->error);
}

bool together_commit(sink_t *piece, bool ok, cluster_t *cluster, fault_t *fault) {
    ok = cluster_agree(cluster, ok && sink_publish(piece, fault), fault);
    if (ok && cluster_ranks(cluster) > 1)
        ok = cluster_agree(cluster, join_pieces(piece, cluster, fault), fault);
    bool commits = ok && cluster_rank(cluster) == 0;
    if (!commits) sink_discard(piece);
    return ok && cluster_agree(cluster, !commits || sink_commit(piece, fault), fault);
}
