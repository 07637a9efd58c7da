#include "../unit.h"
#include "base/calendar.h"
#include "base/json.h"
#include "base/text.h"
#include "reading.h"

#include <string.h>

#define RSS(item) "<rss><channel><title>News</title><item>" item "</item></channel></rss>"

static const char *items(const char *xml)
{
    return spelled(read_bytes(feed_read, xml, strlen(xml), "2026-01-01", "{}"), "items");
}

TEST(the_three_formats_give_the_same_item)
{
    static const char *const feeds[] = {
        RSS("<title>Tea &amp; cake</title><link>\n http://x.test/1 </link>"
            "<pubDate>Mon, 5 Jan 26 03:00 EST</pubDate>"
            "<description><![CDATA[<p>At <b>four</b>.</p><p>Come&hellip;</p><script>x()</script>]]>"
            "</description>"),
        "<r:RDF xmlns:r='urn:r' xmlns='http://purl.org/rss/1.0/' "
        "xmlns:dc='http://purl.org/dc/elements/1.1/'>"
        "<channel><title>News</title></channel><item><title>Tea &amp;amp; cake</title>"
        "<link>http://x.test/1</link><dc:date>2026-01-05T09:00:00+01:00</dc:date>"
        "<description>At four.&lt;br&gt;Come&#8230;</description></item></r:RDF>",
        "\n<?xml version='1.0'?><a:feed xmlns:a='http://www.w3.org/2005/Atom'><a:entry>"
        "<a:title type='text'>Tea & cake</a:title><a:link rel='self' href='no'/><a:link "
        "href='http://x.test/1'/>"
        "<a:updated>2026-01-05T08:00:00Z</a:updated>"
        "<a:content type='xhtml'><div><p>At "
        "four.</p>Come&hellip;\x0b</div></a:content></a:entry></a:feed>"};
    for (size_t i = 0; i < COUNT_OF(feeds); i++)
        CHECK_TEXT(items(feeds[i]),
                   "[{'title':'Tea & cake','link':'http://x.test/1','summary':'At four. "
                   "Come…','published':1767600000,'author':null,'image':null}]");
}

TEST(angle_brackets_in_a_title_stay)
{
    CHECK_CONTAINS(items(RSS("<title>Vec&lt;T&gt; &amp; x &lt; 3</title>")), "'Vec<T> & x < 3'");
}

TEST(the_declared_encoding_is_used_unless_the_bytes_are_utf8)
{
    CHECK_CONTAINS(items("<?xml version='1.0' encoding='ISO-8859-2'?>" RSS("<title>\xb3</title>")),
                   "'ł'");
    CHECK_CONTAINS(items("<?xml version='1.0' encoding='UTF-16'?>" RSS("<title>ł</title>")), "'ł'");
}

TEST(entities_are_never_expanded)
{
    CHECK_CONTAINS(items("<!DOCTYPE rss [<!ENTITY a 'inside'><!ENTITY b SYSTEM 'absent.txt'>]>" RSS(
                       "<title>&a; &b;</title>")),
                   "'title':'&a; &b;'");
}

TEST(rubbish_is_no_feed)
{
    CHECK_CONTAINS(items("<rss><channel>\n<item><title>Cut"), "cut short or damaged at line 2");
    CHECK_CONTAINS(items("<html><body>Sign in</body></html>"), "web page");
    CHECK_CONTAINS(items("<Error><Code>AccessDenied</Code></Error>"),
                   "not an RSS, Atom or JSON feed");
}

/* Each .serde.json is what feed-rs reads from the feed beside it. */
TEST_NEEDING("EPAPERD_CORPUS", real_feeds_agree_with_another_parser)
{
    static const char *const names[] = {
        "atom_example_6",     "atom_mediarss_youtube_1", "atom_spec_1",
        "rss_1.0_debian",     "rss_1.0_iso8859",         "rss_2.0_bbc",
        "rss_2.0_cloudflare", "rss_2.0_kdist",           "rss_2.0_spiegel"};
    calendar_use_zone("UTC");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char name[80];
        struct buffer xml = {0}, other = {0};
        struct problem problem;
        size_t index;
        snprintf(name, sizeof name, "feeds/%s.xml", names[i]);
        read_corpus(name, &xml);
        snprintf(name, sizeof name, "feeds/%s.serde.json", names[i]);
        read_corpus(name, &other);
        json_t *ours = read_bytes(feed_read, xml.data, xml.size, "2026-01-01", "{}"), *entry;
        json_t *theirs = json_read_text(other.data, other.size, &problem);
        const json_t *entries = json_object_get(theirs, "entries"),
                     *found = json_object_get(ours, "items");
        CHECK_INT(json_array_size(found), json_array_size(entries));
        json_array_foreach (entries, index, entry) {
            const json_t *item = json_array_get(found, index);
            const char *date =
                json_member_text(entry, "published", json_member_text(entry, "updated", ""));
            int64_t ms = 0;
            CHECK_TEXT(json_member_text(item, "title", "none"),
                       json_member_text(json_object_get(entry, "title"), "content", ""));
            CU_ASSERT(calendar_parse_time(date, &ms, &problem));
            CHECK_INT(json_member_integer(item, "published", 0), ms / 1000);
        }
        json_decref(ours);
        json_decref(theirs);
        buffer_free(&xml);
        buffer_free(&other);
    }
}
