/* Takes each message in once: carries it out, notes it in the ledger, and publishes its result. */
#pragma once

#include "mqtt/connection.h"
#include "mqtt/ledger.h"
#include "operations/sign.h"

struct inbox {
    struct sign *sign;
    const struct config *config;
    struct connection *connection;
    struct ledger ledger;

    /* Just after connecting, the broker sends old messages first. */
    bool catching_up;
    int64_t backlog_end_boot; /* when the last of them was known to have come, or NEVER */
    bool replaying;           /* every message so far had been handled before */
    int64_t away_from;        /* the newest job when the last connection ended */
    bool took_jobs_away;      /* there are newer ones */
    json_t *newest_jobs;      /* by display: its newest job when this one began */
    json_t *old_filters;      /* those the sign had before this connection */

    int deferrals;    /* of the message at the head of the line */
    json_t *deferred; /* its result, to publish on the next connection */
};

/* On connecting: subscribes, and drops the filters of groups that the sign has left. */
void inbox_open(struct inbox *inbox, bool session_resumed);
void inbox_receive(struct inbox *inbox, const struct mosquitto_message *message,
                   const mosquitto_property *properties);
/* Ends catching up soon after the backlog, or in a silence. Returns when to ask again, or NEVER. */
int64_t inbox_tend(struct inbox *inbox);
/* When a connection has ended. */
void inbox_close(struct inbox *inbox);
void inbox_free(struct inbox *inbox);

/* The messages that waited for the sign have all come, or no more will. */
void inbox_end_backlog(struct inbox *inbox);
