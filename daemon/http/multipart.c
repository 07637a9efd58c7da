#include "http/multipart.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_LINE 4096

enum place { IN_PREAMBLE, AFTER_BOUNDARY, IN_HEADERS, IN_FIELD, IN_FILE, AT_END };

struct multipart {
    struct spool *file;
    struct parameters *parameters;
    char delimiter[MULTIPART_BOUNDARY_MAX + 4]; /* "\n--BOUNDARY" */
    enum place place;
    struct buffer pending; /* received, not yet understood */
    size_t form_bytes;
    bool bare_line_feeds; /* the sender ends lines with no carriage return */
    bool has_file;        /* an earlier part filled the spool */

    char name[96];
    bool has_filename;
    struct buffer value;
};

/* Fields that hold the content even when they come with no file name. */
static const char *const content_fields[] = {"file", "image", "picture", "layout", NULL};

/* Finds `key` in a header value such as `form-data; name="a"; filename="b;c"`. */
static bool find_attribute(const char *header, const char *key, char *value, size_t capacity)
{
    for (const char *at = strchr(header, ';'); at; at = strchr(at, ';')) {
        at += strspn(at, "; \t");
        const size_t key_length = strcspn(at, "=; \t");
        const bool wanted = key_length == strlen(key) && strncasecmp(at, key, key_length) == 0;
        at += key_length + strspn(at + key_length, "= \t");
        const bool quoted = *at == '"';
        at += quoted;
        const size_t length = strcspn(at, quoted ? "\"" : "; \t");
        if (wanted) {
            snprintf(value, capacity, "%.*s", (int)length, at);
            return true;
        }
        at += length;
    }
    return false;
}

bool multipart_detect(const char *head, const char *content_type,
                      char boundary[MULTIPART_BOUNDARY_MAX + 1])
{
    char line[MULTIPART_BOUNDARY_MAX + 4] = "\n--";
    if (content_type && find_attribute(content_type, "boundary", line + 3, sizeof line - 3) &&
        line[3] && (strstr(head, line + 1) == head || strstr(head, line)))
        return text_copy(boundary, MULTIPART_BOUNDARY_MAX + 1, line + 3);

    head += strspn(head, "\r\n");
    const size_t length = strcspn(head, "\r\n");
    if (length <= 2 || length - 2 > MULTIPART_BOUNDARY_MAX || strncmp(head, "--", 2) != 0 ||
        strncasecmp(head + length + strspn(head + length, "\r\n"), "Content-", 8) != 0)
        return false;
    memcpy(boundary, head + 2, length - 2);
    boundary[length - 2] = '\0';
    return true;
}

struct multipart *multipart_create(const char *boundary, struct spool *file,
                                   struct parameters *parameters)
{
    struct multipart *parser = calloc(1, sizeof *parser);
    if (!parser)
        return NULL;
    parser->file = file;
    parser->parameters = parameters;
    snprintf(parser->delimiter, sizeof parser->delimiter, "\n--%s", boundary);
    /* So that the first boundary looks like every other. */
    buffer_append(&parser->pending, "\n", 1);
    return parser;
}

static bool count_form_bytes(struct multipart *parser, size_t size, struct problem *problem)
{
    parser->form_bytes += size;
    return parser->form_bytes <= FORM_BYTES_MAX ||
           problem_set(problem, PROBLEM_TOO_LARGE,
                       "the form's fields exceed %zu KiB; send the content as a file, as in "
                       "curl -F file=@photo.jpg",
                       FORM_BYTES_MAX >> 10);
}

static bool take_content(struct multipart *parser, const char *data, size_t size,
                         struct problem *problem)
{
    if (parser->place != IN_FILE)
        return count_form_bytes(parser, size, problem) &&
               (parser->place == IN_PREAMBLE || buffer_append(&parser->value, data, size) ||
                problem_no_memory(problem));
    if (parser->has_file && size > 0)
        return problem_set(problem, PROBLEM_MALFORMED,
                           "the form has more than one file; send each in a request of its own");
    return spool_append(parser->file, data, size, problem);
}

