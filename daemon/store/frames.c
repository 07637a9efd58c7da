#define ZLIB_CONST
#include "store/frames.h"

#include "store/database.h"

#include <nettle/sha2.h>
#include <string.h>
#include <zlib.h>

#define LONGEST_SIDE 16384

static size_t area_of(const struct frame *frame)
{
    return (size_t)frame->width * (size_t)frame->height;
}

uint64_t frame_hash(const struct frame *frame, const struct palette *palette)
{
    struct sha256_ctx context;
    const uint8_t width[] = {(uint8_t)(frame->width >> 8), (uint8_t)frame->width};
    sha256_init(&context);
    sha256_update(&context, sizeof width, width);
    for (int i = 0; i < palette->count; i++)
        sha256_update(&context, strlen(palette->inks[i].name) + 1,
                      (const uint8_t *)palette->inks[i].name);
    sha256_update(&context, area_of(frame), frame->pixels);
    uint8_t digest[8];
    sha256_digest(&context, sizeof digest, digest);
    uint64_t hash = 0;
    for (size_t i = 0; i < sizeof digest; i++)
        hash = hash << 8 | digest[i];
    return hash ? hash : 1;
}

bool kept_frame_pack(struct kept_frame *kept, const struct frame *frame,
                     const struct palette *palette, int rotate, struct problem *problem)
{
    *kept = (struct kept_frame){
        frame_hash(frame, palette), frame->width, frame->height, rotate, *palette, {0}};
    z_stream stream = {.next_in = frame->pixels, .avail_in = (uInt)area_of(frame)};
    /* Runs are all there is to find in a dithered picture, and looking only for them is fast. */
    int code = deflateInit2(&stream, 1, Z_DEFLATED, 10, 8, Z_RLE);
    while (code == Z_OK) {
        uint8_t piece[8192];
        stream.next_out = piece;
        stream.avail_out = sizeof piece;
        code = deflate(&stream, Z_FINISH);
        buffer_append(&kept->pixels, piece, sizeof piece - stream.avail_out);
    }
    deflateEnd(&stream);
    return (code == Z_STREAM_END && !kept->pixels.failed) || problem_no_memory(problem);
}

static bool refuse_damaged(struct problem *problem)
{
    return problem_set(problem, PROBLEM_INTERNAL, "the stored picture is damaged; send it again");
}

bool kept_frame_unpack(const struct kept_frame *kept, struct frame *frame, struct problem *problem)
{
    if (!frame_create(frame, kept->width, kept->height, problem))
        return false;
    uLongf size = area_of(frame);
    const int code = uncompress(frame->pixels, &size, kept->pixels.data, kept->pixels.size);
    uint8_t highest = 0;
    for (size_t i = 0; i < area_of(frame); i++)
        highest = frame->pixels[i] > highest ? frame->pixels[i] : highest;
    if (code == Z_OK && size == area_of(frame) && highest < kept->palette.count)
        return true;
    frame_free(frame);
    return code == Z_MEM_ERROR ? problem_no_memory(problem) : refuse_damaged(problem);
}

void kept_frame_free(struct kept_frame *kept)
{
    buffer_free(&kept->pixels);
    kept->hash = 0;
}

/* The inks column is this struct, once for each ink. */
_Static_assert(sizeof(struct ink) == 15, "struct ink is part of the stored format");

static bool read_frame(void *context, sqlite3_stmt *row, struct problem *problem)
{
    struct kept_frame *kept = context;
    kept->width = sqlite3_column_int(row, 0);
    kept->height = sqlite3_column_int(row, 1);
    kept->rotate = sqlite3_column_int(row, 2);
    const size_t count = (size_t)sqlite3_column_bytes(row, 3) / sizeof(struct ink);
    if (kept->width < 1 || kept->width > LONGEST_SIDE || kept->height < 1 ||
        kept->height > LONGEST_SIDE || kept->rotate < 0 || count < 2 || count > INKS_MAX)
        return refuse_damaged(problem);
    kept->palette.count = (int)count;
    memcpy(kept->palette.inks, sqlite3_column_blob(row, 3), count * sizeof(struct ink));
    for (size_t i = 0; i < count; i++)
        kept->palette.inks[i].name[sizeof kept->palette.inks[i].name - 1] = '\0';
    const void *pixels = sqlite3_column_blob(row, 4);
    return buffer_append(&kept->pixels, pixels, (size_t)sqlite3_column_bytes(row, 4)) ||
           problem_no_memory(problem);
}

bool store_get_frame(struct store *store, uint64_t hash, struct kept_frame *kept,
                     struct problem *problem)
{
    *kept = (struct kept_frame){.hash = hash};
    return database_read(store,
                         "SELECT width, height, rotate, inks, pixels FROM frames WHERE hash = ?",
                         VALUES(INTEGER(hash)), read_frame, kept, problem) &&
           (kept->pixels.data ||
            problem_set(problem, PROBLEM_NOT_FOUND, "the picture is no longer kept"));
}

bool store_insert_frame(struct store *store, const struct kept_frame *kept, struct problem *problem)
{
    return database_run(
        store, "INSERT OR IGNORE INTO frames VALUES (?, ?, ?, ?, ?, ?)",
        VALUES(INTEGER(kept->hash), INTEGER(kept->width), INTEGER(kept->height),
               INTEGER(kept->rotate),
               BLOB(kept->palette.inks, (size_t)kept->palette.count * sizeof(struct ink)),
               BLOB(kept->pixels.data, kept->pixels.size)),
        problem);
}
