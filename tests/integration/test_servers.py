"""Servers with habits of their own."""
import hashlib
import json
import threading
import time
from urllib.request import parse_http_list, parse_keqv_list

import pytest
from PIL import Image

from documents import calendar, item, read, value_of
from harness import encode

PASSWORD = "open-sesame"
JPEG = encode(Image.radial_gradient("L"), "JPEG")


@pytest.fixture
def sign(start_daemon):
    return start_daemon(sections={"secret:key": {"host": "127.0.0.1", "value": PASSWORD}})


def digest_guarded(body):
    def md5(*parts):
        return hashlib.md5(":".join(parts).encode()).hexdigest()

    def answer(exchange):
        scheme, _, rest = exchange.headers.get("Authorization", "").partition(" ")
        given = parse_keqv_list(parse_http_list(rest)) if scheme == "Digest" else None
        if given and given["response"] == md5(md5("kim", "home", PASSWORD), "n0", given["nc"],
                                              given["cnonce"],
                                              "auth", md5("GET", exchange.path)):
            exchange.reply(body)
        else:
            exchange.reply("Who?", 401, {"WWW-Authenticate": 'Digest realm="home", qop="auth", nonce="n0"'})

    return answer


def test_a_digest_challenge_is_answered_and_remembered(sign, server):
    server.routes.update({"/data": digest_guarded('{"n": 1}'), "/camera": digest_guarded(JPEG)})
    source = {"type": "json", "url": server.url + "/data", "username": "kim", "password": "{secret:key}"}
    assert value_of(sign, source) == {"n": 1}
    server.requests.clear()
    assert sign.show(None, "dashboard=reading")["warnings"] == []
    assert {headers.get("Authorization", "none").split()[0] for _, headers in server.requests} == {
        "none", "Digest"}
    assert "HTTP 401" in read(sign, {**source, "username": "alex"}).error
    camera = server.url.replace("//", f"//kim:{PASSWORD}@") + "/camera"
    assert sign.show(None, f"url={camera}") and sign.shows(JPEG)


def test_a_cookie_set_on_a_redirect_is_sent_back_and_then_forgotten(sign, server):
    def gate(exchange):
        if exchange.headers["Cookie"] == "seen=1":
            exchange.reply("[1]")
        else:
            exchange.reply(status=302, headers={"Location": exchange.path, "Set-Cookie": "seen=1; Path=/"})

    server.routes.update({"/a": gate, "/b": gate})
    for path in server.routes:
        assert value_of(sign, {"type": "json", "url": server.url + path}) == [1]
    assert [headers["Cookie"] for _, headers in server.requests] == [None, "seen=1"] * 2


def test_a_cookie_does_not_carry_a_secret_to_another_port(sign, server, other_server):
    other_server.routes["/"] = "[1]"
    server.routes["/"] = lambda exchange: exchange.reply(status=302, headers={
        "Location": other_server.url, "Set-Cookie": "key=" + exchange.headers["X-Key"]})
    assert value_of(sign, {"type": "json", "url": server.url, "headers": {"X-Key": "{secret:key}"}}) == [1]
    assert other_server.requests[0][1]["Cookie"] is None


def test_a_calendar_server_that_wants_a_browser_gets_one(sign, server):
    def outlook(exchange):
        if "Chrome/" in exchange.headers["User-Agent"]:
            exchange.reply(calendar(item(["DTSTART:20270113"]), head=["X-WR-CALNAME:Work"]))
        else:
            exchange.reply("<html>Outlook is not supported on this browser</html>", 500)

    server.routes["/calendar.ics"] = outlook
    assert value_of(sign, {"type": "ical", "url": server.url + "/calendar.ics"})["name"] == "Work"
    assert sign.show(None, "dashboard=reading")["warnings"] == []
    assert [headers["User-Agent"][:7] for _, headers in server.requests] == ["epaperd", "Mozilla", "Mozilla"]


@pytest.mark.parametrize("hangs", [False, True])
def test_a_whole_picture_is_taken_though_its_length_is_overstated(sign, server, hangs):
    def camera(exchange):
        exchange.reply(JPEG + b"\r\n", headers={"Content-Length": str(len(JPEG) + 512)})
        if hangs:
            exchange.stall()

    server.routes["/whole"] = camera
    server.routes["/cut"] = lambda exchange: exchange.reply(
        JPEG[:-200], headers={"Content-Length": str(len(JPEG))})
    assert sign.show(None, f"url={server.url}/whole") and sign.shows(JPEG)
    assert "cut short" in read(sign, {"type": "image", "url": server.url + "/cut"}).error


@pytest.mark.parametrize("body, reason", [
    ('{"error": true, "reason": "Daily API request limit exceeded."}', "Daily API request limit exceeded."),
    ('{"error": {"code": 429, "message": "Quota\\u0007 used"}}', "Quota  used"),
    ("<d:error><s:message>Slow down</s:message></d:error>", "Slow down"), ("Wait\r\na while", "Wait"),
    ("<html><title>429 Too Many Requests</title></html>", None), (b"\0\1binary", None),
    ("Cannot GET /private/path?key=" + PASSWORD, "Cannot GET *************?***************"),
    ("x" * 150 + PASSWORD, "x" * 150 + "******...")])
def test_an_error_has_the_servers_own_reason(sign, server, body, reason):
    server.routes["/private/path"] = lambda exchange: exchange.reply(body, 429)
    error = read(sign, {"type": "json", "url": server.url + "/private/path?key={secret:key}"}).error
    assert error == "127.0.0.1 answered HTTP 429; it wants to be asked less often" + (
        f". It says: {reason}" if reason else "")


def test_forecasts_are_asked_for_two_at_a_time(sign, server):
    lock, counts = threading.Lock(), [0]

    def forecast(exchange):
        for step in 1, -1:
            with lock:
                counts.append(counts[-1] + step)
            time.sleep(0.1 * (step > 0))
        exchange.reply(json.dumps({"current": {"temperature_2m": 3}}))

    server.routes["/v1/forecast"] = forecast
    places = {f"p{number}": {"type": "weather", "url": server.url, "latitude": number, "longitude": 0}
              for number in range(8)}
    assert sign.show({"text": "x", "sources": places})["warnings"] == []
    assert len(server.requests) == 8 and max(counts) <= 2
