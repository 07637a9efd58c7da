"""Full, read-only and damaged storage."""
import re
import sqlite3
import subprocess
import sys

import pytest

import wire
from harness import BUILD, Daemon, numbered_picture, wait_until
from small_disk import noise

JOBS = "/v1/displays/lobby/jobs"


@pytest.fixture
def log(tmp_path):
    return tmp_path / "wire.log"


@pytest.fixture
def cramped(disk, start_daemon, log, tmp_path):
    keys = {"min_interval": "600ms", "max_interval": "900ms", "simulator_log": log}
    daemon = start_daemon({"lobby": keys}, {"server": {"state_dir": disk.path / "state"}},
                          prefix=disk.enter, env={"RUNTIME_DIRECTORY": str(tmp_path)})
    daemon.show(numbered_picture(1))
    return daemon


def kill_at_next_redraw(daemon, log):
    count = len(wire.starts(log))
    wait_until(lambda: len(wire.starts(log)) > count, what="a redraw")
    daemon.kill()


def check_redraws_through_kills(daemon, log):
    for _ in range(2):
        kill_at_next_redraw(daemon, log)
        daemon.start()
    assert min(wire.rests(log)) >= 600
    assert daemon.get("/v1/displays/lobby/screen.png").image.tobytes() == \
        daemon.post("/v1/displays/lobby/preview", numbered_picture(1)).image.tobytes()


def test_a_full_disk_is_a_507_and_the_rules_still_hold(cramped, disk, log):
    disk.fill()
    for refused in cramped.post(JOBS, noise()), cramped.put("/v1/assets/noise", noise() + bytes(9000)):
        assert refused.status == 507 and "full" in refused.json["detail"]
    assert len(cramped.get(JOBS).json["jobs"]) == 1

    # Without the journal's reserved space, not even a refresh can be recorded.
    cramped.stop()
    disk.run('rm "$0/state/epaperd.db-journal"')
    disk.fill()
    cramped.start().wait_for_status(lambda status: "not being saved" in str(status["warnings"]))
    check_redraws_through_kills(cramped, log)

    kill_at_next_redraw(cramped, log)
    disk.run('rm "$0/filler"')
    cramped.start().show(noise())
    assert min(wire.rests(log)) >= 600 and cramped.status()["warnings"] == []


def test_a_read_only_disk_is_a_507_and_the_rules_still_hold(cramped, disk, log):
    cramped.stop()
    disk.run('mount -o remount,bind,ro "$0"')
    refused = cramped.start().post(JOBS, numbered_picture(2))
    assert refused.status == 507 and "read-only" in refused.json["detail"]
    check_redraws_through_kills(cramped, log)


CUT_OFF_WRITE = """import os, sqlite3, sys
connection = sqlite3.connect(sys.argv[1])
connection.executescript("PRAGMA cache_size = 1; BEGIN; DELETE FROM frames;"
                         "CREATE TABLE t AS SELECT zeroblob(99999)")
os._exit(0)"""
BROKEN_INDEX = """import sqlite3, sys
connection = sqlite3.connect(sys.argv[1])
[(page,)] = connection.execute("SELECT rootpage FROM sqlite_schema WHERE name = 'jobs_by_ending'")
with open(sys.argv[1], "r+b") as file:
    file.seek((page - 1) * 4096)
    file.write(b"!" * 4096)"""


@pytest.mark.parametrize("harm", [CUT_OFF_WRITE, BROKEN_INDEX], ids=["cut-off", "damaged"])
def test_a_repair_that_the_disk_refuses_does_not_stop_the_redraws(cramped, disk, log, tmp_path, harm):
    cramped.stop()
    subprocess.run([*disk.enter, sys.executable, "-c", harm, disk.path / "state/epaperd.db"], check=True)
    disk.run('mount -o remount,bind,ro "$0"')
    assert cramped.start().post(JOBS, numbered_picture(2)).status == 507
    assert "needs a repair" in str(cramped.status()["warnings"])
    check_redraws_through_kills(cramped, log)
    assert not list(tmp_path.glob("epaperd-stand-in-*")) and "kept as" not in cramped.log

    disk.run('mount -o remount,bind,rw "$0"')
    cramped.wait_for_status(lambda status: "store" not in [each["kind"] for each in status["problems"]])
    cramped.show(numbered_picture(2))
    assert "needs a repair" not in str(cramped.status())
    assert len(cramped.restart().get(JOBS).json["jobs"]) == 2 and min(wire.rests(log)) >= 600


