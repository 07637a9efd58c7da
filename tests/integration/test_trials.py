"""Power cuts and a year in minutes. `make trials` runs the long forms, which print their figures."""
import http.client
import itertools
import json
import random
import re
import threading
import time
from pathlib import Path

import wire
from harness import LONG, SANITIZED, numbered_picture, wait_until

DISPLAY = "/v1/displays/lobby"


class Client:
    """One kept-alive connection: these trials make too many requests for a curl each."""

    def __init__(self, daemon):
        self.connection = http.client.HTTPConnection(daemon.url.removeprefix("http://"), timeout=60)

    def call(self, method, path, body=None):
        self.connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body)
        reply = self.connection.getresponse()
        content = reply.read()
        # The daemon dies before its worker does, so a cut never shows as an error reply.
        assert reply.status < 300, content
        return json.loads(content) if content[:1] == b"{" else content


def until_cut(daemon, step, failures):
    def run():
        client = Client(daemon)
        try:
            while True:
                step(client)
        except (OSError, http.client.HTTPException):
            pass
        except Exception as failure:
            failures.append(failure)

    thread = threading.Thread(target=run)
    thread.start()
    return thread


def test_power_cuts_lose_nothing_and_never_shorten_the_rest(start_daemon, tmp_path):
    cuts, chance, log = 1000 if LONG else 15, random.Random(1), tmp_path / "wire.log"
    daemon = start_daemon({"lobby": {"min_interval": "30ms", "simulator_speed": 100, "simulator_log": log}},
                          {"limits": {"history_jobs": 100000, "waiting_jobs": 10000}})
    daemon.put("/v1/assets/menu", numbered_picture(0))
    numbers, acknowledged, saved, failures = itertools.count(1), [], [1], []

    def playlist(version):
        return {"items": [{"asset": "menu", "duration": version}]}

    def upload(client):
        job = client.call("POST", f"{DISPLAY}/jobs?mode=queue", numbered_picture(next(numbers)))
        acknowledged.append(job["id"])
        time.sleep(0.05)

    def save_playlist(client):
        client.call("PUT", f"{DISPLAY}/playlist", playlist(saved[0] + 1))
        saved[0] += 1
        time.sleep(0.01)

    daemon.put(f"{DISPLAY}/playlist", playlist(1))
    for _ in range(cuts):
        load = [until_cut(daemon, step, failures) for step in (upload, save_playlist)]
        time.sleep(chance.uniform(0, 0.6 if SANITIZED else 0.25))
        daemon.kill()
        for thread in load:
            thread.join()
        found = Client(daemon.start()).call("GET", f"{DISPLAY}/playlist")
        assert not failures and found in (playlist(saved[0]), playlist(saved[0] + 1))

    wait_until(lambda: daemon.status()["queue_depth"] == 0, timeout=600)
    jobs = {job["id"]: job for job in daemon.get(f"{DISPLAY}/jobs?limit=10000").json["jobs"]}
    assert len(set(acknowledged)) == len(acknowledged) > 0
    assert {jobs[number]["state"] for number in acknowledged} == {"shown"}
    assert min(wire.rests(log)) >= 30 and "damaged" not in daemon.log
    print(f"\n{cuts} kills: {len(acknowledged)} jobs acknowledged and all shown, {saved[0]} playlists saved, "
          f"{sum(job['attempts'] - 1 for job in jobs.values() if job['attempts'])} refreshes cut short, "
          f"{len(wire.starts(log))} seen at the controller, shortest rest {min(wire.rests(log))} ms of 30")


def footprint(daemon):
    process = Path(f"/proc/{daemon.process.pid}")
    return {"anonymous KiB": int(re.search(r"RssAnon:\s*(\d+)", (process / "status").read_text())[1]),
            "descriptors": len(list((process / "fd").iterdir())),
            "state KiB": sum(path.stat().st_size for path in daemon.state.iterdir()) // 1024}


def test_a_year_of_refreshes_leaves_memory_descriptors_and_state_flat(start_daemon):
    total = 10000 if LONG else 120
    limits = {} if LONG else {"history_jobs": 8, "history_frames": 4}
    daemon = start_daemon({"lobby": {"min_interval": "0", "simulator_speed": 10000}}, {"limits": limits},
                          prefix=["prlimit", "--nofile=64"])
    client = Client(daemon)
    client.call("PUT", "/v1/dashboards/count", {"type": "text", "text": "{{ .n }}", "data": {"n": 0}})
    client.call("PUT", f"{DISPLAY}/playlist", {"items": [{"dashboard": "count"}]})

    def live_until(refreshes):
        while (done := client.call("GET", DISPLAY)["refresh_count"]) < refreshes:
            client.call("PUT", "/v1/dashboards/count/data", {"n": done})
            job = client.call("POST", f"{DISPLAY}/jobs?wait=60&hold=0", numbered_picture(done))
            client.call("GET", f"/v1/jobs/{job['id']}/preview.png")
            wait_until(lambda: client.call("GET", DISPLAY)["showing"]["kind"] == "dashboard")
        return footprint(daemon)

    # A job brings up to three refreshes, so the history of 2,000 jobs is full only by then.
    settled = total * 62 // 100
    early, late = live_until(settled), live_until(total)
    print(f"\nafter {settled} refreshes: {early}\nafter {total} refreshes: {late}")
    assert late["descriptors"] <= early["descriptors"] + 2
    assert late["state KiB"] <= early["state KiB"] * 1.05 + 16
    # A sanitizer holds on to freed memory.
    assert SANITIZED or late["anonymous KiB"] <= early["anonymous KiB"] + 512
