/* Pages are destroyed at random. SQLite's dbstat says beforehand which documents lie on them. */
#include "tests/unit/store/rig.h"

#include "base/file.h"
#include "store/documents.h"
#include "store/records.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NAMES 90
#define MOST_PAGES 800
#define FOLDER SALVAGED_PREFIX "1800000000000"

struct document {
    const char *kind;
    char name[16];
    struct buffer text; /* empty once it is deleted */
    bool pages[MOST_PAGES];
};

static struct sample {
    struct rig rig;
    uint64_t seed;
    struct buffer file;
    uint32_t page_count, root, trunk;
    struct document documents[NAMES];
    bool is_index[MOST_PAGES]; /* of the documents */
    /* Those that tell where rows are: the schema, the map, roots and interior pages, a trunk. */
    uint32_t guides[40], guide_count;
} sample;

static void store_version(struct document *document, int version)
{
    static const uint32_t sizes[] = {300, 1500, 3500, 30000};
    buffer_free(&document->text);
    buffer_printf(&document->text, "{\"text\": \"version %d of %s", version, document->name);
    for (uint32_t left = unit_random(&sample.seed, sizes[unit_random(&sample.seed, 4)]); left;
         left--)
        buffer_printf(&document->text, "%c", 'a' + unit_random(&sample.seed, 26));
    buffer_printf(&document->text, "\"}");
    rig_put(&sample.rig, document->kind, document->name, buffer_text(&document->text));
}

/* Replacing and deleting leaves old rows on free pages. */
static void live(void)
{
    struct rig *rig = &sample.rig;
    REQUIRE(database_script(rig->store, "PRAGMA synchronous = OFF", &rig->problem));
    for (int version = 0; version < 3; version++)
        for (int i = 0; i < NAMES; i++) {
            struct document *document = &sample.documents[i];
            document->kind = i % 6 == 1 ? KIND_ASSET : KIND_DASHBOARD;
            snprintf(document->name, sizeof document->name, "n%d", i);
            if (version == 0 || unit_random(&sample.seed, 3))
                store_version(document, version);
            rig_add_job(rig, "lobby", i + 1);
        }
    rig_save_display(rig, "lobby", 1, (struct display_record){0}, (struct display_notes){0});
    REQUIRE(database_script(rig->store,
                            "DELETE FROM jobs WHERE id < 150; UPDATE jobs SET state = 'shown'",
                            &rig->problem));
    for (int i = NAMES / 2; i < NAMES; i++)
        if (i % 6 != 1) {
            REQUIRE(store_delete_record(rig->store, KIND_DASHBOARD, sample.documents[i].name,
                                        &rig->problem));
            buffer_free(&sample.documents[i].text);
        }
}

static bool note_page(void *context, sqlite3_stmt *row, struct problem *problem)
{
    const int page = sqlite3_column_int(row, 0);
    const char *what = database_text(row, 1);
    REQUIRE(page < MOST_PAGES && sample.guide_count < COUNT_OF(sample.guides));
    if (strcmp(what, "index") == 0)
        sample.is_index[page] = true;
    else if (strcmp(what, "root") == 0)
        sample.root = (uint32_t)page;
    else if (strcmp(what, "guide") == 0)
        sample.guides[sample.guide_count++] = (uint32_t)page;
    for (int i = 0; i < NAMES; i++)
        sample.documents[i].pages[page] |= strcmp(what, sample.documents[i].name) == 0;
    return true;
}

static const char survey[] =
    "WITH leaves AS (SELECT pageno, path, ncell, sum(ncell) OVER (ORDER BY path) - ncell AS first"
    "  FROM dbstat WHERE name = 'documents' AND pagetype = 'leaf'),"
    " cells AS (SELECT name, pageno, printf('%s%03x+*', path, place - first) AS chain FROM leaves,"
    "  (SELECT name, row_number() OVER (ORDER BY rowid) - 1 AS place FROM documents)"
    "  WHERE place BETWEEN first AND first + ncell - 1)"
    " SELECT pageno, name FROM cells"
    " UNION SELECT s.pageno, cells.name FROM dbstat s, cells WHERE s.name = 'documents' AND s.path "
    "GLOB chain"
    " UNION SELECT pageno, 'index' FROM dbstat WHERE name = 'sqlite_autoindex_documents_1'"
    " UNION SELECT pageno, 'root' FROM dbstat WHERE name = 'documents' AND path = '/'"
    " UNION SELECT pageno, 'guide' FROM dbstat WHERE path = '/' OR pagetype = 'internal'"
    " UNION SELECT 2, 'guide'";

