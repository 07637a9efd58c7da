/* What the daemon makes of a child that lies. */
#include "base/clock.h"
#include "base/file.h"
#include "tests/unit/unit.h"
#include "worker/reply.h"

#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static enum message_outcome receive(const char *head, uint32_t blob_size, bool hang_up)
{
    static const struct message_bounds bounds = {
        .head_bytes = 64, .head_depth = 3, .head_values = 6, .blob_bytes = 4};
    const uint32_t sizes[] = {(uint32_t)strlen(head), blob_size};
    struct message message;
    int pair[2];
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, pair) == 0);
    file_write_all(pair[0], sizes, sizeof sizes);
    file_write_all(pair[0], head, sizes[0]);
    if (hang_up)
        shutdown(pair[0], SHUT_WR);
    const enum message_outcome outcome =
        message_receive(pair[1], &bounds, clock_boot_ms() + (hang_up ? 60000 : 20), &message);
    message_free(&message);
    close(pair[0]);
    close(pair[1]);
    return outcome;
}

TEST(message_bounds_hold)
{
    CHECK_INT(receive("{\"a\": [[1]]}", 0, true), MESSAGE_DONE);
    CHECK_INT(receive("{\"a\": \"\\\"[[[[,,,,,,,\"}", 0, true), MESSAGE_DONE);
    CHECK_INT(receive("{\"a\": [[[1]]]}", 0, true), MESSAGE_TOO_LARGE);
    CHECK_INT(receive("{\"a\": [1,2,3,4,5,6]}", 0, true), MESSAGE_TOO_LARGE);
    CHECK_INT(receive("{}", UINT32_MAX, true), MESSAGE_TOO_LARGE);
    CHECK_INT(receive("[]", 0, true), MESSAGE_INVALID);
    CHECK_INT(receive("{}", 4, true), MESSAGE_CLOSED);
    CHECK_INT(receive("{}", 4, false), MESSAGE_LATE);
}

static bool takes_frame(const char *head, const char *pixels, size_t size)
{
    static const struct palette palette = {.count = 3};
    const struct worker_render request = {.width = 2, .height = 1, .palette = &palette};
    struct message reply = {.head = json_loads(head, 0, NULL), .fd = -1};
    struct worker_result result;
    struct problem problem;
    buffer_append(&reply.blob, pixels, size);
    const bool ok = reply_frame(&reply, &request, &result, &problem);
    if (ok) {
        frame_free(&result.frame);
        warnings_free(&result.warnings);
    }
    message_free(&reply);
    return ok;
}

TEST(reply_frame_must_fit_the_request)
{
    static const char good[] = "{\"result\": {\"format\": \"png\", \"warnings\": [\"w\"]}}";
    CU_ASSERT(takes_frame(good, "\0\2", 2));
    CU_ASSERT(!takes_frame(good, "\0\3", 2));
    CU_ASSERT(!takes_frame(good, "\0", 1));
    CU_ASSERT(!takes_frame("{\"result\": {\"format\": \"png\", \"warnings\": [1]}}", "\0\0", 2));
    CU_ASSERT(!takes_frame("{\"result\": {\"format\": \"a\\nb\", \"warnings\": []}}", "\0\0", 2));
    CU_ASSERT(!takes_frame("{}", "\0\0", 2));
}

static bool takes_media_type(const char *media_type)
{
    struct problem problem;
    struct message reply = {.head = json_pack("{s:{s:s, s:s, s:s, s:i, s:i}}", "result", "kind",
                                              "picture", "format", "svg", "media_type", media_type,
                                              "width", 1, "height", 1),
                            .fd = -1};
    json_t *asset = reply_asset(&reply, &problem);
    const bool ok = asset != NULL;
    json_decref(asset);
    message_free(&reply);
    return ok;
}

TEST(reply_asset_cannot_choose_any_header)
{
    CU_ASSERT(takes_media_type("image/svg+xml"));
    CU_ASSERT(!takes_media_type("text/html"));
    CU_ASSERT(!takes_media_type("image/png\r\nSet-Cookie: a=b"));
}
