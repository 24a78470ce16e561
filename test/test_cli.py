import csv
import json
import signal
import subprocess
import sys

import pytest

from support.processes import COMMAND, Program
from support.scenarios import EXPECTED, keys, refusal, save
from uav_coverage.cli import main

WITHOUT_ROS = (
    "import sys; sys.modules['rclpy'] = None; from uav_coverage.cli import main; sys.exit(main())"
)


def test_evaluate_prints_json(capsys):
    assert main(["evaluate", "paper_case3", "--json"]) == 0
    printed, expected = json.loads(capsys.readouterr().out), EXPECTED["paper_case3"]
    assert printed["objective"] == pytest.approx(expected["objective_at_start"])
    assert printed["agents"][0]["name"] == "uav1"
    assert printed["agents"][0]["gradient"] == pytest.approx(
        expected["gradient_at_start"]["uav1"], abs=1e-6
    )
    seen = sum(agent["cell_area"] for agent in printed["agents"]) / printed["region_area"]
    assert seen == pytest.approx(printed["covered_fraction"], rel=1e-4)


def test_evaluate_prints_a_table(capsys):
    assert main(["evaluate", "paper_case3"]) == 0
    assert "1.434914" in capsys.readouterr().out


def test_simulate_needs_no_ros_and_writes_one_row_for_each_agent_and_step(tmp_path):
    path, out = save(tmp_path, keys()), tmp_path / "out"
    command = [sys.executable, "-c", WITHOUT_ROS]
    done = subprocess.run(
        [*command, "simulate", path, "--duration", "2", "--out", out],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert str(out / "report.html") in done.stdout
    assert sorted(path.name for path in out.iterdir()) == [
        "report.html",
        "summary.json",
        "trajectory.csv",
    ]
    header, *rows = csv.reader((out / "trajectory.csv").read_text().splitlines())
    assert header == ["time", "name", "x", "y", "z", "yaw"]
    assert [(float(row[0]), row[1]) for row in rows] == [
        (step / 10, name) for step in range(21) for name in ("uav1", "uav2")
    ]
    refused = subprocess.run([*command, "run", path], capture_output=True, text=True)
    assert refused.returncode == 2
    assert "needs ROS 2" in refused.stderr


def test_ctrl_c_keeps_the_simulation_so_far(tmp_path):
    arguments = ["simulate", save(tmp_path, keys()), "--duration", "1e5", "--out", tmp_path]
    with Program([*COMMAND, *arguments], tmp_path) as program:
        program.wait_for_output("flying")
        program.signal(signal.SIGINT)
        assert program.wait() == 130
    assert "Traceback" not in program.output
    assert 0 < json.loads((tmp_path / "summary.json").read_text())["duration"] < 1e5


def test_compare_puts_the_three_cases_on_one_page(tmp_path, capsys):
    assert main(["compare", "--duration", "0.1", "--out", str(tmp_path)]) == 0
    page = (tmp_path / "comparison.html").read_text()
    assert all(f"<td>Case {number}," in page for number in ("I", "II", "III"))


@pytest.mark.parametrize("duration", ["nan", "-1", "1e18"])
def test_an_impossible_duration_is_refused(duration, capsys):
    assert "--duration" in refusal(capsys, "simulate", "demo", "--duration", duration)


def test_an_output_folder_that_cannot_be_made_is_refused_before_the_flight(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert "--out" in refusal(capsys, "simulate", "demo", "--out", tmp_path / "file")


def test_a_clearance_must_name_its_drone(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["clear", "demo"])
    assert "required: --name" in capsys.readouterr().err
