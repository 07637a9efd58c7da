/* A layout's redraw_at, through the real epaper-render. */
#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "library/templates.h"
#include "store/frames.h"
#include "tests/unit/unit.h"
#include "worker/worker.h"

#include <string.h>

/* 2026-03-02 10:00 UTC */
#define NOW INT64_C(1772445600)

struct drawn {
    uint64_t hash;
    struct redraw_times times;
    char seconds[512]; /* of each time, from NOW */
    char warning[512];
};

static struct drawn draw(struct worker *worker, const json_t *layout, int64_t now)
{
    static const struct palette palette = {2, {{"black", {0, 0, 0}}, {"white", {255, 255, 255}}}};
    struct spool input = SPOOL_EMPTY;
    struct problem problem;
    struct worker_result result;
    json_t *sign = json_pack("{s:I, s:s}", "now", (json_int_t)now, "timezone", "UTC");
    const struct worker_render request = {
        .input = &input, .width = 400, .height = 300, .palette = &palette, .sign = sign};
    REQUIRE(json_write_spool(layout, &input, &problem));
    REQUIRE(worker_render(worker, &request, &result, &problem));
    struct drawn drawn = {.hash = frame_hash(&result.frame, &palette), .times = result.redraw_at};
    struct buffer seconds = {0};
    for (int i = 0; i < drawn.times.count; i++)
        buffer_printf(&seconds, "%g ", (double)(drawn.times.wall_ms[i] - NOW * SECOND_MS) / 1000);
    text_copy(drawn.seconds, sizeof drawn.seconds, buffer_text(&seconds));
    text_copy(drawn.warning, sizeof drawn.warning, buffer_text(&result.warnings.text));
    buffer_free(&seconds);
    frame_free(&result.frame);
    warnings_free(&result.warnings);
    spool_close(&input);
    json_decref(sign);
    return drawn;
}

static struct worker *new_worker(void)
{
    const struct render_limits limits = render_limits_default();
    return worker_new(&limits);
}

/* `value` is JSON. */
static struct drawn draw_with(struct worker *worker, const char *value)
{
    json_t *layout =
        json_pack("{s:s, s:{s:s}, s:o}", "text", "{{ 1 + 1 }}", "let", "soon", "{{ $now + 5 }}",
                  "redrawAt", json_loads(value, JSON_DECODE_ANY, NULL));
    const struct drawn drawn = draw(worker, layout, NOW);
    json_decref(layout);
    return drawn;
}

TEST(redraw_times_are_the_earliest_after_now_in_order)
{
    static const struct {
        const char *value, *seconds;
    } cases[] = {
        {"\"$soon\"", "5 "},
        {"\"{{ [$now + 9, $now, null, $now - 1, $soon, $now + 9], $now + 0.5 }}\"", "1 5 9 "},
        {"[\"2026-03-02 10:01\", \"{{ ($now + 2) * 1000 }}\", 1772445603]", "2 3 60 "},
        {"\"2026-03-03\"", "50400 "},
        {"\"2026-03-02T11:00:30+01:00\"", "30 "},
        {"\".nothing\"", ""},
    };
    struct worker *worker = new_worker();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct drawn drawn = draw_with(worker, cases[i].value);
        CHECK_TEXT(drawn.seconds, cases[i].seconds);
        CHECK_TEXT(drawn.warning, "");
    }
    const struct drawn many = draw_with(worker, "\"$now + 100 - range(100)\"");
    CHECK_INT(many.times.count, MOST_REDRAW_TIMES);
    CHECK_INT(many.times.wall_ms[MOST_REDRAW_TIMES - 1], (NOW + MOST_REDRAW_TIMES) * SECOND_MS);
    worker_free(worker);
}

TEST(a_mistake_in_redraw_at_is_a_warning_and_the_picture_stands)
{
    static const char *const mistakes[] = {"\"{{ $now + \"", "\"$now | no_such_function\"",
                                           "\"$now + []\"",  "[\"noon\"]",
                                           "{\"at\": 1}",    "[1, \"{{ 1 + }}\"]"};
    struct worker *worker = new_worker();
    const uint64_t right = draw_with(worker, "null").hash;
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        const struct drawn drawn = draw_with(worker, mistakes[i]);
        CHECK_CONTAINS(drawn.warning, "$.redrawAt");
        CU_ASSERT(drawn.hash == right && drawn.times.count == 0);
    }
    worker_free(worker);
}

static json_t *meeting(const char *title, int64_t start, int64_t end)
{
    return json_pack("{s:s, s:I, s:I, s:s, s:s, s:b}", "title", title, "start",
                     (json_int_t)(NOW + start), "end", (json_int_t)(NOW + end), "start_date",
                     "2026-03-02", "end_date", "2026-03-02", "busy", true);
}

/* As a release without redraw_at stored it. */
static void check_template(const char *name, const char *seconds)
{
    json_t *request = json_pack("{s:s, s:{s:{s:[o, o, o]}}}", "template", name, "data", "calendar",
                                "events", meeting("Review", -600, 360), meeting("Plan", 360, 900),
                                meeting("Lunch", 7200, 9000));
    json_t *layout = templates_expand(request, &(struct problem){0});
    REQUIRE(json_object_del(layout, "redraw_at") == 0);
    templates_add_redraw_times(layout);
    struct worker *worker = new_worker();
    const struct drawn first = draw(worker, layout, NOW);
    CHECK_TEXT(first.seconds, seconds);
    uint64_t before = first.hash;
    for (int i = 0; i < first.times.count; i++) {
        const int64_t time = first.times.wall_ms[i] / SECOND_MS;
        CU_ASSERT(draw(worker, layout, time - 1).hash == before);
        const uint64_t after = draw(worker, layout, time).hash;
        CU_ASSERT(after != before);
        before = after;
    }
    worker_free(worker);
    json_decref(layout);
    json_decref(request);
}

TEST(a_room_and_an_agenda_change_at_their_redraw_times_and_not_before)
{
    check_template("room", "360 900 7200 9000 50400 ");
    check_template("agenda", "360 900 9000 50400 ");
}
