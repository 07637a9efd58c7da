"""Sources through the real daemon, against servers on loopback that fail in every way and recover."""
import base64
import contextlib
import gzip
import json
import sqlite3
import subprocess
import threading
import time
from datetime import datetime, timedelta, timezone

import pytest

from harness import numbered_picture, wait_until
from source_server import SourceServer

TOKEN = "s3cr3t/t0ken+value"
SECRETS = {"secret:token": {"host": "127.0.0.1", "value": TOKEN}}


@pytest.fixture
def serve():
    servers = []

    def start(**options):
        servers.append(SourceServer(**options))
        return servers[-1]

    yield start
    for server in servers:
        server.close()


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def certificate(tmp_path):
    path = tmp_path / "server.pem"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                    "-nodes", "-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1", "-days", "2",
                    "-keyout", path, "-out", path], check=True, capture_output=True)
    return path


def layout(text, **sources):
    return {"type": "text", "text": text, "sources": sources}


def api(url, **keys):
    return {"type": "json", "url": url, **keys}


def play(daemon, dashboard):
    assert daemon.put("/v1/dashboards/board", {"refresh": "1s", **dashboard}).status in (200, 201)
    assert daemon.put("/v1/displays/lobby/playlist", {"items": [{"dashboard": "board"}]}).status in (200, 201)


def picture_of(daemon, body):
    return daemon.post("/v1/displays/lobby/preview", body).image.tobytes()


def wait_for_picture(daemon, body):
    wanted = picture_of(daemon, body)

    def shown():
        reply = daemon.get("/v1/displays/lobby/screen.png")
        return reply.status == 200 and reply.image.tobytes() == wanted

    wait_until(shown, what=f"the picture of {body!r:.60}")


def wait_for_text(daemon, text):
    wait_for_picture(daemon, layout(text))


def wait_for_error(daemon, words, source="a"):
    def failed():
        status = daemon.status()["sources"].get(source, {})
        return status if words in (status.get("error") or "") else None

    return wait_until(failed, what=f"the error {words!r}")


def warnings_of(daemon, source, text="x"):
    """Fetches the source once, for a job."""
    return " ".join(daemon.show(layout(text, a=source))["warnings"])


def redirect_to(location):
    return lambda exchange: exchange.reply(status=302, headers={"Location": location})


def test_a_url_is_sent_as_a_browser_would_send_it(daemon, server):
    server.routes["/caf%C3%A9"] = redirect_to("/b?to=Köln".encode().decode("latin-1"))
    server.routes["/b"] = "{}"
    assert warnings_of(daemon, api(server.url + "/café?q=Zürich HB&kept=%C3%BC")) == ""
    assert [path.upper() for path, _ in server.requests] == [
        "/CAF%C3%A9?Q=Z%C3%BCRICH%20HB&KEPT=%C3%BC", "/B?TO=K%C3%B6LN"]


def test_the_last_good_data_outlasts_every_fault_and_the_source_recovers(start_daemon, server):
    daemon = start_daemon(sections={"fetch": {"timeout": "1500ms", "source_size": "64KiB"}})
    server.routes["/a"] = '{"word": "first"}'
    play(daemon, layout("{{ .a.word }} {{ $sources.a.stale }}", a=api(server.url + "/a")))
    wait_for_text(daemon, "first false")
    faults = {
        "HTTP 500": lambda exchange: exchange.reply('{"word": "error"}', 500),
        "web page": "<!DOCTYPE html><html><body>Please sign in</body></html>",
        "cut short": lambda exchange: exchange.reply('{"word": "x"}', headers={"Content-Length": "99"}),
        "did not answer in full": lambda exchange: exchange.stall(),
    }
    for number, (words, fault) in enumerate(faults.items()):
        word = f"word{number - 1}" if number else "first"
        server.routes["/a"] = fault
        status = wait_for_error(daemon, words)
        assert status["stale"] and status["age"] >= 0 and status["fetched_at"]
        wait_for_text(daemon, f"{word} true")
        server.routes["/a"] = json.dumps({"word": f"word{number}"})
        wait_for_text(daemon, f"word{number} false")
    assert daemon.status()["sources"]["a"]["error"] is None
    assert daemon.log.count("HTTP 500") == 1 and "recovered" in daemon.log
    assert 'dashboard="board",source="a"' in daemon.get("/metrics").body.decode()


