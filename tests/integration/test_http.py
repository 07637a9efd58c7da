"""The main flow over HTTP, the ways to send a body, and what bad input gets."""
import base64
import gzip
import http.client
import io
import json
import socket
from datetime import datetime
from urllib.parse import urlsplit

import pytest
from PIL import Image

from harness import encode, numbered_picture
from http_tools import assert_problem, connect, head, read_reply

JOBS = "/v1/displays/lobby/jobs"
PREVIEW = "/v1/displays/lobby/preview"
LATER = "at=2037-01-01T00:00:00Z"


def photo():
    return encode(Image.merge("RGB", [Image.linear_gradient("L"), Image.radial_gradient("L"),
                                      Image.effect_noise((256, 256), 60)]), "JPEG", quality=95)


def pixels(image):
    return image.size, image.tobytes()


@pytest.mark.parametrize("model", ["GDEY116Z91", "GDEH116Z91", "GDEM102F91", "GDEW0097C50", "GDEH029A1"])
def test_a_posted_photo_appears_on_the_glass(start_daemon, model):
    daemon = start_daemon({"lobby": {"model": model}})
    picture = photo()
    preview = daemon.post(PREVIEW, picture).image
    assert daemon.get(JOBS).json["jobs"] == []

    job = daemon.show(picture)
    assert len(preview.getcolors()) > 1
    for path in ("/v1/displays/lobby/glass.png", "/v1/displays/lobby/screen.png",
                 f"/v1/jobs/{job['id']}/preview.png"):
        assert pixels(daemon.get(path).image) == pixels(preview), path
    assert daemon.status()["refresh_count"] == 1


def test_refresh_and_clear_can_be_waited_for(daemon):
    daemon.show(numbered_picture(1))
    before = daemon.glass()
    assert daemon.post("/v1/displays/lobby/refresh?wait=60").json["state"] == "shown"
    assert pixels(daemon.glass()) == pixels(before) and daemon.status()["refresh_count"] == 2
    assert daemon.post("/v1/displays/lobby/clear", "wait=60").json["state"] == "shown"
    assert daemon.glass().convert("L").getextrema() == (255, 255)


def test_a_job_is_acknowledged_with_its_location(daemon):
    reply = daemon.post(f"{JOBS}?at=2037-01-01T08:00:00+01:00", numbered_picture(1))
    assert reply.status == 202 and reply.json["state"] == "queued"
    assert datetime.fromisoformat(reply.json["at"]) == datetime.fromisoformat("2037-01-01T07:00:00+00:00")
    assert daemon.get(reply.headers["location"]).json["id"] == reply.json["id"]
    assert daemon.delete(reply.headers["location"]).json["state"] == "cancelled"
    assert_problem(daemon.delete(reply.headers["location"]), 409)


def test_a_wait_ends_with_the_time_or_with_the_job(daemon):
    reply = daemon.post(f"{JOBS}?{LATER}&wait=0.2", numbered_picture(1))
    assert reply.status == 202 and reply.json["state"] == "queued"
    with connect(daemon, head("GET", reply.headers["location"] + "?wait=600")) as waiting:
        daemon.delete(reply.headers["location"])
        ended = read_reply(waiting)
    assert ended.status == 200 and ended.json["state"] == "cancelled"


def test_no_wait_misses_a_job_that_ends_at_once(daemon):
    picture = numbered_picture(1)
    request = head("POST", JOBS + "?wait=600&mode=queue", f"Content-Length: {len(picture)}") + picture
    clients = [connect(daemon, request) for _ in range(40)]
    assert [read_reply(client).json["state"] for client in clients] == ["shown"] * 40


def test_a_stopping_daemon_answers_those_who_wait(daemon):
    location = daemon.post(f"{JOBS}?{LATER}", numbered_picture(1)).headers["location"]
    waiting = connect(daemon, head("GET", location + "?wait=600"))
    uploading = connect(daemon, head("POST", JOBS, "Content-Length: 5000") + b"half")
    daemon.get(location)
    daemon.stop()
    assert read_reply(waiting).status == 202
    assert_problem(read_reply(uploading), 503, "stopping")


