/*
 * Everything a user can ask for; HTTP and MQTT are fronts on these. All are thread-safe. Those
 * marked "quick" read only memory; the rest may block on the disk, the network or the worker.
 * A returned JSON value is new and unshared, and NULL comes with a problem. `parameters` is an
 * object of strings, or NULL; an unknown one is a 400. A refused call changes nothing.
 */
#pragma once

#include "base/buffer.h"
#include "base/spool.h"
#include "display/sign.h"

/* Displays */

/* Quick. {"displays": [...], "time", "timezone", "clock_synchronised", "version"} */
json_t *op_list_displays(struct sign *sign);
/* Quick. */
json_t *op_get_display(struct sign *sign, const char *name, struct problem *problem);
/* Quick. Counters since the start, for metrics. */
json_t *op_get_statistics(struct sign *sign);
bool op_get_screen(struct sign *sign, const char *name, struct buffer *png,
                   struct problem *problem);
bool op_get_glass(struct sign *sign, const char *name, struct buffer *png, struct problem *problem);
/* The next 24 hours: {"timeline": [...]} */
json_t *op_get_timeline(struct sign *sign, const char *name, struct problem *problem);
/* Each returns the display's status. */
json_t *op_next(struct sign *sign, const char *name, struct problem *problem);
json_t *op_park(struct sign *sign, const char *name, bool parked, struct problem *problem);
json_t *op_clean(struct sign *sign, const char *name, struct problem *problem);

/* Jobs. "wait" is the front's to take out of the parameters and to honour. */

/* Quick. Lets a front refuse a job or preview before its body arrives. */
bool op_check_job(struct sign *sign, const char *display, const json_t *parameters,
                  struct problem *problem);
/*
 * Renders, stores durably, and returns the job. With an empty body the content is named by one of
 * the parameters "url", "asset", "dashboard", "job" (show again), "text" or "pattern". "key" makes
 * a retry safe: while a job with that key is known, it is returned and nothing is added.
 */
json_t *op_submit(struct sign *sign, const char *display, const struct spool *body,
                  const json_t *parameters, struct problem *problem);
/* The same input; gives the PNG and returns {"warnings": [...], "data", "sources"}. */
json_t *op_preview(struct sign *sign, const char *display, const struct spool *body,
                   const json_t *parameters, struct buffer *png, struct problem *problem);
/* Each queues and returns a job: the same picture again; white. */
json_t *op_refresh(struct sign *sign, const char *display, const json_t *parameters,
                   struct problem *problem);
json_t *op_clear(struct sign *sign, const char *display, const json_t *parameters,
                 struct problem *problem);
/* {"jobs": [...]}, newest first. Parameters: "state", "limit", "before" (an id). */
json_t *op_list_jobs(struct sign *sign, const char *name, const json_t *parameters,
                     struct problem *problem);
json_t *op_get_job(struct sign *sign, int64_t id, struct problem *problem);
/* Returns the cancelled job; one that is no longer queued is a 409. */
json_t *op_cancel_job(struct sign *sign, int64_t id, struct problem *problem);
bool op_get_job_preview(struct sign *sign, int64_t id, struct buffer *png, struct problem *problem);

/* Assets, dashboards and playlists. `created` says that the name was new. */

/* {"assets": [...], "used_bytes", "quota_bytes"} */
json_t *op_list_assets(struct sign *sign, struct problem *problem);
/* Gives the file and returns its entry in the list, with "media_type". */
json_t *op_get_asset(struct sign *sign, const char *name, struct spool *content,
                     struct problem *problem);
json_t *op_put_asset(struct sign *sign, const char *name, const struct spool *body, bool *created,
                     struct problem *problem);
bool op_delete_asset(struct sign *sign, const char *name, struct problem *problem);

/* {"dashboards": [...]} */
json_t *op_list_dashboards(struct sign *sign, struct problem *problem);
/* The document as it was stored. */
json_t *op_get_dashboard(struct sign *sign, const char *name, struct problem *problem);
/* Takes a layout or {"template", "settings"}; returns {"name", "warnings"}. */
json_t *op_put_dashboard(struct sign *sign, const char *name, const struct spool *body,
                         bool *created, struct problem *problem);
bool op_delete_dashboard(struct sign *sign, const char *name, struct problem *problem);
/* {"data": all that its expressions see, "sources": the status of each} */
json_t *op_get_dashboard_data(struct sign *sign, const char *name, struct problem *problem);
/* Takes an object; returns {"name", "warnings"}. */
json_t *op_put_dashboard_data(struct sign *sign, const char *name, const struct spool *body,
                              struct problem *problem);
/* Quick. */
json_t *op_list_templates(struct sign *sign);
json_t *op_get_layout_schema(struct sign *sign, struct problem *problem);

/* {"items": [...]} as it was stored; no items when there is no playlist. */
json_t *op_get_playlist(struct sign *sign, const char *name, struct problem *problem);
/* Returns the playlist with "warnings" added. */
json_t *op_put_playlist(struct sign *sign, const char *name, const struct spool *body,
                        struct problem *problem);
/* Has a dashboard stand in for the playlist, until NULL is pinned or a playlist is saved. Returns
 * the status. */
json_t *op_pin(struct sign *sign, const char *name, const char *dashboard, struct problem *problem);
bool op_delete_playlist(struct sign *sign, const char *name, struct problem *problem);
