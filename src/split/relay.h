/* Only rank 0 speaks to the user, so the notices of the others go there. */
#pragma once

#include "base/context.h"
#include "split/mail.h"

/* Starts as {0}. */
typedef struct {
    mail_t notices;
    bool has_failed;
} relay_t;

/* The same context, but its notices go into the relay. */
context_t relay_context(relay_t *relay, const context_t *context);

/* Collective. Rank 0 tells the notices in the order of the ranks. Fails on all if `ok` is false on any. */
bool relay_finish(relay_t *relay, bool ok, cluster_t *cluster, const context_t *context);
