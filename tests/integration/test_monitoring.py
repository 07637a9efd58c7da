"""Events, metrics and the example alert rules."""
import json
import re
import subprocess

import pytest

from harness import ROOT, numbered_picture
from http_tools import PROMTOOL, Events, connect, head, read_reply

RULES = ROOT / "conf/prometheus-alerts.yml"
needs_promtool = pytest.mark.skipif(not PROMTOOL.exists(),
                                    reason="needs promtool: run make build/tools/promtool")


def promtool(*words, text=None):
    result = subprocess.run([PROMTOOL, *words], input=text, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_events_follow_a_job_and_its_display(daemon):
    with Events(daemon) as events:
        assert events.until("display")["state"] == "idle"
        job = daemon.show(numbered_picture(1))
        daemon.put("/v1/assets/logo", numbered_picture(2))
        seen = []
        for kind, value in events:
            seen.append((kind, value.get("id"), value.get("state")))
            if kind == "asset":
                assert value == {"name": "logo", "deleted": False}
                break
    assert [entry[1:] for entry in seen if entry[0] == "job"] == [
        (job["id"], state) for state in ("queued", "refreshing", "shown")]
    assert ("display", None, "refreshing") in seen


def test_a_quiet_stream_has_a_heartbeat_and_ends_with_the_daemon(daemon):
    with Events(daemon) as events:
        assert b": heartbeat\n" in events.response
        daemon.stop()
        assert events.response.read() == b"\n"


def test_a_stalled_client_is_dropped_and_holds_up_no_one(daemon):
    with (connect(daemon, head("GET", "/v1/events"), receive_buffer=2048) as stalled,
          Events(daemon) as events, connect(daemon) as sender):
        for number in range(300):
            sender.sendall(head("POST", f"/v1/displays/lobby/clear?at=2037-01-01&label={'x' * 200}"))
            events.until("job", id=read_reply(sender).json["id"])
        assert len(stalled.makefile("rb").read()) < 200000


@pytest.fixture
def busy_metrics(start_daemon):
    """The metrics of a sign with a shown job, a waiting one, a bad one and a failing source."""
    daemon = start_daemon({"lobby": {}, "door": {}})
    daemon.show(numbered_picture(1))
    daemon.post("/v1/displays/lobby/jobs?at=2037-01-01", numbered_picture(2))
    daemon.post("/v1/displays/lobby/jobs", numbered_picture(2)[:80])
    sources = {"stock": {"type": "json", "url": daemon.url + "/missing"}}
    assert daemon.put("/v1/dashboards/shop", {"type": "text", "text": "a", "sources": sources}).status == 201
    daemon.get("/v1/dashboards/shop/data")
    return daemon.get("/metrics").body.decode()


def test_metrics_count_what_happened(busy_metrics):
    samples = dict(line.rsplit(" ", 1) for line in busy_metrics.splitlines() if line[0] != "#")
    assert samples['epaperd_refreshes_total{display="lobby",reason="job"}'] == "1"
    assert samples['epaperd_queue_depth{display="lobby"}'] == "1"
    assert samples['epaperd_faults_total{display="lobby"}'] == "0"
    assert samples['epaperd_display_state{display="door",state="idle"}'] == "1"
    assert samples['epaperd_source_failures_total{dashboard="shop",source="stock"}'] == "1"
    assert samples["epaperd_render_failures_total"] == "1"
    assert float(samples['epaperd_picture_age_seconds{display="lobby"}']) < 600
    assert 'epaperd_picture_age_seconds{display="door"}' not in samples
    assert int(samples["epaperd_render_duration_seconds_count"]) >= 3

    families = set(re.findall(r"# TYPE (\S+)", busy_metrics))
    assert set(re.findall(r"`(epaperd_\w+)`", (ROOT / "docs/monitoring.md").read_text())) == families
    assert set(re.findall(r"epaperd_\w+", RULES.read_text().replace("_bucket", ""))) <= families


@needs_promtool
def test_promtool_accepts_the_metrics(busy_metrics):
    promtool("check", "metrics", text=busy_metrics)


@needs_promtool
def test_the_alerts_fire_for_the_right_displays(tmp_path):
    series = {
        'epaperd_picture_age_seconds{display="stuck"}': "100000+60x60",
        'epaperd_picture_age_seconds{display="stored"}': "100000+60x60",
        'epaperd_display_state{display="stored",state="parked"}': "1+0x60",
        'epaperd_display_state{display="stored",state="fault"}': "0+0x60",
        'epaperd_display_state{display="broken",state="fault"}': "1+0x57 0 1 1",
        'epaperd_problems{display="dataless",kind="source"}': "0+0x20 1+0x40",
        'epaperd_problems{display="mended",kind="source"}': "1+0x50 0+0x10",
        'epaperd_problems{display="hiccup",kind="broker"}': "0+0x55 1+0x5",
    }
    firing = [{"labels": f'{{display="{name}"}}', "value": 1} for name in ("stuck", "broken", "dataless")]
    (tmp_path / "test.yml").write_text(json.dumps({"rule_files": [str(RULES)], "tests": [{
        "interval": "1m",
        "input_series": [{"series": name, "values": values} for name, values in series.items()],
        "promql_expr_test": [{"expr": 'count by (display) (ALERTS{alertstate="firing"})',
                              "eval_time": "60m", "exp_samples": firing}]}]}))
    promtool("check", "rules", RULES)
    promtool("test", "rules", tmp_path / "test.yml")
