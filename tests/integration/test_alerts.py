"""Alerts, and taking back what waits: over HTTP and over MQTT."""
from datetime import datetime, timedelta, timezone

import pytest

from broker import wait_online
from harness import numbered_picture

DISPLAY = "/v1/displays/lobby"
ALERT = f"{DISPLAY}/alert"
GROUP = "epaperd/group/doors"
RESTING = {"lobby": {"min_interval": "1h"}}


def in_seconds(seconds):
    return (datetime.now(timezone.utc) + timedelta(seconds=seconds)).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


def raise_alert(daemon, picture, query=""):
    reply = daemon.put(f"{ALERT}?wait=60&{query}", numbered_picture(picture))
    assert reply.status == 200 and reply.json["state"] == "shown", reply
    return reply.json


def test_an_alert_stays_through_restarts_and_then_what_was_there_returns(start_daemon):
    daemon = start_daemon(sections={"limits": {"history_jobs": 1, "history_frames": 1}})
    notice = daemon.show(numbered_picture(1))
    alert = raise_alert(daemon, 2, "label=Closed")
    # These would push the alert and its picture out of so short a history.
    for _ in range(3):
        daemon.delete(f"/v1/jobs/{daemon.submit(numbered_picture(3), 'priority=9')['id']}")
    daemon.kill()
    status = daemon.start().status()
    assert status["alert"] == {"job": alert["id"], "expires": None} and status["refresh_count"] == 2
    assert [status["showing"][key] for key in ("kind", "job", "name")] == ["alert", alert["id"], "Closed"]
    assert daemon.get(f"{DISPLAY}/screen.png").image.tobytes() == daemon.glass().tobytes()
    assert daemon.shows(numbered_picture(2)) and daemon.get(ALERT).json["kind"] == "alert"

    assert daemon.delete(ALERT).json["alert"] is None
    daemon.wait_to_show(numbered_picture(1))
    assert daemon.status()["showing"]["job"] == notice["id"]
    assert daemon.get(ALERT).status == 404 and daemon.delete(ALERT).status == 200


def test_an_alert_outranks_jobs_pins_playlists_and_quiet_hours(start_daemon):
    daemon = start_daemon({"lobby": {"quiet_hours": "00:01-00:00"}}, {"limits": {"waiting_jobs": 1}})
    daemon.put("/v1/dashboards/menu", {"type": "text", "text": "menu"})
    daemon.show(numbered_picture(1), "priority=9&hold=1d")
    waiting = daemon.submit(numbered_picture(3), "priority=9&mode=queue")
    raise_alert(daemon, 2)
    daemon.put(f"{DISPLAY}/playlist", {"items": [{"dashboard": "menu"}]})
    for method, action in ("PUT", "pin?dashboard=menu"), ("POST", "next"), ("POST", "clean"):
        assert daemon.request(method, f"{DISPLAY}/{action}").status == 200
    assert [step["cause"] for step in daemon.get(f"{DISPLAY}/timeline").json["timeline"]] == ["max_interval"]
    barred = daemon.job(waiting)
    assert barred["expected_at"] is None and "an alert has the display" in barred["warnings"][0]
    daemon.delete(ALERT)
    assert daemon.wait_for_job(waiting)["warnings"] == []


def test_an_alert_is_redrawn_daily_and_ends_when_it_expires(start_daemon):
    daemon = start_daemon({"lobby": {"max_interval": "1s"}})
    daemon.show(numbered_picture(1))
    count = raise_alert(daemon, 2) and daemon.status()["refresh_count"]
    daemon.wait_for_status(lambda status: status["refresh_count"] > count)
    daemon.wait_to_show(numbered_picture(2))
    raise_alert(daemon, 3, f"expires={in_seconds(4)}")
    daemon.wait_to_show(numbered_picture(1))
    assert daemon.status()["alert"] is None


def test_an_alert_waits_out_the_rest_and_one_that_is_cleared_meanwhile_never_appears(start_daemon):
    daemon = start_daemon(RESTING)
    daemon.show(numbered_picture(1))
    first, second = (daemon.put(f"{ALERT}?text={text}").json for text in ("Leave", "Stay"))
    status = daemon.status()
    assert status["next_refresh_cause"] == "alert" and "the panel rests" in status["next_refresh_reason"]
    daemon.delete(ALERT)
    assert [daemon.job(job)["state"] for job in (first, second)] == ["superseded", "cancelled"]
    assert daemon.restart().status()["next_refresh_cause"] == "max_interval"


