/*
 * A damaged database as bare pages, and which of them were in use. A page that SQLite has freed
 * keeps its old rows, so being legible is not enough. https://sqlite.org/fileformat.html
 */
#pragma once

#include "base/problem.h"

#include <stdint.h>

/* Places in the file's header. */
enum {
    HEADER_PAGE_SIZE = 16,
    HEADER_PAGE_COUNT = 28,
    HEADER_FIRST_TRUNK = 32,
    HEADER_FREE_COUNT = 36,
    HEADER_LAST_ROOT = 52,
    HEADER_USER_VERSION = 60,
    HEADER_APPLICATION_ID = 68,
    HEADER_SIZE = 100,
};

enum page_use { PAGE_UNSURE, PAGE_IN_USE, PAGE_FREE };

struct pages {
    int fd;
    uint32_t count, size; /* they are numbered from 1 */
    uint8_t *uses;        /* enum page_use, by number */
};

/* A page of a table or an index. */
struct tree_page {
    const uint8_t *bytes;
    bool is_leaf, is_index;
    uint32_t cell_count, cell_list; /* how many; where their offsets are listed */
};

/* A new database has the roots of its trees up to `last_root`. Always call pages_close. */
bool pages_open(struct pages *pages, const char *path, uint32_t last_root, struct problem *problem);
void pages_close(struct pages *pages);

/* Each fills `bytes`, which has the size of a page. False if there is no such page to be read. */
bool pages_read(const struct pages *pages, uint32_t number, uint8_t *bytes);
bool pages_read_tree(const struct pages *pages, uint32_t number, uint8_t *bytes,
                     struct tree_page *page);
/* Where a cell starts, with room for 4 bytes at least; 0 if that is no place for one. */
uint32_t pages_cell(const struct pages *pages, const struct tree_page *page, uint32_t index);
/* A big-endian number of up to 4 bytes. */
uint32_t pages_number(const uint8_t *bytes, int size);
