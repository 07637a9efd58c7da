"""What each shipped dashboard says, from its source to the frame, on a large panel and two small ones."""
import contextlib
import glob
from datetime import datetime, timezone

import pytest

import sample_sources
from codes import scan
from harness import SANITIZED
from layouts import bounds
from reading import Icon, Page, Text
from source_server import SourceServer

pytestmark = pytest.mark.skipif(SANITIZED, reason="libfaketime cannot be preloaded beside a sanitizer")

NOW = datetime(2026, 3, 18, 10, tzinfo=timezone.utc)
TODAY = "18 March"  # whether a comma follows the weekday depends on the release of ICU
DISPLAYS = {"large": {"model": "ws-7in5b-v2"}, "narrow": {"model": "GDEH029A1"},
            "flat": {"model": "GDEW0097C50", "rotate": 90}}


@pytest.fixture
def sign(start_daemon):
    """Its clock starts at NOW. It gives the settings for each template as .settings."""
    clock = {"LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0], "TZ": "UTC",
             "FAKETIME": f"@{NOW:%F %T}", "FAKETIME_DONT_FAKE_MONOTONIC": "1"}
    with contextlib.closing(SourceServer()) as server:
        server.routes.update(sample_sources.documents(NOW))
        daemon = start_daemon(DISPLAYS, {"fetch": {"weather_url": server.url},
                                         "server": {"timezone": "UTC", "language": "en-GB"}}, env=clock)
        daemon.settings = sample_sources.settings(server.url)
        yield daemon


def pages(sign, template):
    request = {"template": template, "settings": sign.settings[template]}
    return [Page(sign.post(f"/v1/displays/{name}/preview", request).image, sign.status(name)["inks"])
            for name in DISPLAYS]


def red(words):
    return Text(words, "red")


def test_weather(sign):
    week = [("Thu", "sunny", "14°", "5°"), ("Fri", "rainy", "11°", "6°"), ("Sat", "lightning", "9°", "3°"),
            ("Sun", "cloudy", "6°", "0°"), ("Mon", "snowy", "2°", "-4°"), ("Tue", "sunny", "4°", "-2°")]
    large, narrow, flat = pages(sign, "weather")
    body = large.below(large.read(["Berlin", TODAY]))
    body.columns(3)[0].read("11°", "Partly cloudy", ["14 km/h", "64%"], ["07:15", "17:42"], "Open-Meteo.com")
    days = large.within(top=large.find("Wed").top)
    for column, (day, icon, high, low) in zip(days.columns(7)[1:], week):
        column.read(day, Icon(f"weather-{icon}"), [red(high), low])
    days.read(["70%", "85%", "55%"])

    # The day is warmest at 14:30 and coldest at 02:30.
    chart = large.within(bottom=days.area.top)
    curve, hours = chart.inked("red"), chart.after(chart.find("12"))
    _, top, _, height = bounds(curve)
    for row, (before, after) in (top, ("14", "16")), (top + height - 1, ("02", "04")):
        assert hours.find(before).left < curve[row].nonzero()[0].mean() < hours.find(after).left

    narrow.within(bottom=narrow.find("Wed").top).read("Berlin", "11°", "Partly cloudy", "Open-Meteo")
    narrow.read(["Wed", "13°", "4°"],
                *([day, Icon(f"weather-{icon}"), high, low] for day, icon, high, low in week))
    flat.columns(2)[0].read("11°", "Partly cloudy", "Open-Meteo")
    flat.columns(4)[3].read("Thu", Icon("weather-sunny"), "14°", "5°")


def test_agenda(sign):
    large, narrow, flat = pages(sign, "agenda")
    large.read(TODAY, [red("Today"), "09:30 – 11:30", "Design review"], "Aurora",
               ["13:00 – 14:00", "Lunch talk: paper as a screen"], ["15:30 – 17:00", "Budget planning"],
               [red("Tomorrow"), "All day", "Stocktaking"], ["10:00 – 10:30", "Fire drill"],
               [red("Friday"), "14:00 – 16:00", "Soldering for beginners"],
               [red("Sunday"), "All day", "Makers' fair"], ["until", "24 Mar", "Town hall"],
               [red("26 Mar"), "18:00 – 20:00", "Board games"])
    narrow.read("18 Mar", "Today", "09:30", "Design review", "13:00", "15:30", "Budget planning", "Tomorrow",
                "All day", "Stocktaking")
    flat.read("18 Mar", "Today", ["09:30", "Design review"], "13:00", ["15:30", "Budget planning"])


def test_month(sign):
    large, narrow, flat = pages(sign, "month")
    weeks = large.below(large.find("March 2026")).columns(7)
    weeks[0].read("Mon", "2", "Repair café", "9", "16", "23", "Makers' fair", "30")
    weeks[2].read("Wed", "4", "11", "Choir", large.on_accent("18"), "+3", "25")
    weeks[6].read("Sun", "1", "8", "15", "22", "Makers' fair", "29")
    last = weeks[1].read("Tue", "24", "Makers' fair", "31", "Repair café")
    assert large.within(top=last.bottom + 5).inked("white").all()

    for small in narrow, flat:
        small.read(list("MTWTFSS"), "1", ["16", "17", small.on_accent("18"), "19", "20", "21", "22"],
                   ["30", "31"])
    narrow.read("March 2026", "18 Mar", "Design review", "Budget planning", "19 Mar", "Stocktaking")


def test_room(sign):
    large, narrow, flat = pages(sign, "room")
    for room in large, narrow, flat:
        room.read("Aurora", *map(room.on_accent, ["Busy", "until 11:30", "Design review"]))
    large.columns(2)[1].read(TODAY, "13:00 – 14:00", "Lunch talk: paper as a screen", "15:30 – 17:00",
                             "Budget planning", "Thu 10:00 – 10:30", "Fire drill", "Book")
    assert scan(large.image) == "QR-Code:https://example.org/book/aurora"
    narrow.read("13:00", "15:30", "Budget planning", "Thu 10:00", "Fire drill")


def test_news(sign):
    large, narrow, flat = pages(sign, "news")
    times = ["09:15", "07:45", "00:45", "17 Mar", "16 Mar"]
    rest = large.below(large.read(["House news", TODAY]))
    for time, (title, summary) in zip(times, sample_sources.STORIES):
        rest = rest.below(rest.read([red(time), title], " ".join(summary.split()[:5])))
    narrow.read("House news", "The roof", "Friday", "Solar", "The library", "The east", "More room")
    flat.read("House news", "The roof garden", "Solar panels")


def test_table(sign):
    large, narrow, flat = pages(sign, "table")
    titles, *rows = (line.split(";") for line in sample_sources.TABLE.splitlines()[1:])
    large.read(["Workshop stock", TODAY], list(map(large.on_accent, titles)), *rows)
    narrow.read("Workshop stock", list(map(narrow.on_accent, titles[:2])), *(row[1] for row in rows))
    flat.read("Workshop stock", flat.on_accent("Item"), ["Birch", "A1", "42", "18,50"],
              ["Acrylic", "A4", "17", "24,90"], "+6")


def test_photos(sign):
    for name, page in zip(DISPLAYS, pages(sign, "photos")):
        alone = sign.post(f"/v1/displays/{name}/preview?fit=cover", sample_sources.PICTURE.read_bytes())
        assert page.image.tobytes() == alone.image.tobytes(), name