static bool end_part(struct multipart *parser, struct problem *problem)
{
    /* A browser sends the fields that were left blank, too. */
    const bool ok = parser->value.size == 0 ||
                    parameters_add(parser->parameters, parser->name, buffer_text(&parser->value),
                                   parser->value.size, problem);
    buffer_free(&parser->value);
    parser->has_file = parser->file->size > 0;
    parser->name[0] = '\0';
    parser->has_filename = false;
    parser->place = AFTER_BOUNDARY;
    return ok;
}

/* Each reader sets `used`, to 0 when it needs more bytes. */

static bool read_content(struct multipart *parser, const char *data, size_t size, size_t *used,
                         struct problem *problem)
{
    const size_t length = strlen(parser->delimiter);
    /* A boundary is followed by "--" or the end of its line; anything else is content. */
    for (const char *at = data;
         (at = memmem(at, size - (size_t)(at - data), parser->delimiter, length)); at++) {
        size_t before = (size_t)(at - data);
        if (before + length + 2 > size)
            break;
        const char next = at[length];
        if (!(next == '-' && at[length + 1] == '-') && (!next || !strchr("\r\n \t", next)))
            continue;
        *used = before + length;
        before -= before > 0 && at[-1] == '\r' && !parser->bare_line_feeds;
        return take_content(parser, data, before, problem) && end_part(parser, problem);
    }
    const size_t held_back = length + 2;
    *used = size > held_back ? size - held_back : 0;
    return take_content(parser, data, *used, problem);
}

static void read_header(struct multipart *parser, const char *line)
{
    char ignored[2];
    if (!line[0]) {
        const bool is_file = parser->has_filename || !parser->name[0] ||
                             text_choice(parser->name, content_fields) >= 0;
        parser->place = is_file ? IN_FILE : IN_FIELD;
    } else if (strncasecmp(line, "Content-Disposition:", 20) == 0) {
        find_attribute(line, "name", parser->name, sizeof parser->name);
        parser->has_filename = find_attribute(line, "filename", ignored, sizeof ignored) ||
                               find_attribute(line, "filename*", ignored, sizeof ignored);
    }
}

static bool read_line(struct multipart *parser, char *data, size_t size, size_t *used,
                      struct problem *problem)
{
    *used = 0;
    if (parser->place == AFTER_BOUNDARY && size >= 2 && memcmp(data, "--", 2) == 0) {
        parser->place = AT_END;
        return true;
    }
    char *end = memchr(data, '\n', size < LONGEST_LINE ? size : LONGEST_LINE);
    if (!end)
        return size < LONGEST_LINE ||
               problem_set(problem, PROBLEM_MALFORMED,
                           "a header in the multipart body is longer than %d bytes; a blank line "
                           "must come between a part's headers and its content",
                           LONGEST_LINE);
    *used = (size_t)(end - data) + 1;
    parser->bare_line_feeds = end == data || end[-1] != '\r';
    end[parser->bare_line_feeds ? 0 : -1] = '\0';
    if (parser->place == AFTER_BOUNDARY)
        parser->place = IN_HEADERS;
    else
        read_header(parser, data);
    return count_form_bytes(parser, *used, problem);
}

bool multipart_feed(struct multipart *parser, const void *data, size_t size,
                    struct problem *problem)
{
    struct buffer *pending = &parser->pending;
    if (!buffer_append(pending, data, size))
        return problem_no_memory(problem);
    size_t done = 0;
    for (size_t used = 1; used > 0 && parser->place != AT_END; done += used) {
        char *rest = (char *)pending->data + done;
        const bool in_lines = parser->place == AFTER_BOUNDARY || parser->place == IN_HEADERS;
        if (!(in_lines ? read_line(parser, rest, pending->size - done, &used, problem)
                       : read_content(parser, rest, pending->size - done, &used, problem)))
            return false;
    }
    pending->size = parser->place == AT_END ? 0 : pending->size - done;
    memmove(pending->data, pending->data + done, pending->size);
    return true;
}

bool multipart_finish(const struct multipart *parser, struct problem *problem)
{
    return parser->place == AT_END ||
           problem_set(problem, PROBLEM_MALFORMED,
                       "the multipart body ends before its closing boundary; send it again whole");
}

void multipart_free(struct multipart *parser)
{
    if (!parser)
        return;
    buffer_free(&parser->pending);
    buffer_free(&parser->value);
    free(parser);
}
