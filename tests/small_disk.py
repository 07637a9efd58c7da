"""A disk that can be filled."""
import os
import subprocess

import pytest
from PIL import Image

from harness import encode


class SmallDisk:
    """A 2 MiB file system in a mount namespace of its own."""

    def __init__(self, path):
        self.path = path
        path.mkdir()
        script = 'mount -t tmpfs -o size=2m tmpfs "$0" && echo ready && exec cat'
        self.holder = subprocess.Popen(["unshare", "-rm", "sh", "-c", script, path],
                                       stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        if not self.holder.stdout.readline():
            pytest.skip("needs user namespaces, to mount a small disk")
        self.enter = ["nsenter", "-t", str(self.holder.pid), "-U", "-m", "--preserve-credentials"]

    def run(self, script):
        subprocess.run([*self.enter, "sh", "-c", script, self.path], check=True)

    def fill(self):
        self.run('! cat /dev/zero >>"$0/filler" 2>/dev/null')


def noise():
    """A picture that no compression makes small enough to fit."""
    return encode(Image.frombytes("1", (128, 296), os.urandom(128 * 296 // 8)))
