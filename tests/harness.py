"""Runs the real daemon and the real renderer, and talks to the daemon with curl."""
import io
import json
import os
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("EPAPERD_BUILD", ROOT / "build"))
SANITIZED = bool(os.environ.get("EPAPERD_SANITIZE"))
# Public test files are optional: tests that need them skip when this folder is not given.
CORPUS = Path(os.environ["EPAPERD_CORPUS"]) if os.environ.get("EPAPERD_CORPUS") else None
# The reliability trials have a long form, which `make trials` runs.
LONG = bool(os.environ.get("EPAPERD_LONG"))

FAST_DISPLAY = {"model": "GDEH029A1", "bus": "simulator", "simulator_speed": 100, "min_interval": "50ms"}


def wait_until(condition, timeout=30, what="the condition", pause=0.01):
    """The first true value of condition()."""
    deadline = time.monotonic() + timeout
    while True:
        value = condition()
        if value:
            return value
        assert time.monotonic() < deadline, f"{what} did not come within {timeout} s"
        time.sleep(pause)
        pause = min(pause * 1.5, 0.2)


def encode(image, kind="PNG", **options):
    out = io.BytesIO()
    image.save(out, kind, **options)
    return out.getvalue()


def numbered_picture(number, size=(128, 296)):
    """An asymmetric black and white PNG that differs for each number."""
    image = Image.new("RGB", size, "white")
    image.paste("black", (0, 0, 30, 10))
    for bit in range(20):
        if number >> bit & 1:
            image.paste("black", (4 * bit, 20, 4 * bit + 3, 40))
    return encode(image)


def render(source, *flags, model="GDEH116Z91"):
    """Runs epaper-render on a path or on bytes; the result has .image when it succeeded."""
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(source, bytes):
            Path(folder, "input").write_bytes(source)
            source = Path(folder, "input")
        preview = Path(folder, "preview.png")
        command = [BUILD / "epaper-render", "--model", model, "--preview", preview, *flags, source]
        result = subprocess.run(command, capture_output=True, text=True, timeout=120)
        assert "Sanitizer" not in result.stderr and "runtime error:" not in result.stderr, result.stderr
        result.image = Image.open(io.BytesIO(preview.read_bytes())) if result.returncode == 0 else None
        return result


def epaperd(*arguments, answers=""):
    result = subprocess.run([BUILD / "epaperd", *arguments], input=answers, capture_output=True, text=True,
                            timeout=120)
    assert "Sanitizer" not in result.stderr and "runtime error:" not in result.stderr, result.stderr
    return result


class Reply:
    def __init__(self, status, headers, body):
        self.status, self.headers, self.body = status, headers, body

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def image(self):
        assert self.status == 200, self
        return Image.open(io.BytesIO(self.body))

    @property
    def warnings(self):
        """Those that come with a picture, in a header."""
        return [text for name, value in self.headers.items() if "warning" in name
                for text in json.loads(value)]

    def __repr__(self):
        return f"<{self.status} {self.body[:600]!r}>"


def curl(method, url, body=None, *flags):
    """A body is bytes, text, or anything else as JSON. Header names come back in lower case."""
    if body is not None and not isinstance(body, bytes):
        body = (body if isinstance(body, str) else json.dumps(body)).encode()
    command = ["curl", "-sSg", "--noproxy", "*", "--max-time", "120", "-X", method, *flags,
               "-w", "%{stderr}%{http_code} %{header_json}", url]
    if body is not None:
        command += ["--data-binary", "@-"]
    result = subprocess.run(command, input=body or b"", capture_output=True)
    if result.returncode != 0:
        raise ConnectionError(result.stderr.decode())
    status, headers = result.stderr.split(b" ", 1)
    return Reply(int(status), {name: values[-1] for name, values in json.loads(headers).items()},
                 result.stdout)


