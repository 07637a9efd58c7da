"""What many sources keep: descriptors, memory and copies on disk."""
import contextlib
import os
import sqlite3
from pathlib import Path

from harness import numbered_picture

MIB = 1 << 20


def bodies_held(daemon):
    """The size of each spool that the daemon has open."""
    entries = Path(f"/proc/{daemon.process.pid}/fd").iterdir()
    return [entry.stat().st_size for entry in entries if "(deleted)" in os.path.realpath(entry)]


def stored(daemon):
    with contextlib.closing(sqlite3.connect(daemon.state / "epaperd.db")) as database:
        return {name.split("/")[0]: (size, time) for name, size, time in database.execute(
            "SELECT name, length(content), updated_at FROM documents WHERE kind = 'source'")}


def put_picture_board(daemon, server, number, size):
    server.routes[f"/{number}"] = numbered_picture(number) + bytes(size)
    daemon.put(f"/v1/dashboards/b{number}", {
        "type": "image", "source": "a", "sources": {"a": {"type": "image", "url": f"{server.url}/{number}"}}})


def test_many_dashboards_keep_few_descriptors_and_all_their_last_good_data(daemon, server):
    for board in range(20):
        server.routes.update({f"/{board}/{n}": str(100 * board + n) for n in range(8)})
        sources = {f"s{n}": {"type": "json", "url": f"{server.url}/{board}/{n}"} for n in range(8)}
        daemon.put(f"/v1/dashboards/b{board}",
                   {"text": "{{ add }} {{ $sources.s0.stale }}", "sources": sources})
        daemon.show(None, f"dashboard=b{board}")
    assert len(bodies_held(daemon)) <= 64 + 2
    server.routes.clear()
    for board in 0, 10, 19:
        daemon.show(None, f"dashboard=b{board}")
        assert daemon.shows({"text": f"{800 * board + 28} true"})


def test_large_pictures_leave_memory_and_come_back_in_an_outage(daemon, server):
    for number in range(10):
        put_picture_board(daemon, server, number, 3 * MIB)
        daemon.submit(None, f"dashboard=b{number}")
    assert sum(bodies_held(daemon)) <= 16 * MIB
    server.routes.clear()
    assert "HTTP 404" in daemon.show(None, "dashboard=b0")["warnings"][0]
    assert daemon.shows(numbered_picture(0))


def test_a_layout_has_all_its_pictures_though_they_are_over_the_bound(daemon, server):
    server.routes.update({f"/{n}": numbered_picture(n) + bytes(7 * MIB) for n in range(3)})
    layout = {"children": [{"type": "image", "source": f"s{n}"} for n in range(3)],
              "sources": {f"s{n}": {"type": "image", "url": f"{server.url}/{n}"} for n in range(3)}}
    assert daemon.show(layout)["warnings"] == []


def test_copies_on_disk_stay_within_their_limit_and_do_not_take_turns(start_daemon, server):
    daemon = start_daemon(sections={"limits": {"source_storage": "250KiB"}})

    def play(number):
        count = daemon.status()["refresh_count"]
        daemon.put("/v1/displays/lobby/pin?dashboard=b%d" % number)
        return daemon.wait_for_status(lambda status: status["refresh_count"] > count)["sources"]["a"]

    for number, size in enumerate([100_000, 100_000, 100_000, 60_000, 49_000, 100_000]):
        put_picture_board(daemon, server, number, size)
    assert [play(0)["warning"], play(1)["warning"]] == [None, None]
    play(2)
    daemon.wait_for_status(lambda status: "raise source_storage" in (status["sources"]["a"]["warning"] or ""))
    before = stored(daemon)
    for number in 0, 1, 2, 3, 0:
        play(number)
    assert stored(daemon) == before and set(before) == {"b0", "b1"}

    # A much smaller one displaces a large one, and any displaces one that is out of use.
    server.routes["/3"] = numbered_picture(3) + bytes(20_000)
    for number in 3, 4, 1:
        play(number)
    assert set(stored(daemon)) == {"b1", "b3", "b4"}
    daemon.restart()
    play(5)
    daemon.stop()
    assert "b5" in stored(daemon) and sum(size for size, _ in stored(daemon).values()) <= 250 * 1024
