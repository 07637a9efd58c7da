"""Tokens, other sites, TLS and proxies. tests/unit/http ties the routes walked here to the table."""
import re
import socket
import subprocess
import sys
from urllib.parse import quote

import pytest

from harness import BUILD, Daemon, curl, numbered_picture
from http_tools import (NGINX, Events, assert_problem, connect, head, make_certificate, nginx, operations,
                        read_reply)

TOKEN, READER = "full-9f2c41d07be3", "read-5a1e77c0d2f4"
JOBS = "/v1/displays/lobby/jobs"


def bearer(token):
    return "-H", f"Authorization: Bearer {token}"


def every_route(daemon):
    routes = operations(daemon.get("/v1/openapi.json").json)
    assert len(routes) > 30
    return [(method, path.format(name="lobby", id=1)) for method, path, _ in routes]


def ask(daemon, method, path, *headers):
    """Reads only the status, so that it serves for a stream too."""
    with connect(daemon, head(method, path, *headers)) as client:
        return int(client.recv(12).split()[1])


def test_every_route_but_health_and_the_console_needs_the_token(start_daemon, tmp_path):
    (tmp_path / "reader").write_text(READER)
    daemon = start_daemon(token=TOKEN, sections={"server": {"read_token_file": tmp_path / "reader",
                                                            "log_level": "debug"}})
    for method, path in every_route(daemon):
        assert ask(daemon, method, path) == (200 if path in ("/", "/healthz") else 401), path
        read = ask(daemon, method, path, f"Authorization: Bearer {READER}")
        assert read in ((200, 404) if method == "GET" else (403,)), path
    assert daemon.get(JOBS).json["jobs"] == []

    refusal = curl("POST", f"{daemon.url}{JOBS}?token={TOKEN}", numbered_picture(1))
    assert_problem(refusal, 401, "Authorization")
    assert refusal.headers["www-authenticate"].startswith("Bearer")
    assert ask(daemon, "GET", "/v1/nothing") == ask(daemon, "HEAD", "/v1/displays") == 401
    for misplaced in f"/v1/displays?token={TOKEN}", f"/v1/displays/{TOKEN}", f"/{TOKEN}":
        assert daemon.get(misplaced).status in (400, 404)
    assert "reloaded" in daemon.reload()
    assert TOKEN not in daemon.log and READER not in daemon.log


def test_every_route_refuses_other_sites_and_unknown_parameters(daemon):
    for method, path in every_route(daemon):
        assert ask(daemon, method, path, "Origin: http://other.example") == 403, path
        assert ask(daemon, method, path + "?colour=1") == 400, path
    assert_problem(daemon.post(JOBS + "?text=a", None, "-H", "Host: rebound.example"), 403, "allowed_hosts")
    assert daemon.get(JOBS).json["jobs"] == []
    assert daemon.post(JOBS, numbered_picture(1), "-H", f"Origin: {daemon.url}").status == 202


def test_guessing_is_slowed_and_the_owner_still_gets_in(start_daemon):
    daemon = start_daemon(token=TOKEN)
    guess = head("GET", "/v1/displays", "Authorization: Bearer guess-77")
    clients = [connect(daemon, guess) for _ in range(40)]
    replies = [read_reply(client) for client in clients]
    assert [reply.status for reply in replies].count(401) == 10
    assert_problem(next(reply for reply in replies if reply.status != 401), 429)
    daemon.show(numbered_picture(1))
    assert "wrong tokens from 127.0.0.1" in daemon.log and "guess-77" not in daemon.log


def test_a_reload_withdraws_the_old_token_from_streams_too(start_daemon):
    daemon = start_daemon(token=TOKEN)
    with Events(daemon) as events:
        daemon.token = "another-token"
        daemon.configure()
        assert "reloaded" in daemon.reload()
        events.client.makefile("rb").read()
    assert curl("GET", daemon.url + "/v1/displays", None, *bearer(TOKEN)).status == 401
    assert daemon.get("/v1/displays").status == 200


def test_names_and_text_stay_what_they_are(daemon):
    for name in ("..%2F..%2Fescaped", "%2E%2E", "a%00b", "a%0D%0AX-Forged:%201", "x" * 300):
        reply = daemon.put(f"/v1/assets/{name}", numbered_picture(1), "--path-as-is")
        assert reply.status in (400, 404, 422) and "x-forged" not in reply.headers, name
    assert daemon.get("/v1/assets").json["assets"] == []
    reply = daemon.post(JOBS + "?label=%27);%22%0D%0AX-Forged:+%2520", numbered_picture(1))
    assert reply.json["label"] == "');\"\r\nX-Forged: %20" and "x-forged" not in reply.headers


def test_text_stays_text_in_the_database(daemon):
    text = "x'); DELETE FROM jobs; --"
    first = daemon.show(numbered_picture(1), f"key={quote(text)}&label={quote(text)}")
    assert daemon.show(numbered_picture(2), "key=" + quote("' OR key != '"))["id"] != first["id"]
    assert daemon.restart().submit(numbered_picture(3), f"key={quote(text)}")["label"] == text
    assert daemon.put("/v1/assets/logo", numbered_picture(1)).status == 201
    for path in "/v1/assets/" + quote("' OR ''='"), "/v1/assets/%25":
        assert daemon.get(path).status == daemon.delete(path).status == 404
    assert len(daemon.get(JOBS).json["jobs"]) == 2 and daemon.get("/v1/assets/logo").status == 200


