/* What is sent for one source: its definition with each {secret:NAME} filled in. */
#pragma once

#include "base/fetch.h"
#include "sources/definition.h"

struct request {
    struct buffer url, username, password;
    json_t *headers;
    struct fetch_manner manner;
    json_t *secrets; /* each form in which a server could repeat them: an array of strings */
};

/*
 * Takes a fetched source, and refuses a secret for another host and a password that is
 * written out. Call request_free afterwards, whatever it returns.
 */
bool request_build(struct request *request, const struct definition *definition,
                   const struct config *config, struct problem *problem);
/* Borrows from the request. */
struct fetch request_to_fetch(const struct request *request);
void request_free(struct request *request);
