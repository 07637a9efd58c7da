"""`problems` names each reason why the glass may be wrong, wherever an owner looks."""
import json

from harness import epaperd, numbered_picture, wait_until
from small_disk import noise

PLAYLIST = "/v1/displays/lobby/playlist"
STRANGE_ZONE = ("BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nUID:a\r\nSUMMARY:Talk\r\n"
                "DTSTART;TZID=Atlantis:20200101T100000\r\nRRULE:FREQ=DAILY\r\n"
                "END:VEVENT\r\nEND:VCALENDAR\r\n")


def play(daemon, name, text="hello", **root):
    layout = {"type": "text", "text": text, "size": 20, **root}
    assert daemon.put(f"/v1/dashboards/{name}", layout).status == 201
    daemon.put(PLAYLIST, {"items": [{"dashboard": name}]})


def wait_for_kinds(daemon, *kinds):
    """The details, once the problems are of just these kinds."""
    status = daemon.wait_for_status(lambda status: tuple(p["kind"] for p in status["problems"]) == kinds)
    return [each["detail"] for each in status["problems"]]


def test_a_failing_source_reaches_the_fleet_list_doctor_the_metrics_and_mqtt(broker, start_sign, server):
    sign, watcher = start_sign(), broker.watch()
    assert sign.status()["problems"] == []
    play(sign, "shop", sources={"stock": {"type": "json", "url": server.url + "/stock"}})
    [detail] = wait_for_kinds(sign, "source")
    assert detail.startswith('the dashboard "shop" has no data from its source "stock": ') and "404" in detail
    wait_until(lambda: json.loads(watcher.latest()["epaperd/pi/lobby/state"])["problems"])
    assert detail in sign.command("fleet", "list")
    assert 'epaperd_problems{display="lobby",kind="source"} 1' in sign.get("/metrics").body.decode()
    sign.configure(sections={**broker.section(), "server": {"listen": sign.url.removeprefix("http://")}})
    assert detail in epaperd("doctor", "--config", sign.config).stdout


def test_a_daily_dashboard_gets_its_data_soon_after_the_network_returns(daemon, server):
    server.routes["/menu"] = "{}"
    play(daemon, "shop", '{{ .stock.n // "none" }}', refresh="1d",
         sources={name: {"type": "json", "url": f"{server.url}/{name}"} for name in ("stock", "menu")})
    wait_for_kinds(daemon, "source")
    server.routes["/stock"] = '{"n": 7}'
    daemon.wait_to_show({"type": "text", "text": "7", "size": 20}, timeout=60, pause=0.2)
    assert daemon.status()["problems"] == []
    assert sorted(path for path, _ in server.requests) == ["/menu", "/stock", "/stock"]


def test_cut_data_a_calendars_warnings_and_a_layouts_are_problems(daemon):
    play(daemon, "all", "{{ .missing }} left", sources={
        "sheet": {"type": "csv", "content": "a\n1\n2\n3", "limit": 2},
        "calendar": {"type": "ical", "content": STRANGE_ZONE}})
    cut, zone, null = wait_for_kinds(daemon, "limit", "data", "content")
    assert "2 of 3 rows" in cut and "Atlantis" in zone and ".missing" in null
    # None of that is on the glass while a job holds it, but the job's own warning is.
    job = daemon.show({"type": "text", "text": "{{ .gone }} left"})
    assert wait_for_kinds(daemon.restart(), "content")[0].startswith(f"in job {job['id']}: ")
    daemon.show(numbered_picture(1))
    assert daemon.status()["problems"] == []


def test_an_item_that_cannot_be_drawn_stays_a_problem_while_others_play(daemon):
    daemon.put("/v1/assets/logo", numbered_picture(1))
    for name in "one", "two":
        daemon.put(f"/v1/dashboards/{name}", {"type": "text", "text": "{{ 1 / .n }}", "data": {"n": 0}})
    daemon.put(PLAYLIST, {"items": [{"dashboard": "one"}, {"dashboard": "two"}, {"asset": "logo"}]})
    daemon.wait_to_show(numbered_picture(1))
    assert ['"one" cannot' in each for each in wait_for_kinds(daemon, "item", "item")] == [True, False]
    daemon.put("/v1/dashboards/one", {"type": "text", "text": "mended"})
    assert '"two" cannot be shown' in wait_for_kinds(daemon, "item")[0]


def test_the_panel_the_cold_and_a_parked_alert_are_problems(start_daemon, tmp_path):
    fault, thermometer = tmp_path / "fault", tmp_path / "temperature"
    thermometer.write_text("-30000")
    daemon = start_daemon({"lobby": {"simulator_fault_file": fault, "temperature_file": thermometer}})
    assert "outside the panel's range" in wait_for_kinds(daemon, "temperature")[0]
    thermometer.write_text("20000")
    fault.write_text("busy-never")
    daemon.put("/v1/displays/lobby/alert?text=Closed")
    assert "BUSY" in wait_for_kinds(daemon, "panel")[0]
    fault.unlink()
    daemon.put("/v1/displays/lobby/park")
    wait_for_kinds(daemon, "parked")


def test_an_alert_that_a_new_model_cannot_show_is_a_problem(daemon):
    daemon.put("/v1/displays/lobby/alert?text=Closed&wait=60")
    daemon.configure({"lobby": {"model": "GDEH116Z91"}})
    assert "another model" in wait_for_kinds(daemon.restart(), "job")[0]
    daemon.show(numbered_picture(1))
    assert daemon.status()["problems"] == []


def test_a_full_disk_is_a_problem_until_a_write_succeeds(disk, start_daemon):
    daemon = start_daemon(sections={"server": {"state_dir": disk.path / "state"}}, prefix=disk.enter)
    disk.fill()
    assert daemon.put("/v1/assets/photo", noise() + bytes(9000)).status == 507
    assert "full" in wait_for_kinds(daemon, "store")[0]
    disk.run('rm "$0/filler"')
    assert daemon.put("/v1/assets/photo", noise() + bytes(9000)).status == 201
    assert daemon.status()["problems"] == []


def test_a_broker_that_is_away_or_refuses_is_a_problem(start_broker, start_daemon, tmp_path):
    (tmp_path / "acl").write_text("topic read epaperd/#\n")
    for settings, words in (("allow_anonymous false", "not authorised"),
                            (f"allow_anonymous true\nacl_file {tmp_path}/acl", "refused what the sign")):
        sign = start_daemon(sections=start_broker(settings).section())
        assert words in wait_for_kinds(sign, "broker")[0]
    sign.configure()
    sign.reload()
    wait_for_kinds(sign)

    broker = start_broker()
    broker.stop()
    sign = start_daemon(sections=broker.section())
    assert "no connection" in wait_for_kinds(sign, "broker")[0]
    broker.start()
    wait_for_kinds(sign)
