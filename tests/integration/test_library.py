"""What the sign keeps, when the store or the worker lets it down, and through a restore."""
import contextlib
import http.client
import json
import os
import signal
import sqlite3
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from harness import BUILD, numbered_picture, wait_until
from source_server import SourceServer

PLAYLIST = "/v1/displays/lobby/playlist"


def run_sql(daemon, statement):
    with contextlib.closing(sqlite3.connect(daemon.state / "epaperd.db", timeout=30)) as database, database:
        return database.execute(statement).fetchall()


def declare(daemon, name, dashboard):
    path = daemon.folder / f"dashboards/{name}.json"
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(dashboard))
    assert "reloaded" in daemon.reload()
    return path


def wait_for_item(daemon, name, display="lobby"):
    return daemon.wait_for_status(lambda status: (status["showing"] or {}).get("name") == name, display)


@pytest.fixture
def stocked(daemon):
    for number, name in enumerate(("one", "two")):
        assert daemon.put(f"/v1/assets/{name}", numbered_picture(number)).status == 201
    return daemon


def test_a_playlist_that_cannot_be_read_stays_as_it_was(stocked):
    def planned():
        return {step["asset"] for step in stocked.get("/v1/displays/lobby/timeline").json["timeline"]}

    stocked.put(PLAYLIST, {"items": [{"asset": "one"}, {"asset": "two"}]})
    wait_for_item(stocked, "one")
    run_sql(stocked, "ALTER TABLE documents RENAME TO elsewhere")
    stocked.reload()
    assert planned() == {"one", "two"}
    assert "its playlist cannot be read" in str(stocked.status()["warnings"])

    run_sql(stocked, "ALTER TABLE elsewhere RENAME TO documents")
    stocked.reload()
    assert planned() == {"one", "two"} and "cannot be read" not in str(stocked.status()["warnings"])


def children_of(daemon):
    """The worker and, on a kernel without Landlock, its broker."""
    pids = []
    for children in Path(f"/proc/{daemon.process.pid}/task").glob("*/children"):
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # a thread has just ended
            pids += children.read_text().split()
    assert pids
    return list(map(int, pids))


def test_deleting_an_asset_holds_nothing_up_while_it_waits_for_the_worker(stocked):
    declare(stocked, "photo", {"type": "image", "src": "two"})
    stocked.post("/v1/displays/lobby/preview", numbered_picture(1))
    children = children_of(stocked)
    for pid in children:
        os.kill(pid, signal.SIGSTOP)
    with contextlib.closing(http.client.HTTPConnection(urlsplit(stocked.url).netloc, timeout=60)) as deleting:
        try:
            deleting.request("DELETE", "/v1/assets/one")
            for _ in range(3):
                assert stocked.put(PLAYLIST, {"items": []}, "--max-time", "20").status == 200
            later = {"items": [{"asset": "one", "start_date": "2035-01-01"}]}
            assert stocked.put(PLAYLIST, later, "--max-time", "20").status == 200
        finally:
            for pid in children:
                os.kill(pid, signal.SIGCONT)
        reply = deleting.getresponse()
        assert reply.status == 409 and '"lobby"' in json.load(reply)["detail"]


@pytest.mark.parametrize("kind, path, user", [
    ("playlist", "assets/one", 'the playlist of display "lobby"'),
    ("playlist", "dashboards/photo", 'the playlist of display "lobby"'),
    ("dashboard", "assets/two", 'the dashboard "photo"')])
def test_nothing_is_deleted_while_a_possible_user_cannot_be_read(stocked, kind, path, user):
    stocked.put("/v1/dashboards/photo", {"type": "image", "src": "two"})
    stocked.put(PLAYLIST, {"items": [{"asset": "one", "start_date": "2035-01-01"},
                                     {"dashboard": "photo", "start_date": "2035-01-01"}]})
    run_sql(stocked, f"UPDATE documents SET facts = 'rubbish', content = 'rubbish' WHERE kind = '{kind}'")
    refused = stocked.delete(f"/v1/{path}")
    assert refused.status == 409 and f"cannot tell whether {user} uses it" in refused.json["detail"]
    assert stocked.get(f"/v1/{path}").status == 200


def test_an_asset_stays_while_a_declared_dashboard_cannot_be_checked(stocked):
    path = declare(stocked, "photo", {"type": "image", "src": "two", "fti": "cover"})
    refused = stocked.delete("/v1/assets/two")
    assert refused.status == 409 and '"photo"' in refused.json["detail"] and "fti" in refused.json["detail"]
    path.unlink()
    stocked.reload()
    assert stocked.delete("/v1/assets/two").status == 204


@pytest.mark.parametrize("restart", [False, True], ids=["reload", "restart"])
def test_source_data_goes_with_the_declaration(daemon, restart):
    def kept():
        return sorted(name for (name,) in run_sql(daemon, "SELECT name FROM documents WHERE kind = 'source'"))

    with contextlib.closing(SourceServer()) as server:
        server.routes["/n"] = '{"n": 1}'
        source = {"type": "json", "url": server.url + "/n"}
        paths = {}
        for name, sources in ("gone", ["a"]), ("less", ["a", "b"]), ("stored", ["a"]):
            dashboard = {"type": "text", "text": name, "sources": dict.fromkeys(sources, source)}
            if name == "stored":
                daemon.put("/v1/dashboards/stored", dashboard)
            else:
                paths[name] = declare(daemon, name, dashboard)
            daemon.put(f"/v1/displays/lobby/pin?dashboard={name}")
            wait_for_item(daemon, name)
        wait_until(lambda: len(kept()) == 4)

        paths["gone"].unlink()
        paths["less"].write_text(json.dumps({"type": "text", "text": "less", "sources": {"b": source}}))
        daemon.restart() if restart else daemon.reload()
        assert [name.split("/")[:2] for name in kept()] == [["less", "b"], ["stored", "a"]]


def test_no_display_sees_half_a_restore(start_daemon, tmp_path):
    """The first displays have the time that the others take to load, to act on the old playlist."""
    names = [f"d{number}" for number in range(24)]
    daemon = start_daemon(dict.fromkeys(names, {"min_interval": "1ms"}))
    backup = tmp_path / "backup"

    def play(asset, number):
        daemon.put(f"/v1/assets/{asset}", numbered_picture(number))
        for name in names:
            daemon.put(f"/v1/displays/{name}/playlist", {"items": [{"asset": asset}]})
        for name in names:
            wait_for_item(daemon, asset, name)

    play("kept", 1)
    subprocess.run([BUILD / "epaperd", "backup", "--config", daemon.config, backup], check=True)
    play("later", 2)
    subprocess.run([BUILD / "epaperd", "restore", "--config", daemon.config, backup], check=True)
    for name in names:
        assert wait_for_item(daemon, "kept", name)["warnings"] == []
    assert "cannot be shown" not in daemon.log