def test_every_way_of_sending_gives_the_same_picture(daemon, tmp_path):
    picture, file = photo(), tmp_path / "my photo;1.jpg"
    file.write_bytes(picture)
    expected = daemon.post(PREVIEW + "?fit=cover", picture).body
    assert expected != daemon.post(PREVIEW, picture).body
    form, chunked = ("-F", f'anything=@"{file}"'), ("-H", "Transfer-Encoding: chunked")
    by_hand = b'--x\r\nContent-Disposition: form-data; name="file"\r\n\r\n' + picture + b"\r\n--x--\r\n"
    for query, body, flags in [
        ("?fit=cover", picture, chunked),
        ("?fit=cover", picture, ("-H", "Content-Type: application/json")),
        ("?fit=cover", picture, ("-H", "Content-Type: multipart/form-data; boundary=x")),
        ("?fit=cover", picture, ("-H", "Expect: 100-continue")),
        ("?FIT=Cover&", picture, ("--http1.0",)),
        ("?fit=cover", None, ("-T", str(file))),
        ("?fit=cover", None, form),
        ("?fit=cover", by_hand, ()),
        ("", None, (*form, "-F", "fit=cover", "-F", "label=")),
        ("", None, ("-F", "fit=cover", *form, *chunked)),
    ]:
        assert daemon.post(PREVIEW + query, body, *flags).body == expected, flags


def test_a_large_form_is_spooled(daemon, tmp_path):
    picture = numbered_picture(3)
    (tmp_path / "padded.png").write_bytes(picture + bytes(9 << 20))
    reply = daemon.post(PREVIEW, None, "-F", f"file=@{tmp_path}/padded.png")
    assert reply.body == daemon.post(PREVIEW, picture).body