@pytest.mark.parametrize("ending", ["stop", "kill"])
def test_data_and_its_age_survive_a_restart_while_the_source_is_down(daemon, server, ending):
    server.routes["/a"] = '{"word": "kept"}'
    play(daemon, layout("{{ .a.word }} {{ $sources.a.stale }} {{ .run }}", a=api(server.url + "/a")))
    daemon.put("/v1/dashboards/board/data", {"run": 1})
    wait_for_text(daemon, "kept false 1")
    seen = len(server.requests)
    wait_until(lambda: len(server.requests) >= seen + 2)
    del server.routes["/a"]
    before = wait_for_error(daemon, "HTTP 404")
    wait_for_text(daemon, "kept true 1")
    daemon.put("/v1/dashboards/board/data", {"run": 2})
    wait_for_text(daemon, "kept true 2")
    getattr(daemon, ending)()

    daemon.start()
    daemon.put("/v1/dashboards/board/data", {"run": 3})
    wait_for_text(daemon, "kept true 3")
    after = wait_for_error(daemon, "HTTP 404")
    assert after["fetched_at"] == before["fetched_at"] and after["age"] >= before["age"]
    server.routes["/a"] = '{"word": "back"}'
    wait_for_text(daemon, "back false 3")


def test_sources_are_fetched_side_by_side_and_a_dead_one_blanks_no_other(daemon, server):
    both = threading.Barrier(2, timeout=20)

    def meet(exchange):
        both.wait()
        exchange.reply(json.dumps(exchange.path[1:]))

    server.routes.update({"/one": meet, "/two": meet})
    sources = {name: api(f"{server.url}/{name}") for name in ("one", "dead", "two")}
    job = daemon.show(layout('{{ .one }} {{ .dead // "none" }} {{ .two }}', **sources))
    assert len(job["warnings"]) == 1 and "HTTP 404" in job["warnings"][0]
    wait_for_text(daemon, "one none two")


def test_gzip_and_validators_are_used_and_an_unchanged_source_costs_no_write(daemon, server):
    modified = "Mon, 01 Jan 2024 08:00:00 GMT"

    def conditional(exchange):
        if (exchange.headers["If-None-Match"], exchange.headers["If-Modified-Since"]) == ('"v1"', modified):
            exchange.reply(status=304)
        elif "gzip" in exchange.headers["Accept-Encoding"]:
            exchange.reply(gzip.compress(b'"packed"'),
                           headers={"Content-Encoding": "gzip", "ETag": '"v1"', "Last-Modified": modified})

    def after_fetches(count):
        seen = len(server.requests)
        wait_until(lambda: len(server.requests) >= seen + count)
        return {path: path.stat().st_mtime_ns for path in daemon.state.iterdir()}, daemon.status()

    server.routes["/a"] = conditional
    play(daemon, layout("{{ .a }}", a=api(server.url + "/a")))
    wait_for_text(daemon, "packed")
    files, status = after_fetches(1)
    later_files, later_status = after_fetches(2)
    assert later_files == files and later_status["refresh_count"] == status["refresh_count"]
    assert later_status["sources"]["a"]["fetched_at"] > status["sources"]["a"]["fetched_at"]
    assert not later_status["sources"]["a"]["stale"]
    assert server.requests[-1][1]["If-None-Match"] == '"v1"'


def test_retry_after_and_a_sources_own_refresh_hold_fetches_back(daemon, server):
    times = []

    def limited(exchange):
        times.append(time.monotonic())
        exchange.reply('"in"', 429 if len(times) == 1 else 200, {"Retry-After": "3"})

    server.routes.update({"/a": limited, "/slow": '"slow"'})
    play(daemon, layout('{{ .a // "out" }} {{ .b }}', a=api(server.url + "/a"),
                        b=api(server.url + "/slow", refresh="1h")))
    wait_for_text(daemon, "in slow")
    assert times[1] - times[0] >= 2.9
    assert [path for path, _ in server.requests].count("/slow") == 1


