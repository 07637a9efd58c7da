"""How soon a text job is acknowledged while others hold things up, beside the same on an idle sign."""
import json
import tempfile
import time
from collections.abc import Callable

from harness import Daemon, wait_until
from http_tools import connect, head, read_reply
from source_server import SourceServer
from strangers import SLOW_LAYOUT, hanging_layout, is_rendering

ROUNDS = 5
DISPLAYS = {name: {"model": "GDEY116Z91"} for name in ("lobby", "hall", "door")}


def acknowledged_in(daemon: Daemon) -> float:
    start = time.monotonic()
    with connect(daemon, head("POST", "/v1/displays/door/jobs?text=Urgent")) as client:
        assert read_reply(client).status == 202
    return time.monotonic() - start


def play_slow(daemon: Daemon, displays: list[str]) -> None:
    daemon.put("/v1/dashboards/slow", SLOW_LAYOUT)
    daemon.put("/v1/dashboards/slow/data", {"slow": True})
    for display in displays:
        daemon.put(f"/v1/displays/{display}/playlist", {"items": [{"dashboard": "slow"}]})
    wait_until(lambda: is_rendering(daemon))


def hang(daemon: Daemon, server: SourceServer, count: int) -> object:
    clients = []
    for number in range(count):
        body = json.dumps(hanging_layout(("source", "image")[number % 2], f"{server.url}/hang?{number}"))
        request = head("POST", "/v1/displays/lobby/preview", f"Content-Length: {len(body)}")
        clients.append(connect(daemon, request + body.encode()))
        time.sleep(0.005)
    return clients


def slowest(prepare: Callable[[Daemon], object]) -> float:
    """On one processor, as on the smallest board."""
    with tempfile.TemporaryDirectory() as folder:
        daemon = Daemon(folder, DISPLAYS, prefix=["taskset", "-c", "0", "prlimit", "--nofile=1024"]).start()
        try:
            kept_open = prepare(daemon)
            times = []
            for _ in range(ROUNDS):
                time.sleep(2.5)
                times.append(acknowledged_in(daemon))
            del kept_open
            return max(times)
        finally:
            daemon.stop()


def main() -> None:
    server = SourceServer()
    server.routes["/hang"] = lambda exchange: exchange.stall()
    idle = slowest(lambda daemon: None)
    print(f"A text job's acknowledgement, 960 x 640, slowest of {ROUNDS}")
    print(f"  {'idle sign':44} {idle * 1000:5.0f} ms")
    for name, prepare in {
        "a playlist runs into the render limit": lambda daemon: play_slow(daemon, ["lobby"]),
        "two playlists do": lambda daemon: play_slow(daemon, ["lobby", "hall"]),
        "16 layouts wait for a server": lambda daemon: hang(daemon, server, 16),
        "300 do": lambda daemon: hang(daemon, server, 300),
    }.items():
        seconds = slowest(prepare)
        print(f"  {name:44} {seconds * 1000:5.0f} ms, {seconds / idle:.1f}x idle")
    server.close()


if __name__ == "__main__":
    main()
