"""`epaperd fleet`"""
import json
import subprocess

import pytest

from harness import BUILD, numbered_picture, wait_until


@pytest.fixture
def fleet(broker):
    def run(*words, content=b""):
        command = [BUILD / "epaperd", "fleet", *words, "--host", "127.0.0.1", "--port", str(broker.port)]
        result = subprocess.run(command, input=content, capture_output=True, timeout=90)
        assert b"Sanitizer" not in result.stderr, result.stderr
        return result.returncode, [line.split() for line in result.stdout.decode().splitlines()], result

    return run


def test_list_shows_every_sign_with_its_state_and_age(fleet, start_sign):
    start_sign(node="door2").show(numbered_picture(1))
    start_sign(node="door10", groups="labs").kill()
    wait_until(lambda: [row[:4] for row in fleet("list")[1][1:]] ==
               [["door2", "lobby", "gdeh029a1", "idle"], ["door10", "lobby", "gdeh029a1", "offline"]])
    [row] = json.loads(fleet("list", "--group", "doors", "--json")[2].stdout)
    assert row["node"] == "door2" and 0 <= row["picture_age"] < 60


def test_send_reports_each_sign_and_whether_all_took_it(fleet, start_sign):
    signs = [start_sign(node="a"), start_sign({"lobby": {}, "back": {}}, node="b")]
    status, lines, _ = fleet("send", "--group", "doors", "--wait", "--parameters", "priority=7", "-",
                             content=numbered_picture(1))
    assert status == 0 and lines[:3] == [["a/lobby", "shown"], ["b/lobby", "shown"], ["b/back", "shown"]]
    assert all(sign.shows(numbered_picture(1)) for sign in signs)
    assert signs[0].get("/v1/jobs/1").json["priority"] == 7

    status, lines, _ = fleet("send", "--group", "doors", "-", content=numbered_picture(1)[:-30])
    assert status == 1 and lines[0][1] == "refused" and "truncated" in " ".join(lines[0])

    signs[0].stop()
    status, lines, _ = fleet("send", "--group", "doors", "-", content=numbered_picture(2))
    assert status == 1 and lines[0][1] == "offline" and lines[-1][:3] == ["2", "of", "3"]
    signs[0].start()
    signs[0].wait_to_show(numbered_picture(2))


def test_an_unknown_group_or_a_missing_broker_is_an_error(fleet, broker):
    status, _, result = fleet("send", "--group", "nobody", "-", content=b"x")
    assert status == 1 and b"nothing was sent" in result.stderr
    broker.stop()
    status, _, result = fleet("list")
    assert status == 1 and b"no connection to the broker" in result.stderr
