"""Feeds as a feed reader shows them."""
import base64
import json
from datetime import datetime, timezone

import pytest

from documents import WIDE, previewed, read, value_of


def rss(*items, head=""):
    return (f'<rss version="2.0"><channel><title>News</title>{head}'
            + "".join(f"<item>{item}</item>" for item in items) + "</channel></rss>")


def items_of(daemon, text, **keys):
    return value_of(daemon, {"type": "feed", "content": text, **keys})["items"]


def fetched(daemon, server, body, path="/news/feed.xml"):
    server.routes[path] = body
    return value_of(daemon, {"type": "feed", "url": f"{server.url}{path}?{len(server.requests)}"})["items"]


def utc(seconds):
    return seconds and datetime.fromtimestamp(seconds, timezone.utc).strftime("%Y-%m-%d %H:%M")


def test_dates_are_read_in_other_languages_and_forms(daemon):
    noon = ["Mo, 26 Okt 2026 14:10:00 +0200", "Mon, 26 Oct 2026 12:10 PM GMT", "26 Oct 2026 22:10:00 AEST",
            "lun., 26 oct. 2026 13h10 CET", "mar, 26 de octubre de 2026 12:10", "26 października 2026 12:10",
            "Пн, 26 окт 2026 15:10:00 +0300", "Mon Oct 26 12:10:00 UTC 2026",
            "October 26th, 2026 8:10 am EDT",
            "Mon Oct 26 2026 13:10:00 GMT+0100 (Central European Standard Time)", "2026/10/26 21:10 JST",
            "2026年10月26日 下午8:10 +08:00", "26.10.2026 12:10", "10/26/2026 7:10 AM -0500", "1793016600",
            "20261026T121000Z", "2026-10-26T12:10:00.123456Z", "26-Oct-26 12:10", "2026-10-26 13:10:00 +01"]
    dates = {**dict.fromkeys(noon, "2026-10-26 12:10"),
             "Mon, 07 Sept 2026 14:10:00 +0200": "2026-09-07 12:10",
             "Di, 3 Mrz 2026": "2026-03-03 00:00", "mar., 3 févr. 2026": "2026-02-03 00:00",
             "3 juil. 2026 12:05 AM": "2026-07-03 00:05"}
    found = items_of(daemon, rss(*(f"<title>{text}</title><pubDate>{text}</pubDate>" for text in dates)),
                     limit=100)
    assert {item["title"]: utc(item["published"]) for item in found} == dates


def test_a_date_that_could_be_either_takes_the_feeds_language_or_is_none(daemon):
    def dated(text, language=""):
        reading = read(daemon, {"type": "feed", "content": rss(f"<title>a</title><pubDate>{text}</pubDate>",
                                                               head=f"<language>{language}</language>")})
        date = utc(reading.value["items"][0]["published"])
        assert date or text in reading.warning
        return date and date[:10]

    assert [dated("03/04/2026", language) for language in ("en-US", "fr", "")] == [
        "2026-03-04", "2026-04-03", None]
    assert [dated("3 listopad 2026", language) for language in ("pl", "hr")] == ["2026-11-03", "2026-10-03"]
    assert [dated(text) for text in ("26 Oct 2026 14:10 XYZ", "31 Feb 2026", "yesterday")] == [None] * 3


def test_the_newest_come_first_even_from_beyond_the_limit(daemon):
    days = [f"<title>Day {day}</title><pubDate>{day} Dec 2026 10:00 GMT</pubDate>" for day in range(1, 22)]
    assert [item["title"] for item in items_of(daemon, rss(*days))] == [
        f"Day {day}" for day in range(21, 1, -1)]
    assert [item["title"] for item in items_of(daemon, rss(*days), order="feed", limit=1)] == ["Day 1"]


def test_the_news_leads_with_a_real_story(start_daemon):
    feed = rss("<title></title><description></description>", "<link>http://x.test/</link>",
               "<title>Real story</title>")
    sign = start_daemon(WIDE)
    page, warnings = previewed(sign, {"template": "news", "sources": {"news": {"content": feed}}})
    alone, _ = previewed(sign, {"template": "news",
                                "sources": {"news": {"content": rss("<title>Real story</title>")}}})
    assert page.find("Real story") and page.image == alone.image and warnings == []


@pytest.mark.parametrize("first", [
    "<title>One</title><description>a<br>b</description>", "<title>One<description>a b</description>",
    "<title>One</title></p><description><p>a <b>b</p></description>",
    "<foo><title>One</title><DESCRIPTION>a b",
    "<title>One</title><description>a <a href=/x?a&b c c>b</a></description>",
    "<title>One</title><enclosure url='a<b'><description>a\ufffe b<![CDATA[</description>",
    "<title>One</title><description>a b</description><item>"])
def test_a_stray_tag_does_not_lose_the_feed(daemon, first):
    text = "<br><b>Warning</b>: headers sent\n" + rss(first, "<title>x < 2</title>") + "<script>1<2</script>"
    assert [(item["title"], item["summary"]) for item in items_of(daemon, text)] == [
        ("One", "a b"), ("x < 2", None)]
    assert "cut short" in read(daemon, {"type": "feed", "content": text[:text.index("x < 2")]}).error


