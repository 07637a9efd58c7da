/* The state of one render, and the owner of everything that it allocates. */
#pragma once

#include "base/render_options.h"
#include "render/context.h"

#include <glib.h>

enum gap_kind { GAP_NONE, GAP_POSSIBLE, GAP_LIKELY, GAP_CERTAIN };

struct scene {
    struct render_context *context;
    struct problem *problem;
    int width, height; /* of the display, as the layout sees it */
    const char *language;
    bool has_own_zone;                            /* the process is in the root's, not the sign's */
    const struct render_options *picture_options; /* the defaults of its images */
    struct expressions *expressions;
    struct fonts *fonts;
    GPtrArray *timed_scopes; /* what `redraw_at` sees: one for each copy of the root */
    GArray *possessions;
    int64_t elements, repeats, text_bytes; /* used so far */
    int64_t deadline_ms;
    /* Why the picture may lack something: the first of the likeliest reasons, or NULL. */
    const char *gap;
    enum gap_kind gap_kind;
    bool has_picture;
    /* In a rehearsal: the last failure was for want of data; more than a text was left out. */
    bool undecided, sketchy;
};

void scene_open(struct scene *scene, struct render_context *context, struct problem *problem);
/* Releases what the scene owns, newest first. */
void scene_close(struct scene *scene);

/* Each of these returns something that lasts until the scene closes. */
void *scene_own(struct scene *scene, void *object, GDestroyNotify release);
void *scene_allocate(struct scene *scene, size_t count, size_t size); /* zeroed */
json_t *scene_keep(struct scene *scene, json_t *value);               /* takes the reference */
char *scene_printf(struct scene *scene, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Puts a JSON path, and `key` below it unless NULL, on the problem already set. Returns false. */
bool scene_blame(struct scene *scene, const char *path, const char *key);
/* Sets a 422 at that place. Returns false. */
bool scene_fail(struct scene *scene, const char *path, const char *key, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* In a rehearsal, fails whatever needs data that is still to come. Returns false. */
bool scene_leave_undecided(struct scene *scene);
/* After a failure: whether it was that one, which the caller may then pass over. */
bool scene_was_undecided(struct scene *scene);
/* After any failure: whether to go on, as a rehearsal does once it has noted the fault. */
bool scene_goes_on(struct scene *scene);
/* Notes that what is at `path` may have lacked data, in case the picture comes out blank. */
void scene_note_gap(struct scene *scene, enum gap_kind kind, const char *path, const char *format,
                    ...) __attribute__((format(printf, 4, 5)));
/* Counts one more element against the limits of number and time. */
bool scene_count_element(struct scene *scene, const char *path);
bool scene_has_time(struct scene *scene, const char *path);
