/* What a folder wants, what a sign has, and the steps from the one to the other. */
#pragma once

#include "base/text.h"
#include "commands/remote.h"
#include "library/revision.h"
#include "worker/worker.h"

/* The limits that count are the sign's. */
#define LARGEST_FILE ((size_t)1 << 30)

/* Each may refer to those before it. */
enum sort { SORT_ASSET, SORT_DASHBOARD, SORT_DATA, SORT_PLAYLIST, SORT_COUNT };

struct sort_names {
    const char *word, *folder;
    const char *before, *after; /* its name, in its route */
};
extern const struct sort_names sort_names[SORT_COUNT];

enum action { ACTION_KEEP, ACTION_ADD, ACTION_CHANGE, ACTION_DELETE };

/* One thing that is in the folder, on the sign, or both. It owns its members. */
struct item {
    enum sort sort;
    char name[NAME_MAX_LENGTH + 1];
    enum action action;
    struct buffer differences; /* where, in words */

    json_t *wanted;     /* the file's document or an asset's facts; NULL if it has no file */
    json_t *layout;     /* of a dashboard's file, if its template is known here */
    char tag[TAG_SIZE]; /* of an asset's file */

    json_t *listed;  /* its entry in the sign's list; for a playlist, its display's */
    json_t *present; /* as `wanted`; NULL if it is not on the sign or does not matter */
    char etag[ETAG_SIZE];
    bool declared;
};

struct plan {
    const char *folder;
    bool prune;
    struct remote remote;
    struct worker *worker;

    bool same_release; /* the sign runs the release of this command */
    int64_t asset_bytes, asset_quota;
    struct item *items;
    size_t count;
};

/* NULL if there is none. An item stays where it is until the next is added. */
struct item *plan_find(const struct plan *plan, enum sort sort, const char *name);
/* Adds it if need be. */
struct item *plan_need(struct plan *plan, enum sort sort, const char *name,
                       struct problem *problem);
/* Appends what is sent for an item that has a file. */
bool plan_body(const struct plan *plan, const struct item *item, struct buffer *body,
               struct problem *problem);
/* A request to the item's route, followed by `more`, in place of the request's path. */
json_t *plan_send(const struct plan *plan, const struct item *item, const char *more,
                  struct remote_request *request, struct problem *problem);
/* Puts the item before the problem's detail. Returns false. */
bool item_blame(const struct item *item, struct problem *problem);
bool item_is_sent(const struct item *item);
void plan_free(struct plan *plan);

/* The stages, in order. Only the last changes anything. */
bool plan_read_folder(struct plan *plan, struct problem *problem);
bool plan_read_sign(struct plan *plan, struct problem *problem);
void plan_compare(struct plan *plan);
bool plan_check(const struct plan *plan, struct problem *problem);
/* Prints each step as it is taken. With `dry_run` it only prints. */
bool plan_carry_out(const struct plan *plan, bool dry_run, struct problem *problem);
