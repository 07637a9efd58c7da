"""The package's life under a real systemd. The tests of a release are steps, and run in order."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from container import Container
from PIL import Image

from harness import ROOT, encode, numbered_picture, wait_until
from pictures import heif_file

CHROOTS = Path(os.environ["CHROOTS"])
CONFIG = "/etc/epaperd/epaperd.conf"
INSTALL = "apt-get -q install -y --no-install-recommends"
DECODERS = "librsvg2-2 libpoppler-glib8 libheif1"
SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="5" height="9"/></svg>'


class Sign(Container):
    scheme = "http"

    def request(self, path, body=None):
        if body is not None:
            self.path("/var/body").write_bytes(body)
        return json.loads(self.run(
            'curl -sS --cacert /etc/epaperd/certificate.pem '
            '-H "Authorization: Bearer $(cat /etc/epaperd/token)" '
            f'{"--data-binary @/var/body" if body is not None else ""} "{self.scheme}://[::1]:8180{path}"'))

    def show(self, body):
        job = self.request("/v1/displays/main/jobs?wait=120", body)
        assert job.get("state") == "shown", job
        return job

    def unit(self, name):
        return self.run(f"systemctl show --value -p {name} epaperd")

    def journal(self, flags=""):
        return self.run(f"journalctl --sync; journalctl -u epaperd -o cat {flags}")


def in_debian(suite, script):
    subprocess.run([ROOT / "scripts/in-debian", suite, "sh", "-ec", script], check=True,
                   stdin=subprocess.DEVNULL)


@pytest.fixture(scope="module", params=os.environ["EPAPERD_SUITES"].split())
def suite(request):
    in_debian(request.param, "rm -f build/*.deb; make deb; scripts/install-packages lintian")
    return request.param


@pytest.fixture(scope="module")
def sign(suite):
    sign = Sign(CHROOTS, suite)
    [package] = (CHROOTS / f"{suite}-build/src/build").glob("epaperd_*.deb")
    shutil.copy(package, sign.path("/var/epaperd.deb"))
    sign.prepare(f"apt-get -q update;"
                 f"{INSTALL} --download-only /var/epaperd.deb avahi-daemon mosquitto {DECODERS}")
    try:
        sign.boot()
        yield sign
    finally:
        sign.shut_down()


def test_lintian_has_nothing_to_say(suite):
    in_debian(suite, "lintian --allow-root --fail-on error,warning build/deb/*.changes")


def test_installing_starts_nothing_before_setup(sign):
    assert "sudo epaperd setup" in sign.run(f"{INSTALL} /var/epaperd.deb")
    assert sign.unit("ActiveState") == "inactive"
    assert "sudo epaperd setup" in sign.run("epaperd", check=False)
    assert set(sign.run("id -Gn epaperd").split()) == {"epaperd", "spi", "gpio", "i2c"}
    files = sign.run("dpkg -L epaperd")
    for part in ("epaperd.8", "epaperd.conf.5", "epaper-render.1", "completions/epaperd", "examples/layouts/",
                 "60-epaperd.rules"):
        assert part in files


def test_the_package_credits_what_the_console_embeds(sign):
    sources = sign.run("dpkg-deb -f /var/epaperd.deb Built-Using")
    notice = sign.path("/usr/share/doc/epaperd/copyright").read_text().lower()
    for library in ("vue.js", "codemirror"):
        assert library in sources and library in notice


def test_setup_starts_the_service_and_shows_the_first_screen(sign):
    sign.run(f"{INSTALL} avahi-daemon")
    assert "The first screen is on main." in sign.run("epaperd setup --model GDEH029A1 --bus simulator --tls")
    sign.scheme = "https"
    assert sign.unit("ActiveState") == "active" and sign.unit("UnitFileState") == "enabled"
    assert sign.run("stat -c '%U:%G %a' /etc/epaperd/token") == "root:epaperd 640"
    assert sign.run(f"stat -c %U /proc/{sign.unit('MainPID')}") == "epaperd"
    assert "main: " in sign.unit("StatusText")
    assert "<type>_https._tcp</type>" in sign.path("/etc/avahi/services/epaperd.service").read_text()
    assert "0 failed" in sign.run("epaperd doctor")


def test_the_unit_is_hardened(sign):
    report = sign.run("systemd-analyze security epaperd")
    score = float(re.search(r"epaperd.service: ([\d.]+)", report).group(1))
    print(f"systemd-analyze security: {score}")
    assert score <= 2.0
    assert "epaperd" not in sign.run("systemd-analyze verify --man=no epaperd.service epaperd.socket")


def test_reload_takes_a_good_file_and_refuses_a_bad_one(sign):
    process = sign.unit("MainPID")
    sign.run(f"echo 'min_intervall = 1s' >>{CONFIG}; if systemctl reload epaperd; then exit 1; fi")
    assert 'did you mean "min_interval"' in sign.journal()
    sign.run(f"kill -HUP {process}")
    wait_until(lambda: "reload failed" in sign.journal("-p err"))
    assert "listening on" not in sign.journal("-p err")

    sign.run(f"sed -i s/intervall/interval/ {CONFIG}; systemctl reload epaperd")
    wait_until(lambda: sign.request("/v1/displays/main")["min_interval"] == 1)
    assert sign.unit("MainPID") == process


def test_a_picture_is_shown_by_a_confined_renderer(sign):
    sign.show(numbered_picture(1))
    assert "sandbox is incomplete" not in sign.journal()
    filters = sign.run("grep -lx epaper-render /proc/[0-9]*/comm | sed s/comm/status/ |"
                       f"xargs grep -h Seccomp_filters /proc/{sign.unit('MainPID')}/status")
    daemon, *workers = (int(line.split()[1]) for line in filters.splitlines())
    assert workers and min(workers) > daemon


def test_the_service_sees_what_the_clock_reports(sign):
    outside = "not synchronised" not in sign.run("epaperd doctor")
    assert sign.request("/v1/displays")["clock_synchronised"] == outside
    assert "adjtimex" in sign.unit("SystemCallFilter").split()


def test_a_format_without_its_decoder_names_the_package(sign):
    pdf = encode(Image.effect_mandelbrot((90, 90), (-2, -1, 1, 1), 50).convert("RGB"), "PDF")
    files = {SVG: "librsvg2-2", pdf: "libpoppler-glib8", heif_file(numbered_picture(8), "heic"): "libheif1",
             heif_file(numbered_picture(9), "avif"): "libheif1"}
    for body, package in files.items():
        problem = sign.request("/v1/displays/main/jobs", body)
        assert problem["status"] == 415 and package in problem["detail"], problem
    sign.run(f"{INSTALL} {DECODERS}")
    for body in files:
        sign.show(body)


def test_the_hardened_service_can_fetch_parse_and_reach_a_broker(sign):
    sign.run(f"{INSTALL} mosquitto; cp {CONFIG} /var/saved.conf;"
             f"printf '[fetch]\\nca_file = certificate.pem\\n[mqtt]\\nhost = 127.0.0.1\\n' >>{CONFIG};"
             "systemctl reload epaperd")
    wait_until(lambda: "MQTT: connected" in sign.journal())
    sources = {"health": {"type": "json", "url": "https://127.0.0.1:8180/healthz"},
               "table": {"type": "csv", "content": "a,b\n1,2\n"}, "machine": {"type": "system"}}
    layout = {"type": "text", "text": "{{ .health.status }} {{ 0 | time }}", "sources": sources}
    assert sign.show(json.dumps(layout).encode())["warnings"] == []
    sign.run(f"cat /var/saved.conf >{CONFIG}; systemctl reload epaperd")


def test_a_restart_lets_the_refresh_finish(sign):
    job = sign.request("/v1/displays/main/jobs", numbered_picture(2))
    wait_until(lambda: sign.request(f"/v1/jobs/{job['id']}")["state"] != "queued")
    sign.run("systemctl restart epaperd")
    job = sign.request(f"/v1/jobs/{job['id']}")
    assert job["state"] == "shown" and job["attempts"] == 1


def test_the_watchdog_replaces_a_daemon_that_hangs(sign):
    drop_in = "/run/systemd/system/epaperd.service.d"
    sign.run(f"mkdir -p {drop_in};"
             f"printf '[Service]\\nWatchdogSec=4\\nTimeoutAbortSec=1\\n' >{drop_in}/fast.conf;"
             "systemctl daemon-reload; systemctl restart epaperd")
    process = sign.unit("MainPID")
    sign.run("sleep 9")
    assert sign.unit("MainPID") == process
    job = sign.request("/v1/displays/main/jobs?at=2037-01-01", numbered_picture(3))

    sign.run(f"kill -STOP {process}")
    wait_until(lambda: sign.unit("MainPID") not in ("0", process), 90)
    wait_until(lambda: sign.unit("ActiveState") == "active")
    assert "Watchdog timeout" in sign.journal()
    assert sign.request(f"/v1/jobs/{job['id']}")["state"] == "queued"
    sign.run(f"rm -r {drop_in}; systemctl daemon-reload; systemctl restart epaperd")


def test_device_nodes_are_reached_through_their_group(sign):
    # The null device stands in: it opens like a spidev node, and refuses the first ioctl.
    def complaint():
        return sign.run("epaperd doctor --display real", check=False)

    sign.run(f"cp {CONFIG} /var/saved.conf; printf '[display:real]\\nmodel = GDEH029A1\\n' >>{CONFIG};"
             "mknod -m 660 /dev/spidev0.0 c 1 3; systemctl restart epaperd")
    assert "may not open /dev/spidev0.0" in complaint()
    sign.run("chgrp spi /dev/spidev0.0; systemctl restart epaperd")
    assert "may not open" not in complaint()
    assert "may not open" not in sign.request("/v1/displays/real")["error"]
    sign.run(f"test -c /proc/{sign.unit('MainPID')}/root/dev/spidev0.0")
    sign.run(f"rm /dev/spidev0.0; cat /var/saved.conf >{CONFIG}; systemctl restart epaperd")


def test_socket_activation(sign):
    sign.run("systemctl stop epaperd; systemctl start epaperd.socket")
    assert sign.unit("ActiveState") == "inactive"
    sign.show(numbered_picture(4))
    sign.run("systemctl stop epaperd.socket epaperd; systemctl start epaperd")


def test_backup_and_restore_by_root_leave_the_files_with_the_service(sign):
    sign.run("epaperd backup /root/sign.backup")
    job = sign.request("/v1/displays/main/jobs?at=2037-01-02&mode=queue", numbered_picture(5))
    sign.run("epaperd restore /root/sign.backup")
    wait_until(lambda: sign.request(f"/v1/jobs/{job['id']}").get("status") == 404)
    sign.show(numbered_picture(6))
    assert sign.run("find /var/lib/epaperd ! -user epaperd") == ""


def test_it_runs_on_a_read_only_root(sign, tmp_path):
    sign.shut_down()
    # Bound from inside the root, the directory would be read-only with it.
    subprocess.run(["cp", "-a", sign.path("/var/lib/epaperd"), tmp_path / "state"], check=True)
    sign.boot("--read-only", f"--bind={tmp_path}/state:/var/lib/epaperd")
    try:
        assert "Read-only" in sign.run("touch /var/probe", check=False)
        sign.show(b'{"type": "text", "text": "Read-only"}')
    finally:
        sign.shut_down()
        sign.boot()


def test_an_upgrade_restarts_the_service_and_keeps_everything(sign):
    job, process, config = sign.show(numbered_picture(7)), sign.unit("MainPID"), sign.path(CONFIG).read_text()
    sign.run("dpkg-deb -R /var/epaperd.deb /var/next; sed -i 's/^Version: .*/&+1/' /var/next/DEBIAN/control;"
             f"dpkg-deb -Znone -b /var/next /var/next.deb; {INSTALL} /var/next.deb")
    assert sign.unit("ActiveState") == "active" and sign.unit("MainPID") != process
    assert sign.path(CONFIG).read_text() == config
    assert sign.request("/v1/displays/main")["showing"]["job"] == job["id"]


def test_removal_keeps_the_files_and_purging_deletes_them(sign):
    showing = sign.request("/v1/displays/main")["showing"]
    sign.run("apt-get -q remove -y epaperd")
    assert sign.unit("ActiveState") == "inactive"
    sign.run(f"{INSTALL} /var/epaperd.deb")
    assert sign.request("/v1/displays/main")["showing"]["frame"] == showing["frame"]

    sign.run("apt-get -q purge -y epaperd")
    assert sign.unit("ActiveState") == "inactive"
    assert sign.run("find /etc /usr /run/epaperd /var/lib -name '*epaperd*' 2>/dev/null", check=False) == ""
