"""Slow, idle and surplus clients. tests/bench/bench_load.py times the same at full size."""
import os
import re
import select
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import numbered_picture, wait_until
from http_tools import assert_problem, connect, head, make_certificate, read_reply

JOBS = "/v1/displays/lobby/jobs"


def count_sockets(daemon):
    folder = Path(f"/proc/{daemon.process.pid}/fd")
    return sum("socket:" in os.path.realpath(entry) for entry in folder.iterdir())


def threads_named(daemon, name):
    threads = []
    for task in Path(f"/proc/{daemon.process.pid}/task").iterdir():
        try:
            threads += [task] if (task / "comm").read_text().strip() == name else []
        except OSError:
            pass
    return threads


def assert_loop_sleeps(daemon):
    def sleeps():
        status = threads_named(daemon, "http")[0] / "status"
        before = re.findall(".*ctxt_switches.*", status.read_text())
        time.sleep(1.2)
        after = status.read_text()
        return "(sleeping)" in after and re.findall(".*ctxt_switches.*", after) == before

    # A client's leaving, and the deadline that it left behind, may each wake the loop once.
    assert any(sleeps() for _ in range(4))


def test_uploads_and_status_go_on_among_200_idle_and_trickling_clients(daemon):
    openings = [b"", b"GET /healthz HT", head("POST", JOBS, "Content-Length: 9000000") + b"\x89PNG"]
    loiterers = [connect(daemon, openings[number % 3]) for number in range(200)]

    def upload(number):
        return daemon.show(numbered_picture(number) + bytes(200000), "mode=queue")

    with ThreadPoolExecutor(8) as uploaders:
        jobs = uploaders.map(upload, range(16))
        assert all(daemon.get("/v1/displays/lobby").status == 200 for _ in range(10))
        assert len({job["id"] for job in jobs}) == daemon.status()["refresh_count"] == 16
    for client in loiterers:
        client.close()


def test_stalled_fetches_delay_no_other_request(daemon):
    with socket.create_server(("127.0.0.1", 0), backlog=64) as silent:
        silent.settimeout(60)
        path = f"{JOBS}?url=http://127.0.0.1:{silent.getsockname()[1]}/"
        clients = [connect(daemon, head("POST", path)) for _ in range(24)]
        fetch, _ = silent.accept()
        daemon.show(numbered_picture(1))
        assert daemon.get("/v1/displays/lobby/screen.png").status == 200
        assert select.select(clients, [], [], 0)[0] == []
        fetch.close()


def test_a_surplus_upload_is_told_when_to_return(start_daemon):
    daemon = start_daemon(sections={"limits": {"uploads": 1}})
    picture = numbered_picture(1) + bytes(100000)
    with connect(daemon, head("POST", JOBS, f"Content-Length: {len(picture)}") + picture[:50000]):
        wait_until(lambda: daemon.post(JOBS, picture).status == 429)
        assert_problem(daemon.post(JOBS, picture), 429, "uploads")
        assert daemon.post(JOBS, numbered_picture(2)).status == 202
    wait_until(lambda: daemon.post(JOBS, picture).status == 202, timeout=15)


def test_an_upload_that_takes_too_long_is_told_so(start_daemon):
    daemon = start_daemon(sections={"limits": {"upload_time": "300ms"}})
    with connect(daemon, head("POST", JOBS, "Content-Length: 9000") + b"slow") as client:
        assert_problem(read_reply(client), 408, "upload_time")


def test_surplus_connections_get_a_503_until_waiting_clients_leave(start_daemon):
    daemon = start_daemon(sections={"limits": {"connections": 4}})
    holders = [connect(daemon) for _ in range(4)]
    for client in holders[:2]:
        client.sendall(head("GET", "/v1/events"))
        assert client.recv(12).endswith(b"200")
    holders[2].sendall(head("GET", "/v1/events"))
    assert_problem(read_reply(holders[2]), 503, "events")
    for client in holders[2:]:
        client.sendall(head("POST", "/v1/displays/lobby/clear?at=2037-01-01&wait=600"))
    before = count_sockets(daemon)
    for client in [connect(daemon, head("GET", "/healthz")) for _ in range(30)]:
        assert_problem(read_reply(client), 503, "connections")
        client.close()

    for client in holders:
        client.close()
    wait_until(lambda: count_sockets(daemon) <= before - 4, timeout=10)
    assert daemon.get("/healthz").status == 200


def test_idle_connections_give_way(start_daemon):
    daemon = start_daemon(sections={"limits": {"connections": 2}})
    idle = [connect(daemon, b"GET /hea") for _ in range(2)]
    wait_until(lambda: daemon.get("/healthz").status == 200, timeout=15)
    assert select.select(idle, [], [], 10)[0][0].recv(1) == b""


def test_waiting_holds_no_thread_and_the_loop_sleeps(daemon):
    location = daemon.post(JOBS + "?at=2037-01-01", numbered_picture(1)).headers["location"]
    with connect(daemon, head("GET", location + "?wait=600")):
        daemon.get(location)
        wait_until(lambda: not threads_named(daemon, "http-task"))
        assert_loop_sleeps(daemon)


def test_a_stalled_tls_handshake_costs_nothing(start_daemon, tmp_path):
    daemon = start_daemon(sections={"server": make_certificate(tmp_path)})
    with connect(daemon, b"\x16\x03\x01"):
        assert daemon.get("/healthz", "--cacert", tmp_path / "cert.pem").status == 200
        assert_loop_sleeps(daemon)
        daemon.stop()
