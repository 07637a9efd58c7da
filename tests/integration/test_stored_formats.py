"""Each tests/fixtures/state-vN was written by the release with that format, and must open whole.

replies.json holds what that release answered. A later one may add fields, but not change or drop any.
The fixtures are never written again.
"""
import contextlib
import json
import shutil
import sqlite3

import pytest
from PIL import Image

from broker import wait_online
from harness import ROOT, Daemon, numbered_picture
from source_server import SourceServer

FIXTURES = sorted((ROOT / "tests/fixtures").glob("state-v*"))
DISPLAYS = {"lobby": {}, "hall": {"model": "ws-4in37g", "rotate": 90}, "door": {}, "spare": {}}


def within(expected, found):
    """`found`, without the members that `expected` lacks."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return {key: within(value, found[key]) for key, value in expected.items() if key in found}
    if isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        return list(map(within, expected, found))
    return found


@pytest.fixture
def proxy():
    """Stands in for the stored dashboard's server, which is now down."""
    with contextlib.closing(SourceServer()) as server:
        yield server


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_a_state_directory_of_each_format_opens_whole(fixture, tmp_path, broker, proxy):
    broker.publish("epaperd/pi/lobby/set", (fixture / "retained.json").read_bytes(), "-r")
    watcher = broker.watch()
    daemon = Daemon(tmp_path / "sign", DISPLAYS, broker.section(),
                    env={"http_proxy": proxy.url, "no_proxy": ""})
    shutil.copytree(fixture / "state", daemon.state)
    try:
        wait_online(daemon.start())
        # Messages are taken in order, so this result comes after the retained one was passed over.
        broker.publish("epaperd/pi/lobby/set", "not a picture")
        assert not watcher.result()["ok"]
        daemon.wait_for_status(lambda status: status["sources"].get("sensor", {}).get("stale"), "door")

        for path, expected in json.loads((fixture / "replies.json").read_text()).items():
            assert within(expected, daemon.get(path).json) == expected, path
        for path, name in (("displays/hall/screen.png", "hall.png"),
                           ("displays/lobby/screen.png", "lobby.png"),
                           ("jobs/1/preview.png", "first.png")):
            assert daemon.get(f"/v1/{path}").image.tobytes() == Image.open(fixture / name).tobytes(), path
        assert daemon.get("/v1/assets/logo").body == (fixture / "first.png").read_bytes()
        assert daemon.submit(numbered_picture(9), "key=first")["id"] == 1
        assert daemon.show(numbered_picture(9), "mode=queue")["id"] == 8
        assert "damaged" not in daemon.log
    finally:
        daemon.stop()


def test_the_present_format_has_a_fixture(daemon):
    daemon.stop()
    with contextlib.closing(sqlite3.connect(daemon.state / "epaperd.db")) as database:
        [(version,)] = database.execute("PRAGMA user_version")
    assert {path.name for path in FIXTURES} == {f"state-v{number + 1}" for number in range(version)}