class Daemon:
    """One epaperd on a free loopback port, with its files in `folder`.

    `displays` maps names to keys laid over FAST_DISPLAY (None removes one); `sections` maps other
    section names to their keys.
    """

    def __init__(self, folder, displays=None, sections=None, token=None, env=None, prefix=()):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.state = self.folder / "state"
        self.config = self.folder / "epaperd.conf"
        self.token, self.env, self.prefix = token, env or {}, list(prefix)
        self.process = self.url = None
        self.configure(displays, sections)

    def configure(self, displays=None, sections=None):
        sections = dict(sections or {})
        server = {"listen": "127.0.0.1:0", "state_dir": self.state, "timezone": "Europe/Berlin"}
        if self.token:
            server["token_file"] = self.folder / "token"
            server["token_file"].write_text(self.token + "\n")
        sections["server"] = {**server, **sections.get("server", {})}
        for name, keys in (displays or {"lobby": {}}).items():
            sections[f"display:{name}"] = {**FAST_DISPLAY, **keys}
        self.config.write_text("".join(
            f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items() if value is not None)
            for name, keys in sections.items()))

    @property
    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def start(self):
        with open(self.folder / "log", "ab") as log:
            seen = len(self.log)
            self.process = subprocess.Popen([*self.prefix, BUILD / "epaperd", "--config", self.config],
                                            stdout=log, stderr=log, env={**os.environ, **self.env})

        def listening():
            assert self.process.poll() is None, self.log
            return re.search(r"listening on (https?://\S+)", self.log[seen:])

        self.url = wait_until(listening, what="the daemon").group(1)
        return self

    def stop(self):
        """A clean exit is part of every test: sanitizers report through it."""
        if self.process and self.process.poll() is None:
            self.process.terminate()
        if self.process:
            process, self.process = self.process, None
            try:
                assert process.wait(90) == 0, self.log
            finally:
                process.kill()
            assert "Sanitizer" not in self.log and "runtime error:" not in self.log, self.log

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process = None

    def restart(self):
        self.stop()
        return self.start()

    def reload(self):
        """Sends SIGHUP and returns the log line that says how it went."""
        seen = len(self.log)
        self.process.send_signal(signal.SIGHUP)
        return wait_until(lambda: re.search(r".*(reloaded|reload failed).*", self.log[seen:])).group(0)

    def command(self, *words):
        """What a command that succeeds prints, given this daemon's configuration."""
        result = epaperd(*words, "--config", self.config)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def request(self, method, path, body=None, *flags):
        token = ["-H", f"Authorization: Bearer {self.token}"] if self.token else []
        return curl(method, self.url + path, body, *token, *flags)

    def get(self, path, *flags):
        return self.request("GET", path, None, *flags)

    def post(self, path, body=None, *flags):
        return self.request("POST", path, body, *flags)

    def put(self, path, body=None, *flags):
        return self.request("PUT", path, body, *flags)

    def delete(self, path, *flags):
        return self.request("DELETE", path, None, *flags)

    def status(self, display="lobby"):
        return self.get(f"/v1/displays/{display}").json

    def glass(self, display="lobby"):
        return self.get(f"/v1/displays/{display}/glass.png").image

    def show(self, body, query="", display="lobby"):
        """Posts a job, waits until it is shown, and returns it."""
        reply = self.post(f"/v1/displays/{display}/jobs?wait=60&{query}", body)
        assert reply.status == 200 and reply.json["state"] == "shown", reply
        return reply.json

    def submit(self, body, query="", display="lobby"):
        """Posts a job without waiting, and returns it."""
        reply = self.post(f"/v1/displays/{display}/jobs?{query}", body)
        assert reply.status in (200, 202), reply
        return reply.json

    def job(self, job):
        return self.get(f"/v1/jobs/{job['id']}").json

    def wait_for_job(self, job, state="shown"):
        wait_until(lambda: self.job(job)["state"] == state, what=f"job {job['id']} being {state}")
        return self.job(job)

    def wait_for_status(self, condition, display="lobby"):
        """The first status that meets the condition."""
        return wait_until(lambda: condition(status := self.status(display)) and status, what="the status")

    def shows(self, body, display="lobby"):
        """Whether the glass holds what this input renders to."""
        preview = self.post(f"/v1/displays/{display}/preview", body).image
        return self.glass(display).tobytes() == preview.tobytes()

    def wait_to_show(self, body, display="lobby", **patience):
        """The glass changes during a refresh, so the status is read after it, until that has ended."""
        wait_until(lambda: self.shows(body, display) and self.status(display)["state"] != "refreshing",
                   what="the picture", **patience)
