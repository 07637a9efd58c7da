"""CalDAV collections, on a real Radicale."""
import re
import subprocess
import sys

import pytest

from documents import calendar, item, local, read, value_of
from harness import curl, wait_until

LOGIN = ("--user", "kim:open-sesame")
MAKE = """<c:mkcalendar xmlns:d="DAV:" xmlns:c="urn:ietf:params:xml:ns:caldav"
 xmlns:a="http://apple.com/ns/ical/"><d:set><d:prop><d:displayname>Kim, home &amp; garden</d:displayname>
<a:calendar-color>#00A000FF</a:calendar-color></d:prop></d:set></c:mkcalendar>"""


@pytest.fixture
def collection(tmp_path):
    """The URL of an empty calendar."""
    (tmp_path / "users").write_text("kim:open-sesame\n")
    log = tmp_path / "radicale.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "radicale", "--config", "", "--server-hosts", "127.0.0.1:0",
             "--storage-filesystem-folder", tmp_path / "collections", "--logging-level", "info",
             "--auth-type", "htpasswd", "--auth-htpasswd-filename", tmp_path / "users",
             "--auth-htpasswd-encryption", "plain", "--auth-delay", "0"], stderr=output)
    try:
        port = wait_until(lambda: re.search(r"Listening on '\[?127.0.0.1\]?:(\d+)", log.read_text()))[1]
        url = f"http://127.0.0.1:{port}/kim/home/"
        assert curl("MKCALENDAR", url, MAKE, *LOGIN).status == 201
        yield url
    finally:
        server.terminate()
        server.wait()


@pytest.fixture
def sign(start_daemon):
    return start_daemon(sections={"secret:right": {"host": "127.0.0.1", "value": "open-sesame"},
                                  "secret:wrong": {"host": "127.0.0.1", "value": "open-barley"}})


def source(url, password="{secret:right}"):
    return {"type": "ical", "url": url, "username": "kim", "password": password, "past_days": 3660,
            "days": 3660}


def test_a_collection_gives_its_name_colour_events_and_to_dos(sign, collection):
    empty = value_of(sign, source(collection))
    assert (empty["name"], empty["color"], empty["events"]) == ("Kim, home & garden", "#00a000", [])
    members = {"choir": item(["UID:choir", "SUMMARY:Choir <&> café", "DTSTART:20270113T090000Z",
                              "RRULE:FREQ=WEEKLY;COUNT=2"]),
               "milk": item(["UID:milk", "SUMMARY:Milk"], "VTODO")}
    for name, text in members.items():
        assert curl("PUT", f"{collection}{name}.ics", calendar(text), *LOGIN,
                    "-H", "Content-Type: text/calendar").status == 201
    value = value_of(sign, source(collection.rstrip("/")))
    assert [(event["title"], local(event["start"])) for event in value["events"]] == [
        ("Choir <&> café", "2027-01-13 10:00"), ("Choir <&> café", "2027-01-20 10:00")]
    assert (value["color"], [todo["title"] for todo in value["todos"]]) == ("#00a000", ["Milk"])


def test_a_wrong_password_and_an_account_in_place_of_a_calendar_are_errors(sign, collection):
    assert "HTTP 401; it wants other credentials" in read(sign, source(collection, "{secret:wrong}")).error
    account = read(sign, source(collection.removesuffix("home/")))
    assert account.value is None and "calendar" in account.error


def test_a_file_whose_address_ends_in_a_slash_is_still_fetched(sign, server):
    server.routes["/events/"] = calendar(item(["DTSTART:20270113T090000Z"]))
    assert len(value_of(sign, source(server.url + "/events/"))["events"]) == 1
