"""200 daemons on one broker: one publish must reach every glass once, through a broker restart."""
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import wire
from broker import Broker, wait_online
from harness import BUILD, Daemon, numbered_picture, wait_until

SIGNS = int(os.environ.get("EPAPERD_SIGNS", 200))
TOPIC = "epaperd/group/doors/set"


def cost(broker: Broker) -> tuple[float, float]:
    """The broker's private memory in KiB, and its processor time in ms."""
    process = Path(f"/proc/{broker.process.pid}")
    memory = re.findall(r"RssAnon:\s*(\d+)", (process / "status").read_text())[0]
    return float(memory), int((process / "schedstat").read_text().split()[0]) / 1e6


def refreshes(sign: Daemon) -> int:
    return [event for _, event in wire.events(sign.folder / "wire.log")].count("refresh-end")


def has_worker(sign: Daemon) -> bool:
    return subprocess.run(["pgrep", "-P", str(sign.process.pid)], capture_output=True).returncode == 0


def wait_for_round(signs: list[Daemon], number: int) -> None:
    for sign in signs:
        wait_until(lambda: refreshes(sign) >= number, timeout=600)


def run(broker: Broker, signs: list[Daemon]) -> bool:
    empty, _ = cost(broker)
    for sign in signs:
        wait_online(sign.start())
    time.sleep(2)

    with ThreadPoolExecutor(8) as pool:
        start = time.monotonic()
        list(pool.map(lambda sign: sign.submit(numbered_picture(1)), signs))
        wait_for_round(signs, 1)
        by_http = time.monotonic() - start
    # Both rounds start with no renderer running.
    wait_until(lambda: not any(map(has_worker, signs)), timeout=120)

    start, (_, busy) = time.monotonic(), cost(broker)
    broker.publish(TOPIC, numbered_picture(2))
    wait_for_round(signs, 2)
    by_mqtt = time.monotonic() - start
    time.sleep(1)
    memory, busier = cost(broker)

    start = time.monotonic()
    broker.publish(TOPIC, numbered_picture(3), mode="queue")
    broker.stop()
    before_restart = sum(refreshes(sign) >= 3 for sign in signs)
    broker.start()
    wait_for_round(signs, 3)
    through_restart = time.monotonic() - start
    for sign in signs:
        wait_online(sign, 2)

    last = signs[0].folder / "last.png"
    last.write_bytes(numbered_picture(4))
    sent = subprocess.run([BUILD / "epaperd", "fleet", "send", "--config", signs[0].config,
                           "--group", "doors", "--wait", last], capture_output=True, text=True)
    exact = sum(len(sign.get("/v1/displays/lobby/jobs").json["jobs"]) == refreshes(sign) == 4
                and sign.shows(numbered_picture(4)) for sign in signs)

    print(f"Fleet of {SIGNS} daemons, all on this machine")
    print(f"  one publish to every glass         {by_mqtt:6.2f} s   {by_http / by_mqtt:.1f}x as fast as "
          f"a curl to each ({by_http:.2f} s)")
    print(f"  the same through a broker restart  {through_restart:6.2f} s   ({before_restart} had it before)")
    print(f"  broker, for each sign              {(memory - empty) / SIGNS:6.1f} KiB, and "
          f"{(busier - busy) / SIGNS:.2f} ms of processor a picture")
    print(f"  epaperd fleet send --wait          {sent.stdout.splitlines()[-1]}")
    print(f"  none lost or doubled on            {exact} of {SIGNS}")
    return exact == SIGNS and sent.returncode == 0


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        broker = Broker(Path(folder, "broker")).start()
        signs = [Daemon(Path(folder, f"door{n}"),
                        {"lobby": {"simulator_log": Path(folder, f"door{n}/wire.log")}},
                        broker.section(node=f"door{n}")) for n in range(SIGNS)]
        try:
            return 0 if run(broker, signs) else 1
        finally:
            with ThreadPoolExecutor(8) as pool:
                list(pool.map(Daemon.stop, signs))
            broker.close()


if __name__ == "__main__":
    sys.exit(main())