@pytest.mark.parametrize("label, written, title", [
    ("utf-8", b"It&#146;s &amp;#147;on&amp;#148;", "It’s “on”"), ("utf-8", b"It\xc2\x92s", "It’s"),
    ("utf-8", b"K\xc3\xb6ln\x92s caf\xe9", "Köln’s café"), ("iso-8859-1", b"\x80 5 \x81", "€ 5 ?"),
    ("gb2312", "镕".encode("gbk"), "镕"), ("Shift_JIS", "①".encode("cp932"), "①"),
    ("tis-620", "ข่าว…".encode("cp874"), "ข่าว…"), ("euc-kr", "똠방".encode("cp949"), "똠방"),
    ("iso-2022-jp", "日本".encode("iso2022_jp"), "日本"), ("windows-1251", b"\xc4\xe0\x98", "Да?")])
def test_an_encoding_means_what_it_does_to_a_browser(daemon, server, label, written, title):
    body = f'<?xml version="1.0" encoding="{label}"?>{rss("<title>@</title>")}'.encode().replace(
        b"@", written)
    assert fetched(daemon, server, body)[0]["title"] == title


def test_links_and_pictures_are_absolute(daemon, server):
    def links(text):
        return [(item["link"], item["image"]) for item in fetched(daemon, server, text)]

    comic = ('<link>/one</link><description>&lt;img src="t.gif" width="1"&gt;'
             '&lt;img src="é 1.png"&gt;</description>')
    assert links(rss(comic)) == [(server.url + "/one", server.url + "/news/%C3%A9%201.png")]
    assert links(rss(comic, head="<link>https://site.test/</link>"))[0][0] == "https://site.test/one"
    assert links('<feed xml:base="https://a.test/b/"><entry xml:base="c/"><link href="d"/>'
                 '<content type="xhtml"><div><img src="//cdn.test/e.jpg"/></div>'
                 '</content></entry></feed>') == [
        ("https://a.test/b/c/d", "https://cdn.test/e.jpg")]
    assert links(rss('<guid>https://a.test/1</guid><media:content url="/a.mp4"/>'
                     '<media:content url="/a.jpg"/>')) == [
        ("https://a.test/1", server.url + "/a.jpg")]


def test_a_kept_feed_still_has_its_links_after_a_restart(daemon, server):
    server.routes["/feed.xml"] = rss("<link>one</link>")
    daemon.put("/v1/dashboards/news", {"text": "{{ .a.items[0].link }}",
                                       "sources": {"a": {"type": "feed", "url": server.url + "/feed.xml"}}})
    daemon.put("/v1/displays/lobby/pin?dashboard=news")
    daemon.wait_to_show({"text": server.url + "/one"})
    server.routes.clear()
    kept = daemon.restart().get("/v1/dashboards/news/data").json
    assert kept["data"]["a"]["items"][0]["link"] == server.url + "/one"


def test_a_private_feeds_address_is_not_in_its_links(start_daemon, server):
    server.routes["/private-4f9a/feed.xml"] = rss("<link>one</link>")
    sign = start_daemon(sections={"secret:feed": {"host": "127.0.0.1",
                                                  "value": server.url + "/private-4f9a/feed.xml"}})
    assert value_of(sign, {"type": "feed", "url": "{secret:feed}"})["items"][0]["link"] == server.url + "/one"


def test_every_format_gives_the_same_item(daemon):
    encoded = base64.b64encode(b"<p>At <b>four</b></p>").decode()
    link, time = "https://a.test/1", "2026-01-05T08:00:00Z"
    spaces = ('xmlns:d="http://purl.org/dc/elements/1.1/" xmlns:a10="http://www.w3.org/2005/Atom" '
              'xmlns:i="http://www.itunes.com/DTDs/Podcast-1.0.dtd"')
    feeds = [
        f'<feed version="0.3"><entry><title>Tea</title><link href="{link}"/><issued>{time}</issued>'
        f'<summary type="text/html" mode="base64">{encoded}</summary><author><name>Kim</name></author>'
        '<link rel="enclosure" type="image/png" href="/1.png"/></entry><link href="https://a.test/"/></feed>',
        f'<rss {spaces}><channel><item><d:title>Tea</d:title><guid>{link}</guid>'
        f'<a10:updated>{time}</a10:updated><i:summary>At four</i:summary><i:author>Kim</i:author>'
        '<i:image href="https://a.test/1.png"/></item></channel></rss>',
        json.dumps({"version": "https://jsonfeed.org/version/1.1", "home_page_url": "https://a.test/",
                    "items": [{"id": 1, "title": "Tea", "url": "/1", "authors": [{"name": "Kim"}],
                               "content_html": '<p>At four<img src="1.png"></p>', "date_published": time}]})]
    for feed in feeds:
        assert items_of(daemon,
                        feed) == [{"title": "Tea", "link": link, "summary": "At four", "author": "Kim",
                                   "published": 1767600000, "image": "https://a.test/1.png"}]
    assert "not an RSS, Atom or JSON feed" in read(daemon, {"type": "feed", "content": '{"items": []}'}).error