static void start(void)
{
    sample = (struct sample){.seed = 14};
    struct rig *rig = &sample.rig;
    rig_start(rig);
    live();
    REQUIRE(database_read(rig->store, survey, NULL, note_page, NULL, &rig->problem));
    rig_close(rig);
    REQUIRE(file_read(rig_path(rig, DATABASE_NAME), MOST_PAGES * PAGE_BYTES, &sample.file,
                      &rig->problem));
    sample.page_count = (uint32_t)(sample.file.size / PAGE_BYTES);
    sample.trunk = (uint32_t)(sample.file.data[34] << 8 | sample.file.data[35]);
    sample.guides[sample.guide_count++] = sample.trunk;
    CU_ASSERT(memmem(sample.file.data, sample.file.size, "of n60", 6) != NULL);
}

static void finish(void)
{
    for (int i = 0; i < NAMES; i++)
        buffer_free(&sample.documents[i].text);
    buffer_free(&sample.file);
    rig_finish(&sample.rig);
}

static void open_damaged(const bool damaged[MOST_PAGES], bool zeroed)
{
    struct rig *rig = &sample.rig;
    struct buffer copy = {0};
    rig_empty(rig);
    REQUIRE(buffer_append(&copy, sample.file.data, sample.file.size));
    for (size_t page = 1; page <= sample.page_count; page++)
        for (size_t at = 0; damaged[page] && at < PAGE_BYTES; at++)
            copy.data[(page - 1) * PAGE_BYTES + at] =
                zeroed ? 0 : (uint8_t)unit_random(&sample.seed, 256);
    REQUIRE(file_replace(rig_path(rig, DATABASE_NAME), copy.data, copy.size, 0600, &rig->problem));
    buffer_free(&copy);
    REQUIRE(rig_reopen(rig));
}

static bool overlap(const bool one[MOST_PAGES], const bool other[MOST_PAGES])
{
    for (size_t page = 0; page < MOST_PAGES; page++)
        if (one[page] && other[page])
            return true;
    return false;
}

static bool file_holds(const char *name, const char *part)
{
    struct buffer text = {0};
    const bool holds =
        file_read(rig_path(&sample.rig, name), 1 << 20, &text, &(struct problem){0}) &&
        strstr(buffer_text(&text), part);
    buffer_free(&text);
    return holds;
}

static void check_document(const struct document *document, const bool damaged[MOST_PAGES])
{
    const char *found = rig_get(&sample.rig, document->kind, document->name);
    const bool has_index = !overlap(sample.is_index, damaged);
    const bool has_witness = has_index || !damaged[2] || !damaged[sample.root] ||
                             (!damaged[1] && !damaged[sample.trunk]);
    const bool is_whole = document->text.size > 0 && !overlap(document->pages, damaged);
    char text[80];
    if (found || (is_whole && has_witness)) {
        /* A free page may hold a copy of the current version, so it need not be whole. */
        REQUIRE(found && document->text.size > 0 &&
                strcmp(found, buffer_text(&document->text)) == 0);
    } else if (is_whole) {
        const bool is_asset = strcmp(document->kind, KIND_ASSET) == 0;
        snprintf(text, sizeof text, FOLDER "/%ss/%s%s", document->kind, document->name,
                 is_asset ? "" : ".json");
        CU_ASSERT(file_holds(text, buffer_text(&document->text)));
    }
    snprintf(text, sizeof text, "%s %s\n", document->kind, document->name);
    if (has_index && has_witness && !damaged[sample.trunk])
        CHECK_INT(file_holds(FOLDER "/lost.txt", text), !found && document->text.size > 0);
}

