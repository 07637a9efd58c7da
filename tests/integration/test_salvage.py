"""What the owner of a sign gets back from a damaged database."""
import sqlite3

import pytest

from harness import epaperd

NAMES = [f"board{number:02}" for number in range(40)]


def layout(name):
    return {"text": name, "comment": name * 300}


def zero(daemon, pages):
    with open(daemon.state / "epaperd.db", "r+b") as file:
        for page in pages:
            file.seek((page - 1) * 4096)
            file.write(bytes(4096))


def stored(daemon):
    names = [each["name"] for each in daemon.get("/v1/dashboards").json["dashboards"]]
    assert all(daemon.get(f"/v1/dashboards/{name}").json == layout(name) for name in names[::7])
    return names


@pytest.fixture
def leaves(daemon):
    """Stops the daemon with a dashboard on each of these pages."""
    for name in NAMES:
        daemon.put(f"/v1/dashboards/{name}", layout(name))
    daemon.stop()
    connection = sqlite3.connect(daemon.state / "epaperd.db")
    rows = list(connection.execute("SELECT pageno FROM dbstat WHERE name = 'documents' AND ncell = 1"))
    connection.close()
    assert len(rows) == len(NAMES)
    return [page for page, in rows]


def test_two_zeroed_pages_cost_two_dashboards_which_are_named(daemon, leaves):
    zero(daemon, [leaves[3], leaves[36]])
    assert set(NAMES) - set(stored(daemon.start())) == {"board03", "board36"}
    assert "dashboard board03, dashboard board36;" in str(daemon.restart().status()["warnings"])


def test_what_may_not_be_current_is_left_in_a_folder_for_apply(daemon, leaves):
    zero(daemon, range(1, min(leaves)))
    assert stored(daemon.start()) == []
    [folder] = daemon.state.glob("salvaged-*")
    assert f"and 35 more; see {folder}" in str(daemon.status()["warnings"])
    assert epaperd("apply", folder, "--url", daemon.url).returncode == 0
    assert stored(daemon) == NAMES
