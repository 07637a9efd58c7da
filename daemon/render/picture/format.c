#include "render/picture/format.h"

#include "render/picture/bytes.h"

#include <ctype.h>

#define PDF_HEADER_WITHIN 1024

static const struct format jpeg = {"jpeg", "image/jpeg", "JPEG", &jpeg_decoder, NULL, NULL};
static const struct format png = {"png", "image/png", "PNG", &png_decoder, NULL, NULL};
static const struct format bmp = {"bmp", "image/bmp", "BMP", &bmp_decoder, NULL, NULL};
static const struct format gif = {"gif", "image/gif", "GIF", NULL, "gif", "libgif7"};
static const struct format webp = {"webp", "image/webp", "WebP", NULL, "webp", "libwebpdemux2"};
static const struct format heic = {"heic", "image/heic",
                                   "HEIC", NULL,
                                   "heif", "libheif1 (on Debian 13 with libheif-plugin-libde265)"};
static const struct format avif = {"avif", "image/avif",
                                   "AVIF", NULL,
                                   "heif", "libheif1 (on Debian 13 with libheif-plugin-dav1d)"};
static const struct format svg = {"svg", "image/svg+xml", "SVG", NULL, "svg", "librsvg2-2"};
static const struct format pdf = {"pdf", "application/pdf",
                                  "PDF", NULL,
                                  "pdf", "libpoppler-glib8 (on Debian 13, libpoppler-glib8t64)"};

static bool has_brand(const struct input *input, const char *brands)
{
    const size_t box = big32(input->data), end = box < input->size ? box : input->size;
    for (size_t at = 8; at + 4 <= end && at < 256; at += 4)
        for (const char *brand = brands; *brand; brand += 4)
            if (memcmp(input->data + at, brand, 4) == 0)
                return true;
    return false;
}

/* "BM" alone starts too much text, so the header's size must be one that exists. */
static bool is_bmp(const struct input *input)
{
    if (!HAS_LITERAL(input, 0, "BM"))
        return false;
    if (input->size < 18)
        return memchr(input->data, 0, input->size) != NULL;
    const uint32_t header = little32(input->data + 14);
    return header >= 12 && header <= 124;
}

static const char *after(const char *at, const char *end, const char *closing)
{
    const char *found = memmem(at, (size_t)(end - at), closing, strlen(closing));
    return found ? found + strlen(closing) : end;
}

/* A DOCTYPE ends at its '>', or opens a list of declarations that are then skipped one by one. */
static const char *after_declaration(const char *at, const char *end)
{
    while (at < end && *at != '>' && *at != '[')
        at = *at == '"' ? after(at + 1, end, "\"") : *at == '\'' ? after(at + 1, end, "'") : at + 1;
    return at < end ? at + 1 : end;
}

const char *format_root_element(const struct input *input, size_t *length)
{
    const char *at = (const char *)input->data, *end = at + input->size;
    bool in_doctype = false;
    while (end - at >= 4) {
        if (isspace((unsigned char)*at)) {
            at++;
        } else if (memcmp(at, "<!--", 4) == 0) {
            at = after(at + 4, end, "-->");
        } else if (memcmp(at, "<?", 2) == 0) {
            at = after(at, end, "?>");
        } else if (memcmp(at, "<!", 2) == 0) {
            at = after_declaration(at, end);
            in_doctype = true;
        } else if (*at == '<') {
            const char *name = ++at;
            for (; at < end && (isalnum((unsigned char)*at) || *at == ':' || *at == '-'); at++)
                if (*at == ':')
                    name = at + 1;
            *length = (size_t)(at - name);
            return name;
        } else if (in_doctype && (*at == ']' || *at == '%')) {
            at = after(at, end, *at == ']' ? ">" : ";");
        } else {
            break;
        }
    }
    return NULL;
}

static bool is_pdf(const struct input *input)
{
    const size_t size = input->size < PDF_HEADER_WITHIN ? input->size : PDF_HEADER_WITHIN;
    const uint8_t *header = memmem(input->data, size, "%PDF-", 5);
    /* Servers put stray text in front. Binary data in front is an archive with a PDF in it. */
    return header && !memchr(input->data, 0, (size_t)(header - input->data));
}

const struct format *format_detect(const struct input *input)
{
    if (input->size < 2)
        return NULL;
    if (HAS_LITERAL(input, 0, "\xff\xd8"))
        return &jpeg;
    if (HAS_LITERAL(input, 0, "\x89PNG"))
        return &png;
    if (HAS_LITERAL(input, 0, "GIF87a") || HAS_LITERAL(input, 0, "GIF89a"))
        return &gif;
    if (HAS_LITERAL(input, 0, "RIFF") && HAS_LITERAL(input, 8, "WEBP"))
        return &webp;
    if (is_bmp(input))
        return &bmp;
    if (HAS_LITERAL(input, 4, "ftyp")) {
        if (has_brand(input, "avifavis"))
            return &avif;
        return has_brand(input, "heicheixheimheishevchevxmif1msf1") ? &heic : NULL;
    }
    size_t length;
    const char *root = format_root_element(input, &length);
    if (root && length == 3 && memcmp(root, "svg", 3) == 0)
        return &svg;
    return is_pdf(input) ? &pdf : NULL;
}
