"""Nobody waits behind a stranger. tests/bench/bench_turns.py times the same."""
import json
import select

import pytest

from harness import numbered_picture, wait_until
from http_tools import connect, head
from strangers import SLOW_LAYOUT, hanging_layout, is_rendering

TWO_DISPLAYS = {"lobby": {}, "door": {}}


@pytest.fixture
def server(server):
    server.routes["/hang"] = lambda exchange: exchange.stall()
    return server


def test_a_job_and_another_playlist_pass_a_dashboard_that_takes_the_whole_limit(start_daemon):
    daemon = start_daemon(TWO_DISPLAYS, {"limits": {"render_time": "10m"}})
    daemon.put("/v1/assets/logo", numbered_picture(1))
    daemon.put("/v1/dashboards/slow", SLOW_LAYOUT)
    daemon.put("/v1/dashboards/slow/data", {"slow": True})
    daemon.put("/v1/displays/lobby/playlist", {"items": [{"dashboard": "slow"}]})
    wait_until(lambda: is_rendering(daemon))
    daemon.put("/v1/displays/door/playlist", {"items": [{"asset": "logo"}]})
    daemon.wait_for_status(lambda status: status["refresh_count"] == 1, "door")
    daemon.show(None, "text=Urgent", "door")
    assert is_rendering(daemon) and daemon.status()["refresh_count"] == 0


@pytest.mark.parametrize("kind", ["source", "image"])
def test_a_text_job_passes_layouts_that_wait_for_a_server(start_daemon, server, kind):
    daemon = start_daemon(sections={"fetch": {"timeout": "10m"}}, prefix=["prlimit", "--nofile=1024"])
    clients = []
    for number in range(100):
        body = json.dumps(hanging_layout(kind, f"{server.url}/hang?{number}")).encode()
        path = "/v1/displays/lobby/" + ("jobs", "preview")[number % 2]
        clients.append(connect(daemon, head("POST", path, f"Content-Length: {len(body)}") + body))
    wait_until(lambda: len(server.requests) > 16, what="a seventeenth download")
    daemon.show(None, "text=Urgent")
    assert select.select(clients, [], [], 0)[0] == []


def test_downloads_beyond_the_limit_are_refused_and_take_no_slot(start_daemon, server):
    daemon = start_daemon(sections={"fetch": {"timeout": "10m"}})
    body = json.dumps(hanging_layout("source", server.url + "/hang")).encode()
    request = head("POST", "/v1/displays/lobby/jobs", f"Content-Length: {len(body)}") + body
    clients = [connect(daemon, request) for _ in range(120)]
    daemon.show(None, "text=First")
    clients += [connect(daemon, request) for _ in range(30)]
    refused = wait_until(lambda: len(ready := select.select(clients, [], [], 0)[0]) == 150 - 128 and ready)
    assert all(client.recv(100).startswith(b"HTTP/1.1 503") for client in refused)
    daemon.show(None, "text=Second")
