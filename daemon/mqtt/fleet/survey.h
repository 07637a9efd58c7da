/* What a broker knows of its signs, kept current over a connection that mends itself. */
#pragma once

#include "mqtt/connection.h"
#include "mqtt/fleet.h"

struct survey {
    struct connection connection;
    const struct fleet_order *order;
    char id[24];         /* of this run; replies come to epaperd/reply/ID/result */
    bool ready;          /* subscribed */
    int failures;        /* to reconnect, in a row */
    int64_t learnt_boot; /* when a retained message last arrived */
    /*
     * By node: {"online", "groups", "displays", "states": {display: status},
     * "results": {display: the reply to this run}, "endings": {display: how its job ended}}
     */
    json_t *nodes;
};

/* Connects, and returns once the broker has told what it retains. Says why on failure. */
bool survey_open(struct survey *survey, const struct fleet_order *order);
/* Works until something arrives, or the time. */
void survey_turn(struct survey *survey, int64_t until_boot);
void survey_close(struct survey *survey);

/* A new sorted array of {"node", "display", "online", "groups", "status", "result", "ending"}. */
json_t *survey_rows(const struct survey *survey);
/* Prints text from the network with nothing in it that a terminal would act on. */
void survey_print(const char *text, int width);

int fleet_list(const struct fleet_order *order);
int fleet_send(const struct fleet_order *order);
