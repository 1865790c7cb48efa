/* What the library and its solver program say to each other over a socket: a header, then arrays, in the
 * machine's own layout.
 *
 * CBC and METIS run in processes of their own. CBC's driver has global state and is not safe on several
 * threads; its C interface cannot be interrupted; and both may print, catch signals or abort. A process can
 * be run many times over, and killed. */
#pragma once

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

enum { SOLVER_SOCKET = 3, SOLVER_PROTOCOL = 0x706c6301 };
enum { REQUEST_PROGRAM, REQUEST_PARTITION };

/* A program maximises over 0-1 columns. There follow, by columns: uint32_t first[columns + 1], uint32_t
 * row[entries] and int8_t coefficient[entries]; then double cost[columns], and for each row double low, and
 * for each double high.
 *
 * A graph has `columns` vertices, to go into `rows` parts. There follow uint32_t first[columns + 1],
 * neighbour[entries] and weight[entries]. */
typedef struct {
    uint32_t protocol, kind;
    uint32_t columns, rows, entries;
    uint32_t nodes; /* of branch and bound, at most; for a graph, the seed */
    double enough;  /* only a solution above this is of interest */
} request_t;

/* After a program's reply, if `found`: uint8_t value[columns]. After a graph's, if `found`: uint32_t
 * part[columns]. */
typedef struct {
    double bound; /* no solution is above this; INFINITY if the solver failed */
    uint32_t found, finished;
} reply_t;

static inline bool socket_send(int socket, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

static inline bool socket_receive(int socket, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got = recv(socket, (char *)bytes + done, size - done, 0);
        if (got == 0 || (got < 0 && errno != EINTR)) return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}
