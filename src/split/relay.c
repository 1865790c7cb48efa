#include "split/relay.h"

static void post_notice(void *user, const char *message) {
    relay_t *relay = user;
    char *packet = mail_add(&relay->notices, 0, strlen(message) + 1);
    if (packet) memcpy(packet, message, strlen(message) + 1);
    relay->has_failed |= !packet;
}

context_t relay_context(relay_t *relay, const context_t *context) {
    context_t relayed = *context;
    relayed.on_notice = post_notice;
    relayed.notice_user = relay;
    return relayed;
}

bool relay_finish(relay_t *relay, bool ok, cluster_t *cluster, const context_t *context) {
    ok = mail_route(&relay->notices, ok && !relay->has_failed, cluster, context->fault);
    for (uint32_t rank = 0; ok && rank < cluster_ranks(cluster); rank++)
        for (packet_t packet = {0}; mail_next(&relay->notices, &packet);)
            if (packet.from == rank) notify(context, "%s", packet.bytes);
    mail_free(&relay->notices);
    return ok;
}
