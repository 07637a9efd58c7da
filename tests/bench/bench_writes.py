"""Bytes written to the state directory in a day, beside the size of each picture as a PNG."""
import json
import re
import tempfile
from pathlib import Path

from harness import ROOT, Daemon, wait_until

SAMPLES = 20
DISPLAY = {"model": "GDEY116Z91", "simulator_speed": "5000", "min_interval": "0"}


def written(trace: Path) -> int:
    """All that went to the database and its journal. The simulator's glass file is not a real cost."""
    pattern = r"pwrite64\(\d+<[^>]*epaperd\.db[^>]*>, .*, (\d+), \d+(?:\)| <unfinished)"
    return sum(int(size) for size in re.findall(pattern, trace.read_text()))


def measure(daemon: Daemon, trace: Path) -> None:
    def refreshed(count: int) -> int:
        return wait_until(lambda: (now := daemon.status()["refresh_count"]) >= count and now)

    layout = json.loads((ROOT / "conf/layouts/metrics.json").read_text())
    layout["children"].append({"type": "text", "text": "{{ $now }}"})
    daemon.put("/v1/dashboards/metrics", {**layout, "refresh": "1s"})
    daemon.put("/v1/displays/lobby/playlist", {"items": [{"dashboard": "metrics"}]})
    count, before = refreshed(2), written(trace)
    changes = refreshed(count + SAMPLES) - count
    change = (written(trace) - before) / changes
    picture = len(daemon.get("/v1/displays/lobby/screen.png").body)

    daemon.delete("/v1/displays/lobby/playlist")
    daemon.configure({"lobby": {**DISPLAY, "max_interval": "400ms"}})
    daemon.reload()
    count, before = refreshed(daemon.status()["refresh_count"] + 2), written(trace)
    redraws = refreshed(count + SAMPLES) - count
    redraw = (written(trace) - before) / redraws
    print("Disk writes, 960 x 640")
    print(f"  idle sign, one redraw a day          {redraw / 1024:6.0f} KiB a day")
    print(f"  dashboard that changes every 5 min   {change * 288 / 2**20:6.1f} MiB a day "
          f"({change / 1024:.0f} KiB a change, {change / picture:.1f}x its PNG)")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace")
        tracer = ["strace", "-Dfyo", trace, "-s0", "-e", "trace=pwrite64"]
        daemon = Daemon(folder, {"lobby": DISPLAY}, prefix=tracer).start()
        try:
            measure(daemon, trace)
        finally:
            daemon.stop()


if __name__ == "__main__":
    main()
