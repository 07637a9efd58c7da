#include "render/sources/parser.h"

#include "base/clock.h"
#include "base/json.h"
#include "render/picture/picture.h"
#include "render/sources/document.h"

#include <string.h>

#define TRIAL_SIZE 16

/* Only decoding all of it shows that a picture is whole. */
static json_t *check_image(struct render_context *context, const struct input *input,
                           struct problem *problem)
{
    uint32_t pixels[TRIAL_SIZE * TRIAL_SIZE];
    const struct image trial = {TRIAL_SIZE, TRIAL_SIZE, TRIAL_SIZE * sizeof *pixels,
                                (uint8_t *)pixels};
    const struct render_options options = render_options_default();
    struct picture_info info;
    if (!picture_draw(context, input, &options, &trial, &info, problem))
        return NULL;
    return json_pack("{s:s, s:i, s:i}", "format", info.format, "width", info.width, "height",
                     info.height);
}

static json_t *parse(struct render_context *context, const json_t *source, const char *content_type,
                     const struct input *input, struct problem *problem)
{
    static const struct {
        const char *type;
        json_t *(*read)(const struct source_document *document, struct problem *problem);
    } readers[] = {{"json", json_document_read},
                   {"csv", csv_read},
                   {"ical", ical_read},
                   {"feed", feed_read},
                   {"weather", weather_read}};

    const char *type = json_member_text(source, "type", "");
    const json_t *now = json_object_get(context->sign, "now");
    const struct source_document document = {
        .input = *input,
        .content_type = content_type ? content_type : "",
        .options = source,
        .language = json_member_text(context->sign, "language", "en"),
        .now = json_is_number(now) ? (int64_t)json_number_value(now) : clock_wall_ms() / SECOND_MS};
    if (strcmp(type, "image") == 0)
        return check_image(context, input, problem);
    for (size_t i = 0; i < sizeof readers / sizeof *readers; i++) {
        if (strcmp(type, readers[i].type) == 0) {
            problem_no_memory(problem);
            return readers[i].read(&document, problem);
        }
    }
    problem_set(problem, PROBLEM_UNUSABLE, "there is no reader of the type \"%.40s\"", type);
    return NULL;
}

const struct source_parser source_parser = {.parse = parse};
