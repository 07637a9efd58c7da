#include "store/pages.h"

#include "base/file.h"
#include "store/migrations.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define USUAL_PAGE_SIZE 4096
#define DEEPEST_TREE 20

enum { INDEX_INTERIOR = 2, TABLE_INTERIOR = 5, INDEX_LEAF = 10, TABLE_LEAF = 13 };
enum { TREE_CELL_COUNT = 3, TREE_LAST_CHILD = 8, TREE_LEAF_HEADER = 8, TREE_INTERIOR_HEADER = 12 };
enum { MAP_FIRST_PAGE = 2, MAP_ENTRY_SIZE = 5, MAP_FREE = 2, MAP_LAST_TYPE = 5 };
enum { TRUNK_LEAF_COUNT = 4, TRUNK_LEAVES = 8 };

uint32_t pages_number(const uint8_t *bytes, int size)
{
    uint32_t number = 0;
    for (int i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return number;
}

static bool exists(const struct pages *pages, uint32_t number)
{
    return number >= 1 && number <= pages->count;
}

bool pages_read(const struct pages *pages, uint32_t number, uint8_t *bytes)
{
    return exists(pages, number) &&
           pread(pages->fd, bytes, pages->size, (off_t)(number - 1) * pages->size) ==
               (ssize_t)pages->size;
}

bool pages_read_tree(const struct pages *pages, uint32_t number, uint8_t *bytes,
                     struct tree_page *page)
{
    if (!pages_read(pages, number, bytes))
        return false;
    const uint32_t start = number == 1 ? HEADER_SIZE : 0;
    const uint8_t type = bytes[start];
    const bool is_leaf = type == INDEX_LEAF || type == TABLE_LEAF;
    *page = (struct tree_page){bytes, is_leaf, type == INDEX_LEAF || type == INDEX_INTERIOR,
                               pages_number(bytes + start + TREE_CELL_COUNT, 2),
                               start + (is_leaf ? TREE_LEAF_HEADER : TREE_INTERIOR_HEADER)};
    return (is_leaf || type == INDEX_INTERIOR || type == TABLE_INTERIOR) &&
           page->cell_list + 2 * page->cell_count <= pages->size;
}

uint32_t pages_cell(const struct pages *pages, const struct tree_page *page, uint32_t index)
{
    const uint32_t at = pages_number(page->bytes + page->cell_list + 2 * (size_t)index, 2);
    return at >= page->cell_list + 2 * page->cell_count && at + 4 <= pages->size ? at : 0;
}

/* The first witness to speak of a page is believed. */
static void testify(struct pages *pages, uint32_t number, enum page_use use)
{
    if (exists(pages, number) && pages->uses[number] == PAGE_UNSURE)
        pages->uses[number] = (uint8_t)use;
}

/* With auto_vacuum, a map says of each page that follows it what it is used for. */
static void ask_maps(struct pages *pages, uint8_t *bytes)
{
    const uint32_t entries = pages->size / MAP_ENTRY_SIZE;
    for (uint32_t map = MAP_FIRST_PAGE; map <= pages->count; map += entries + 1) {
        /* It can look like a page of a tree. */
        testify(pages, map, PAGE_FREE);
        bool legible = pages_read(pages, map, bytes);
        for (size_t i = 0; legible && i < entries; i++)
            legible = bytes[i * MAP_ENTRY_SIZE] <= MAP_LAST_TYPE;
        for (uint32_t i = 0; legible && i < entries; i++) {
            const uint8_t type = bytes[(size_t)i * MAP_ENTRY_SIZE];
            if (type)
                testify(pages, map + 1 + i, type == MAP_FREE ? PAGE_FREE : PAGE_IN_USE);
        }
    }
}

/* What a page in use refers to is in use. */
static void ask_trees(struct pages *pages, uint8_t *bytes)
{
    size_t found = 1;
    for (int depth = 0; found > 0 && depth < DEEPEST_TREE; depth++) {
        found = 0;
        for (uint32_t number = 1; number <= pages->count; number++) {
            struct tree_page page;
            if (pages->uses[number] != PAGE_IN_USE || !pages_read_tree(pages, number, bytes, &page))
                continue;
            for (uint32_t i = 0; !page.is_leaf && i <= page.cell_count; i++) {
                const uint32_t at = i < page.cell_count
                                        ? pages_cell(pages, &page, i)
                                        : page.cell_list - TREE_INTERIOR_HEADER + TREE_LAST_CHILD;
                const uint32_t child = at ? pages_number(bytes + at, 4) : 0;
                found += exists(pages, child) && pages->uses[child] == PAGE_UNSURE;
                testify(pages, child, PAGE_IN_USE);
            }
        }
    }
}

/* A trunk lists free pages. Returns how many it stands for, itself included; 0 if it is none. */
static uint32_t ask_trunk(struct pages *pages, uint32_t number, uint8_t *bytes)
{
    if (!pages_read(pages, number, bytes) || pages_number(bytes, 4) > pages->count)
        return 0;
    const uint32_t count = pages_number(bytes + TRUNK_LEAF_COUNT, 4);
    if (count > (pages->size - TRUNK_LEAVES) / 4)
        return 0;
    for (size_t i = 0; i < count; i++)
        if (pages_number(bytes + TRUNK_LEAVES + 4 * i, 4) <= MAP_FIRST_PAGE)
            return 0;
    for (size_t i = 0; i < count; i++)
        testify(pages, pages_number(bytes + TRUNK_LEAVES + 4 * i, 4), PAGE_FREE);
    return count + 1;
}

/* If the whole list of free pages can be read, all others are in use. `header` may be NULL. */
static void ask_free_list(struct pages *pages, const uint8_t *header, uint8_t *bytes)
{
    uint32_t trunk = header ? pages_number(header + HEADER_FIRST_TRUNK, 4) : 0, listed = 0;
    for (uint32_t more;
         trunk && listed <= pages->count && (more = ask_trunk(pages, trunk, bytes));) {
        listed += more;
        trunk = pages_number(bytes, 4);
    }
    const bool whole = header && !trunk && listed == pages_number(header + HEADER_FREE_COUNT, 4);
    for (uint32_t number = 1; number <= pages->count; number++)
        if (whole)
            testify(pages, number, PAGE_IN_USE);
        else if (pages->uses[number] != PAGE_IN_USE)
            ask_trunk(pages, number, bytes);
}

static bool read_header(struct pages *pages, uint8_t header[HEADER_SIZE])
{
    if (pread(pages->fd, header, HEADER_SIZE, 0) != HEADER_SIZE ||
        pages_number(header + HEADER_APPLICATION_ID, 4) != APPLICATION_ID)
        return false;
    const uint32_t size = pages_number(header + HEADER_PAGE_SIZE, 2);
    if (size < 512 || size & (size - 1))
        return false;
    pages->size = size;
    return true;
}

bool pages_open(struct pages *pages, const char *path, uint32_t last_root, struct problem *problem)
{
    struct stat status;
    *pages = (struct pages){.fd = open(path, O_RDONLY | O_CLOEXEC), .size = USUAL_PAGE_SIZE};
    if (pages->fd < 0 || fstat(pages->fd, &status) != 0)
        return file_problem(problem, "read", path);
    uint8_t header[HEADER_SIZE];
    const bool has_header = read_header(pages, header);
    pages->count = (uint32_t)(status.st_size / pages->size);
    const uint32_t stated = has_header ? pages_number(header + HEADER_PAGE_COUNT, 4) : 0;
    pages->uses = calloc((size_t)pages->count + 1, 1);
    uint8_t *bytes = malloc(pages->size);
    if (!pages->uses || !bytes) {
        free(bytes);
        return problem_no_memory(problem);
    }

    if (!has_header || pages_number(header + HEADER_LAST_ROOT, 4) != 0) {
        ask_maps(pages, bytes);
        for (uint32_t root = 1; root <= last_root; root++)
            testify(pages, root, PAGE_IN_USE);
    }
    ask_trees(pages, bytes);
    /* A power cut may have kept the file from being shortened. */
    for (uint32_t beyond = pages->count; stated && beyond > stated; beyond--)
        testify(pages, beyond, PAGE_FREE);
    ask_free_list(pages, has_header ? header : NULL, bytes);
    free(bytes);
    return true;
}

void pages_close(struct pages *pages)
{
    if (pages->fd >= 0)
        close(pages->fd);
    free(pages->uses);
}
