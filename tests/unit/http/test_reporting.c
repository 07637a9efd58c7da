#include "tests/unit/unit.h"

#include "http/events.h"
#include "http/metrics.h"

#include <string.h>

TEST(a_stalled_reader_is_dropped_and_the_others_miss_nothing)
{
    struct events events = EVENTS_EMPTY;
    struct event_reader keen, stalled;
    REQUIRE(events_join(&events, &keen) && events_join(&events, &stalled));
    json_t *value = json_pack("{s:s}", "label", "two\n\nlines");
    const char *expected = "event: job\ndata: {\"label\":\"two\\n\\nlines\"}\n\n";
    char text[100];
    size_t intact = 0;
    for (int i = 0; i < 10000; i++) {
        events_publish(&events, "job", value);
        intact += events_read(&events, &keen, text, sizeof text) == (ssize_t)strlen(expected) &&
                  memcmp(text, expected, strlen(expected)) == 0;
    }
    CHECK_INT(intact, 10000);
    CHECK_INT(events_read(&events, &stalled, text, sizeof text), -1);

    events_leave(&events, &keen);
    events_leave(&events, &stalled);
    CU_ASSERT_PTR_NULL(events.ring);
    CU_ASSERT_FALSE(events_publish(&events, "job", value));
    json_decref(value);
}

TEST(a_label_stays_text)
{
    struct source_failure failure = {"menu", "a\"} 1\n\\b", 3};
    const struct statistics statistics = {.sources = {.items = &failure, .count = 1}};
    struct buffer out = {0};
    metrics_write(&out, &statistics);
    CHECK_CONTAINS(
        buffer_text(&out),
        "\nepaperd_source_failures_total{dashboard=\"menu\",source=\"a\\\"} 1\\n\\\\b\"} 3\n");
    buffer_free(&out);
}
