/* SVG, through librsvg. With no base file, librsvg follows no reference but a data: URI. */
#include "base/text.h"
#include "render/picture/decoder.h"
#include "render/picture/drawing.h"

#include <ctype.h>
#include <librsvg/rsvg.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define CSS_DPI 96

/* The window of a drawing that gives no size of its own. */
static const RsvgRectangle default_window = {0, 0, 800, 600};

static bool fail(const struct decoding *decoding, GError *error, struct problem *problem)
{
    decoding_damaged(decoding,
                     error ? g_strchomp(g_strdelimit(error->message, "\n", ' '))
                           : "it cannot be drawn",
                     problem);
    g_clear_error(&error);
    return false;
}

static const char *find(const char *from, const char *end, const char *text)
{
    return memmem(from, (size_t)(end - from), text, strlen(text));
}

/*
 * Editors change a file's encoding and leave its declaration, so that counts only when the bytes
 * are not UTF-8; and Windows' code page stands in when it names no other.
 */
static bool read_text(const struct input *input, struct buffer *converted, const char **text,
                      const char **end, struct problem *problem)
{
    *text = (const char *)input->data;
    *end = *text + input->size;
    while ((*end)[-1] == '\0' || (*end)[-1] == '\x1a') /* left by C strings, and by DOS */
        --*end;
    while (isspace((unsigned char)**text))
        ++*text;
    char encoding[32] = "";
    const char *close =
        *end - *text > 5 && memcmp(*text, "<?xml", 5) == 0 && isspace((unsigned char)(*text)[5])
            ? find(*text, *end, "?>")
            : NULL;
    if (close) {
        char *declaration = g_strndup(*text, (gsize)(close - *text));
        const char *named = strstr(declaration, "encoding");
        if (!named || sscanf(named, "encoding%*[ =\"']%31[-_A-Za-z0-9]", encoding) != 1)
            *encoding = '\0';
        g_free(declaration);
        *text = close + 2;
    }
    const size_t size = (size_t)(*end - *text);
    if (text_valid_length(*text, size) == size)
        return true;
    const bool legacy = *encoding && g_ascii_strncasecmp(encoding, "utf", 3) != 0;
    if (!text_decode(*text, size, legacy ? encoding : "WINDOWS-1252", converted, problem)) {
        problem->status = PROBLEM_UNUSABLE;
        return problem_prefix(problem, "the SVG file is damaged");
    }
    *text = buffer_text(converted);
    *end = *text + converted->size;
    return true;
}

static void warn_of_linked_pictures(const struct decoding *decoding, const char *text,
                                    const char *end)
{
    while ((text = find(text, end, "<image"))) {
        const char *close = find(text, end, ">"), *link = close ? find(text, close, "href") : NULL;
        if (!close)
            return;
        if (link && !find(link, close, "data:")) {
            json_array_append_new(decoding->context->warnings,
                                  json_string("the SVG links to a picture outside itself, which "
                                              "was left out. Embed it in the file"));
            return;
        }
        text = close;
    }
}

static RsvgHandle *load(const char *text, const char *end, GError **error)
{
    /* An embedded photograph passes libxml2's limits, which entities must stay within. */
    const RsvgHandleFlags flags =
        find(text, end, "<!ENTITY") ? RSVG_HANDLE_FLAGS_NONE : RSVG_HANDLE_FLAG_UNLIMITED;
    GInputStream *stream = g_memory_input_stream_new_from_data(text, end - text, NULL);
    RsvgHandle *handle = rsvg_handle_new_from_stream_sync(stream, NULL, flags, NULL, error);
    g_object_unref(stream);
    return handle;
}

/* Sets the window to draw the document in, and returns the part of it that is the picture. */
static RsvgRectangle measure(RsvgHandle *handle, RsvgRectangle *window)
{
    RsvgRectangle box, ink;
    gboolean has_box;
    *window = default_window;
    rsvg_handle_set_dpi(handle, CSS_DPI);
    if (rsvg_handle_get_intrinsic_size_in_pixels(handle, &box.width, &box.height))
        return *window = (RsvgRectangle){0, 0, box.width, box.height};
    rsvg_handle_get_intrinsic_dimensions(handle, NULL, NULL, NULL, NULL, &has_box, &box);
    if (has_box)
        return *window = (RsvgRectangle){0, 0, box.width, box.height};
    if (rsvg_handle_get_geometry_for_layer(handle, NULL, window, &ink, NULL, NULL) &&
        ink.x + ink.width >= 1 && ink.y + ink.height >= 1)
        return (RsvgRectangle){0, 0, ceil(ink.x + ink.width), ceil(ink.y + ink.height)};
    return *window;
}

static bool draw(struct decoding *decoding, RsvgHandle *handle, struct problem *problem)
{
    RsvgRectangle window;
    const RsvgRectangle picture = measure(handle, &window);
    if (!decoding_declare_drawing(decoding, picture.width, picture.height, problem))
        return false;
    if (!decoding->target)
        return true;
    GError *error = NULL;
    cairo_t *cairo = drawing_begin(decoding, picture.width, picture.height);
    const bool drawn = rsvg_handle_render_document(handle, cairo, &window, &error);
    const bool ended = drawing_end(decoding, cairo, problem);
    return drawn ? ended : fail(decoding, error, problem);
}

static bool draw_text(struct decoding *decoding, const char *text, const char *end,
                      struct problem *problem)
{
    GError *error = NULL;
    RsvgHandle *handle = load(text, end, &error);
    if (!handle)
        return fail(decoding, error, problem);
    const bool ok = draw(decoding, handle, problem);
    g_object_unref(handle);
    if (ok && decoding->target)
        warn_of_linked_pictures(decoding, text, end);
    return ok;
}

static bool decode(struct decoding *decoding, const struct input *input, struct problem *problem)
{
    struct buffer converted = {0};
    const char *text, *end;
    const bool ok = read_text(input, &converted, &text, &end, problem) &&
                    draw_text(decoding, text, end, problem);
    buffer_free(&converted);
    return ok;
}

const struct decoder svg_decoder = {decode};
