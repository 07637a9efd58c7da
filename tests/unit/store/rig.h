/* A store on real files in a temporary folder, and short ways to fill it and look into it. */
#pragma once

#include "store/database.h"
#include "store/displays.h"
#include "store/store.h"
#include "tests/unit/held_clock.h"
#include "tests/unit/unit.h"

#define START_BOOT HOUR_MS
#define START_WALL INT64_C(1800000000000)
#define PAGE_BYTES 4096

struct rig {
    char folder[64];
    struct store *store; /* or NULL */
    struct problem problem;
};

/* Also sets the clocks to the start, and goes back to the released migrations. */
void rig_start(struct rig *rig);
/* Closes the store, and removes all that is in the folder. */
void rig_empty(struct rig *rig);
/* Removes the folder. */
void rig_finish(struct rig *rig);
void rig_close(struct rig *rig);
/* Closes the store if it is open, and says whether it opens again. */
bool rig_reopen(struct rig *rig);

/* Valid until the next call but one. */
const char *rig_path(const struct rig *rig, const char *name);
bool rig_has_file(const struct rig *rig, const char *name);
/* Of the bytes of a file; 0 if there is none. */
unsigned long rig_checksum(const struct rig *rig, const char *name);
/* Runs SQL on a connection of its own. Gives the values with spaces between, until the next call.
 */
const char *rig_sql_in(const struct rig *rig, const char *name, const char *sql);
const char *rig_sql(const struct rig *rig, const char *sql);
/* These two harm the database, which must be closed. */
void rig_overwrite(const struct rig *rig, int64_t offset, size_t size);
void rig_break_root_page(const struct rig *rig, const char *table_or_index);

/* A small picture that differs for each number. Release it with kept_frame_free. */
struct kept_frame numbered_frame(int number);
uint64_t numbered_hash(int number);
bool rig_has_frame(struct rig *rig, int number);

/* Queues a job with that picture, and returns its id. */
int64_t rig_add_job(struct rig *rig, const char *display, int picture);
/* Stores the record with that picture as its content, or with none for 0. */
void rig_save_display(struct rig *rig, const char *name, int picture, struct display_record record,
                      struct display_notes notes);
void rig_put(struct rig *rig, const char *kind, const char *name, const char *text);
/* NULL if it cannot be had. Valid until the next call. */
const char *rig_get(struct rig *rig, const char *kind, const char *name);
/* What store_add_warnings says, as JSON. Valid until the next call. */
const char *rig_warnings(const struct rig *rig);
