#include "render/picture/jpeg_packing.h"

#include <jerror.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define MOST_UNPACKED_BYTES (48 << 20)
#define MASK_WORDS (sizeof(uint64_t) / sizeof(JCOEF))
#define QUAD 4

/* For each block, a mask of the coefficients that are not zero, and then those. */
struct packed_row {
    JCOEF *words; /* NULL until the row is written */
    size_t size;
};

/* libjpeg leaves this type to its memory manager. */
struct jvirt_barray_control {
    struct jvirt_barray_control *next;
    JDIMENSION width, height; /* in blocks */
    struct packed_row *rows;
    JBLOCKARRAY window;
    JDIMENSION window_start, changed_rows;
    JCOEF *scratch;
};

static size_t pack_block(const JCOEF *block, JCOEF *out)
{
    uint64_t mask = 0;
    size_t count = MASK_WORDS;
    for (int quad = 0; quad < DCTSIZE2; quad += QUAD) {
        uint64_t any;
        memcpy(&any, block + quad, sizeof any);
        if (!any)
            continue;
        for (int k = quad; k < quad + QUAD; k++) {
            const bool kept = block[k] != 0;
            out[count] = block[k];
            count += kept;
            mask |= (uint64_t)kept << k;
        }
    }
    memcpy(out, &mask, sizeof mask);
    return count;
}

static bool pack_row(struct jpeg_packing *packing, jvirt_barray_ptr plane, JDIMENSION y)
{
    struct packed_row *row = &plane->rows[plane->window_start + y];
    size_t count = 0;
    for (JDIMENSION x = 0; x < plane->width; x++)
        count += pack_block(plane->window[y][x], plane->scratch + count);
    const size_t size = count * sizeof(JCOEF);
    packing->room -= (int64_t)size - (int64_t)row->size;
    free(row->words);
    *row = (struct packed_row){size && packing->room >= 0 ? malloc(size) : NULL, size};
    if (row->words)
        memcpy(row->words, plane->scratch, size);
    return row->words != NULL;
}

static void unpack_row(jvirt_barray_ptr plane, JDIMENSION y)
{
    const JCOEF *in = plane->rows[plane->window_start + y].words;
    memset(plane->window[y], 0, plane->width * sizeof(JBLOCK));
    for (JDIMENSION x = 0; in && x < plane->width; x++) {
        uint64_t mask;
        memcpy(&mask, in, sizeof mask);
        for (in += MASK_WORDS; mask; mask &= mask - 1)
            plane->window[y][x][__builtin_ctzll(mask)] = *in++;
    }
}

static JBLOCKARRAY access_plane(j_common_ptr jpeg, jvirt_barray_ptr plane, JDIMENSION start,
                                JDIMENSION count, boolean writable)
{
    if (start + count > plane->height)
        ERREXIT(jpeg, JERR_BAD_VIRTUAL_ACCESS);
    for (JDIMENSION y = 0; y < plane->changed_rows; y++)
        if (!pack_row(jpeg->client_data, plane, y))
            ERREXIT1(jpeg, JERR_OUT_OF_MEMORY, 0);
    plane->window_start = start;
    plane->changed_rows = writable ? count : 0;
    for (JDIMENSION y = 0; y < count; y++)
        unpack_row(plane, y);
    return plane->window;
}

static void *allocate_zeros(j_common_ptr jpeg, size_t size)
{
    return memset(jpeg->mem->alloc_large(jpeg, JPOOL_PERMANENT, size), 0, size);
}

static jvirt_barray_ptr request_plane(j_common_ptr jpeg, int pool, boolean zeroed, JDIMENSION width,
                                      JDIMENSION height, JDIMENSION window_rows)
{
    (void)zeroed;
    struct jpeg_packing *packing = jpeg->client_data;
    jvirt_barray_ptr plane = allocate_zeros(jpeg, sizeof *plane);
    *plane = (struct jvirt_barray_control){
        .next = packing->planes,
        .width = width,
        .height = height,
        .rows = allocate_zeros(jpeg, height * sizeof *plane->rows),
        .window = jpeg->mem->alloc_barray(jpeg, pool, width, window_rows),
        .scratch = allocate_zeros(jpeg, width * (sizeof(JBLOCK) + sizeof(uint64_t))),
    };
    packing->planes = plane;
    return plane;
}

void jpeg_packing_start(struct jpeg_packing *packing, j_decompress_ptr jpeg, int64_t room)
{
    /* It serves only files that lack scans, and reads more rows than it asks for. */
    jpeg->do_block_smoothing = FALSE;
    int64_t blocks = 0;
    for (int c = 0; c < jpeg->num_components; c++)
        blocks += (int64_t)jpeg->comp_info[c].width_in_blocks * jpeg->comp_info[c].height_in_blocks;
    const int64_t unpacked = blocks * (int64_t)sizeof(JBLOCK);
    if (unpacked <= MOST_UNPACKED_BYTES && unpacked <= room / 2)
        return;
    packing->room = room;
    jpeg->mem->request_virt_barray = request_plane;
    jpeg->mem->access_virt_barray = access_plane;
}

void jpeg_packing_free(struct jpeg_packing *packing)
{
    for (; packing->planes; packing->planes = packing->planes->next)
        for (JDIMENSION y = 0; y < packing->planes->height; y++)
            free(packing->planes->rows[y].words);
}
