"""Jobs: their order, their states, and what is kept of them."""
import resource
from datetime import datetime, timedelta, timezone

import pytest

from harness import numbered_picture, wait_until
from reading import Page

JOBS = "/v1/displays/lobby/jobs"


def in_seconds(seconds):
    return (datetime.now(timezone.utc) + timedelta(seconds=seconds)).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


def seconds_between(earlier, later):
    return (datetime.fromisoformat(later) - datetime.fromisoformat(earlier)).total_seconds()


@pytest.fixture
def resting(start_daemon):
    """A display that has just refreshed and now rests for three minutes."""
    daemon = start_daemon({"lobby": {"min_interval": "180s"}})
    daemon.show(numbered_picture(0))
    return daemon


def hurry(daemon):
    daemon.configure()
    assert "reloaded" in daemon.reload()


def test_the_newest_wins_and_the_status_says_when_and_why(resting):
    older, newer = resting.submit(numbered_picture(1)), resting.submit(numbered_picture(2))
    assert resting.job(older)["state"] == "superseded"
    status = resting.status()
    assert (status["state"], status["queue_depth"], status["next_refresh_cause"]) == ("waiting", 1, "job")
    assert f"job {newer['id']} is shown; the panel rests for another 1" in status["next_refresh_reason"]
    for expected in newer["expected_at"], status["next_refresh_at"]:
        assert seconds_between(status["last_refresh_at"], expected) == pytest.approx(180, abs=2)
    hurry(resting)
    resting.wait_for_job(newer)
    assert resting.shows(numbered_picture(2)) and resting.status()["refresh_count"] == 2


def test_queued_jobs_are_all_shown_by_priority_then_in_order(resting):
    jobs = [resting.submit(numbered_picture(n + 1), f"mode=queue&priority={priority}")
            for n, priority in enumerate([5, 5, 8, 1, 5])]
    planned = sorted(jobs, key=lambda job: resting.job(job)["expected_at"])
    hurry(resting)
    shown = sorted(jobs, key=lambda job: resting.wait_for_job(job)["started_at"])
    assert shown == planned == [jobs[n] for n in (2, 0, 1, 4, 3)]


def test_an_identical_picture_costs_no_refresh_even_after_a_restart(resting):
    resting.show(numbered_picture(0))
    resting.restart().show(numbered_picture(0))
    assert resting.status()["refresh_count"] == 1


def test_a_redraw_does_not_displace_a_waiting_picture(resting):
    picture = resting.submit(numbered_picture(1))
    redraw = resting.post("/v1/displays/lobby/refresh").json
    hurry(resting)
    resting.wait_for_job(redraw)
    assert resting.job(picture)["state"] == "shown"
    assert resting.shows(numbered_picture(1)) and resting.status()["refresh_count"] == 3


def test_at_delays_and_expires_ends(resting):
    reply = resting.post(f"{JOBS}?wait=30&expires={in_seconds(1)}", numbered_picture(1))
    assert reply.json["state"] == "expired"
    hurry(resting)
    job = resting.show(numbered_picture(2), f"at={in_seconds(1)}")
    assert job["started_at"] >= job["at"]


def test_a_local_time_is_in_the_signs_zone(daemon):
    job = daemon.submit(numbered_picture(1), "at=2035-07-01T08:00")
    assert job["at"] == job["expected_at"] == "2035-07-01T08:00:00.000+02:00"


def test_a_given_hold_keeps_queue_jobs_off_but_not_higher_ones(daemon):
    daemon.show(numbered_picture(1), "hold=1h")
    held = daemon.submit(numbered_picture(2), "mode=queue")
    assert "holds the glass for another" in daemon.status()["next_refresh_reason"]
    daemon.show(numbered_picture(3), "mode=queue&priority=6")
    assert daemon.wait_for_job(held)["attempts"] == 1


def test_only_a_waiting_job_can_be_cancelled(resting):
    job = resting.submit(numbered_picture(1))
    assert resting.delete(f"/v1/jobs/{job['id']}").json["state"] == "cancelled"
    assert resting.delete(f"/v1/jobs/{job['id']}").status == 409
    assert resting.restart().job(job)["state"] == "cancelled" and resting.status()["state"] == "idle"


def test_a_key_makes_a_retry_safe(resting):
    first = resting.submit(numbered_picture(1), "mode=queue&key=order-7")
    assert resting.restart().submit(numbered_picture(1), "mode=queue&key=order-7")["id"] == first["id"]
    assert resting.status()["queue_depth"] == 1


def test_a_change_of_model_fails_what_was_rendered_for_the_old_one(resting):
    job = resting.submit(numbered_picture(1))
    resting.configure({"lobby": {"model": "GDEW0097C50"}})
    failed = resting.restart().job(job)
    assert failed["state"] == "failed" and "128x296" in failed["error"]
    assert resting.get(f"/v1/jobs/{job['id']}/preview.png").image.size == (128, 296)
    resting.show(numbered_picture(2))


