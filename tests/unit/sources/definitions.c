/* The table of kinds, and sets of definitions. */
#include "../unit.h"
#include "render/sources/parser.h"
#include "sources/definition.h"
#include "sources/sources.h"

#include <string.h>

#define CONFIG "[display:hall]\nmodel = GDEH116Z91\nbus = simulator\n"

static const struct source_set *set_of(const char *text)
{
    const struct source_set *set;
    json_t *written = json_loads(text, 0, NULL);
    REQUIRE(written && source_set_parse(written, &set, &(struct problem){0}));
    json_decref(written);
    return set;
}

TEST(the_worker_has_a_reader_for_exactly_the_kinds_that_are_fetched)
{
    struct buffer fetched = {0}, read = {0};
    for (const struct source_kind *kind = source_kinds; kind->name; kind++)
        if (!kind->compute)
            buffer_printf(&fetched, "%s ", kind->name);
    for (const struct source_reader *reader = source_readers; reader->type; reader++)
        buffer_printf(&read, "%s ", reader->type);
    CHECK_TEXT(buffer_text(&read), buffer_text(&fetched));
    buffer_free(&fetched);
    buffer_free(&read);
}

TEST(a_fetched_kind_requires_a_url_or_has_a_default)
{
    for (const struct source_kind *kind = source_kinds; kind->name; kind++) {
        const struct source_key *url = source_kind_key(kind, "url", &(struct problem){0});
        CU_ASSERT(kind->compute ? !url : url && (url->required || kind->default_url));
    }
}

/* The expected digests are those that commit ae390a5 wrote into state directories. */
TEST(stored_documents_keep_their_identities)
{
    const struct source_set *set =
        set_of("{\"a\": {\"type\": \"JSON\", \"url\": \"https://a.test/é\"},"
               " \"b\": {\"type\": \"csv\", \"url\": \"https://a.test/\", \"limit\": 5,"
               "  \"headers\": {\"X\": 1, \"A\": \"b\"}, \"refresh\": \"1h\","
               "  \"username\": \"u\", \"password\": \"{secret:p}\"},"
               " \"c\": {\"type\": \"weather\", \"latitude\": \"48,2\", \"longitude\": 16,"
               "  \"units\": \"Imperial\"}}");
    CHECK_TEXT(source_set_find(set, "a")->identity,
               "6734d6a13a84c00bb7d5e8ee948d830ca2fe304ef5fc2ecb21297e1f519bbdbb");
    CHECK_TEXT(source_set_find(set, "b")->identity,
               "7d166b9366ac246e329d4a0491a0d6b940ac2d860249136dc0babbbcbeaf3326");
    CHECK_TEXT(source_set_find(set, "c")->identity,
               "8814fb222f04f519aac167d76185815bbca67eaddc97d8e5a34f0240bed0ce7f");
    source_set_release(set);
}

TEST(the_worker_is_given_tidy_options_and_no_credentials)
{
    const struct source_set *set =
        set_of("{\"a\": {\"type\": \"CSV\", \"url\": \"https://a.test/\", \"limit\": \"5\","
               " \"decimal\": \" , \", \"headers\": {\"X\": \"y\"}, \"username\": \"u\"}}");
    json_t *given = definition_for_reader(source_set_at(set, 0));
    json_t *expected = json_pack("{s:s, s:i, s:s}", "type", "csv", "limit", 5, "decimal", ",");
    CU_ASSERT(json_equal(given, expected));
    json_decref(given);
    json_decref(expected);
    source_set_release(set);
}

TEST(a_mistaken_source_says_so_in_its_status_and_blanks_no_other)
{
    struct problem problem;
    struct source_statuses statuses;
    const struct config *config = config_parse(CONFIG, strlen(CONFIG), "/x.conf", &problem);
    REQUIRE(config);
    struct sources *sources = sources_new(config, NULL, NULL);
    const struct source_set *first =
        set_of("{\"bad\": {\"type\": \"csv\"}, \"good\": {\"type\": \"system\"}}");
    const struct source_lookup lookup = {.dashboard = "board", .set = source_set_retain(first)};
    source_set_release(first);

    CU_ASSERT(!sources_validate(sources, lookup.set, &problem));
    CHECK_TEXT(problem.path, "$.sources.bad");
    json_t *values = sources_gather(sources, &lookup, &statuses, &problem);
    REQUIRE(values && statuses.count == 2);
    CU_ASSERT(json_is_null(json_object_get(values, "bad")));
    CU_ASSERT(json_is_object(json_object_get(values, "good")));
    CHECK_TEXT(statuses.items[0].error, "needs a \"url\"");
    CU_ASSERT(statuses.items[0].stale && !statuses.items[1].stale);
    source_statuses_free(&statuses);
    REQUIRE(sources_report(sources, "board", lookup.set, &statuses));
    CHECK_TEXT(statuses.items[0].error, "needs a \"url\"");

    source_statuses_free(&statuses);
    json_decref(values);
    source_set_release(lookup.set);
    sources_free(sources);
    config_release(config);
}
