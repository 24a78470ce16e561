"""Real processes, which are gone when the test is."""

import contextlib
import itertools
import os
import subprocess
import sys
import time

import psutil

COMMAND = [sys.executable, "-m", "uav_coverage"]
_numbers = itertools.count()


def wait_until(condition, what, timeout=60.0, idle=lambda: time.sleep(0.05)):
    deadline = time.monotonic() + timeout
    while not (result := condition()):
        assert time.monotonic() < deadline, (
            f"waited {timeout} s for {what() if callable(what) else what}"
        )
        idle()
    return result


def alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Program:
    def __init__(self, command, folder, **environment):
        self._log = folder / f"output{next(_numbers)}.txt"
        self._seen = set()
        with self._log.open("w") as log:
            self.process = psutil.Popen(
                list(map(str, command)),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                cwd=folder,
                env=os.environ | environment,
                start_new_session=True,
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.children()
        everyone = [self.process, *self._seen]
        for end in (psutil.Process.terminate, psutil.Process.kill):
            for process in filter(alive, everyone):
                with contextlib.suppress(psutil.NoSuchProcess):
                    end(process)
            deadline = time.monotonic() + 10
            while any(map(alive, everyone)) and time.monotonic() < deadline:
                time.sleep(0.02)
        self.process.wait()
        print(self.output[-6000:])  # pytest shows it if the test fails

    @property
    def output(self):
        return self._log.read_text()

    def children(self):
        with contextlib.suppress(psutil.NoSuchProcess):
            self._seen |= set(self.process.children(recursive=True))
        return list(filter(alive, self._seen))

    def child(self, *words):
        (found,) = (c for c in self.children() if all(word in c.cmdline() for word in words))
        return found

    def signal(self, number):
        """Signal its whole process group, as a terminal does."""
        self.children()
        os.killpg(self.process.pid, number)

    def wait(self, timeout=90):
        return self.process.wait(timeout)

    def wait_for_output(self, text, timeout=60):
        wait_until(lambda: text in self.output, repr(text), timeout)