def test_an_alert_cleared_during_its_refresh_does_not_stand_after_a_crash(start_daemon):
    daemon = start_daemon({"lobby": {"simulator_speed": 1}})
    alert = daemon.wait_for_job(daemon.put(ALERT, numbered_picture(2)).json, "refreshing")
    daemon.delete(ALERT)
    daemon.kill()
    daemon.configure()
    assert daemon.start().job(alert)["state"] == "cancelled" and daemon.status()["alert"] is None


def test_an_alert_for_the_sign_reaches_every_display_or_none(start_daemon):
    daemon = start_daemon({"lobby": {}, "door": {"model": "GDEH116Z91"}})
    fits_only_one = {"type": "text", "text": "{{ if $sign.name == \"door\" then error(\"no\") else 1 end }}"}
    refused = daemon.put("/v1/alert", fits_only_one)
    assert refused.status == 422 and refused.json["detail"].startswith("display door")
    assert daemon.status()["alert"] is None
    assert 'unknown parameter "hold"' in daemon.put("/v1/alert?text=a&hold=1h").json["detail"]

    jobs = daemon.put("/v1/alert", numbered_picture(2)).json["jobs"]
    for job in jobs:
        daemon.wait_to_show(numbered_picture(2), job["display"])
    assert [job["display"] for job in jobs] == ["lobby", "door"]
    assert daemon.delete("/v1/alert").status == 204
    for name in "lobby", "door":
        daemon.wait_for_status(lambda status: status["showing"]["kind"] == "white", name)


def test_a_backup_carries_the_alert(daemon, tmp_path):
    daemon.show(numbered_picture(1))
    raise_alert(daemon, 2)
    daemon.command("backup", tmp_path / "sign.backup")
    raise_alert(daemon, 3)
    daemon.stop()
    daemon.command("restore", tmp_path / "sign.backup")
    daemon.start().wait_to_show(numbered_picture(2))
    daemon.delete(ALERT)
    daemon.wait_to_show(numbered_picture(1))


@pytest.mark.parametrize("flags", [(), ("-r",)], ids=["plain", "retained"])
def test_a_group_gets_an_alert_and_an_empty_payload_clears_it(broker, start_sign, flags):
    sign = start_sign()
    sign.show(numbered_picture(1))
    for _ in range(2):
        broker.publish(f"{GROUP}/alert/set", numbered_picture(2), *flags)
        sign.wait_to_show(numbered_picture(2))
        sign.stop()
        broker.publish(f"{GROUP}/alert/set", b"", *flags)
        sign.start().wait_to_show(numbered_picture(1))


def test_a_sign_that_was_off_never_shows_what_was_taken_back_meanwhile(broker, start_sign):
    sign = start_sign()
    sign.stop()
    broker.publish(f"{GROUP}/alert/set", {"text": "Leave the building"})
    broker.publish(f"{GROUP}/set", {"text": "Sale", "key": "sale"})
    # More than the broker sends at once.
    for number in range(25):
        broker.publish(f"{GROUP}/dashboard/d{number}/set", {"type": "spacer"})
    broker.publish(f"{GROUP}/alert/set", b"")
    broker.publish(f"{GROUP}/cancel/set", "key=sale")
    broker.publish(f"{GROUP}/set", numbered_picture(1), mode="queue")
    sign.start().wait_to_show(numbered_picture(1))
    assert [job["state"] for job in sign.get(f"{DISPLAY}/jobs").json["jobs"]] == ["shown"] + ["cancelled"] * 2
    assert sign.status()["refresh_count"] == 1


def test_a_new_sign_takes_a_retained_alert_whatever_it_has_shown(broker, start_daemon):
    broker.publish(f"{GROUP}/alert/set", numbered_picture(2), "-r")
    sign = start_daemon()
    sign.show(numbered_picture(1))
    sign.configure(sections=broker.section())
    wait_online(sign.restart()).wait_to_show(numbered_picture(2))


def test_mqtt_cancels_a_job_of_the_display_that_it_names(broker, start_sign):
    sign, watcher = start_sign({"lobby": {}, "door": {}}), broker.watch()
    own, other = (sign.submit(numbered_picture(1), "at=2037-01-01", name) for name in ("lobby", "door"))
    for count, (payload, status) in enumerate([(other["id"], 404), ("soon", 400), ("key=none", 404),
                                               (own["id"], None), (own["id"], 409)], 1):
        broker.publish("epaperd/pi/lobby/cancel/set", str(payload))
        assert watcher.result(count).get("problem", {}).get("status") == status
    assert watcher.result(4)["job"]["state"] == "cancelled" and sign.job(other)["state"] == "queued"