@pytest.mark.parametrize("rotate", [90, 180, 270])
def test_a_turned_display_previews_upright(start_daemon, rotate):
    daemon = start_daemon({"lobby": {"rotate": rotate}})
    daemon.show(numbered_picture(5, (128, 296) if rotate == 180 else (296, 128)))
    screen = daemon.get("/v1/displays/lobby/screen.png").image
    assert screen.getpixel((0, 0)) == 0
    assert daemon.glass().tobytes() == screen.rotate(-rotate, expand=True).tobytes()


def test_turning_a_display_over_redraws_its_picture(daemon):
    daemon.show(numbered_picture(5))
    before = daemon.glass()
    daemon.configure({"lobby": {"rotate": 180}})
    daemon.reload()
    wait_until(lambda: daemon.glass().tobytes() == before.rotate(180).tobytes())


def test_the_queue_and_the_history_are_bounded(start_daemon):
    limits = {"waiting_jobs": 2, "history_jobs": 4, "history_frames": 2}
    daemon = start_daemon(sections={"limits": limits})
    jobs = [daemon.show(numbered_picture(n)) for n in range(6)]
    history = daemon.get(JOBS).json["jobs"]
    assert [(job["id"], job["has_preview"]) for job in history] == \
        [(jobs[n]["id"], n >= 4) for n in (5, 4, 3, 2)]
    for n in range(2):
        daemon.submit(numbered_picture(n), "at=2035-01-01")
    refused = daemon.post(JOBS, numbered_picture(9))
    assert refused.status == 429 and int(refused.headers["retry-after"]) >= 1
    daemon.show(numbered_picture(9), "priority=6")
    assert daemon.status()["queue_depth"] == 2 and daemon.post(f"{JOBS}?priority=4", b"x").status == 429


def test_an_old_job_can_be_shown_again_here_or_on_another_model(start_daemon):
    daemon = start_daemon({"lobby": {}, "shelf": {"model": "GDEW0097C50"}})
    first = daemon.show(numbered_picture(1))
    daemon.show(numbered_picture(2))
    daemon.show(None, f"job={first['id']}")
    assert daemon.shows(numbered_picture(1))
    daemon.show(None, f"job={first['id']}", display="shelf")
    assert daemon.shows(daemon.get(f"/v1/jobs/{first['id']}/preview.png").body, "shelf")
    assert not daemon.shows(numbered_picture(2), "shelf")


def test_a_message_is_text_and_never_an_expression(daemon):
    reply = daemon.post("/v1/displays/lobby/preview", None, "--url-query", "text={{40+2}}")
    Page(reply.image, daemon.status()["inks"]).find("{{40+2}}")


@pytest.mark.parametrize("model", ["GDEW0097C50", "GDEM102F91", "ws-7in3f"])
def test_the_test_pattern_has_every_ink_and_no_symmetry(start_daemon, model):
    daemon = start_daemon({"lobby": {"model": model, "simulator_speed": 1000}})
    assert daemon.show(None, "pattern=test")["warnings"] == []
    glass = daemon.glass()
    assert set(glass.tobytes()) == set(range(len(daemon.status()["inks"])))
    inset = min(glass.size) // 12
    corners = [(x, y) for y in (inset, glass.height - inset) for x in (inset, glass.width - inset)]
    assert [glass.getpixel(corner) for corner in corners] == [0, 1, 1, 1]


@pytest.mark.parametrize("query, words", [
    ("priority=10", "0 to 9"), ("mode=qeue", '"queue"'), ("at=noon", "not a time"),
    ("hold=long", "duration"), ("prority=1", '"priority"'),
    ("at=2035-01-02&expires=2035-01-01", "never be shown"), ("text=hello", "body as well")])
def test_a_wrong_parameter_is_named(daemon, query, words):
    reply = daemon.post(f"{JOBS}?{query}", numbered_picture(1))
    assert reply.status == 400 and words in reply.json["detail"]
    assert daemon.get(JOBS).json["jobs"] == []


def test_a_job_outlasts_a_shortage_of_descriptors(start_daemon, tmp_path):
    """The heat holds the job back until the sensor's file cannot be opened either."""
    sensor = tmp_path / "sensor"
    sensor.write_text("70000")
    daemon = start_daemon({"lobby": {"temperature_file": sensor}})
    job = daemon.submit(numbered_picture(1))
    usual = resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (3, usual[1]))
    wait_until(lambda: "cannot use the database (Too many open files)" in daemon.log)
    sensor.write_text("20000")
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, usual)
    daemon.wait_for_job(job)
