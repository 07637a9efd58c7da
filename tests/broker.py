"""A real Mosquitto on loopback, and its command-line clients."""
import getpass
import json
import shutil
import socket
import subprocess
import threading
from pathlib import Path

from harness import wait_until

MOSQUITTO = shutil.which("mosquitto") or "/usr/sbin/mosquitto"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_online(daemon, times=1):
    wait_until(lambda: daemon.log.count("MQTT: connected") >= times, what="the connection to the broker")
    return daemon


class Broker:
    def __init__(self, folder, settings="allow_anonymous true", client_flags=()):
        self.folder, self.port = Path(folder), free_port()
        self.folder.mkdir(parents=True, exist_ok=True)
        self.flags = ["-h", "127.0.0.1", "-p", str(self.port), "-V", "5", *map(str, client_flags)]
        self.process, self.watchers = None, []
        (self.folder / "mosquitto.conf").write_text(
            f"user {getpass.getuser()}\npersistence true\npersistence_location {self.folder}/\n"
            f"set_tcp_nodelay true\nlistener {self.port} 127.0.0.1\n{settings}\n")

    def section(self, **keys):
        """For a Daemon's `sections`."""
        return {"mqtt": {"host": "127.0.0.1", "port": self.port, "node": "pi", "groups": "doors", **keys}}

    def start(self):
        with open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen([MOSQUITTO, "-c", self.folder / "mosquitto.conf"], stderr=log)
        wait_until(lambda: is_listening(self.port), what="the broker")
        return self

    def stop(self, forget=False):
        if self.process:
            # Sent until it acts: Mosquitto can miss a signal that comes just after its start.
            wait_until(lambda: self.process.terminate() or self.process.poll() is not None,
                       what="the end of the broker")
            self.process = None
        if forget:
            (self.folder / "mosquitto.db").unlink()

    def close(self):
        for watcher in self.watchers:
            watcher.process.kill()
            watcher.process.wait()
        self.stop()

    def publish(self, topic, payload, *flags, **properties):
        if not isinstance(payload, bytes):
            payload = (payload if isinstance(payload, str) else json.dumps(payload)).encode()
        for name, value in properties.items():
            flags += ("-D", "publish", "user-property", name, str(value))
        subprocess.run(["mosquitto_pub", *self.flags, "-q", "1", "-t", topic, *flags,
                        "-s" if payload else "-n"], input=payload, check=True, timeout=30)

    def watch(self):
        self.watchers.append(Watcher(self))
        return self.watchers[-1]


class Watcher:
    """Collects every message, through restarts of the broker too."""

    def __init__(self, broker):
        self.messages = []
        name = f"watcher{len(broker.watchers)}"
        broker.publish(f"epaperd/{name}", "here", "-r")
        self.process = subprocess.Popen(
            ["mosquitto_sub", *broker.flags, "-q", "1", "-c", "-i", name, "-t", "#", "-F", "%t %x %D"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        threading.Thread(target=self.collect, daemon=True).start()
        self.wait(f"epaperd/{name}")

    def collect(self):
        for line in self.process.stdout:
            topic, payload, correlation = line.rstrip("\n").split(" ", 2)
            self.messages.append((topic, bytes.fromhex(payload), correlation))

    def all(self, topic):
        return [payload for seen, payload, _ in list(self.messages) if seen == topic]

    def wait(self, topic, count=1):
        """The payload of that many-th message."""
        return wait_until(lambda: self.all(topic)[count - 1:], what=f"message {count} on {topic}")[0]

    def result(self, count=1, display="pi/lobby"):
        return json.loads(self.wait(f"epaperd/{display}/result", count))

    def latest(self):
        return {topic: payload for topic, payload, _ in list(self.messages)}
