"""A daemon takes up writing by itself, once its disk allows."""
import subprocess
from datetime import datetime, timedelta, timezone

import pytest

import wire
from harness import BUILD, Daemon, numbered_picture
from small_disk import noise

JOBS = "/v1/displays/lobby/jobs"
READ_ONLY, WRITABLE = 'mount -o remount,ro "$0"', 'mount -o remount,rw "$0"'


@pytest.fixture
def log(tmp_path):
    return tmp_path / "wire.log"


@pytest.fixture
def sign(disk, tmp_path, log):
    """Not started yet."""
    sign = Daemon(tmp_path / "sign", {"lobby": {"min_interval": "1s", "simulator_log": log}},
                  {"server": {"state_dir": disk.path / "state"}}, prefix=disk.enter,
                  env={"RUNTIME_DIRECTORY": str(tmp_path)})
    yield sign
    sign.stop()


def is_saving(status):
    return "store" not in [problem["kind"] for problem in status["problems"]]


def test_what_happened_on_a_read_only_disk_is_saved_once_it_is_writable(sign, disk, log, tmp_path):
    soon = datetime.now(timezone.utc) + timedelta(seconds=2)
    sign.start().show(numbered_picture(1))
    job = sign.submit(numbered_picture(2), f"at={soon:%Y-%m-%dT%H:%M:%SZ}")
    sign.stop()
    disk.run(READ_ONLY)
    sign.start().wait_for_job(job)
    assert not is_saving(sign.status()) and sign.post(JOBS, numbered_picture(3)).status == 507

    disk.run(WRITABLE)
    count = sign.wait_for_status(is_saving)["refresh_count"]
    # A restore has to find the daemon, which could not make itself known at its start.
    for command in "backup", "restore":
        subprocess.run([*disk.enter, BUILD / "epaperd", command, tmp_path / "backup", "-c", sign.config],
                       check=True, capture_output=True)
    sign.kill()
    assert sign.start().job(job)["state"] == "shown" and sign.status()["refresh_count"] == count
    sign.show(numbered_picture(3))
    assert min(wire.rests(log)) >= 1000


def test_a_first_start_on_a_read_only_disk_waits_for_it(sign, disk):
    disk.run('mkdir "$0/state"; ' + READ_ONLY)
    assert sign.start().post(JOBS, numbered_picture(1)).status == 507
    disk.run(WRITABLE)
    sign.wait_for_status(is_saving)
    job = sign.show(numbered_picture(1))
    assert sign.restart().job(job)["state"] == "shown"


def test_a_full_disk_stops_being_a_problem_with_no_write_to_tell(sign, disk):
    sign.start().show(numbered_picture(1))
    disk.fill()
    assert sign.put("/v1/assets/noise", noise() + bytes(9000)).status == 507
    assert not is_saving(sign.status())
    disk.run('rm "$0/filler"')
    sign.wait_for_status(is_saving)


def test_a_service_whose_own_mount_stays_read_only_asks_to_be_restarted(sign, disk, log):
    sign.start().show(numbered_picture(1))
    sign.stop()
    disk.run(READ_ONLY)
    sign.prefix += ["unshare", "--mount"]
    sign.env["INVOCATION_ID"] = "1"
    assert not is_saving(sign.start().status())
    disk.run(WRITABLE)
    assert sign.process.wait(30) == 1 and "to be started again" in sign.log
    sign.start().show(numbered_picture(2))
    assert min(wire.rests(log)) >= 1000
