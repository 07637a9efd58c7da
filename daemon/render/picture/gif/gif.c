/* The first frame of a GIF, through giflib. */
#include "render/picture/bytes.h"
#include "render/picture/decoder.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

struct gif_reader {
    struct decoding *decoding;
    const struct input *input;
    struct problem *problem;
    GifFileType *gif;
    size_t position, released;
    bool ran_out;
    int transparent;
    uint8_t palette[256][4];
    GifPixelType *indices; /* one row, or the whole frame when it is interlaced */
};

static int on_read(GifFileType *gif, GifByteType *out, int size)
{
    struct gif_reader *reader = gif->UserData;
    if ((size_t)size > reader->input->size - reader->position) {
        reader->ran_out = true;
        return 0;
    }
    memcpy(out, reader->input->data + reader->position, (size_t)size);
    reader->position += (size_t)size;
    input_release(reader->input, &reader->released, reader->position);
    return size;
}

static bool fail(const struct gif_reader *reader, int code)
{
    const char *why = GifErrorString(code);
    if (reader->ran_out)
        return decoding_truncated(reader->decoding, reader->problem);
    return decoding_damaged(reader->decoding, why ? why : "it holds no picture", reader->problem);
}

static bool read_extension(struct gif_reader *reader)
{
    int code;
    GifByteType *block;
    GraphicsControlBlock control;
    if (!DGifGetExtension(reader->gif, &code, &block))
        return false;
    if (code == GRAPHICS_EXT_FUNC_CODE && block &&
        DGifExtensionToGCB(block[0], block + 1, &control))
        reader->transparent = control.TransparentColor;
    while (block)
        if (!DGifGetExtensionNext(reader->gif, &block))
            return false;
    return true;
}

static bool find_first_frame(struct gif_reader *reader)
{
    GifRecordType type;
    while (DGifGetRecordType(reader->gif, &type)) {
        if (type == IMAGE_DESC_RECORD_TYPE)
            return DGifGetImageDesc(reader->gif);
        if (type != EXTENSION_RECORD_TYPE || !read_extension(reader))
            break;
    }
    return false;
}

static void read_palette(struct gif_reader *reader, const ColorMapObject *map)
{
    for (int i = 0; i < 256; i++) {
        const GifColorType colour = i < map->ColorCount ? map->Colors[i] : (GifColorType){0};
        const uint8_t alpha = i == reader->transparent ? 0 : 255;
        memcpy(reader->palette[i], (uint8_t[]){colour.Blue, colour.Green, colour.Red, alpha}, 4);
    }
}

static bool read_interlaced(struct gif_reader *reader)
{
    static const int firsts[] = {0, 4, 2, 1}, steps[] = {8, 8, 4, 2};
    const GifImageDesc *frame = &reader->gif->Image;
    for (int pass = 0; pass < 4; pass++)
        for (int y = firsts[pass]; y < frame->Height; y += steps[pass])
            if (!DGifGetLine(reader->gif, reader->indices + (size_t)y * (size_t)frame->Width,
                             frame->Width))
                return false;
    return true;
}

static bool read_rows(struct gif_reader *reader, int width, int height)
{
    const GifImageDesc *frame = &reader->gif->Image;
    uint8_t *row = reader->decoding->row;
    if (frame->Interlace && !read_interlaced(reader))
        return false;
    for (int y = -frame->Top; y < height - frame->Top; y++) {
        memset(row, 0, (size_t)width * 4);
        if (y >= 0 && y < frame->Height) {
            const GifPixelType *indices = reader->indices;
            if (frame->Interlace)
                indices += (size_t)y * (size_t)frame->Width;
            else if (!DGifGetLine(reader->gif, reader->indices, frame->Width))
                return false;
            for (int x = 0; x < frame->Width; x++)
                memcpy(row + 4 * (frame->Left + x), reader->palette[indices[x]], 4);
        }
        decoding_put_row(reader->decoding, row);
    }
    return true;
}

/* Whether the file ends within a later frame. A missing trailer, or bytes after it, do no harm. */
static bool is_cut_later(struct gif_reader *reader)
{
    GifRecordType type;
    while (DGifGetRecordType(reader->gif, &type) && type != TERMINATE_RECORD_TYPE) {
        GifByteType *block = NULL;
        int code_size;
        bool ok = type == EXTENSION_RECORD_TYPE ? read_extension(reader)
                                                : DGifGetImageHeader(reader->gif) &&
                                                      DGifGetCode(reader->gif, &code_size, &block);
        while (ok && block)
            ok = DGifGetCodeNext(reader->gif, &block);
        if (!ok)
            return reader->ran_out;
    }
    return false;
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static bool read_picture(struct gif_reader *reader)
{
    struct decoding *decoding = reader->decoding;
    GifFileType *gif = reader->gif;
    if (!find_first_frame(reader))
        return fail(reader, gif->Error);
    const GifImageDesc *frame = &gif->Image;
    const ColorMapObject *map = frame->ColorMap ? frame->ColorMap : gif->SColorMap;
    if (!map || frame->Width < 1 || frame->Height < 1)
        return fail(reader, map ? 0 : D_GIF_ERR_NO_COLOR_MAP);
    /* Browsers grow the screen to hold the first frame. */
    const int width = larger(gif->SWidth, frame->Left + frame->Width);
    const int height = larger(gif->SHeight, frame->Top + frame->Height);
    if (!decoding_declare(decoding, width, height, 1, reader->problem))
        return false;
    if (!decoding->target)
        return true;

    const int64_t held = (int64_t)frame->Width * (frame->Interlace ? frame->Height : 1);
    const struct raster raster = {.layout = PIXELS_ALPHA, .two_colours = map->ColorCount <= 2};
    if (!decoding_check_memory(decoding, held, reader->problem) ||
        !decoding_start(decoding, &raster, reader->problem))
        return false;
    reader->indices = malloc((size_t)held);
    if (!reader->indices)
        return problem_no_memory(reader->problem);
    read_palette(reader, map);
    return (read_rows(reader, width, height) && !is_cut_later(reader)) || fail(reader, gif->Error);
}

static bool decode(struct decoding *decoding, const struct input *input, struct problem *problem)
{
    struct gif_reader reader = {.decoding = decoding,
                                .input = input,
                                .problem = problem,
                                .transparent = NO_TRANSPARENT_COLOR};
    /* A huge screen is named as such whatever follows it. Some files leave it zero. */
    if (input->size >= 10 &&
        !decoding_declare(decoding, larger(1, (int)little16(input->data + 6)),
                          larger(1, (int)little16(input->data + 8)), 1, problem))
        return false;
    int code = 0;
    reader.gif = DGifOpen(&reader, on_read, &code);
    if (!reader.gif)
        return fail(&reader, code);
    const bool ok = read_picture(&reader);
    free(reader.indices);
    DGifCloseFile(reader.gif, &code);
    return ok;
}

const struct decoder gif_decoder = {decode};
