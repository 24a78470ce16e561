"""Small scenarios to vary, and the command line to give them to."""

from pathlib import Path

import yaml

from uav_coverage import load_scenario
from uav_coverage.cli import main

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "test" / "data"
EXPECTED = yaml.safe_load((DATA / "expected.yaml").read_text())


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north]]


def agents(*poses):
    return [{"name": f"uav{k + 1}", "pose": list(pose)} for k, pose in enumerate(poses)]


def keys(*poses, **more):
    """A 200 m square, and cameras that see a 20 m square from 10 m."""
    return {
        "version": 1,
        "region": {"polygon": box(0, 0, 200, 200)},
        "altitude": {"min": 10, "max": 50},
        "camera": {"polygon": box(-10, -10, 10, 10)},
        "agents": agents(*(poses or [(50, 50, 20, 0), (70, 60, 25, 0.3)])),
        **more,
    }


def scenario(*poses, **more):
    return load_scenario(keys(*poses, **more))


def save(folder, document, name="site.yaml"):
    path = folder / name
    path.write_text(yaml.safe_dump(document))
    return path


def refusal(capsys, *arguments):
    """Run a command that must be refused, and return its one message."""
    assert main([str(argument) for argument in arguments]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    (message,) = printed.err.strip().splitlines()
    return message
