/* The input is an archive; or its parts, parted by form feeds, which are packed so that it is
 * whole. */
#include "render/sources/inspect.h"
#include "source_reader.h"

#include <string.h>
#include <zlib.h>

static void put(struct buffer *out, uint64_t value, size_t bytes)
{
    for (size_t i = 0; i < bytes; i++)
        buffer_append(out, &(uint8_t){(uint8_t)(i < 8 ? value >> 8 * i : 0)}, 1);
}

/* What a local header and a directory entry share. */
static void put_facts(struct buffer *out, const char *name, const uint8_t *data, size_t size)
{
    put(out, 10, 10);
    put(out, crc32(0, data, (uInt)size), 4);
    put(out, size, 4);
    put(out, size, 4);
    put(out, strlen(name), 4);
}

static void pack(const char *const *names, const uint8_t *data, size_t size, struct buffer *zip)
{
    struct buffer directory = {0};
    size_t count = 0;
    for (size_t at = 0, length; names[count] && at < size; count++, at += length + 1) {
        const uint8_t *end = memchr(data + at, '\f', size - at);
        length = end ? (size_t)(end - data) - at : size - at;
        buffer_append(&directory, "PK\1\2\0\0", 6);
        put_facts(&directory, names[count], data + at, length);
        put(&directory, 0, 10);
        put(&directory, zip->size, 4);
        buffer_printf(&directory, "%s", names[count]);
        buffer_append(zip, "PK\3\4", 4);
        put_facts(zip, names[count], data + at, length);
        buffer_printf(zip, "%s", names[count]);
        buffer_append(zip, data + at, length);
    }
    const size_t start = zip->size;
    buffer_append(zip, buffer_text(&directory), directory.size);
    buffer_append(zip, "PK\5\6\0\0\0\0", 8);
    put(zip, count << 16 | count, 4);
    put(zip, directory.size, 4);
    put(zip, start, 6);
    buffer_free(&directory);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const ods[] = {"content.xml", NULL};
    static const char *const xlsx[] = {"xl/_rels/workbook.xml.rels",
                                       "xl/workbook.xml",
                                       "xl/styles.xml",
                                       "xl/strings.xml",
                                       "xl/sheet.xml",
                                       NULL};
    struct buffer zip = {0};
    if (size > 0 && data[0] == '<')
        pack(memchr(data, '\f', size) ? xlsx : ods, data, size, &zip);
    const struct input input = {zip.size ? zip.data : data, zip.size ? zip.size : size, false};
    json_decref(source_inspect(&input, true, &(struct problem){0}));
    fuzz_reader(csv_read, input.data, input.size);
    buffer_free(&zip);
    return 0;
}
