import cmath
import math
import random

import numpy as np
import pytest
import shapely

from benchmarks import missions
from support.scenarios import box, scenario
from uav_coverage.flight.safety_filter import SafetyFilter
from uav_coverage.flight.traffic import Traffic, coasting_distance
from uav_coverage.geometry.halfplanes import nearest_allowed
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.report.metrics import Metrics
from uav_coverage.sim.fleet import Frame
from uav_coverage.sim.vehicles import Vehicles

STEP = 0.1


@pytest.mark.parametrize("seed", [0, 1, 3, 5, 10, 21])
def test_a_sample_of_the_benchmark_breaks_no_limit_and_strands_nobody(seed):
    result = missions.traffic(seed)
    assert (result.violations, result.stranded) == (0, 0)


def filters(mission):
    return [
        SafetyFilter(mission.limits, d.sensor.band, mission.airspace, STEP) for d in mission.drones
    ]


@pytest.mark.parametrize("lag", [0, 0.4, 0.8])
def test_no_wish_of_the_controller_can_break_a_limit(lag):
    """Each drone in turn rams another, a wall, the floor or the ceiling, on poses 0.3 s old."""
    site = scenario(
        *[(20 + 15 * k, 30 + 9 * (k % 2), 15, 0) for k in range(5)],
        fence={"polygon": [[0, 0], [150, 0], [120, 90], [0, 100]]},
        no_fly=[{"polygon": box(50, 50, 52, 80)}],
        simulation={"lag": lag},
    )
    mission, chance = site.mission, random.Random(1)
    vehicles, metrics = Vehicles(mission, site.simulation), Metrics(mission, True, 0.0)
    guards, past = filters(mission), [vehicles.poses] * 4
    for step in range(900):
        if step % 150 == 0:
            aims = [chance.choice([*range(5), 51 + 65j, 200 + 0j, -9 + 200j]) for _ in range(5)]
            climbs = [chance.choice([-99, 99]) for _ in range(5)]
        past = [*past[1:], vehicles.poses]
        heard, commands = [complex(*row[:2]) for row in past[0]], []
        for k, guard in enumerate(guards):
            pose = Pose(*vehicles.poses[k])
            rush = 99 * ((heard[aims[k]] if isinstance(aims[k], int) else aims[k]) - pose.xy)
            others = [Traffic(spot, 0.0) for j, spot in enumerate(heard) if j != k]
            commands.append(
                guard.filter(Command(rush.real, rush.imag, climbs[k], 9), pose, 0, others, True)
            )
            guard.commit(commands[-1], STEP)
        vehicles.advance(np.array(commands), STEP)
        metrics.add(Frame(step * STEP, np.arange(5), vehicles.poses))
    assert metrics.violations == []
    assert metrics.closest_approach < 7
    assert metrics.highest["speed"] > 7


def test_a_vehicle_with_weak_brakes_stops_before_the_fence():
    mission = scenario(
        fence={"polygon": box(0, 0, 300, 200)}, limits={"speed": 15, "braking": 1.5}
    ).mission
    guard, x, speed, farthest = filters(mission)[0], 10.0, 0.0, 0.0
    for _ in range(600):
        command = guard.filter(Command(vx=99), Pose(x, 100, 20, 0), 0, [], True)
        guard.commit(command, STEP)
        speed += np.clip((command.vx - speed) / 0.8, -1.5, 1.5) * STEP
        x += speed * STEP
        farthest = max(farthest, x)
    assert 298 < farthest < 300


def test_a_drone_that_is_past_a_limit_is_steered_back():
    mission = scenario(fence={"polygon": box(0, 0, 200, 200)}).mission
    guard = filters(mission)[0]
    outside = guard.filter(Command(vx=5, vz=1), Pose(205, 100, 60, 0), 0, [], True)
    assert outside.vx < 0
    assert outside.vz < 0
    assert guard.filter(Command(), Pose(50, 50, 20, 0), 0, [Traffic(53 + 50j, 0)], True).vx < 0


def test_the_coasting_distance_covers_the_failsafe_the_lag_and_the_braking():
    assert coasting_distance(scenario().mission.limits) == pytest.approx(8 * (1.1 + 0.8) + 64 / 6)


@pytest.mark.parametrize("seed", range(40))
def test_the_nearest_allowed_velocity_matches_an_overlay(seed):
    chance = random.Random(seed)
    planes = [
        (cmath.rect(1, chance.uniform(0, math.tau)), chance.uniform(-1.5, 4)) for _ in range(5)
    ]
    allowed, wanted = (
        shapely.Point(0, 0).buffer(5, 256),
        complex(chance.gauss(0, 5), chance.gauss(0, 5)),
    )
    for normal, bound in planes:
        corners = [normal * complex(x, y) for x, y in box(-20, -20, bound, 20)]
        allowed &= shapely.Polygon([(corner.real, corner.imag) for corner in corners])
    found = nearest_allowed(wanted, 5, planes)
    if allowed.is_empty:
        assert found is None
    else:
        assert allowed.distance(shapely.Point(found.real, found.imag)) < 1e-3
        assert abs(found - wanted) == pytest.approx(
            allowed.distance(shapely.Point(wanted.real, wanted.imag)), abs=1e-3
        )


def test_the_filter_s_short_cut_passes_only_what_the_full_rule_would(monkeypatch):
    draw, mission, cases = random.Random(0), scenario().mission, []
    for _ in range(3000):
        safety = filters(mission)[0]
        safety.commit(Command(draw.uniform(-6, 6), draw.uniform(-6, 6)), draw.uniform(0, 1))
        traffic = [
            Traffic(
                100 + 100j + cmath.rect(draw.uniform(3, 70), draw.uniform(0, 7)),
                draw.uniform(0, 1),
                draw.choice([0, -0.5, 10]),
                draw.random() < 0.7,
            )
            for _ in range(draw.randrange(4))
        ]
        wanted = cmath.rect(9 * draw.random() ** 3, draw.uniform(0, 7))
        cases.append(
            (safety, (Command(wanted.real, wanted.imag), Pose(100, 100, 20, 0), 0.1, traffic, True))
        )
    quick = [safety.filter(*given) for safety, given in cases]
    monkeypatch.setattr(SafetyFilter, "_harmless", lambda *_: False)
    assert quick == [safety.filter(*given) for safety, given in cases]


@pytest.mark.parametrize(
    "seed", [1, 2, 4, 51, 251]
)  # in the last two, a drone fails beside the pads
def test_a_sample_of_the_wide_benchmark_breaks_no_limit_and_strands_nobody(seed):
    result = missions.safety.wide(seed)
    assert (result.violations, result.stranded) == (0, 0)
