"""What a backup and the read-only token must not give away."""
import base64
import contextlib
import json
import sqlite3
from datetime import datetime, timedelta, timezone

import pytest

from harness import curl, numbered_picture

SECRET = "hunter/two&hidden"
READER = "reader-0123456789abcdef"


@pytest.fixture
def sign(start_daemon, tmp_path):
    (tmp_path / "reader").write_text(READER)
    return start_daemon(token="owner-0123456789abcdef", sections={
        "server": {"read_token_file": tmp_path / "reader"},
        "secret:key": {"host": "127.0.0.1", "value": SECRET}})


def backup_of(daemon):
    file = daemon.folder / "backup"
    daemon.command("backup", file)
    return file.read_bytes()


def pin(daemon, name="board"):
    count = daemon.status()["refresh_count"]
    assert daemon.put(f"/v1/displays/lobby/pin?dashboard={name}").status == 200
    return daemon.wait_for_status(lambda status: status["refresh_count"] > count)


def all_that_is_readable(daemon):
    paths = ["/v1/displays", "/v1/displays/lobby/jobs", "/v1/displays/lobby/timeline", "/metrics",
             "/v1/dashboards", "/v1/dashboards/board", "/v1/dashboards/board/data"]
    header = f"Authorization: Bearer {READER}"
    replies = [curl("GET", daemon.url + path, None, "-H", header) for path in paths]
    assert all(reply.status == 200 for reply in replies), replies
    return "".join(reply.body.decode() for reply in replies)


@contextlib.contextmanager
def stopped_database(daemon):
    daemon.stop()
    with contextlib.closing(sqlite3.connect(daemon.state / "epaperd.db")) as database, database:
        yield database
    daemon.start()


def test_an_escaped_secret_is_in_no_backup_and_the_documents_still_read(sign, server):
    documents = {
        "json": r'["hunter\/two\u0026hidden"]',
        "feed": "<rss><channel><title>hunter&#x2f;two&amp;hidden</title></channel></rss>",
        "ical": "BEGIN:VCALENDAR\r\nX-WR-CALNAME:hunter/t\r\n wo&hidden\r\nEND:VCALENDAR\r\n",
        "csv": "a,b\nhunter%2ftwo%26hidden,1\n".encode("utf-16")}
    server.routes.update({f"/{kind}": document for kind, document in documents.items()})
    sign.put("/v1/dashboards/board", {
        "text": "{{ [.json[0], .feed.title, .ical.name, .csv.rows[0].a] | map(.[:2]) | add }}",
        "sources": {kind: {"type": kind, "url": f"{server.url}/{kind}?key={{secret:key}}"}
                    for kind in documents}})
    pin(sign)
    assert sign.shows({"text": "********"})
    backup = backup_of(sign).replace(b"\0", b"")
    assert b"X-WR-CALNAME" in backup and b"hunter" not in backup and b"hidden" not in backup


def test_a_copy_that_was_stored_with_its_secret_loses_it_and_keeps_the_rest(sign, server):
    server.routes["/a"] = '["kept", "PLACE"]'
    sign.put("/v1/dashboards/board", {
        "text": "{{ .a[0] }}", "sources": {"a": {"type": "json", "url": server.url + "/a?key={secret:key}"}}})
    pin(sign)
    server.routes.clear()
    with stopped_database(sign) as database:
        (content,), = database.execute("SELECT content FROM documents WHERE kind = 'source'")
        database.execute("UPDATE documents SET facts = '{}', content = ? WHERE kind = 'source'",
                         [content.replace(b"PLACE", rb"hunter\/two&amp;hidden")])
    assert b"hunter" not in backup_of(sign)
    sign.restart()  # the display may have loaded the copy before it was rewritten
    assert sign.get("/v1/dashboards/board/data").json["data"]["a"] == ["kept", "*" * 22]


