"""What the daemon makes of a source's document."""
from datetime import datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from reading import Page

BERLIN = ZoneInfo("Europe/Berlin")
WIDE = {"lobby": {"model": "ws-7in3e"}}


class Reading(NamedTuple):
    value: object
    error: str | None
    warning: str | None


def read(daemon, source):
    """Stores a dashboard with this one source, and gives its value and its status."""
    reply = daemon.put("/v1/dashboards/reading", {"text": "x", "sources": {"a": source}})
    assert reply.status in (200, 201), reply
    data = daemon.get("/v1/dashboards/reading/data").json
    return Reading(data["data"]["a"], data["sources"]["a"]["error"], data["sources"]["a"]["warning"])


def value_of(daemon, source):
    reading = read(daemon, source)
    assert reading.error is None and reading.warning is None, reading
    return reading.value


def previewed(daemon, body):
    """The picture on the display lobby, and its warnings."""
    reply = daemon.post("/v1/displays/lobby/preview", body)
    return Page(reply.image, daemon.status()["inks"]), reply.warnings


def item(lines, kind="VEVENT"):
    return "\r\n".join([f"BEGIN:{kind}", *lines, f"END:{kind}", ""])


def calendar(*items, head=()):
    return item(["VERSION:2.0", *head, "".join(items).strip()], "VCALENDAR")


def calendar_source(text, **keys):
    """With ten years on either side of today."""
    return {"type": "ical", "content": text, "past_days": 3660, "days": 3660, **keys}


def local(seconds):
    return datetime.fromtimestamp(seconds, BERLIN).strftime("%Y-%m-%d %H:%M")