static void try_damage(const bool damaged[MOST_PAGES], bool zeroed)
{
    open_damaged(damaged, zeroed);
    CU_ASSERT(store_is_distrusted(sample.rig.store));
    for (int i = 0; i < NAMES; i++)
        check_document(&sample.documents[i], damaged);
    CHECK_TEXT(
        rig_sql(
            &sample.rig,
            "SELECT count(*) FROM jobs WHERE id < 150 OR state != 'shown'; PRAGMA integrity_check"),
        "0 ok");
}

TEST(any_of_the_pages_that_lead_to_the_documents_may_be_lost_together)
{
    start();
    uint32_t index = 1;
    while (!sample.is_index[index])
        index++;
    const uint32_t pages[] = {1, 2, sample.root, index, sample.trunk};
    for (unsigned choice = 1; choice < 1 << COUNT_OF(pages); choice++) {
        bool damaged[MOST_PAGES] = {0};
        for (size_t i = 0; i < COUNT_OF(pages); i++)
            damaged[pages[i]] = choice >> i & 1;
        try_damage(damaged, true);
        CHECK_TEXT(rig_sql(&sample.rig, "SELECT count(*) FROM jobs; SELECT count(*) FROM displays"),
                   "121 1");
    }
    finish();
}

TEST(a_document_is_lost_only_with_its_own_pages_and_none_comes_back)
{
    start();
    for (int trial = 0; trial < (getenv("EPAPERD_LONG") ? 2000 : 60); trial++) {
        bool damaged[MOST_PAGES] = {0};
        for (uint32_t left = 1 + unit_random(&sample.seed, 8); left; left--)
            damaged[sample.guides[unit_random(&sample.seed, sample.guide_count)]] = true;
        for (uint32_t left = unit_random(&sample.seed, 30); left; left--)
            damaged[1 + unit_random(&sample.seed, sample.page_count)] = true;
        try_damage(damaged, trial % 2);
    }
    finish();
}

TEST(a_dashboard_whose_end_is_zeroed_is_noticed_and_named)
{
    struct rig rig;
    char text[3 * PAGE_BYTES];
    int64_t pages = 0;
    snprintf(text, sizeof text, "[%*s]", (int)sizeof text - 3, "");
    rig_start(&rig);
    rig_put(&rig, KIND_DASHBOARD, "menu", text);
    rig_close(&rig);
    REQUIRE(text_to_integer(rig_sql(&rig, "PRAGMA page_count"), 5, 100, &pages));
    REQUIRE(truncate(rig_path(&rig, DATABASE_NAME), (pages - 1) * PAGE_BYTES) == 0 &&
            truncate(rig_path(&rig, DATABASE_NAME), pages * PAGE_BYTES) == 0 && rig_reopen(&rig));
    CHECK_CONTAINS(rig_warnings(&rig), "lost with the damaged database: dashboard menu;");
    rig_finish(&rig);
}

/* Single bytes, so that pages still look sound. */
TEST(no_damage_keeps_the_store_from_opening)
{
    start();
    struct rig *rig = &sample.rig;
    for (int trial = 0; trial < (getenv("EPAPERD_LONG") ? 500 : 20); trial++) {
        struct buffer copy = {0};
        rig_empty(rig);
        REQUIRE(buffer_append(&copy, sample.file.data, sample.file.size));
        for (int i = 0; i < 400; i++) {
            const size_t page = 1 + unit_random(&sample.seed, sample.page_count - 1);
            copy.data[page * PAGE_BYTES + unit_random(&sample.seed, i % 2 ? 24 : PAGE_BYTES)] =
                (uint8_t)unit_random(&sample.seed, 256);
        }
        REQUIRE(
            file_replace(rig_path(rig, DATABASE_NAME), copy.data, copy.size, 0600, &rig->problem));
        buffer_free(&copy);
        REQUIRE(rig_reopen(rig));
        CHECK_TEXT(rig_sql(rig, "PRAGMA integrity_check"), "ok");
    }
    finish();
}