def test_a_dashboard_with_a_password_in_any_url_is_refused(sign, server):
    url = server.url.replace("//", "//cam:hunter2@") + "/a.png"
    for path, dashboard in {
        "$.url": {"type": "image", "url": url},
        "$.children[1].src": {"children": ["x", {"type": "image", "src": '{{ "%s?t=\\($now)" }}' % url}]},
        "$.data.camera": {"type": "image", "url": "{{ .camera }}", "data": {"camera": url}},
        "$.settings.booking_url": {"template": "room", "settings": {"url": server.url, "booking_url": url}},
        "$.sources.a.url": {"text": "x", "sources": {"a": {"type": "image", "url": url + "?k={secret:key}"}}},
        "$.sources.photo": {"template": "photos", "settings": {"urls": [url]}},
    }.items():
        reply = sign.put("/v1/dashboards/board", dashboard)
        assert reply.status == 422 and reply.json["path"].startswith(path), reply
        assert b"{secret:NAME}" in reply.body and b"hunter2" not in reply.body
    assert sign.get("/v1/dashboards/board").status == 404 and server.requests == []


def test_a_password_that_is_stored_or_sent_with_a_job_works_and_is_not_shown(sign, server):
    server.routes["/a.png"] = numbered_picture(1)
    url = server.url.replace("//", "//cam:hunter2@") + "/a.png"
    sign.put("/v1/dashboards/board", {"type": "stack", "children": [
        {"type": "image", "url": "http://PLACE"}, '{{ .pushed | if . then null else "http://PLACE" end }}']})
    sign.put("/v1/dashboards/board/data", {"pushed": url})
    with stopped_database(sign) as database:
        (content,), = database.execute("SELECT content FROM documents WHERE kind = 'dashboard'")
        database.execute("UPDATE documents SET content = ? WHERE kind = 'dashboard'",
                         [content.replace(b"http://PLACE", url.encode())])
    sign.show(numbered_picture(2))
    pin(sign)
    assert sign.shows(numbered_picture(1))
    assert server.requests[0][1]["Authorization"] == "Basic " + base64.b64encode(b"cam:hunter2").decode()
    sign.show(None, f"url={url}")
    assert "cam:*******@" in sign.show(None, "dashboard=board")["warnings"][0]
    readable = all_that_is_readable(sign)
    assert "cam:*******@" in readable and "hunter2" not in readable + sign.log
    assert b"hunter2" in sign.get("/v1/dashboards/board").body


def test_only_the_full_token_reads_private_events(sign, server):
    day = f"{datetime.now(timezone.utc) + timedelta(days=2):%Y%m%d}"
    events = [
        f"UID:1\nDTSTART:{day}T080000Z\nSUMMARY:Review",
        f"UID:2\nDTSTART:{day}T090000Z\nSUMMARY:Dentist\nLOCATION:Clinic\nDESCRIPTION:Molar\nCLASS:PRIVATE",
        f"UID:3\nDTSTART:{day}T100000Z\nRRULE:FREQ=DAILY;COUNT=2\nSUMMARY:Therapy\nCLASS:CONFIDENTIAL",
        f"UID:3\nRECURRENCE-ID:{day}T100000Z\nDTSTART:{day}T110000Z\nSUMMARY:Therapy moved",
        f"UID:4\nDTSTART:{day}T120000Z\nDTEND:soon\nSUMMARY:Lawyer\nCLASS:X-BOARD"]
    lines = "".join(f"BEGIN:VEVENT\n{event}\nEND:VEVENT\n" for event in events)
    lines += "BEGIN:VTODO\nSUMMARY:Present\nCLASS:PRIVATE\nEND:VTODO\n"
    calendar = f"BEGIN:VCALENDAR\n{lines}END:VCALENDAR\n"
    server.routes["/a"] = calendar
    sign.put("/v1/dashboards/board", {"template": "agenda", "settings": {"url": server.url + "/a"},
                                      "sources": {"written": {"type": "ical", "content": lines}}})
    sign.put("/v1/dashboards/board/data", {"more": [{"start": 1, "title": "Interview", "private": True}]})
    assert "DTEND" in pin(sign)["sources"]["calendar"]["warning"]
    sign.show(None, "dashboard=board")
    words = ["Dentist", "Clinic", "Molar", "Therapy", "Lawyer", "Interview", "Present"]
    readable, whole = all_that_is_readable(sign), json.dumps(sign.get("/v1/dashboards/board/data").json)
    assert "Review" in readable and [word for word in words if word in readable] == []
    assert all(word in whole for word in words)
    sign.put("/v1/assets/diary", calendar)
    file = curl("GET", sign.url + "/v1/assets/diary", None, "-H", f"Authorization: Bearer {READER}")
    assert file.status == 403
