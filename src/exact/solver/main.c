/* The solver program: answers one request after another on its socket, until that closes. */
#include <Cbc_C_Interface.h>
#include <math.h>
#include <metis.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "exact/solver/protocol.h"

static void *allocate(size_t count, size_t size) {
    void *array = calloc(count + 1, size);
    if (!array) exit(1);
    return array;
}

static void *receive(size_t count, size_t size) {
    void *array = allocate(count, size);
    if (!socket_receive(SOLVER_SOCKET, array, count * size)) exit(1);
    return array;
}

static void send_reply(reply_t reply, const void *answer, size_t size) {
    if (!socket_send(SOLVER_SOCKET, &reply, sizeof reply) ||
        !socket_send(SOLVER_SOCKET, answer, reply.found ? size : 0))
        exit(1);
}

/* CBC minimises, so costs change sign. */
static Cbc_Model *receive_model(const request_t *request) {
    _Static_assert(sizeof(CoinBigIndex) == sizeof(uint32_t), "indices are passed as they come");
    CoinBigIndex *first = receive((size_t)request->columns + 1, sizeof *first);
    int *row = receive(request->entries, sizeof *row);
    int8_t *small = receive(request->entries, 1);
    double *cost = receive(request->columns, sizeof *cost), *low = receive(request->rows, sizeof *low),
           *high = receive(request->rows, sizeof *high);
    double *coefficient = allocate(request->entries, sizeof *coefficient),
           *upper = allocate(request->columns, sizeof *upper);
    for (uint32_t e = 0; e < request->entries; e++) coefficient[e] = small[e];
    for (uint32_t c = 0; c < request->columns; c++) {
        cost[c] = -cost[c];
        upper[c] = 1;
    }
    Cbc_Model *model = Cbc_newModel();
    Cbc_loadProblem(model, (int)request->columns, (int)request->rows, first, row, coefficient, NULL, upper,
                    cost, low, high);
    for (int c = 0; c < (int)request->columns; c++) Cbc_setInteger(model, c);
    void *arrays[] = {first, row, small, cost, low, high, coefficient, upper};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) free(arrays[i]);
    return model;
}

static void set_number(Cbc_Model *model, const char *name, double value) {
    char text[40];
    snprintf(text, sizeof text, "%.17g", value);
    Cbc_setParameter(model, name, text);
}

/* The caller has a labeling that is nearly always optimal, so heuristics are off. Of the cuts, only Gomory's
 * pay on these models. Rounds of cuts and strong branching grow with the nodes, since they can take far
 * longer than a few nodes do.
 *
 * There is no time limit, under which a relaxation might be cut short; the caller kills this process instead.
 */
static void configure(Cbc_Model *model, const request_t *request) {
    static const char *const settings[][2] = {
        {"log", "0"},    {"slog", "0"},      {"heuristics", "off"}, {"preprocess", "off"},
        {"cuts", "off"}, {"gomory", "root"}, {"integerT", "1e-8"},  {"increment", "1e-6"}};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        Cbc_setParameter(model, settings[i][0], settings[i][1]);
    set_number(model, "passCuts", fmin(5 + floor(request->nodes / 10.0), 30));
    if (request->nodes < 500) {
        set_number(model, "strong", 0);
        set_number(model, "trust", 0);
    }
    set_number(model, "cutoff", -request->enough);
    Cbc_setMaximumNodes(model, (int)request->nodes);
}

static void solve_program(const request_t *request) {
    Cbc_Model *model = receive_model(request);
    configure(model, request);
    Cbc_solve(model);
    const double *solution = Cbc_bestSolution(model);
    reply_t reply = {solution ? fmax(request->enough, -Cbc_getObjValue(model)) : request->enough,
                     solution != NULL, false};
    reply.finished =
        !Cbc_isAbandoned(model) && (Cbc_isProvenOptimal(model) || Cbc_isProvenInfeasible(model) ||
                                    Cbc_isInitialSolveProvenPrimalInfeasible(model));
    if (!reply.finished)
        reply.bound =
            Cbc_isNodeLimitReached(model) ? fmax(reply.bound, -Cbc_getBestPossibleObjValue(model)) : INFINITY;
    uint8_t *value = allocate(request->columns, 1);
    for (uint32_t c = 0; solution && c < request->columns; c++) value[c] = solution[c] > 0.5;
    send_reply(reply, value, request->columns);
    free(value);
    Cbc_deleteModel(model);
}

static idx_t *receive_indices(size_t count) {
    uint32_t *narrow = receive(count, sizeof *narrow);
    idx_t *indices = allocate(count, sizeof *indices);
    for (size_t i = 0; i < count; i++) indices[i] = (idx_t)narrow[i];
    free(narrow);
    return indices;
}

static void partition_graph(const request_t *request) {
    idx_t *first = receive_indices((size_t)request->columns + 1),
          *neighbour = receive_indices(request->entries), *weight = receive_indices(request->entries);
    idx_t vertices = (idx_t)request->columns, parts = (idx_t)request->rows, constraints = 1, cut = 0,
          options[METIS_NOPTIONS];
    idx_t *part = allocate(request->columns, sizeof *part);
    uint32_t *answer = allocate(request->columns, sizeof *answer);
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = (idx_t)request->nodes;
    options[METIS_OPTION_UFACTOR] = 300; /* a light cut matters more than equal parts */
    options[METIS_OPTION_NCUTS] = 4;
    bool ok = METIS_PartGraphKway(&vertices, &constraints, first, neighbour, NULL, NULL, weight, &parts, NULL,
                                  NULL, options, &cut, part) == METIS_OK;
    for (uint32_t v = 0; v < request->columns; v++) answer[v] = (uint32_t)part[v];
    send_reply((reply_t){0, ok, ok}, answer, request->columns * sizeof *answer);
    void *arrays[] = {first, neighbour, weight, part, answer};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) free(arrays[i]);
}

/* By its socket: the signal that Linux offers for this comes as soon as the thread that spawned us ends. */
static void *end_with_the_caller(void *nothing) {
    struct pollfd caller = {SOLVER_SOCKET, POLLRDHUP, 0};
    while (poll(&caller, 1, -1) <= 0) continue;
    _exit(0);
    return nothing;
}

int main(void) {
    pthread_t watcher;
    pthread_create(&watcher, NULL, end_with_the_caller, NULL);
    request_t request;
    while (socket_receive(SOLVER_SOCKET, &request, sizeof request)) {
        if (request.protocol != SOLVER_PROTOCOL) return 1;
        (request.kind == REQUEST_PROGRAM ? solve_program : partition_graph)(&request);
    }
    return 0;
}
