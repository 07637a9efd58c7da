#include "store/page_rows.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

#define LINK_SIZE 4
/* A zeroed page is told from content that ends in zeros by the bytes on both sides of its edge. */
#define EDGE_BYTES 8

enum { SERIAL_ONE = 9, SERIAL_FIRST_STRING = 12 };

struct cursor {
    const uint8_t *at, *end;
};

static bool read_varint(struct cursor *cursor, uint64_t *number)
{
    *number = 0;
    for (int i = 0; cursor->at < cursor->end; i++) {
        const uint8_t byte = *cursor->at++;
        *number = i < 8 ? *number << 7 | (byte & 0x7f) : *number << 8 | byte;
        if (i == 8 || byte < 0x80)
            return true;
    }
    return false;
}

/* How much of a payload lies in its cell. The rest is on a chain of overflow pages. */
static uint64_t size_in_cell(uint32_t page_size, bool is_index, uint64_t size)
{
    const uint32_t most = is_index ? (page_size - 12) * 64 / 255 - 23 : page_size - 35;
    const uint32_t least = (page_size - 12) * 32 / 255 - 23;
    if (size <= most)
        return size;
    const uint64_t fitted = least + (size - least) % (page_size - LINK_SIZE);
    return fitted <= most ? fitted : least;
}

static bool is_zero(const uint8_t *bytes, size_t size)
{
    return size == 0 || (!bytes[0] && memcmp(bytes, bytes + 1, size - 1) == 0);
}

/* Appends as much as is legible. Nothing in the format tells that a chain's last page is zeroed. */
static void follow_chain(const struct pages *pages, uint32_t next, uint64_t size, uint8_t *bytes,
                         struct buffer *payload)
{
    while (payload->size < size && !payload->failed && pages_read(pages, next, bytes)) {
        const uint64_t left = size - payload->size, room = pages->size - LINK_SIZE;
        next = pages_number(bytes, LINK_SIZE);
        if ((left <= room) != (next == 0) ||
            (is_zero(bytes, pages->size) &&
             !is_zero(payload->data + payload->size - EDGE_BYTES, EDGE_BYTES)))
            return;
        buffer_append(payload, bytes + LINK_SIZE, (size_t)(left < room ? left : room));
    }
}

static uint64_t size_of_serial(uint64_t serial)
{
    static const uint8_t sizes[SERIAL_FIRST_STRING] = {0, 1, 2, 3, 4, 6, 8, 8};
    return serial < SERIAL_FIRST_STRING ? sizes[serial] : (serial - SERIAL_FIRST_STRING) / 2;
}

static char type_of_serial(uint64_t serial)
{
    return "NIIIIIIRII??BT"[serial < SERIAL_FIRST_STRING ? serial
                                                         : SERIAL_FIRST_STRING + serial % 2];
}

static int64_t read_integer(uint64_t serial, const struct page_field *field)
{
    uint64_t bits = field->size > 0 && field->bytes[0] & 0x80 ? UINT64_MAX : serial == SERIAL_ONE;
    for (size_t i = 0; i < field->size; i++)
        bits = bits << 8 | field->bytes[i];
    return (int64_t)bits;
}

/* False unless its fields fill exactly the `size` that the payload should have. */
static bool decode(const struct buffer *payload, uint64_t size, struct page_row *row)
{
    struct cursor header = {payload->data, payload->data + payload->size};
    uint64_t at, serial;
    if (!read_varint(&header, &at) || at > payload->size)
        return false;
    header.end = payload->data + at;
    for (size_t i = 0; header.at < header.end; i++) {
        if (i == MOST_FIELDS || !read_varint(&header, &serial) ||
            size_of_serial(serial) > size - at)
            return false;
        const uint64_t end = at + size_of_serial(serial);
        struct page_field *field = &row->fields[i];
        *field = (struct page_field){.bytes = payload->data};
        if (end <= payload->size)
            *field = (struct page_field){.bytes = payload->data + at, .size = (size_t)(end - at)};
        if (serial < SERIAL_FIRST_STRING)
            field->integer = read_integer(serial, field);
        row->types[i] = type_of_serial(serial);
        at = end;
    }
    row->is_torn = payload->size < size;
    return at == size;
}

/* The row points into `payload`. `spare` has the size of a page. */
static bool read_cell(const struct pages *pages, const struct tree_page *page, uint32_t start,
                      uint8_t *spare, struct buffer *payload, struct page_row *row)
{
    struct cursor cell = {page->bytes + start + (page->is_leaf ? 0 : LINK_SIZE),
                          page->bytes + pages->size};
    uint64_t size, rowid = 0;
    if (!start || !read_varint(&cell, &size) || (!page->is_index && !read_varint(&cell, &rowid)) ||
        size == 0 || size > INT32_MAX)
        return false;
    const size_t local = (size_t)size_in_cell(pages->size, page->is_index, size);
    if (local + (local < size ? LINK_SIZE : 0) > (size_t)(cell.end - cell.at) ||
        !buffer_append(payload, cell.at, local))
        return false;
    /* A chain that runs in a circle must not be followed for ever. */
    if (local < size && size / pages->size <= pages->count)
        follow_chain(pages, pages_number(cell.at + local, LINK_SIZE), size, spare, payload);
    *row = (struct page_row){.is_index = page->is_index, .rowid = (int64_t)rowid};
    return !payload->failed && decode(payload, size, row);
}

bool page_rows_visit(const struct pages *pages, enum page_use use, page_row_taker *take,
                     void *context, struct problem *problem)
{
    uint8_t *bytes = malloc(2 * (size_t)pages->size);
    if (!bytes)
        return problem_no_memory(problem);
    bool ok = true;
    for (uint32_t number = 1; ok && number <= pages->count; number++) {
        struct tree_page page;
        if (pages->uses[number] != use || !pages_read_tree(pages, number, bytes, &page) ||
            (!page.is_leaf && !page.is_index))
            continue;
        for (uint32_t i = 0; ok && i < page.cell_count; i++) {
            struct buffer payload = {0};
            struct page_row row;
            if (read_cell(pages, &page, pages_cell(pages, &page, i), bytes + pages->size, &payload,
                          &row))
                ok = take(context, &row, problem);
            else
                ok = !payload.failed || problem_no_memory(problem);
            buffer_free(&payload);
        }
    }
    free(bytes);
    return ok;
}
