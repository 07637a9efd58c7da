"""Idle memory, start-up time and idle activity with one 960 x 640 display, beside Flask."""
import http.client
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

from harness import BUILD, Daemon, encode, wait_until

STARTS = 7
IDLE_SECONDS = 10
MOST_MIB, MOST_MS = 12, 100
PEER = """
import sys, flask, numpy, PIL.Image
app = flask.Flask("peer")
app.add_url_rule("/healthz", view_func=lambda: "ok")
app.run(port=int(sys.argv[1]))
"""


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def total(pid: int, name: str, field: str) -> int:
    """The sum of a field of /proc over all threads."""
    return sum(int(line.split()[1]) for path in Path(f"/proc/{pid}/task").glob(f"*/{name}")
               for line in path.read_text().splitlines() if line.split(":")[0].endswith(field))


def memory_mib(pid: int, field: str = "Rss") -> float:
    lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field + ":")) / 1024


def start_once(command: list[str], port: int) -> tuple[float, float]:
    """Milliseconds from the start to the first reply, and resident MiB just after."""
    begun = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                connection = http.client.HTTPConnection("127.0.0.1", port)
                try:
                    connection.request("GET", "/healthz")
                    if connection.getresponse().status == 200:
                        return (time.perf_counter() - begun) * 1000, memory_mib(process.pid)
                except ConnectionError:
                    time.sleep(0.001)
                finally:
                    connection.close()
            raise RuntimeError(f"{command[0]} exited with {process.returncode}")
        finally:
            process.terminate()


def has_children(pid: int) -> bool:
    return subprocess.run(["pgrep", "-P", str(pid)], stdout=subprocess.DEVNULL).returncode == 0


def idle_after_work(daemon: Daemon) -> tuple[float, float, int, int]:
    """Resident and heap MiB once the renderer has left, then wake-ups and write calls."""
    pid = daemon.start().process.pid
    try:
        for zoom in range(1, 6):
            picture = Image.effect_mandelbrot((2000, 1500), (-2, -1, 1 / zoom, 1), 60)
            daemon.show(encode(picture.convert("RGB"), "JPEG"))
            daemon.get("/v1/displays/lobby/screen.png")
        wait_until(lambda: not has_children(pid), 300, "the renderer's exit")
        time.sleep(1)
        switches, writes = total(pid, "status", "ctxt_switches"), total(pid, "io", "syscw")
        time.sleep(IDLE_SECONDS)
        return (memory_mib(pid), memory_mib(pid, "Anonymous"),
                total(pid, "status", "ctxt_switches") - switches, total(pid, "io", "syscw") - writes)
    finally:
        daemon.stop()


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        port, peer_port = free_port(), free_port()
        daemon = Daemon(folder, {"lobby": {"model": "GDEY116Z91"}},
                        {"server": {"listen": f"127.0.0.1:{port}"}})
        used_mib, heap_mib, wakeups, writes = idle_after_work(daemon)
        ours, theirs = [], []
        for _ in range(STARTS):
            ours.append(start_once([str(BUILD / "epaperd"), "--config", str(daemon.config)], port))
            theirs.append(start_once([sys.executable, "-c", PEER, str(peer_port)], peer_port))

    (ms, mib), (peer_ms, peer_mib) = sorted(ours)[STARTS // 2], sorted(theirs)[STARTS // 2]
    rows = [
        (ms < MOST_MS, f"start to first reply   {ms:5.1f} ms, peer {peer_ms:.0f} ms: "
                       f"{peer_ms / ms:.1f} times faster"),
        (mib < MOST_MIB, f"resident after start   {mib:5.1f} MiB, peer {peer_mib:.1f} MiB: "
                         f"{peer_mib / mib:.1f} times smaller"),
        (used_mib < MOST_MIB,
         f"idle after 5 pictures  {used_mib:5.1f} MiB, {heap_mib:.1f} of it anonymous"),
        (wakeups == writes == 0, f"in {IDLE_SECONDS} s of idling      {wakeups} wake-ups, {writes} writes"),
    ]
    print(f"Footprint with one simulated 960 x 640 display; the peer is Flask with Pillow and numpy "
          f"(median of {STARTS} starts)")
    for met, text in rows:
        print(f"  {text}{'' if met else '  TARGET MISSED'}")
    return 0 if all(met for met, _ in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
