"""The status route under load, beside nginx serving the same bytes, and with ten times the content."""
import contextlib
import http.client
import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta, timezone
from pathlib import Path
from urllib.parse import urlsplit

from PIL import Image

from harness import ROOT, Daemon, encode, numbered_picture
from http_tools import NGINX, connect, head, nginx, read_reply

STATUS = "/v1/displays/lobby"
LOAD_SECONDS = 10
missed = []


def report(what: str, figures: str, met: bool) -> None:
    print(f"  {what:<34}{figures}{'' if met else '  TARGET MISSED'}")
    if not met:
        missed.append(what)


def wrk(url: str, seconds: int) -> tuple[float, float]:
    """Requests a second, and the 99th percentile in milliseconds."""
    text = subprocess.run(["wrk", "-t1", "-c16", f"-d{seconds}s", "--latency", url], check=True,
                          capture_output=True, text=True).stdout
    rate, slowest = re.search(r"Requests/sec:\s*(\S+)", text), re.search(r"99%\s*([\d.]+)(\w+)", text)
    assert rate and slowest and "Non-2xx" not in text and "Socket errors" not in text, text
    return float(rate[1]), float(slowest[1]) * {"us": 0.001, "ms": 1, "s": 1000}[slowest[2]]


def peak_mib(daemon: Daemon) -> float:
    return int(Path(f"/proc/{daemon.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


class Client:
    """One kept-alive connection, so that curl's start-up is not in the figures."""

    def __init__(self, daemon: Daemon) -> None:
        self.connection = http.client.HTTPConnection(urlsplit(daemon.url).netloc, timeout=120)

    def ask(self, method: str, path: str, body: bytes | None = None) -> bytes:
        self.connection.request(method, path, body)
        response = self.connection.getresponse()
        content = response.read()
        assert response.status < 300, content
        return content


@contextlib.contextmanager
def repeating(*steps: Callable[[], object]) -> Iterator[None]:
    """Runs each step over and over, on a thread of its own."""
    done = threading.Event()
    failures = []

    def repeat(step: Callable[[], object]) -> None:
        try:
            while not done.is_set():
                step()
        except Exception as failure:
            failures.append(failure)

    threads = [threading.Thread(target=repeat, args=(step,)) for step in steps]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        done.set()
        for thread in threads:
            thread.join()
    assert not failures, failures


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure_throughput(*servers: tuple[str, int]) -> None:
    """Takes our URL and process, then the peer's. CPU time counts too, as wrk may be the bottleneck."""
    rates, costs = [0.0, 0.0], [1e9, 1e9]
    for side in (0, 1) * 3:
        url, pid = servers[side]
        before = cpu_seconds(pid)
        rate = wrk(url, 2)[0]
        rates[side] = max(rates[side], rate)
        costs[side] = min(costs[side], (cpu_seconds(pid) - before) / (2 * rate) * 1e6)
    report("status requests a second",
           f"{rates[0]:.0f}, nginx {rates[1]:.0f}: {rates[0] / rates[1]:.2f}x (target 0.33x)",
           rates[0] >= rates[1] / 3)
    report("CPU time a request",
           f"{costs[0]:.0f} us, nginx {costs[1]:.0f} us: {costs[0] / costs[1]:.2f}x (target at most 3x)",
           costs[0] <= 3 * costs[1])


def measure_under_load(daemon: Daemon, theirs: str) -> None:
    noise = Image.effect_noise((4000, 3000), 12).convert("RGB")
    scene = Image.open(ROOT / "conf/sample.jpg").convert("RGB").resize(noise.size)
    photo = encode(Image.blend(scene, noise, 0.3), "JPEG", quality=92)
    idle = [connect(daemon) for _ in range(100)]
    trickling = [connect(daemon, head("POST", STATUS + "/jobs", "Content-Length: 9000000"))
                 for _ in range(100)]
    uploads: list[bytes] = []

    def trickle() -> None:
        for client in trickling:
            client.send(b"x")
        time.sleep(0.5)

    def uploader() -> Callable[[], None]:
        client = Client(daemon)
        return lambda: uploads.append(client.ask("POST", STATUS + "/jobs", photo))

    start = datetime.now(timezone.utc)
    timed = [daemon.post(f"/v1/displays/door/jobs?mode=queue&at={start + timedelta(seconds=second):%FT%TZ}",
                         numbered_picture(second)).headers["location"] for second in range(3, LOAD_SECONDS)]
    with repeating(trickle, *(uploader() for _ in range(8))):
        own, peer = wrk(daemon.url + STATUS, LOAD_SECONDS)[1], wrk(theirs, LOAD_SECONDS // 2)[1]
    for client in idle + trickling:
        client.close()

    print(f"  with 200 idle or trickling connections and 8 clients that sent {len(uploads)} photographs "
          f"of {len(photo) / 1e6:.1f} MB:")
    report("status, 99th percentile", f"{own:.1f} ms, nginx {peer:.1f} ms (target 20 ms)", own < 20)
    jobs = [daemon.get(location + "?wait=30").json for location in timed]
    late = max(datetime.fromisoformat(job["started_at"]) - datetime.fromisoformat(job["at"]) for job in jobs)
    report("latest start of a timed refresh", f"{late.total_seconds() * 1000:.0f} ms (target 500 ms)",
           late.total_seconds() < 0.5)
    peak = peak_mib(daemon)
    report("peak resident memory", f"{peak:.1f} MiB (target 48 MiB)", peak < 48)


def measure_excess(daemon: Daemon) -> None:
    job = daemon.post(STATUS + "/jobs?at=2037-01-01", numbered_picture(1)).headers["location"]
    clients = [connect(daemon, head("GET", job + "?wait=4")) for _ in range(800)]
    replies = [read_reply(client) for client in clients]
    refused = [reply for reply in replies if reply.status != 202]
    told = all(reply.status in (429, 503) and "retry-after" in reply.headers for reply in refused)
    report("800 clients that wait", ", ".join(f"{count} got {status}" for status, count in sorted(
        Counter(reply.status for reply in replies).items())), told and bool(refused))


def fill(client: Client, scale: int) -> None:
    for number in range(100 * scale):
        client.ask("POST", STATUS + "/jobs?mode=queue" + ("&at=2037-01-01" if number % 2 else ""),
                   numbered_picture(0))
    for number in range(10 * scale):
        client.ask("PUT", f"/v1/assets/a{number}", numbered_picture(number))
        client.ask("PUT", f"/v1/dashboards/d{number}", json.dumps({"type": "text", "text": "a"}).encode())


def measure_growth(folder: Path) -> None:
    """Each route's slowdown, over the growth of its reply."""
    reads = ["/v1/displays", STATUS, STATUS + "/jobs", STATUS + "/jobs?limit=20", STATUS + "/screen.png",
             STATUS + "/timeline", "/v1/jobs/2", "/v1/assets", "/v1/assets/a1", "/v1/dashboards",
             "/v1/dashboards/d1", "/metrics"]
    requests: list[tuple[str, str, bytes | None]] = [("GET", path, None) for path in reads]
    requests += [("POST", STATUS + "/jobs", numbered_picture(0)),
                 ("PUT", "/v1/assets/a1", numbered_picture(1))]
    with contextlib.ExitStack() as running:
        daemons = [Daemon(folder / f"scale{scale}") for scale in (1, 10)]
        for daemon, scale in zip(daemons, (1, 10)):
            running.callback(daemon.start().stop)
            fill(Client(daemon), scale)
        clients = [Client(daemon) for daemon in daemons]
        growth = {}
        for method, path, body in requests:
            seconds, sizes = [1e9, 1e9], [0, 0]
            for side in (0, 1) * 30:
                start = time.perf_counter()
                sizes[side] = len(clients[side].ask(method, path, body))
                seconds[side] = min(seconds[side], time.perf_counter() - start)
            growth[f"{method} {path}"] = seconds[1] / seconds[0] / max(1, sizes[1] / sizes[0])
    worst = max(growth, key=growth.__getitem__)
    print("  with 1,000 jobs, 100 assets and 100 dashboards, against a tenth of each:")
    report("worst slowdown beyond reply size", f"{growth[worst]:.2f}x, {worst} (target 1.5x)",
           growth[worst] < 1.5)


def main() -> int:
    subprocess.run(["make", "-s", "-C", ROOT, NGINX.relative_to(ROOT)], check=True)
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(4096, hard), hard))
    print("HTTP under load (wrk, 16 connections, loopback; nginx as one process)")
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as running:
        folder = Path(name)
        daemon = Daemon(folder / "sign", {"lobby": {"model": "GDEH116Z91", "min_interval": "1s"}, "door": {}})
        running.callback(daemon.start().stop)
        daemon.show(numbered_picture(1))
        (folder / "status.json").write_bytes(daemon.get(STATUS).body)
        peer = running.enter_context(nginx(folder / "nginx", f"root {folder}; keepalive_requests 100000000;"))
        measure_throughput((daemon.url + STATUS, daemon.process.pid),
                           (peer + "/status.json", int((folder / "nginx/pid").read_text())))
        measure_under_load(daemon, peer + "/status.json")
        measure_excess(daemon)
        measure_growth(folder)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
