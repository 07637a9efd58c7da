/* Each display's playlist. Returned JSON is new. */
#pragma once

#include "base/digest.h"
#include "library/library.h"
#include "schedule/playlist.h"

/* As it was saved, with "declared": true for one from a file; no items when there is none. */
json_t *library_get_playlist(struct library *library, const char *display, char tag[TAG_SIZE],
                             struct problem *problem);
/* Returns it as it is stored, and fills `checked` for playlist_free, after a failure too. */
json_t *library_put_playlist(struct library *library, const char *display, const struct spool *body,
                             const struct precondition *precondition, char tag[TAG_SIZE],
                             struct playlist *checked, struct problem *problem);
bool library_delete_playlist(struct library *library, const char *display,
                             const struct precondition *precondition, struct problem *problem);

/*
 * What a display is to play: the dashboard `pinned` or, if that is empty, its playlist. `hash`
 * differs for each playlist. Having none is no failure, nor is an item that is missing. Needs no
 * hold on the library. Release with playlist_free, after a failure too.
 */
bool library_play(struct library *library, const char *display, const char *pinned,
                  struct playlist *playlist, char hash[DIGEST_TEXT_SIZE], struct problem *problem);
