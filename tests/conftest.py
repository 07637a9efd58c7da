import contextlib
import itertools
import os

import pytest

from broker import Broker, wait_online
from harness import CORPUS, Daemon
from small_disk import SmallDisk
from source_server import SourceServer

# Where it sees one of these, pytest explains a failed comparison with a full difflib diff. For the
# bytes of two small pictures that takes many minutes.
for variable in "CI", "BUILD_NUMBER":
    os.environ.pop(variable, None)


@pytest.fixture
def start_daemon(tmp_path):
    """Starts daemons, with the arguments of harness.Daemon, and checks that each exits cleanly."""
    numbers = itertools.count()
    with contextlib.ExitStack() as running:
        def start(*args, **options):
            started = Daemon(tmp_path / f"daemon{next(numbers)}", *args, **options)
            running.callback(started.stop)
            return started.start()

        yield start


@pytest.fixture
def daemon(start_daemon):
    """A daemon with one fast simulated GDEH029A1 (128 x 296), named lobby."""
    return start_daemon()


@pytest.fixture
def corpus():
    if not CORPUS or not CORPUS.is_dir():
        pytest.skip("needs the public test files: set EPAPERD_CORPUS to their folder")
    return CORPUS


@pytest.fixture
def start_broker(tmp_path):
    """Starts Mosquitto, with the arguments of broker.Broker."""
    numbers = itertools.count()
    with contextlib.ExitStack() as running:
        def start(*args, **options):
            started = Broker(tmp_path / f"broker{next(numbers)}", *args, **options)
            running.callback(started.close)
            return started.start()

        yield start


@pytest.fixture
def broker(start_broker):
    return start_broker()


@pytest.fixture
def start_sign(broker, start_daemon):
    """Starts a daemon on the broker, as node pi in the group doors, and waits until it is online."""
    def start(displays=None, sections=None, **keys):
        return wait_online(start_daemon(displays, {**broker.section(**keys), **(sections or {})}))

    return start


@pytest.fixture
def disk(tmp_path):
    disk = SmallDisk(tmp_path / "disk")
    yield disk
    disk.holder.communicate()


@pytest.fixture
def server():
    """A server for sources to fetch from."""
    started = SourceServer()
    yield started
    started.close()


@pytest.fixture
def other_server():
    with contextlib.closing(SourceServer()) as started:
        yield started
