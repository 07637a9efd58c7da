"""Made-up documents for the shipped dashboards, dated around the present."""
import json
import math
from datetime import datetime, timedelta, timezone
from email.utils import format_datetime
from pathlib import Path

PICTURE = Path(__file__).resolve().parent.parent / "conf/sample.jpg"

TABLE = """Workshop stock
Item;Shelf;In stock;Price
Birch plywood, 6 mm;A1;42;18,50
Acrylic sheet, clear;A4;17;24,90
PLA filament, black;B2;9;21,00
Wood screws, 4 × 40;C1;1200;0,04
Solder wire;C7;14;8,75
Sandpaper, 120 grit;D3;86;0,60
Safety glasses;E1;23;6,20
Wood glue, 500 ml;D5;11;7,40
"""

STORIES = [
    ("The roof garden opens on Friday",
     "Forty beds, two beehives and a long table are ready on the sixth floor. "
     "Bring a cup: the first pot of tea is made with our own mint."),
    ("Solar panels covered a third of this year's power",
     "The array made 61 MWh, a tenth more than planned."),
    ("The library lends tools from next week", "Drills, ladders and a sewing machine, for up to seven days."),
    ("The east lift is back in service", "The work ended two days early."),
    ("More room for bicycles in the courtyard", "Sixty covered stands, and a pump by the gate."),
    ("Repair café: bring what is broken", "Every first Saturday in the workshop, from ten until two."),
    ("The canteen tries a new winter menu", "Cards on each table ask what should stay."),
]

# Days from today, hour (None for all day), length in hours or days, title, place.
EVENTS = [
    (0, 9.5, 2, "Design review", "Aurora"), (0, 13, 1, "Lunch talk: paper as a screen", "Canteen"),
    (0, 15.5, 1.5, "Budget planning", ""), (1, None, 1, "Stocktaking", ""),
    (1, 10, 0.5, "Fire drill", "Courtyard"),
    (2, 14, 2, "Soldering for beginners", "Workshop"), (4, None, 3, "Makers' fair", "Town hall"),
    (8, 18, 2, "Board games", ""), (-4, 9, 1, "Safety briefing", ""), (-7, 18, 2, "Choir", ""),
    (-11, None, 1, "Open day", ""), (-16, 10, 4, "Repair café", ""), (-19, 12, 1, "Team lunch", ""),
    (13, 10, 4, "Repair café", ""), (19, 18, 2, "Choir", ""),
]


def midnight(now: datetime) -> datetime:
    return now.replace(hour=0, minute=0, second=0, microsecond=0)


def calendar(now: datetime) -> str:
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "X-WR-CALNAME:Aurora"]
    for number, (day, hour, length, title, place) in enumerate(EVENTS):
        start = midnight(now) + timedelta(days=day, hours=hour or 0)
        if hour is None:
            times = [f"DTSTART;VALUE=DATE:{start:%Y%m%d}", f"DURATION:P{length}D", "TRANSP:TRANSPARENT"]
        else:
            times = [f"DTSTART:{start.astimezone(timezone.utc):%Y%m%dT%H%M%SZ}",
                     f"DURATION:PT{int(length * 60)}M"]
        lines += ["BEGIN:VEVENT", f"UID:{number}", *times, f"SUMMARY:{title}", f"LOCATION:{place}",
                  "END:VEVENT"]
    return "\r\n".join([*lines, "END:VCALENDAR", ""])


def feed(now: datetime) -> str:
    items = "".join(f"<item><title>{title}</title><description>{summary}</description><pubDate>"
                    f"{format_datetime(midnight(now) + timedelta(hours=9.25 - 1.5 * age ** 2.5))}"
                    "</pubDate></item>"
                    for age, (title, summary) in enumerate(STORIES))
    return f'<rss version="2.0"><channel><title>House news</title>{items}</channel></rss>'


def forecast(now: datetime) -> str:
    start = int(midnight(now).timestamp())
    days = [start + day * 86400 for day in range(7)]
    degrees = [round(8.6 + 4.5 * math.sin((hour - 8.5) * math.pi / 12) + hour / 40, 1) for hour in range(72)]
    return json.dumps({
        "utc_offset_seconds": int((now.utcoffset() or timedelta()).total_seconds()),
        "current": {"time": int(now.timestamp()), "temperature_2m": degrees[now.hour], "weather_code": 2,
                    "is_day": 1,
                    "relative_humidity_2m": 64, "wind_speed_10m": 14.2},
        "hourly": {"time": [start + hour * 3600 for hour in range(72)], "temperature_2m": degrees},
        "daily": {"time": days, "weather_code": [2, 0, 61, 95, 3, 71, 1],
                  "temperature_2m_max": [13.4, 14.1, 11, 9.2, 6, 1.8, 4.4],
                  "temperature_2m_min": [4.2, 4.8, 6, 3.1, -0.3, -4, -2.2],
                  "precipitation_probability_max": [10, 0, 70, 85, 15, 55, 5],
                  "sunrise": [day + 26100 for day in days], "sunset": [day + 63720 for day in days]}})


def documents(now: datetime) -> dict[str, bytes | str]:
    """By path."""
    return {"/v1/forecast": forecast(now), "/calendar.ics": calendar(now), "/feed.xml": feed(now),
            "/stock.csv": TABLE, "/photo.jpg": PICTURE.read_bytes()}


def settings(url: str) -> dict[str, dict[str, object]]:
    """By template, for a server at `url` that has the documents and is the daemon's weather_url."""
    calendar_url = f"{url}/calendar.ics"
    return {"weather": {"latitude": 52.52, "longitude": 13.41, "place": "Berlin"},
            "agenda": {"url": calendar_url}, "month": {"url": calendar_url},
            "room": {"url": calendar_url, "booking_url": "https://example.org/book/aurora"},
            "news": {"url": f"{url}/feed.xml"}, "table": {"url": f"{url}/stock.csv"},
            "photos": {"urls": [f"{url}/photo.jpg"]}}
