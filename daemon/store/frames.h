/* Pictures as they are kept: compressed, and named by a hash of what they show. */
#pragma once

#include "base/frame.h"

struct store;

struct kept_frame {
    uint64_t hash; /* of the size, the inks' names and the pixels; never 0 */
    int width, height;
    int rotate;             /* of the display it was made for */
    struct palette palette; /* likewise */
    struct buffer pixels;   /* zlib of one ink index a byte */
};

uint64_t frame_hash(const struct frame *frame, const struct palette *palette);
/* Release `kept` with kept_frame_free, after a failure too. */
bool kept_frame_pack(struct kept_frame *kept, const struct frame *frame,
                     const struct palette *palette, int rotate, struct problem *problem);
/* Makes `frame` a new frame. */
bool kept_frame_unpack(const struct kept_frame *kept, struct frame *frame, struct problem *problem);
void kept_frame_free(struct kept_frame *kept);

/* One that is no longer kept is a 404. */
bool store_get_frame(struct store *store, uint64_t hash, struct kept_frame *kept,
                     struct problem *problem);
/* Inside a transaction. The frame stays for as long as a job or a display refers to it. */
bool store_insert_frame(struct store *store, const struct kept_frame *kept,
                        struct problem *problem);