def test_a_warning_that_quotes_text_forges_no_header(daemon):
    layout = {"type": "image", "source": "a\r\nX-Forged: 1"}
    reply = daemon.post("/v1/displays/lobby/preview", layout)
    assert "\\r\\nX-Forged" in reply.headers["epaperd-warnings"] and "x-forged" not in reply.headers


def test_a_stored_svg_cannot_run_script(daemon):
    svg = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>alert(1)</script></svg>'
    assert daemon.put("/v1/assets/logo.html", svg).status == 201
    reply = daemon.get("/v1/assets/logo.html")
    assert (reply.body, reply.headers["content-type"]) == (svg, "image/svg+xml")
    assert reply.headers["content-security-policy"].endswith("; sandbox")
    assert reply.headers["x-content-type-options"] == "nosniff"


def test_tls_takes_a_new_certificate_on_reload_and_keeps_the_old_for_a_bad_one(start_daemon, tmp_path):
    daemon = start_daemon(sections={"server": make_certificate(tmp_path)})
    (tmp_path / "first.pem").write_text((tmp_path / "cert.pem").read_text())
    first_key = (tmp_path / "key.pem").read_text()
    first, current = (("--cacert", tmp_path / name) for name in ("first.pem", "cert.pem"))
    assert daemon.url.startswith("https://")
    assert daemon.post(JOBS + "?wait=60", numbered_picture(1), *first).json["state"] == "shown"
    assert_problem(daemon.post(JOBS + "?fitt=1", bytes(300000), *first), 400, '"fit"')

    with subprocess.Popen(["curl", "-sN", "--noproxy", "*", "-m", "60", *first, daemon.url + "/v1/events"],
                          stdout=subprocess.PIPE) as stream:
        stream.stdout.readline()
        make_certificate(tmp_path)
        assert "reloaded" in daemon.reload()
        assert daemon.post(JOBS + "?label=renewed", numbered_picture(2), *current).status == 202
        assert any(b"renewed" in line for line in stream.stdout)
        stream.terminate()
    with pytest.raises(ConnectionError):
        daemon.get("/healthz", *first)

    (tmp_path / "key.pem").write_text(first_key)
    assert re.search("reload failed.*do not match", daemon.reload())
    assert daemon.get("/healthz", *current).status == 200


def test_several_addresses_and_ipv6(start_daemon):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    daemon = start_daemon(sections={"server": {"listen": "[::1]:0, 127.0.0.1:0"}})
    assert daemon.url.startswith("http://[::1]:")
    for url in (daemon.url, re.search(r"also serving (\S+)", daemon.log).group(1)):
        assert curl("POST", url + JOBS, numbered_picture(1), "-H", f"Origin: {url}").status == 202


def test_a_port_in_use_is_explained(daemon, tmp_path):
    second = Daemon(tmp_path / "second", sections={"server": {"listen": daemon.url.removeprefix("http://")}})
    result = subprocess.run([BUILD / "epaperd", "--config", second.config], capture_output=True, text=True,
                            timeout=30)
    assert result.returncode == 1 and "already in use" in result.stderr and "change listen" in result.stderr


def test_a_socket_from_the_service_manager_is_served(start_daemon):
    activate = ("import os, socket, sys; listener = socket.create_server(('127.0.0.2', 0));"
                "os.dup2(listener.fileno(), 3); os.set_inheritable(3, True);"
                "os.environ.update(LISTEN_FDS='1', LISTEN_PID=str(os.getpid()));"
                "os.execv(sys.argv[1], sys.argv[1:])")
    daemon = start_daemon(prefix=[sys.executable, "-c", activate])
    assert daemon.url.startswith("http://127.0.0.2:")
    daemon.show(numbered_picture(1))


@pytest.mark.skipif(not NGINX.exists(), reason="needs nginx: run make build/tools/nginx")
@pytest.mark.parametrize("stripped", ["/", ""])
def test_behind_a_proxy_with_a_path_prefix(start_daemon, tmp_path, stripped):
    daemon = start_daemon(token=TOKEN, sections={"server": {"path_prefix": "/signs/hall"}})
    assert daemon.get("/signs/hall").headers["location"] == "/signs/hall/"
    assert daemon.get("/signs/hallway/healthz").status == 404
    block = f"proxy_set_header Host $http_host; location /signs/hall/ {{proxy_pass {daemon.url}{stripped};}}"
    with nginx(tmp_path / "nginx", block) as proxy:
        direct, daemon.url = daemon.url, proxy
        assert daemon.get("/signs/hall/").body == curl("GET", direct + "/").body
        assert daemon.get("/signs/hall/v1/openapi.json").json["servers"] == [{"url": "/signs/hall"}]
        with Events(daemon, "/signs/hall") as events:
            reply = daemon.post("/signs/hall" + JOBS, numbered_picture(1), "-H", f"Origin: {proxy}")
            assert reply.headers["location"] == f"/signs/hall/v1/jobs/{reply.json['id']}"
            events.until("job", state="shown")
        assert daemon.get(reply.headers["location"]).json["state"] == "shown"