def test_bad_input_is_refused_and_changes_nothing(start_daemon):
    daemon = start_daemon(sections={"limits": {"body_size": "200KiB"}})
    good = photo()
    daemon.show(good)
    before = daemon.get(JOBS).json, pixels(daemon.glass())
    large = good + bytes(3 << 20)
    for status, words, path, body, *flags in [
        (400, "empty", JOBS, b""),
        (422, "truncated", JOBS, good[:len(good) // 2]),
        (415, "any known format", JOBS, bytes(range(1, 200))),
        (415, "gzip", JOBS, gzip.compress(good), "-H", "Content-Encoding: gzip"),
        (413, "body_size", JOBS, large),
        (413, "body_size", JOBS, large, "-H", "Expect:"),
        (413, "body_size", JOBS, large, "-H", "Transfer-Encoding: chunked"),
        (404, "lobby", "/v1/displays/loby/jobs", good),
        (404, "/v1/displays/{name}/jobs", "/v1/display/lobby/jobs", good),
        (400, '"priority"', JOBS + "?priorty=1", good),
        (400, '"cover"', JOBS + "?fit=covr", good),
        (400, "twice", JOBS + "?fit=cover&fit=none", good),
        (400, "wait", JOBS + "?wait=-1", good),
        (400, "UTF-8", JOBS + "?label=%ff", good),
        (400, '"fit"', JOBS, None, "-F", "fitt=cover", "-F", "text=a"),
        (400, "no content", "/v1/displays/lobby/refresh", good),
    ]:
        assert_problem(daemon.post(path, body, *flags), status, words)
    assert (daemon.get(JOBS).json, pixels(daemon.glass())) == before


def test_a_refusal_comes_before_the_body(daemon):
    for path, status in [("/v1/displays/none/jobs", 404), (JOBS + "?rotate=45", 400), (JOBS, 413)]:
        with connect(daemon, head("POST", path, f"Content-Length: {1 << 40}")) as client:
            assert_problem(read_reply(client), status)


def test_a_client_that_sends_everything_first_still_reads_its_refusal(daemon):
    client = http.client.HTTPConnection(urlsplit(daemon.url).netloc)
    client.request("POST", "/v1/displays/none/jobs", bytes(20 << 20))
    assert client.getresponse().status == 404


def test_a_body_that_is_cut_short_makes_no_job(daemon):
    picture = numbered_picture(1)
    with connect(daemon, head("POST", JOBS, f"Content-Length: {len(picture) + 1}") + picture) as client:
        client.shutdown(socket.SHUT_WR)
        assert not client.recv(1000).startswith(b"HTTP/1.1 2")
    assert daemon.get(JOBS).json["jobs"] == []


def test_a_client_that_closes_its_sending_half_is_acknowledged(daemon):
    picture = numbered_picture(1)
    with connect(daemon, head("POST", JOBS, f"Content-Length: {len(picture)}") + picture) as client:
        client.shutdown(socket.SHUT_WR)
        assert read_reply(client).status == 202


def test_a_wrong_method_is_told_the_right_ones(daemon):
    reply = daemon.put(JOBS)
    assert_problem(reply, 405)
    assert reply.headers["allow"] == "GET, HEAD, POST"


def test_one_connection_serves_many_requests_and_head_has_no_body(daemon):
    client = http.client.HTTPConnection(urlsplit(daemon.url).netloc)
    client.connect()
    first = client.sock
    for method, path, status in [("HEAD", "/v1/models", 200), ("GET", "/nowhere", 404),
                                 ("HEAD", "/v1/events", 200), ("HEAD", "/v1/jobs/9", 404),
                                 ("POST", "/v1/displays/lobby/clear", 202), ("GET", "/v1/displays/", 200)]:
        client.request(method, path)
        response = client.getresponse()
        assert (response.status, bool(response.read())) == (status, method != "HEAD"), path
    assert client.sock is first


def test_odd_requests_do_no_harm(daemon):
    for request in [b"\1\2\r\n\r\n", b"GET\r\n\r\n", b"GET /%zz%?%=% HTTP/1.1\r\n\r\n",
                    head("GET", "/" + "a" * 100000), head("OPTIONS", "*"), head("GET", "/v1/jobs/1e99"),
                    head("POST", JOBS, "Content-Length: -1"), head("POST", JOBS, "Transfer-Encoding: br"),
                    head("POST", JOBS, "Transfer-Encoding: chunked") + b"zz\r\n"]:
        with connect(daemon, request) as client:
            try:
                assert client.recv(10) in (b"", b"HTTP/1.1 4"), request[:40]
            except ConnectionResetError:
                pass
    with connect(daemon, head("GET", "http://localhost/healthz")) as client:
        assert read_reply(client).status == 200


def test_a_preview_carries_its_warnings(daemon):
    layout = {"type": "text", "text": '{{ .word }}{{ .["Größe"] }}', "data": {"word": "Hi"}}
    plain = daemon.post(PREVIEW, layout, "-H", "Accept: application/json, text/plain, */*")
    report = daemon.post(PREVIEW, layout, "-H", "Accept: application/json").json
    assert pixels(Image.open(io.BytesIO(base64.b64decode(report["png"])))) == pixels(plain.image)
    assert "Größe" in report["warnings"][0]
    assert plain.headers["epaperd-warnings"].isascii()
    assert json.loads(plain.headers["epaperd-warnings"]) == report["warnings"]


def test_an_unchanged_picture_is_not_sent_again(daemon):
    screen = "/v1/displays/lobby/screen.png"
    daemon.show(numbered_picture(1))
    known = ("-H", "If-None-Match: " + daemon.get(screen).headers["etag"])
    assert (daemon.get(screen, *known).status, daemon.get(screen, *known).body) == (304, b"")
    daemon.show(numbered_picture(2))
    assert daemon.get(screen, *known).status == 200


def test_the_console_is_served_packed_or_plain(daemon):
    plain, packed = daemon.get("/"), daemon.get("/", "-H", "Accept-Encoding: br, gzip")
    assert plain.headers["content-type"].startswith("text/html") and b"epaperd" in plain.body
    assert gzip.decompress(packed.body) == plain.body
    assert daemon.get("/", "-H", "Accept-Encoding: gzip;q=0").body == plain.body
    assert daemon.get("/", "-H", "If-None-Match: " + plain.headers["etag"]).status == 304
    assert "script-src 'self';" in plain.headers["content-security-policy"]
