#include "render/sources/parser.h"

#include "base/clock.h"
#include "base/json.h"
#include "render/picture/picture.h"
#include "render/sources/inspect.h"

#include <string.h>

#define TRIAL_SIZE 16

/* Only decoding all of it shows that a picture is whole. */
static json_t *image_read(const struct source_document *document, struct problem *problem)
{
    uint32_t pixels[TRIAL_SIZE * TRIAL_SIZE];
    const struct image trial = {TRIAL_SIZE, TRIAL_SIZE, TRIAL_SIZE * sizeof *pixels,
                                (uint8_t *)pixels};
    const struct render_options options = render_options_default();
    struct picture_info info;
    if (!picture_draw(document->context, &document->input, &options, &trial, &info, problem))
        return NULL;
    return json_pack("{s:s, s:i, s:i}", "format", info.format, "width", info.width, "height",
                     info.height);
}

const struct source_reader source_readers[] = {
    {"json", json_document_read},
    {"csv", csv_read},
    {"ical", ical_read},
    {"feed", feed_read},
    {"weather", weather_read},
    {"image", image_read},
    {0},
};

static json_t *parse(struct render_context *context, const json_t *source, const char *content_type,
                     const struct input *input, const json_t *remarks, struct problem *problem)
{
    const char *type = json_member_text(source, "type", "");
    const json_t *now = json_object_get(context->sign, "now");
    const struct source_document document = {
        .context = context,
        .input = *input,
        .content_type = content_type ? content_type : "",
        .options = source,
        .warnings = json_object_get(remarks, "warnings"),
        .cuts = json_object_get(remarks, "cuts"),
        .language = json_member_text(context->sign, "language", "en"),
        .now = json_is_number(now) ? (int64_t)json_number_value(now) : clock_wall_ms() / SECOND_MS};
    for (const struct source_reader *reader = source_readers; reader->type; reader++) {
        if (strcmp(type, reader->type) == 0) {
            problem_no_memory(problem);
            return reader->read(&document, problem);
        }
    }
    problem_set(problem, PROBLEM_UNUSABLE, "there is no reader of the type \"%.40s\"", type);
    return NULL;
}

const struct source_parser source_parser = {.parse = parse, .inspect = source_inspect};
