"""Users' laws that go wrong. Tests pass them by path, as users do."""

import os
import re

ZONE = (150.0, 100.0)


class Dasher:
    """Rams one point at 50 times the speed limit, with nonsense now and then."""

    ticks = 0

    def command(self, view):
        self.ticks += 1
        way = complex(*ZONE) - complex(*view.pose[:2])
        rush = 50 * view.limits.speed * way / abs(way)
        if self.ticks % 7 == 0:
            return float("nan"), 0, 0, 0
        return rush.real, rush.imag, 400 * (-1) ** (self.ticks // 60), 40


class Hanger:
    """Flies east for two seconds, and then never lets go of the interpreter."""

    ticks = 0

    def command(self, view):
        self.ticks += 1
        if self.ticks > 20:
            self.stick()
        return 2, 0, 0, 0

    def stick(self):
        re.match("(a+)+$", "a" * 99 + "b")


class Crasher(Hanger):
    def stick(self):
        os._exit(1)
