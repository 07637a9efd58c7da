"""A throwaway Debian system, booted with systemd-nspawn on a network of its own."""
import os
import shutil
import signal
import subprocess
from pathlib import Path

from harness import wait_until

NSPAWN = ["systemd-nspawn", "--quiet", "--register=no", "--keep-unit", "--console=pipe"]
ENVIRONMENT = {"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "DEBIAN_FRONTEND": "noninteractive",
               "LC_ALL": "C.UTF-8"}


class Container:
    def __init__(self, chroots, suite):
        self.root = chroots / f"{suite}-boot"
        self.downloads = chroots / f"{suite}-downloads"
        self.downloads.mkdir(exist_ok=True)
        self.options = [f"--directory={self.root}", f"--bind={self.downloads}:/var/cache/apt/archives"]
        self.nspawn = self.leader = None
        shutil.rmtree(self.root, ignore_errors=True)
        subprocess.run(["cp", "-a", chroots / f"{suite}-base", self.root], check=True)
        self.path("/etc/dpkg/dpkg.cfg.d/unsafe-io").write_text("force-unsafe-io\n")

    def path(self, inside):
        return self.root / inside.lstrip("/")

    def prepare(self, script):
        """Runs before the boot, when the machine's network can still be reached."""
        subprocess.run([*NSPAWN, *self.options, "sh", "-ec", script], check=True, stdin=subprocess.DEVNULL)

    def boot(self, *options):
        self.nspawn = subprocess.Popen([*NSPAWN, *self.options, "--private-network", "--boot", *options],
                                       stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)

        def find_init():
            assert self.nspawn.poll() is None, "the container did not boot"
            for entry in Path("/proc").glob("[0-9]*/stat"):
                try:
                    fields = entry.read_text().split()
                except OSError:
                    continue
                if fields[1] == "(systemd)" and fields[3] == str(self.nspawn.pid):
                    return fields[0]

        self.leader = wait_until(find_init, 120, "systemd")
        wait_until(lambda: self.run("systemctl is-system-running", check=False) in ("running", "degraded"),
                   240, "the end of the boot")

    def shut_down(self):
        if self.nspawn:
            self.nspawn.terminate()
            try:
                self.nspawn.wait(240)
            except subprocess.TimeoutExpired:
                os.kill(int(self.leader), signal.SIGKILL)
                raise
            finally:
                self.nspawn = None

    def run(self, script, check=True):
        """The trimmed output of a shell script, standard error included."""
        result = subprocess.run(["nsenter", "--all", "--target", self.leader, "sh", "-ec", script], text=True,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                env=ENVIRONMENT, timeout=900)
        assert not check or result.returncode == 0, f"{script}\n{result.stdout}"
        return result.stdout.strip()
