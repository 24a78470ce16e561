import subprocess
import sys

import pytest

# PyDLL keeps the GIL during the call, as rclpy does.
SCRIPT = """
import ctypes, time
from uav_coverage.stopping import exit_if_stuck
print("results")
with exit_if_stuck(1, 130):
    ctypes.PyDLL(None).sleep({})
time.sleep(1.3)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the timer is Linux's")
@pytest.mark.parametrize(("stuck_for", "status"), [(600, 130), (0, 0)])
def test_only_a_stuck_shutdown_is_cut_short_and_its_output_is_kept(stuck_for, status):
    command = [sys.executable, "-c", SCRIPT.format(stuck_for)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout) == (status, "results\n")
