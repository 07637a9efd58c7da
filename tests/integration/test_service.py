"""The daemon as a service: signals, reloads, and systemd's protocol played by the test."""
import os
import queue
import socket
import subprocess
import threading
import time
from pathlib import Path

import pytest

from harness import BUILD, ROOT, SANITIZED, Daemon, curl, epaperd, numbered_picture, wait_until


class Supervisor:
    """The receiving end of sd_notify."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(str(path))
        self.env = {"NOTIFY_SOCKET": str(path)}
        self.messages = queue.SimpleQueue()
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()

    def read(self):
        """At once, as systemd does: a sender blocks when ten messages wait."""
        while message := self.socket.recv(8192):
            self.messages.put(message.decode())

    def close(self):
        self.socket.shutdown(socket.SHUT_RD)
        self.reader.join()
        self.socket.close()

    def expect(self, part):
        while True:
            message = self.messages.get(timeout=30)
            if part in message:
                return message


@pytest.fixture
def supervisor(tmp_path_factory):
    made = Supervisor(tmp_path_factory.mktemp("n") / "notify")
    yield made
    made.close()


@pytest.mark.parametrize("name", ["demo.conf", "epaperd.conf"])
def test_the_shipped_configurations_are_valid(name):
    result = epaperd("--config", ROOT / "conf" / name, "--check")
    assert result.returncode == 0 and "is valid" in result.stdout, result


def test_check_names_the_mistake_and_creates_nothing(tmp_path):
    daemon = Daemon(tmp_path, {"lobby": {"min_intervall": "1s"}})
    result = epaperd("--config", daemon.config, "--check")
    assert result.returncode == 1
    assert f'{daemon.config}:10: unknown key "min_intervall"; did you mean "min_interval"?' in result.stderr

    daemon.configure()
    assert epaperd("-c", daemon.config, "--check").returncode == 0
    (tmp_path / "playlists").mkdir()
    (tmp_path / "playlists" / "lobby.json").write_text("{")
    for flag in "--check", "--reloadable":
        assert "lobby.json" in epaperd("-c", daemon.config, flag).stderr
    assert not daemon.state.exists()


@pytest.mark.parametrize("arguments, message", [
    (["--chekc"], "did you mean --check?"),
    (["--config"], "--config needs a value"),
    (["--check=yes"], "--check takes no value"),
    (["docter"], 'did you mean "doctor"?'),
    (["backup"], "give a FILE"),
    (["doctor", "lobby"], "unexpected argument lobby"),
])
def test_a_mistyped_command_line_is_explained(arguments, message):
    result = epaperd(*arguments)
    assert result.returncode == 2 and message in result.stderr, result


def test_reload_applies_a_good_file_and_survives_a_bad_one(daemon):
    daemon.configure({"lobby": {"rotate": 45}})
    assert "reload failed" in daemon.reload() and "epaperd.conf:10: rotate" in daemon.log
    daemon.show(numbered_picture(1))

    daemon.configure({"lobby": {}, "door": {}}, {"server": {"timezone": "Asia/Tokyo"}})
    assert "reloaded" in daemon.reload()
    assert daemon.status("door")["time"].endswith("+09:00")

    daemon.configure(sections={"server": {"state_dir": daemon.folder / "other"}})
    assert "needs a restart" in daemon.reload()
    assert daemon.status("door")["time"].endswith("+09:00")


def test_reload_takes_up_the_machines_new_zone(start_daemon, tmp_path):
    def zone():
        status = daemon.status()
        return status["timezone"], status["time"][-6:]

    link = tmp_path / "localtime"
    link.symlink_to("/usr/share/zoneinfo/Asia/Tokyo")
    daemon = start_daemon(sections={"server": {"timezone": None}}, env={"TZ": f":{link}"})
    link.unlink()
    link.symlink_to("/usr/share/zoneinfo/Asia/Kolkata")
    assert zone() == ("Asia/Tokyo", "+09:00")
    daemon.reload()
    assert zone() == ("Asia/Kolkata", "+05:30")


def test_reload_cannot_drop_the_token_while_listening_beyond_loopback(start_daemon):
    daemon = start_daemon(sections={"server": {"listen": "0.0.0.0:0"}}, token="secret-token")
    daemon.token = None
    daemon.configure()
    assert "needs a token" in daemon.reload()
    assert curl("GET", daemon.url.replace("0.0.0.0", "127.0.0.1") + "/v1/displays").status == 401


def test_systemd_hears_of_readiness_states_and_reloads(start_daemon, supervisor):
    daemon = start_daemon({"lobby": {}, "door": {}}, env={**supervisor.env, "WATCHDOG_USEC": "400000"})
    assert "door: idle" in supervisor.expect("lobby: idle")
    supervisor.expect("READY=1")
    supervisor.expect("WATCHDOG=1")
    daemon.post("/v1/displays/lobby/jobs", numbered_picture(1))
    supervisor.expect("lobby: refreshing")

    daemon.configure({"lobby": {"rotate": 45}})
    daemon.process.send_signal(1)
    supervisor.expect("RELOADING=1")
    assert "lobby: " in supervisor.expect("STATUS=reload failed")
    daemon.configure()
    daemon.process.send_signal(1)
    while "door" in supervisor.expect("STATUS=lobby"):
        pass
    daemon.process.terminate()
    supervisor.expect("STOPPING=1")


def activated(daemon, listener):
    script = 'LISTEN_FDS=1 LISTEN_PID=$$ exec "$0" "$@" 3<&0 </dev/null'
    return subprocess.Popen(["sh", "-c", script, BUILD / "epaperd", "--config", daemon.config],
                            stdin=listener, stderr=subprocess.PIPE, text=True)


def test_an_activated_socket_is_served(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as listener, activated(Daemon(tmp_path), listener) as process:
        try:
            port = listener.getsockname()[1]
            assert curl("GET", f"http://127.0.0.1:{port}/v1/displays/lobby").status == 200
        finally:
            process.terminate()
        assert process.wait(30) == 0, process.stderr.read()


def test_an_activated_socket_beyond_loopback_needs_a_token(tmp_path):
    with socket.create_server(("0.0.0.0", 0)) as listener, activated(Daemon(tmp_path), listener) as process:
        try:
            assert process.wait(30) == 1 and "needs a token" in process.stderr.read()
        finally:
            process.kill()


def test_two_daemons_cannot_share_a_state_directory(daemon):
    result = epaperd("--config", daemon.config)
    assert result.returncode == 1 and str(daemon.state) in result.stderr
    daemon.show(numbered_picture(1))


@pytest.mark.skipif(SANITIZED, reason="sanitizers have threads of their own")
def test_an_idle_daemon_never_wakes(daemon):
    def switches():
        threads = Path(f"/proc/{daemon.process.pid}/task")
        return sum(int(line.split()[1]) for status in threads.glob("*/status")
                   for line in status.read_text().splitlines() if "ctxt_switches" in line)

    def slept():
        before = switches()
        time.sleep(1.5)
        return switches() == before

    wait_until(slept, what="1.5 s without a wake-up")


@pytest.mark.skipif(SANITIZED, reason="installs the plain build")
def test_an_installed_copy_needs_nothing_from_the_build(tmp_path):
    clean = {name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFLAGS"))}
    make = ["make", "-C", ROOT, "-o", "all", f"BUILD={BUILD}", f"DESTDIR={tmp_path}/stage",
            "PREFIX=/opt/sign"]
    subprocess.run([*make, "install"], check=True, env=clean, stdout=subprocess.DEVNULL)
    prefix = tmp_path / "stage/opt/sign"
    assert "ExecStart=/opt/sign/bin/epaperd\n" in (prefix / "lib/systemd/system/epaperd.service").read_text()

    trace = tmp_path / "trace"
    result = subprocess.run(["strace", "-f", "--seccomp-bpf", "-e", "trace=openat,execve", "-o", trace,
                             prefix / "bin/epaperd", "setup", "--config", tmp_path / "epaperd.conf",
                             "--model", "GDEH029A1", "--bus", "simulator"],
                            capture_output=True, text=True, cwd=tmp_path, timeout=120)
    assert "The first screen is on main" in result.stdout, result
    opened = trace.read_text()
    assert f"{prefix}/lib/epaperd/layout.so" in opened
    assert f'"{BUILD}/' not in opened and f'"{ROOT}/' not in opened

    subprocess.run([*make, "uninstall"], check=True, env=clean, stdout=subprocess.DEVNULL)
    assert not [path for path in prefix.rglob("*") if not path.is_dir()]
