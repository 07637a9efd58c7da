/* One page of a PDF, through poppler. Drawing follows no link and runs no script. */
#include "base/text.h"
#include "render/picture/decoder.h"
#include "render/picture/drawing.h"
#include "render/picture/pdf/integrity.h"

#include <poppler.h>
#include <string.h>

#define PIXELS_A_POINT (96.0 / 72)
#define FAULT_SIZE 200

/* poppler draws what it can and logs the rest. Most of that is harmless; these mean lost content.
 */
static void on_log(const gchar *domain, GLogLevelFlags level, const gchar *message, gpointer fault)
{
    static const char *const losses[] = {"flate stream", "LZW stream", "Weird page contents",
                                         "Unterminated string", "Too many errors"};
    (void)domain;
    (void)level;
    for (size_t i = 0; i < COUNT_OF(losses) && !*(char *)fault; i++)
        if (strstr(message, losses[i]))
            text_copy(fault, FAULT_SIZE, message);
}

static bool draw_page(struct decoding *decoding, PopplerPage *page, struct problem *problem)
{
    double width, height;
    poppler_page_get_size(page, &width, &height);
    if (!decoding_declare_drawing(decoding, width * PIXELS_A_POINT, height * PIXELS_A_POINT,
                                  problem))
        return false;
    if (!decoding->target)
        return true;
    cairo_t *cairo = drawing_begin(decoding, width, height);
    cairo_set_source_rgb(cairo, 1, 1, 1); /* the paper */
    cairo_paint(cairo);
    poppler_page_render(page, cairo);
    return drawing_end(decoding, cairo, problem);
}

static bool draw_document(struct decoding *decoding, PopplerDocument *document,
                          struct problem *problem)
{
    const int pages = poppler_document_get_n_pages(document), wanted = decoding->options->page;
    if (pages > 0 && wanted > pages)
        return problem_set(problem, PROBLEM_UNUSABLE,
                           "there is no page %d: the PDF has %d page%s. Give a page from 1 to %d",
                           wanted, pages, pages == 1 ? "" : "s", pages);
    PopplerPage *page = pages > 0 ? poppler_document_get_page(document, wanted - 1) : NULL;
    if (!page)
        return decoding_damaged(decoding, "its page cannot be read", problem);
    const bool ok = draw_page(decoding, page, problem);
    g_object_unref(page);
    return ok;
}

static bool read_document(struct decoding *decoding, const struct input *input,
                          struct problem *problem)
{
    GError *error = NULL;
    GBytes *bytes = g_bytes_new_static(input->data, input->size);
    PopplerDocument *document = poppler_document_new_from_bytes(bytes, NULL, &error);
    bool ok = false;
    if (document)
        ok = draw_document(decoding, document, problem);
    else if (g_error_matches(error, POPPLER_ERROR, POPPLER_ERROR_ENCRYPTED))
        problem_set(problem, PROBLEM_UNUSABLE,
                    "the PDF is encrypted with a password. Save a copy without one");
    else
        decoding_damaged(decoding, error ? error->message : "it cannot be opened", problem);
    if (document)
        g_object_unref(document);
    g_clear_error(&error);
    g_bytes_unref(bytes);
    return ok;
}

static bool decode(struct decoding *decoding, const struct input *input, struct problem *problem)
{
    if (!pdf_is_whole(input))
        return decoding_truncated(decoding, problem);
    if (decoding->target && !pdf_streams_are_sound(input))
        return decoding_damaged(decoding, "a compressed part fails its checksum", problem);
    char fault[FAULT_SIZE] = "";
    const guint handler = g_log_set_handler("Poppler", G_LOG_LEVEL_MASK, on_log, fault);
    const bool ok = read_document(decoding, input, problem);
    g_log_remove_handler("Poppler", handler);
    return ok && (!*fault || decoding_damaged(decoding, fault, problem));
}

const struct decoder pdf_decoder = {decode};
