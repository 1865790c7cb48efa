#include "exact/solver.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "exact/solver/protocol.h"

enum { POLL_MILLISECONDS = 5, MOST_FAILURES = 8 };

void solver_close(solver_t *solver) {
    if (!solver->process) return;
    kill(solver->process, SIGKILL);
    close(solver->socket);
    while (waitpid(solver->process, NULL, 0) < 0 && errno == EINTR) continue;
    solver->process = 0;
}

/* It has no terminal's input or output, and none of the signals that are meant for the job as a whole. */
static bool spawn(solver_t *solver, int socket) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTERM);
    sigaddset(&blocked, SIGUSR1);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    int error = posix_spawn_file_actions_adddup2(&actions, socket, SOLVER_SOCKET);
    for (int file = 0; file <= STDERR_FILENO; file++)
        error |= posix_spawn_file_actions_addopen(&actions, file, "/dev/null", O_RDWR, 0);
    error |= posix_spawnattr_setsigmask(&attributes, &blocked) |
             posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    char *arguments[] = {(char *)solver->path, NULL};
    if (error || posix_spawn(&solver->process, solver->path, &actions, &attributes, arguments, environ) != 0)
        solver->process = 0;
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return solver->process != 0;
}

static bool ensure_running(solver_t *solver) {
    int sockets[2];
    if (solver->failures >= MOST_FAILURES || control_expired(solver->control)) return false;
    if (solver->process) return true;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0) {
        if (!spawn(solver, sockets[1])) close(sockets[0]);
        close(sockets[1]);
        solver->socket = sockets[0];
    }
    solver->failures += !solver->process;
    return solver->process != 0;
}

typedef struct {
    const void *bytes;
    size_t size;
} message_part_t;

/* Sends the pieces, which end with an empty one, and waits for the reply while the control allows. */
static bool ask(solver_t *solver, const message_part_t *pieces, reply_t *reply, void *answer,
                size_t answer_size) {
    if (!ensure_running(solver)) return false;
    bool ok = true, expired = false;
    for (; ok && pieces->bytes; pieces++) ok = socket_send(solver->socket, pieces->bytes, pieces->size);
    struct pollfd waiting = {solver->socket, POLLIN, 0};
    while (ok && !expired && poll(&waiting, 1, POLL_MILLISECONDS) <= 0)
        expired = control_expired(solver->control);
    if (ok) ok = !expired && socket_receive(solver->socket, reply, sizeof *reply);
    if (ok && reply->found) ok = socket_receive(solver->socket, answer, answer_size);
    solver->failures += !ok && !expired;
    if (!ok) solver_close(solver);
    return ok;
}

bool solver_maximise(solver_t *solver, const mip_t *mip, const double *cost, double enough, uint32_t nodes,
                     uint8_t *values, mip_outcome_t *outcome) {
    pool_t pool = {0};
    mip_columns_t columns;
    double *limits = POOL_ROOM(&pool, double, 2 * (size_t)mip->rows);
    bool ok = mip_transpose(mip, &columns, &pool);
    *outcome = (mip_outcome_t){INFINITY, false, false};
    for (size_t r = 0; ok && r < mip->rows; r++) {
        limits[r] = mip->row[r].equal ? mip->row[r].limit : -1e30;
        limits[mip->rows + r] = mip->row[r].limit;
    }
    request_t request = {SOLVER_PROTOCOL, REQUEST_PROGRAM, mip->columns, mip->rows,
                         mip->entries,    nodes,           enough};
    const message_part_t pieces[] = {{&request, sizeof request},
                                     {columns.first, ((size_t)mip->columns + 1) * sizeof *columns.first},
                                     {columns.row, mip->entries * sizeof *columns.row},
                                     {columns.coefficient, mip->entries},
                                     {cost, mip->columns * sizeof *cost},
                                     {limits, 2 * (size_t)mip->rows * sizeof *limits},
                                     {0}};
    reply_t reply;
    if (ok && ask(solver, pieces, &reply, values, mip->columns))
        *outcome = (mip_outcome_t){reply.bound, reply.found, reply.finished};
    pool_release(&pool);
    return ok;
}

bool solver_partition(solver_t *solver, const graph_t *graph, point_t first, point_t end,
                      const uint32_t *weight, uint32_t parts, uint32_t seed, uint32_t *part) {
    uint32_t points = end - first, base = graph->first_link[first], links = graph->first_link[end] - base;
    pool_t pool = {0};
    uint32_t *starts = POOL_ROOM(&pool, uint32_t, (size_t)points + 1 + 2 * (size_t)links);
    if (!starts) return false;
    uint32_t *neighbours = starts + points + 1, *weights = neighbours + links;
    for (uint32_t i = 0; i <= points; i++) starts[i] = graph->first_link[first + i] - base;
    for (uint32_t i = 0; i < links; i++) {
        neighbours[i] = graph->other[base + i] - first;
        weights[i] = weight ? weight[base + i] : 1;
    }
    request_t request = {SOLVER_PROTOCOL, REQUEST_PARTITION, points, parts, links, seed, 0};
    const message_part_t pieces[] = {
        {&request, sizeof request}, {starts, ((size_t)points + 1 + 2 * (size_t)links) * sizeof *starts}, {0}};
    reply_t reply = {0};
    bool suits_metis = parts > 1 && parts < points && links < INT32_MAX / 256;
    bool divided = suits_metis && ask(solver, pieces, &reply, part, points * sizeof *part) && reply.found;
    for (uint32_t i = 0; !divided && i < points; i++) part[i] = (uint32_t)((uint64_t)i * parts / points);
    pool_release(&pool);
    return true;
}