def test_previews_share_one_fetch_but_jobs_fetch_afresh(daemon, server):
    server.routes["/a"] = '"old"'
    for number in range(4):
        picture_of(daemon, layout(f"{number} {{{{ .a }}}}", a=api(server.url + "/a")))
    assert len(server.requests) == 1
    server.routes["/a"] = '"new"'
    daemon.show(layout("{{ .a }}", a=api(server.url + "/a")))
    wait_for_text(daemon, "new")


def test_a_calendar_is_read_anew_in_the_signs_day_while_its_source_is_down(start_daemon, server):
    # These zones are 26 hours apart, so their dates always differ.
    daemon = start_daemon(sections={"server": {"timezone": "Etc/GMT+12"}})
    server.routes["/a"] = ("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20200101\nRRULE:FREQ=DAILY\n"
                           "END:VEVENT\nEND:VCALENDAR\n")
    play(daemon, layout('{{ .a.events[0].start_date == ($now | date("%Y-%m-%d")) }} {{ $sign.timezone }}',
                        a={"type": "ical", "url": server.url + "/a"}))
    wait_for_text(daemon, "true Etc/GMT+12")
    del server.routes["/a"]
    daemon.configure(sections={"server": {"timezone": "Etc/GMT-14"}})
    daemon.restart()
    wait_for_text(daemon, "true Etc/GMT-14")


def test_windows_zone_names_and_legacy_encodings_work_in_the_sandbox(daemon):
    day = datetime.now(timezone.utc) + timedelta(days=2)
    calendar = (f"BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;TZID=India Standard Time:{day:%Y%m%d}T053000\n"
                "END:VEVENT\nEND:VCALENDAR\n")
    daemon.show(layout("{{ .a.events[0].start % 86400 }}", a={"type": "ical", "content": calendar}))
    wait_for_text(daemon, "0")


def test_a_spreadsheet_in_a_legacy_encoding_is_read(daemon, server):
    server.routes["/a"] = "Ort;Preis\r\nKöln €;4,5\r\n".encode("cp1252")
    daemon.show(layout("{{ .a.rows[0] | .Ort }} {{ .a.rows[0].Preis * 2 }}",
                       a={"type": "csv", "url": server.url + "/a"}))
    wait_for_text(daemon, "Köln € 9")


def test_a_damaged_picture_does_not_replace_the_last_good_one(daemon, server):
    server.routes["/a"] = numbered_picture(1)
    play(daemon,
         {"type": "image", "source": "a", "sources": {"a": {"type": "image", "url": server.url + "/a"}}})
    wait_for_picture(daemon, numbered_picture(1))
    server.routes["/a"] = numbered_picture(2)[:-40]
    wait_for_error(daemon, "PNG")
    shown = daemon.get("/v1/displays/lobby/screen.png").image
    assert shown.tobytes() == picture_of(daemon, numbered_picture(1))
    server.routes["/a"] = numbered_picture(3)
    wait_for_picture(daemon, numbered_picture(3))


def test_the_system_source_needs_no_network_library(daemon):
    job = daemon.show(layout("{{ .a.uptime > 0 and (.a.addresses | type) == \"array\" }} {{ .a.hostname }}",
                             a={"type": "system"}))
    assert job["warnings"] == []
    wait_for_text(daemon, "true " + subprocess.check_output(["uname", "-n"], text=True).strip())
    with open(f"/proc/{daemon.process.pid}/maps") as maps:
        assert "libcurl" not in maps.read()