def break_page(content, database):
    with sqlite3.connect(database) as connection:
        [(page,)] = connection.execute("SELECT rootpage FROM sqlite_schema WHERE name = 'jobs_by_ending'")
    return content[:(page - 1) * 4096] + b"\xff" * 4096 + content[page * 4096:]


@pytest.mark.parametrize("damage, salvaged", [
    (break_page, True), (lambda content, _: b"rubbish!" * 100 + content[800:], True),
    (lambda content, _: b"", False), (lambda content, _: content[:6000], False)])
def test_a_damaged_database_is_kept_aside_and_reported(start_daemon, log, damage, salvaged):
    daemon = start_daemon({"lobby": {"min_interval": "500ms", "simulator_log": log}})
    daemon.put("/v1/assets/menu", numbered_picture(7))
    daemon.show(numbered_picture(1))
    daemon.stop()
    database = daemon.state / "epaperd.db"
    damaged = damage(database.read_bytes(), database)
    database.write_bytes(damaged)

    daemon.start().show(numbered_picture(2))
    [kept] = daemon.state.glob("epaperd.db.damaged-*")
    assert kept.read_bytes() == damaged and kept.name in daemon.log
    assert kept.name in daemon.restart().status()["warnings"][0]
    assert (daemon.get("/v1/assets/menu").body == numbered_picture(7)) == salvaged
    assert min(wire.rests(log)) >= 500
    kept.unlink()
    assert daemon.status()["warnings"] == []


@pytest.mark.parametrize("harm", ["", CUT_OFF_WRITE, "import os, sys; os.truncate(sys.argv[1], 6000)"],
                         ids=["sound", "cut-off", "damaged"])
def test_a_database_from_a_newer_release_is_refused_untouched(daemon, tmp_path, harm):
    def run(*words):
        return subprocess.run([BUILD / "epaperd", *words, "--config", daemon.config], capture_output=True,
                              text=True, timeout=60)

    def files():
        return {path.name: path.read_bytes() for path in daemon.state.iterdir()}

    daemon.stop()
    assert run("backup", tmp_path / "older.backup").returncode == 0
    database = daemon.state / "epaperd.db"
    connection = sqlite3.connect(database)
    connection.execute("PRAGMA user_version = 99")
    connection.close()
    subprocess.run([sys.executable, "-c", harm, database], check=True)
    before = files()
    for words in [], ["doctor"], ["backup", tmp_path / "new.backup"], ["restore", tmp_path / "older.backup"]:
        result = run(*words)
        assert result.returncode == 1 and "newer epaperd" in result.stdout + result.stderr, words
        assert files() == before, words


def test_the_sync_comes_before_the_acknowledgement(tmp_path):
    trace = tmp_path / "trace"
    calls = "pwrite64,fsync,fdatasync,sendto,sendmsg,writev"
    # LeakSanitizer cannot work in a traced process.
    daemon = Daemon(tmp_path, prefix=["strace", "-Dfyo", trace, "-e", f"trace={calls}"],
                    env={"ASAN_OPTIONS": "detect_leaks=0"}).start()
    try:
        daemon.get(JOBS)
        daemon.submit(numbered_picture(1), "at=2035-01-01")
        daemon.put("/v1/assets/menu", numbered_picture(2))
        daemon.put("/v1/displays/lobby/playlist", {"items": [{"asset": "menu", "start_date": "2035-01-01"}]})
    finally:
        daemon.stop()

    unsynced, written, acknowledged = set(), False, []
    for line in trace.read_text().splitlines():
        if match := re.search(r"(pwrite64|sync)\(\d+<([^>]*epaperd\.db[^>]*)>", line):
            (unsynced.add if match[1] == "pwrite64" else unsynced.discard)(match[2])
            written = True
        elif re.search(r'"HTTP/1.1 20\d', line):
            acknowledged.append(written and not unsynced)
            written = False
    assert acknowledged[1:] == [True] * 3
