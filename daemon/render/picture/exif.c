#include "render/picture/exif.h"

#include "render/picture/bytes.h"

#include <stdbool.h>
#include <string.h>

#define ORIENTATION_TAG 0x0112
#define TYPE_LONG 4
#define ENTRY_SIZE 12

int exif_orientation(const uint8_t *data, size_t size)
{
    if (size >= 6 && memcmp(data, "Exif", 5) == 0) {
        data += 6;
        size -= 6;
    }
    if (size < 8 || (memcmp(data, "II*\0", 4) != 0 && memcmp(data, "MM\0*", 4) != 0))
        return 1;
    const bool little = data[0] == 'I';
    uint32_t (*read16)(const uint8_t *) = little ? little16 : big16;
    uint32_t (*read32)(const uint8_t *) = little ? little32 : big32;

    size_t at = read32(data + 4);
    if (at > size - 2)
        return 1;
    uint32_t entries = read16(data + at);
    for (at += 2; entries > 0 && size - at >= ENTRY_SIZE; entries--, at += ENTRY_SIZE) {
        const uint8_t *entry = data + at;
        if (read16(entry) != ORIENTATION_TAG)
            continue;
        const uint32_t value = (read16(entry + 2) == TYPE_LONG ? read32 : read16)(entry + 8);
        return value >= 1 && value <= 8 ? (int)value : 1;
    }
    return 1;
}
