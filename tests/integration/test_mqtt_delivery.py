"""Nothing lost and nothing doubled, whatever restarts."""
import contextlib
import http.server
import json
import select
import socket
import sqlite3
import threading
import time

import pytest

from broker import wait_online
from harness import numbered_picture, wait_until
from small_disk import noise

SET = "epaperd/pi/lobby/set"


def jobs_of(sign):
    return sign.get("/v1/displays/lobby/jobs").json["jobs"]


def settle(broker, sign):
    """Returns once everything published so far has been handled."""
    name = f"mark-{time.monotonic_ns()}"
    broker.publish(f"epaperd/pi/lobby/dashboard/{name}/set", {"type": "spacer"})
    wait_until(lambda: sign.get(f"/v1/dashboards/{name}").status == 200)


def wait_until_caught_up(sign, job):
    """A sign takes a silence as the end of what the broker had kept, and then notes its newest job.

    Only its database tells of that: a message sent to find out would break the silence.
    """
    def noted():
        with contextlib.closing(sqlite3.connect(sign.state / "epaperd.db")) as database:
            rows = database.execute("SELECT content FROM documents WHERE kind = 'mqtt' AND name = 'ledger'")
            return [json.loads(content)["last_job"] for content, in rows] == [job["id"]]

    wait_until(noted, what="the end of catching up")


def test_a_sign_that_was_off_catches_up_through_a_broker_restart(broker, start_sign):
    sign = start_sign()
    sign.stop()
    for number in 1, 2, 1:
        broker.publish(SET, numbered_picture(number), mode="queue")
    broker.stop()
    broker.start()
    sign.start().wait_for_status(lambda status: status["refresh_count"] == 3)
    broker.stop()
    broker.start()
    wait_online(sign, 3)
    broker.publish(SET, numbered_picture(2), mode="queue")
    settle(broker, sign)
    assert len(jobs_of(sign)) == 4


def test_a_daemon_killed_between_receipt_and_storing_gets_the_message_again(broker, start_sign):
    asked, killed = threading.Event(), threading.Event()

    class Slow(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            if not asked.is_set():
                asked.set()
                killed.wait(60)
                return
            self.send_response(200)
            self.end_headers()
            self.wfile.write(numbered_picture(6))

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Slow) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        sign = start_sign()
        broker.publish(SET, {"url": f"http://127.0.0.1:{server.server_port}/"})
        assert asked.wait(30) and jobs_of(sign) == []
        sign.kill()
        killed.set()
        sign.start()
        sign.wait_to_show(numbered_picture(6))
        settle(broker, sign)
        server.shutdown()
    assert len(jobs_of(sign)) == 1


class Relay:
    """Passes bytes between a sign and the broker, and can lose what the sign sends."""

    def __init__(self, broker):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port, self.deaf = self.listener.getsockname()[1], False
        threading.Thread(target=self.run, args=(broker.port,), daemon=True).start()

    def run(self, port):
        for _ in range(2):
            with self.listener.accept()[0] as sign, socket.create_connection(("127.0.0.1", port)) as broker:
                try:
                    while data := (source := select.select([sign, broker], [], [])[0][0]).recv(65536):
                        if source is broker or not self.deaf:
                            (sign if source is broker else broker).sendall(data)
                except OSError:
                    pass
            self.deaf = False


def test_a_message_whose_acknowledgement_was_lost_is_not_shown_again(broker, start_sign):
    relay, watcher = Relay(broker), broker.watch()
    sign = start_sign(port=relay.port)
    watcher.wait("epaperd/pi/availability")
    relay.deaf = True
    broker.publish(SET, numbered_picture(1))
    sign.wait_to_show(numbered_picture(1))
    sign.show(numbered_picture(2))
    sign.kill()
    sign.start()
    assert watcher.result()["ok"]
    settle(broker, sign)
    assert len(jobs_of(sign)) == 2 and sign.shows(numbered_picture(2))


@pytest.mark.parametrize("session_expiry", ["1h", "0"])
def test_a_retained_message_is_shown_once_and_never_displaces_a_newer_job(broker, start_sign, session_expiry):
    broker.publish(SET, numbered_picture(1), "-r")
    sign = start_sign(session_expiry=session_expiry)
    sign.wait_to_show(numbered_picture(1))
    sign.show(numbered_picture(2))
    settle(broker, wait_online(sign.restart(), 2))
    assert len(jobs_of(sign)) == 2 and sign.shows(numbered_picture(2))

    sign.stop()
    broker.publish(SET, numbered_picture(3), "-r")
    settle(broker, wait_online(sign.start(), 3))
    assert len(jobs_of(sign)) == 3
    sign.wait_to_show(numbered_picture(3))


def test_a_retained_message_of_unknown_age_yields_to_a_job_taken_while_away(broker, start_daemon):
    broker.publish(SET, numbered_picture(1), "-r")
    watcher = broker.watch()
    sign = start_daemon()
    job = sign.show(numbered_picture(2))
    sign.configure(sections=broker.section())
    sign.reload()
    assert "may be older than job 1" in watcher.result()["problem"]["detail"]
    wait_until_caught_up(sign, job)
    assert len(jobs_of(sign)) == 1 and sign.shows(numbered_picture(2))

    broker.publish(SET, numbered_picture(1), "-r")
    sign.wait_for_job(watcher.result(2)["job"])
    assert sign.shows(numbered_picture(1))


def test_a_message_that_cannot_be_stored_stays_with_the_broker(broker, disk, start_daemon):
    sections = {**broker.section(), "server": {"state_dir": disk.path / "state"}}
    sign, watcher = wait_online(start_daemon(sections=sections, prefix=disk.enter)), broker.watch()
    disk.fill()
    picture = noise()
    broker.publish(SET, picture)
    result = watcher.result()
    assert result["deferred"] and result["problem"]["status"] == 507
    disk.run('rm "$0/filler"')
    sign.wait_to_show(picture)
    settle(broker, sign)
    assert len(jobs_of(sign)) == 1


def test_a_packet_id_from_a_lost_session_does_not_pass_for_a_redelivery(broker, start_sign):
    sign = start_sign()
    broker.publish(SET, numbered_picture(1))
    sign.wait_to_show(numbered_picture(1))
    sign.show(numbered_picture(2))
    broker.stop(forget=True)
    broker.start()
    wait_online(sign, 2).stop()
    broker.publish(SET, numbered_picture(1))
    settle(broker, wait_online(sign.start(), 3))
    assert len(jobs_of(sign)) == 3


def test_a_shorter_keepalive_from_the_broker_is_kept(start_broker, start_daemon):
    broker = start_broker("allow_anonymous true\nmax_keepalive 10\nlog_type all")
    wait_online(start_daemon(sections=broker.section(keepalive="1h")))
    wait_until(lambda: "PINGREQ from epaperd-pi" in (broker.folder / "log").read_text(), what="a ping")


def test_catching_up_ends_on_a_broker_that_is_never_silent(broker, start_sign):
    sign = start_sign()
    sign.show(numbered_picture(1))
    sign.restart()

    def is_taken():
        broker.publish("epaperd/pi/lobby/command/set", "clear", "-r", label=time.monotonic_ns())
        return len(jobs_of(sign)) > 1

    wait_until(is_taken, what="a retained command being taken as new")
