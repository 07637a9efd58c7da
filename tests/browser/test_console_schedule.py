"""Editing a playlist, and the week that it gives."""
import json
import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from console import PHONE
from harness import numbered_picture

PLAYLIST = "/v1/displays/lobby/playlist"
NOTICE = {"type": "text", "text": "Open"}


def day_plan(console, weekday):
    return console.run("return [...document.querySelectorAll(`.week [aria-label^=${arguments[0]}] li`)]"
                       ".map(({ title }) => title)", weekday)


def test_a_playlist_is_edited_without_json(daemon, open_console):
    daemon.put("/v1/dashboards/notice", NOTICE)
    daemon.put("/v1/assets/menu", numbered_picture(1))
    console = open_console(daemon, "/#/schedule", size=PHONE)
    console.allow_errors("status of 422")
    console.press("Add an item")
    console.press("At set times")
    for day in ("Mon", "Tue", "Wed", "Thu", "Sun"):
        console.press(day)
    console.set("From", "20:00")
    console.set("Until", "02:00")
    console.set("First day (optional)", "2037-01-02")
    console.set("Last day (optional)", "2037-01-01")
    console.press("Save the playlist")
    console.sees("Item 1: the last day lies before the first", "[role=alert]")
    console.audit()

    console.set("First day (optional)", "")
    console.press("Add an item")
    console.set("Each turn", "1h")
    console.press("Earlier")
    console.press("Save the playlist")
    console.sees("Saved the playlist of lobby")
    assert daemon.get(PLAYLIST).json["items"] == [
        {"asset": "menu", "duration": "1h"},
        {"dashboard": "notice", "days": ["fri", "sat"], "from": "20:00", "until": "02:00",
         "end_date": "2037-01-01", "priority": 7}]
    assert day_plan(console, "Sat") == ["00:00–02:00 notice", "02:00–20:00 menu", "20:00–24:00 notice"]
    assert day_plan(console, "Wed") == ["00:00–24:00 menu"]


def test_a_dated_item_shows_alone_every_year_and_the_week_agrees_with_the_timeline(daemon, open_console):
    daemon.put("/v1/dashboards/notice", NOTICE)
    daemon.put("/v1/assets/menu", numbered_picture(1))
    daemon.put(PLAYLIST, {"items": [{"asset": "menu", "days": "daily"}]})
    today = datetime.now(ZoneInfo("Europe/Berlin"))
    last, first = today + timedelta(days=2), today + timedelta(days=4)
    console = open_console(daemon, "/#/schedule", size=PHONE)
    console.press("Add an item")
    console.press("At set times")
    # Nearly a year, and so across the new year on all but a few days.
    console.set("First day (optional)", first.strftime("2028-%m-%d"))
    console.set("Last day (optional)", last.strftime("2028-%m-%d"))
    console.press("Every year")
    console.audit()
    console.press("Save the playlist")
    console.sees("each year · 15 min · Shows alone")
    saved = daemon.get(PLAYLIST).json["items"][1]
    assert [saved[key] for key in ("start_date", "end_date", "priority")] == [
        first.strftime("%m-%d"), last.strftime("%m-%d"), 7]
    days = [(today + timedelta(days=ahead)).strftime("%a") for ahead in (2, 3, 4)]
    assert [day_plan(console, day) for day in days] == [
        [f"00:00–24:00 {name}"] for name in ("notice", "menu", "notice")]
    assert {step["asset"] for step in daemon.get("/v1/displays/lobby/timeline").json["timeline"]} == {None}

    console.driver.refresh()
    console.press("notice")
    console.press("Takes turns")
    console.press("Save the playlist")
    console.sees("Saved the playlist")
    assert daemon.get(PLAYLIST).json["items"][1] == {**saved, "priority": 5}
    assert day_plan(console, days[0]) == ["00:00–24:00 menu, notice in turn"]


def test_the_next_refreshes_are_in_the_signs_time_and_edits_from_elsewhere_arrive(daemon, open_console):
    daemon.put("/v1/dashboards/notice", NOTICE)
    daemon.put("/v1/assets/menu", numbered_picture(1))
    console = open_console(daemon, "/#/schedule", scheme="dark", zone="Asia/Kathmandu")
    console.sees("No playlist")
    by_day = {"dashboard": "notice", "days": "daily", "from": "6:10 am", "until": "18:20"}
    daemon.put(PLAYLIST, {"items": [by_day, {"asset": "menu"}]})
    console.sees("Every day 06:10–18:20")
    console.sees(re.compile("06:10|18:20"), ".timeline")
    console.sees("Europe/Berlin")
    console.audit()


def test_a_playlist_from_a_file_is_read_only(start_daemon, open_console, tmp_path):
    for folder, name, document in [("dashboards", "notice", NOTICE),
                                   ("playlists", "door", {"items": [{"dashboard": "notice"}]})]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / f"{name}.json").write_text(json.dumps(document))
    folders = {"dashboards_dir": tmp_path / "dashboards", "playlists_dir": tmp_path / "playlists"}
    daemon = start_daemon({"lobby": {}, "door": {}}, {"server": folders})
    console = open_console(daemon, "/#/schedule")
    console.sees("Add an item")
    console.set("Display", "door")
    console.sees("This playlist comes from a file")
    assert "Add an item" not in console.text() and console.focused() == "Display"
    console.driver.refresh()
    console.sees("This playlist comes from a file")
    assert daemon.put(PLAYLIST, daemon.get("/v1/displays/door/playlist").json).status == 200
    assert "declared" not in daemon.get(PLAYLIST).json