def test_secrets_are_sent_but_appear_nowhere_though_the_server_repeats_them(start_daemon, server):
    daemon = start_daemon(sections={**SECRETS, "server": {"log_level": "debug"}})
    login = base64.b64encode(f"sign:{TOKEN}".encode()).decode()

    def echo(exchange):
        said = [exchange.headers["X-Key"], exchange.headers["Authorization"][6:], exchange.path.split("=")[1]]
        exchange.reply(json.dumps(said + ["escaped"]).replace("escaped", TOKEN.replace("/", "\\/")))

    server.routes["/a"] = echo
    play(daemon, layout('{{ .a | map(explode | unique | implode) | join(" ") }}',
                        a=api(server.url + "/a?key={secret:token}", headers={"X-Key": "{secret:token}"},
                              username="sign", password="{secret:token}")))
    wait_for_text(daemon, "* * * *")
    path, headers = server.requests[0]
    assert (path, headers["X-Key"], headers["Authorization"]) == (
        "/a?key=s3cr3t%2Ft0ken%2Bvalue", TOKEN, "Basic " + login)

    server.routes["/a"] = f"{TOKEN} is not valid"
    wait_for_error(daemon, "invalid JSON")
    seen = daemon.log + "".join(daemon.get(path).body.decode() for path in
                                ("/v1/displays", "/v1/dashboards/board", "/metrics"))
    assert "s3cr3t" not in seen and login not in seen


def test_a_redirect_carries_credentials_only_within_their_origin(start_daemon, server, serve):
    daemon, other = start_daemon(sections=SECRETS), serve()
    server.routes.update({"/start": redirect_to("moved"), "/moved": redirect_to(other.url + "/away"),
                          "/back": '"end"'})
    other.routes["/away"] = redirect_to(server.url + "/back")
    source = api(server.url + "/start", headers={"X-Key": "{secret:token}", "X-Plain": "1"},
                 username="sign", password="{secret:token}")
    assert warnings_of(daemon, source) == ""
    carried = {path: [name for name in ("X-Key", "X-Plain", "Authorization") if name in headers]
               for path, headers in server.requests + other.requests}
    everything = ["X-Key", "X-Plain", "Authorization"]
    assert carried == {"/start": everything, "/moved": everything, "/away": [], "/back": []}

    other.requests.clear()
    server.routes["/start"] = lambda exchange: redirect_to(other.url + exchange.path)(exchange)
    assert "with a secret in the URL" in warnings_of(daemon, api(server.url + "/start?key={secret:token}"))
    assert other.requests == []


def test_a_dashboard_still_renders_once_its_secret_is_removed(start_daemon, server):
    daemon = start_daemon(sections=SECRETS)
    server.routes["/a"] = '"kept"'
    play(daemon, layout("{{ .a }} {{ $sources.a.stale }}", a=api(server.url + "/a?key={secret:token}")))
    wait_for_text(daemon, "kept false")
    daemon.configure(sections={})
    assert "reloaded" in daemon.reload()
    wait_for_text(daemon, "kept true")
    wait_for_error(daemon, 'unknown secret "token"')


def test_a_whole_link_can_be_a_secret(start_daemon, server):
    link = server.url + "/private-0123456789/basic.json"
    daemon = start_daemon(sections={"secret:link": {"host": "127.0.0.1", "value": link}})
    server.routes["/private-0123456789/basic.json"] = lambda asked: asked.reply(json.dumps(asked.path))
    daemon.show(layout("{{ .a[:4] }}", a=api("{secret:link}")))
    wait_for_text(daemon, "/***")


def test_certificates_are_checked_and_nothing_follows_a_downgrade(start_daemon, server, serve, certificate):
    secure = serve(certificate=certificate)
    secure.routes.update({"/a": "1", "/down": redirect_to(server.url + "/a")})
    server.routes["/a"] = "2"
    daemon = start_daemon(sections=SECRETS)
    assert "certificate of 127.0.0.1" in warnings_of(daemon, api(secure.url + "/a"))
    assert secure.requests == []

    daemon.configure(sections={**SECRETS, "fetch": {"ca_file": certificate}})
    assert "reloaded" in daemon.reload()
    assert warnings_of(daemon, api(secure.url.replace("https", "webcal") + "/a")) == ""
    assert "certificate of localhost" in warnings_of(daemon,
                                                     api(secure.url.replace("127.0.0.1", "localhost")))
    assert warnings_of(daemon, api(secure.url + "/down", headers={"X-Key": "{secret:token}"})) == ""
    assert "X-Key" not in server.requests[0][1]


