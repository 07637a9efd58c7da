import contextlib
import itertools

import pytest

from harness import CORPUS, Daemon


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
