#include "worker/reply.h"

#include "base/clock.h"
#include "base/json.h"
#include "base/media_types.h"
#include "base/text.h"

#include <string.h>

#define LOWER_CASE_AND_DIGITS "abcdefghijklmnopqrstuvwxyz0123456789"
#define MOST_FORMAT_LENGTH 15
#define MOST_FAMILY_LENGTH 255

bool reply_refuse(struct problem *problem)
{
    return problem_set(problem, PROBLEM_INTERNAL,
                       "the renderer's reply made no sense; check that epaperd and epaper-render "
                       "are of the same version");
}

/* Borrowed. */
static json_t *result_of(const struct message *reply, struct problem *problem)
{
    json_t *result = json_object_get(reply->head, "result");
    const json_t *document = json_object_get(reply->head, "problem");
    if (!document) {
        if (!result)
            reply_refuse(problem);
        return result;
    }
    problem_from_json(problem, document);
    /* These would tell a client something about its token or its request line. */
    if (problem->status == PROBLEM_UNAUTHORIZED || problem->status == PROBLEM_METHOD)
        problem->status = PROBLEM_UNUSABLE;
    if (problem->status == PROBLEM_UNAVAILABLE || problem->status == PROBLEM_TOO_MANY)
        problem->retry_after = 5;
    return NULL;
}

static bool is_made_of(const char *text, const char *characters, size_t most)
{
    const size_t length = strspn(text, characters);
    return length > 0 && length <= most && !text[length];
}

static bool is_format(const char *text)
{
    return is_made_of(text, LOWER_CASE_AND_DIGITS "-", MOST_FORMAT_LENGTH);
}

/* It becomes a Content-Type, so it must not be one that a browser runs as a page. */
static bool is_media_type(const char *text)
{
    const char *slash = strchr(text, '/');
    static const char *const others[] = {"application/pdf", "text/csv", "text/calendar",
                                         MEDIA_TYPE_XLSX, MEDIA_TYPE_ODS};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (strcmp(text, others[i]) == 0)
            return true;
    return ((strncmp(text, "image/", 6) == 0 || strncmp(text, "font/", 5) == 0) &&
            is_made_of(slash + 1, LOWER_CASE_AND_DIGITS "+-.", 32));
}

static bool is_side(int64_t pixels)
{
    return pixels > 0 && pixels <= INT32_MAX;
}

static void join_sentences(const json_t *list, struct buffer *text)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (json_is_string(json_array_get(list, i)))
            buffer_printf(text, "%s%s", text->size ? "; " : "",
                          json_string_value(json_array_get(list, i)));
}

json_t *reply_source(const struct message *reply, struct source_remarks *remarks,
                     struct problem *problem)
{
    const json_t *given = json_object_get(reply->head, "remarks");
    struct buffer text = {0};
    join_sentences(json_object_get(given, "cuts"), &text);
    remarks->cut = text.size > 0;
    join_sentences(json_object_get(given, "warnings"), &text);
    text_copy(remarks->warning, sizeof remarks->warning, buffer_text(&text));
    buffer_free(&text);
    return json_incref(result_of(reply, problem));
}

json_t *reply_object(const struct message *reply, struct problem *problem)
{
    json_t *result = result_of(reply, problem);
    return result && (json_is_object(result) || reply_refuse(problem)) ? json_incref(result) : NULL;
}

json_t *reply_asset(const struct message *reply, struct problem *problem)
{
    const json_t *result = result_of(reply, problem);
    if (!result)
        return NULL;
    const char *kind = json_member_text(result, "kind", "");
    const char *format = json_member_text(result, "format", "");
    const char *media_type = json_member_text(result, "media_type", "");
    const char *family = json_member_text(result, "family", "");
    const json_int_t width = json_member_integer(result, "width", 0);
    const json_int_t height = json_member_integer(result, "height", 0);
    const bool is_picture = strcmp(kind, "picture") == 0 && is_side(width) && is_side(height);
    const bool is_font = strcmp(kind, "font") == 0 && strlen(family) <= MOST_FAMILY_LENGTH;
    const bool is_data = strcmp(kind, "sheet") == 0 || strcmp(kind, "calendar") == 0;
    if (!(is_picture || is_font || is_data) || !is_format(format) || !is_media_type(media_type)) {
        reply_refuse(problem);
        return NULL;
    }
    json_t *asset = json_pack("{s:s, s:s, s:s, s:s*, s:o*, s:o*}", "kind", kind, "format", format,
                              "media_type", media_type, "family", is_font ? family : NULL, "width",
                              is_picture ? json_integer(width) : NULL, "height",
                              is_picture ? json_integer(height) : NULL);
    if (!asset)
        problem_no_memory(problem);
    return asset;
}

static bool is_list_of_texts(const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!json_is_string(json_array_get(list, i)))
            return false;
    return json_is_array(list);
}

json_t *reply_layout_check(const struct message *reply, struct problem *problem)
{
    json_t *result = result_of(reply, problem);
    return result && (is_list_of_texts(json_object_get(result, "assets")) || reply_refuse(problem))
               ? json_incref(result)
               : NULL;
}

static bool is_frame(const struct buffer *pixels, const struct worker_render *request)
{
    uint8_t highest = 0;
    for (size_t i = 0; i < pixels->size; i++)
        highest = pixels->data[i] > highest ? pixels->data[i] : highest;
    return pixels->size == (size_t)request->width * (size_t)request->height &&
           highest < request->palette->count;
}

static void read_redraw_times(const json_t *list, const json_t *sign, struct redraw_times *times)
{
    const int64_t now_ms = json_member_integer(sign, "now", 0) * SECOND_MS;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const int64_t wall_ms = json_integer_value(json_array_get(list, i));
        if (wall_ms > now_ms && wall_ms < NEVER)
            redraw_times_add(times, wall_ms);
    }
}

bool reply_frame(struct message *reply, const struct worker_render *request,
                 struct worker_result *result, struct problem *problem)
{
    const json_t *facts = result_of(reply, problem);
    if (!facts)
        return false;
    const char *format = json_member_text(facts, "format", "");
    const json_t *warnings = json_object_get(facts, "warnings");
    if (!is_format(format) || !is_list_of_texts(warnings) || !is_frame(&reply->blob, request))
        return reply_refuse(problem);
    *result = (struct worker_result){0};
    warnings_add_json(&result->warnings, warnings);
    if (request->rehearses)
        warnings_add_json(&result->faults, json_object_get(facts, "faults"));
    result->is_blank = result->warnings.count > 0 && json_is_true(json_object_get(facts, "blank"));
    read_redraw_times(json_object_get(facts, "redraw_at"), request->sign, &result->redraw_at);
    text_copy(result->format, sizeof result->format, format);
    result->frame = (struct frame){request->width, request->height, reply->blob.data};
    reply->blob = (struct buffer){0};
    return true;
}
