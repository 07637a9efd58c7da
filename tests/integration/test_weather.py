"""Forecasts, far away and far north."""
import json
from datetime import datetime, timedelta
from urllib.parse import parse_qs, urlsplit
from zoneinfo import ZoneInfo

import pytest

from documents import WIDE, previewed, value_of
from layouts import page, refusal
from reading import Icon

HOUR = 3600


def forecast(zone, rise, sunset):
    """From yesterday, with the sun at these hours."""
    now = datetime.now(ZoneInfo(zone))
    days = [int((now.replace(hour=0, minute=0, second=0) + timedelta(days=day)).timestamp())
            for day in range(-1, 7)]
    hours = [days[0] + hour * HOUR for hour in range(120)]
    return json.dumps({
        "timezone": zone, "utc_offset_seconds": int(now.utcoffset().total_seconds()),
        "current": {"time": int(now.timestamp()), "temperature_2m": 3, "weather_code": 0},
        "hourly": {"time": hours, "temperature_2m": [time // HOUR % 20 for time in hours],
                   "precipitation": [time // HOUR % 20 for time in hours]},
        "daily": {"time": days, "temperature_2m_max": [4] * 8, "temperature_2m_min": [1] * 8,
                  "sunrise": [day + rise * HOUR for day in days],
                  "sunset": [day + sunset * HOUR for day in days]}})


def dashboard(content):
    return {"template": "weather", "sources": {"weather": {"content": content}}}


@pytest.mark.parametrize("sunset, polar, icon", [(0, "night", "weather-night"), (24, "day", "weather-sunny")])
def test_where_the_sun_neither_rises_nor_sets_no_time_is_given(start_daemon, sunset, polar, icon):
    sign, content = start_daemon(WIDE), forecast("Atlantic/Reykjavik", 0, sunset)
    value = value_of(sign, {"type": "weather", "content": content})
    assert [value["days"][0][key] for key in ("sunrise", "sunset", "polar")] == [None, None, polar]
    assert value["current"]["icon"] == icon
    assert not previewed(sign, dashboard(content))[0].search(Icon("weather-sunset-up"))


def test_a_place_in_another_zone_shows_its_own_times(start_daemon):
    sign = start_daemon(WIDE, {"server": {"timezone": "America/New_York", "language": "en-GB"}})
    shown, warnings = previewed(sign, dashboard(forecast("Asia/Tokyo", 8, 16)))
    assert shown.after(shown.find(Icon("weather-sunset-up"))).find("08:00") and warnings == []
    shown.after(shown.find(Icon("weather-sunset-down"))).find("16:00")


def test_a_layout_may_name_its_zone():
    text = '{{ $now | time("24h") }} {{ $sign.timezone }}'
    flags = "--now", "2026-12-21T12:00:00Z", "--timezone", "UTC"
    page({"text": text, "timezone": "Asia/Tokyo"}, *flags).find("21:00 Asia/Tokyo")
    assert 'unknown time zone "Mars"' in refusal({"text": text, "timezone": "Mars"})


def test_an_hour_has_the_rain_that_falls_in_it(daemon):
    for hour in value_of(daemon, {"type": "weather", "content": forecast("UTC", 8, 16)})["hours"]:
        assert (hour["temperature"], hour["precipitation"]) == (
            hour["time"] // HOUR % 20, (hour["time"] // HOUR + 1) % 20)


def test_only_what_is_shown_is_asked_for(start_daemon, server):
    server.routes["/v1/forecast"] = forecast("UTC", 8, 16)
    sign = start_daemon(sections={"fetch": {"weather_url": server.url}})
    place = {"latitude": 1, "longitude": 2}

    def variables():
        query = parse_qs(urlsplit(server.requests[-1][0]).query)
        return [name for block in ("current", "hourly", "daily") for names in query.get(block, [])
                for name in names.split(",")]

    previewed(sign, {"template": "weather", "settings": place})
    assert len(variables()) == 12
    value_of(sign, {"type": "weather", **place})
    assert len(variables()) == 28
    value_of(sign, {"type": "weather", **place, "latitude": 3, "current": ["feels_like"], "hours": [],
                    "days": ["high"]})
    assert variables() == ["apparent_temperature", "temperature_2m_max"]
    refused = sign.put("/v1/dashboards/a", {"text": "x",
                       "sources": {"a": {"type": "weather", "days": ["hihg"]}}})
    assert refused.status == 422 and 'did you mean "high"' in refused.json["detail"]
