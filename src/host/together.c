#include "host/together.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A pipe, a gzipped file, or a folder that some rank cannot see. */
static void write_through_root(sink_t *file, const sink_t *piece, cluster_t *cluster) {
    char bytes[1 << 16];
    size_t size = piece->kept_size;
    if (cluster_rank(cluster) > 0) {
        cluster->trade(cluster, &(parcel_t){0, &size, sizeof size}, 1, NULL, 0);
        for (size_t done = 0; done < size; done += sizeof bytes)
            cluster->trade(
                cluster,
                &(parcel_t){0, piece->kept + done, size - done < sizeof bytes ? size - done : sizeof bytes},
                1, NULL, 0);
        return;
    }
    sink_bytes(file, piece->kept, size);
    for (uint32_t rank = 1; rank < cluster_ranks(cluster); rank++) {
        cluster->trade(cluster, NULL, 0, &(parcel_t){rank, &size, sizeof size}, 1);
        for (size_t done = 0; done < size; done += sizeof bytes) {
            parcel_t parcel = {rank, bytes, size - done < sizeof bytes ? size - done : sizeof bytes};
            cluster->trade(cluster, NULL, 0, &parcel, 1);
            sink_bytes(file, bytes, parcel.size);
        }
    }
}

/* Not through MPI_File_open, which in Open MPI overruns a buffer if the path is long. */
static bool write_pieces(sink_t *file, const sink_t *piece, cluster_t *cluster, fault_t *fault) {
    char temporary[PATH_MAX] = "";
    if (cluster_rank(cluster) == 0 && !file->zip) memcpy(temporary, file->temporary, sizeof temporary);
    if (cluster) cluster->broadcast(cluster, temporary, sizeof temporary);
    bool direct = cluster_ranks(cluster) > 1 && access(temporary, W_OK) == 0;
    if (cluster_total(cluster, !direct) > 0) {
        write_through_root(file, piece, cluster);
        return true;
    }
    uint64_t offset = (uint64_t)cluster_before(cluster, (int64_t)piece->kept_size);
    sink_t part;
    if (!sink_open_part(&part, temporary, piece->path, offset, piece->kept_size, fault)) return false;
    sink_bytes(&part, piece->kept, piece->kept_size);
    return sink_commit(&part, fault);
}

bool together_write(sink_t *piece, bool ok, cluster_t *cluster, fault_t *fault) {
    bool root = cluster_rank(cluster) == 0;
    sink_t file = {.file = -1};
    ok = ok && sink_flush(piece);
    bool opened = ok && root && sink_open(&file, piece->path, fault);
    ok = cluster_agree(cluster, ok && (opened || !root), fault);
    if (ok) ok = cluster_agree(cluster, write_pieces(&file, piece, cluster, fault), fault);
    sink_discard(piece);
    if (opened && !ok) sink_discard(&file);
    return ok && cluster_agree(cluster, !root || sink_commit(&file, fault), fault);
}