def test_size_redirects_and_schemes_are_limited(start_daemon, server, tmp_path):
    daemon = start_daemon(sections={"fetch": {"source_size": "64KiB", "redirects": 3}})
    (tmp_path / "local.json").write_text("1")
    server.routes.update({
        "/big": b"1" * 70000, "/loop": redirect_to("/loop"),
        "/file": redirect_to(f"file://{tmp_path}/local.json"),
        "/bomb": lambda exchange: exchange.reply(gzip.compress(b" " * 10**7),
                                                 headers={"Content-Encoding": "gzip"})})
    for path, words in {"/big": "limit of 65536 bytes", "/bomb": "limit of 65536 bytes",
                        "/loop": "more than 3 times", "/file": "must start with http"}.items():
        assert words in warnings_of(daemon, api(server.url + path)), path
    assert [path for path, _ in server.requests].count("/loop") == 4


def test_mistakes_in_sources_are_refused_with_their_cure(start_daemon, server):
    daemon = start_daemon(sections={**SECRETS, "secret:far": {"host": "example.org", "value": "far-away"},
                                    "fetch": {"weather_url": server.url}})
    url = server.url
    for source, words in [
        ({"type": "jsn", "url": url}, 'did you mean "json"'), ({"type": "csv"}, 'needs a "url"'),
        (api(url, header={}), 'did you mean "headers"'), (api("file:///dev/null"), "http:// or https://"),
        (api(url, refresh="often"), "refresh"), (api(url, headers={"X": "a\r\nY: b"}), "one line"),
        ({"type": "weather", "latitude": 91, "longitude": 0}, "from -90 to 90"),
        (api(url + "/{secret:tokn}"), 'did you mean "token"'), (api(url + "/{secret:token"), "closing brace"),
        (api(url, headers={"X": "{secret:far}"}), "is for the host example.org"),
        (api(url, username="a", password="plain"), "{secret:NAME}"),
        (api(url, headers={"authorization": "Bearer plain"}), "{secret:NAME}"),
        (api(url.replace("//", "//a:plain@")), "{secret:NAME}"),
    ]:
        reply = daemon.put("/v1/dashboards/board", layout("x", a=source))
        assert reply.status == 422 and words in reply.json["detail"], reply
        assert reply.json["path"].startswith("$.sources.a") and b"far-away" not in reply.body
    assert server.requests == [] and daemon.get("/v1/dashboards/board").status == 404


def test_a_picture_comes_by_url_within_the_body_limit(start_daemon, server):
    daemon = start_daemon(sections={"limits": {"body_size": "64KiB"}})
    server.routes.update({"/moved": redirect_to("/a.png"), "/a.png": numbered_picture(7),
                          "/big": b"x" * 70000})
    daemon.show(None, f"url={server.url}/moved")
    wait_for_picture(daemon, numbered_picture(7))
    for url, status in {f"{server.url}/big": 413, f"{server.url}/none": 422, "file:///dev/null": 422}.items():
        assert daemon.post(f"/v1/displays/lobby/jobs?url={url}").status == status, url


def test_a_stalled_source_holds_up_neither_jobs_nor_the_exit(start_daemon, server):
    daemon = start_daemon(sections={"fetch": {"timeout": "10m"}})
    server.routes["/a"] = lambda exchange: exchange.stall()
    play(daemon, layout("{{ .a }}", a=api(server.url + "/a")))
    wait_until(lambda: server.requests)
    daemon.show(numbered_picture(1))
    daemon.stop()


def test_the_status_does_not_wait_while_a_document_is_stored(start_daemon, server, tmp_path):
    log = tmp_path / "wire.log"
    daemon = start_daemon({"lobby": {"simulator_speed": 1, "simulator_log": log}})
    server.routes["/a"] = '{"word": "one"}'
    play(daemon, layout("{{ .a.word }}", a=api(server.url + "/a")))
    wait_until(lambda: log.exists() and "refresh-start" in log.read_text())
    with contextlib.closing(sqlite3.connect(daemon.state / "epaperd.db")) as database:
        database.execute("BEGIN EXCLUSIVE")
        wait_until(lambda: "sleep" in log.read_text().split("refresh-start")[1])
        for path in ["/v1/displays/lobby", "/metrics"] * 5:
            assert daemon.get(path, "--max-time", "20").status == 200
