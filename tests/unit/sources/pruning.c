/* What is dropped of kept documents and counts, with a real store. */
#include "../unit.h"
#include "sources/cache.h"
#include "store/store.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CONFIG "[display:hall]\nmodel = GDEH116Z91\nbus = simulator\n"

struct rig {
    char folder[32];
    struct store *store;
    struct sources *sources;
    const struct source_set *set;
    struct buffer asked;
};

static struct rig start(void)
{
    struct rig rig = {.folder = "/tmp/epaperd-sources-XXXXXX"};
    struct problem problem;
    const struct config *config = config_parse(CONFIG, strlen(CONFIG), "/x.conf", &problem);
    json_t *written = json_pack("{s:{s:s, s:s}}", "a", "type", "json", "url", "https://a.test/");
    REQUIRE(config && mkdtemp(rig.folder) && source_set_parse(written, &rig.set, &problem));
    rig.store = store_open(rig.folder, &problem);
    REQUIRE(rig.store);
    rig.sources = sources_new(config, rig.store, NULL);
    json_decref(written);
    config_release(config);
    return rig;
}

static int remove_file(const char *path, const struct stat *status, int type, struct FTW *place)
{
    return remove(path);
}

static void finish(struct rig *rig)
{
    buffer_free(&rig->asked);
    source_set_release(rig->set);
    sources_free(rig->sources);
    store_close(rig->store);
    CHECK_INT(nftw(rig->folder, remove_file, 4, FTW_DEPTH | FTW_PHYS), 0);
}

static void store_document(struct rig *rig, const char *dashboard)
{
    struct document document = {.digest = "x", .body = SPOOL_EMPTY, .fetched_wall_ms = 1};
    struct problem problem;
    cache_key(dashboard, source_set_at(rig->set, 0), document.key);
    REQUIRE(spool_append(&document.body, "1", 1, &problem));
    REQUIRE(document_save(&document, rig->store, true, &problem));
    document.fetched_wall_ms++;
    REQUIRE(document_save(&document, rig->store, true, &problem));
    spool_close(&document.body);
}

static void append_owner(void *owners, const char *key)
{
    buffer_printf(owners, "%.*s ", (int)strcspn(key, "/"), key);
}

/* Each owner comes twice: for the body, and for the time. */
static void check_stored(struct rig *rig, const char *expected)
{
    struct buffer owners = {0};
    document_list_stored(rig->store, append_owner, &owners);
    CHECK_TEXT(buffer_text(&owners), expected);
    buffer_free(&owners);
}

static bool has_value_in_memory(struct rig *rig, const char *dashboard)
{
    struct source_statuses statuses;
    REQUIRE(sources_report(rig->sources, dashboard, rig->set, &statuses));
    const bool has_value = statuses.items[0].age_seconds >= 0;
    source_statuses_free(&statuses);
    return has_value;
}

static bool has_only_menu(void *context, const char *dashboard, const struct source_set **set)
{
    struct rig *rig = context;
    pthread_mutex_t *locks[] = {&rig->sources->storing, &rig->sources->lock};
    for (size_t i = 0; i < COUNT_OF(locks); i++) {
        REQUIRE(pthread_mutex_trylock(locks[i]) == 0);
        pthread_mutex_unlock(locks[i]);
    }
    buffer_printf(&rig->asked, "%s ", dashboard);
    *set = strcmp(dashboard, "menu") == 0 ? source_set_retain(rig->set) : NULL;
    return strcmp(dashboard, "unreadable") != 0;
}

TEST(orphans_are_dropped_from_disk_memory_and_counts)
{
    struct rig rig = start();
    struct source_failures failures;
    store_document(&rig, "men");
    store_document(&rig, "menu");
    store_document(&rig, "unloaded");
    store_document(&rig, "unreadable");
    sources_keep(rig.sources, "men", rig.set);
    sources_keep(rig.sources, "menu", rig.set);
    source_failures_add(&rig.sources->failures, "never-fetched", "a");
    source_failures_add(&rig.sources->failures, "menu", "a");
    CU_ASSERT(has_value_in_memory(&rig, "men"));

    sources_prune_all(rig.sources, has_only_menu, &rig);
    CHECK_TEXT(buffer_text(&rig.asked), "men menu unloaded unreadable never-fetched ");
    check_stored(&rig, "menu unreadable menu unreadable ");
    CU_ASSERT(has_value_in_memory(&rig, "menu") && !has_value_in_memory(&rig, "men"));
    REQUIRE(sources_count_failures(rig.sources, &failures) && failures.count == 1);
    CHECK_TEXT(failures.items[0].dashboard, "menu");
    source_failures_free(&failures);
    finish(&rig);
}

TEST(a_dashboard_keeps_only_the_sources_that_it_still_has)
{
    struct rig rig = start();
    store_document(&rig, "menu");
    source_failures_add(&rig.sources->failures, "menu", "removed");
    source_failures_add(&rig.sources->failures, "menu", "a");
    source_failures_add(&rig.sources->failures, "menu", "a");
    sources_prune_dashboard(rig.sources, "menu", rig.set);
    check_stored(&rig, "menu menu ");
    REQUIRE(rig.sources->failures.count == 1);
    CHECK_INT(rig.sources->failures.items[0].count, 2);
    sources_prune_dashboard(rig.sources, "menu", NULL);
    check_stored(&rig, "");
    finish(&rig);
}
