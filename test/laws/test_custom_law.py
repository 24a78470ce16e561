"""A user's own law, offline."""

import json
import math

import numpy as np
import pytest

from benchmarks import sites
from support.scenarios import ROOT, box, keys, refusal, save, scenario
from support.wild_laws import ZONE, Dasher
from uav_coverage import ScenarioError, evaluate, load_scenario, simulate
from uav_coverage.cli import main

WILD = ROOT / "test" / "support" / "wild_laws.py"
STILL = "class Still:\n    def command(self, view):\n        return 0, 0, 0, 0\n"


def law(command):
    return type("Mine", (), {"command": lambda self, view: command(view)})


def test_a_wild_law_breaks_no_limit_and_is_reported_once(caplog):
    site = sites.reference("field")[0] | {"no_fly": [{"circle": {"center": ZONE, "radius": 20}}]}
    flight = simulate(load_scenario(site), 60, law=Dasher)
    assert (flight.summary["duration"], flight.summary["violations"]) == (60, [])
    assert np.hypot(*(flight.poses[-1, :, :2] - ZONE).T).min() < 22
    (record,) = caplog.records
    assert "returned (nan, 0, 0, 0)" in record.getMessage()


@pytest.mark.parametrize(
    "nonsense",
    [
        None,
        3,
        "1234",
        (1, 2, 3),
        (1, 2, 3, "4"),
        (1j, 0, 0, 0),
        (math.inf, 0, 0, 0),
        np.ones((4, 1)),
    ],
)
def test_nonsense_holds_the_drone(nonsense, caplog):
    flight = simulate(scenario(), 1, law=law(lambda view: nonsense))
    assert (flight.poses[-1] == flight.poses[0]).all()
    assert len(caplog.records) == 1


def test_a_huge_command_keeps_its_direction():
    flight = simulate(scenario((50, 50, 20, 0)), 1, law=law(lambda view: (1e308, -1e308, 0, 0)))
    x, y = flight.poses[-1, 0, :2] - 50
    assert x == pytest.approx(-y) == pytest.approx(0.97 * 8 / math.sqrt(2))


@pytest.mark.parametrize("error", [ZeroDivisionError, SystemExit])
def test_an_exception_costs_one_tick_and_comes_with_the_users_traceback(error, caplog):
    def flaky(view):
        if round(view.time * 10) % 2:
            raise error("mine")
        return 1, 0, 0, 0

    flight = simulate(scenario((50, 50, 20, 0), (50, 150, 20, 0)), 2, law=law(flaky))
    assert flight.poses[-1, :, 0] == pytest.approx([51, 51])
    (record,) = caplog.records
    assert 'raise error("mine")' in record.getMessage()
    assert "calling.py" not in record.getMessage()


def test_the_view_agrees_with_evaluate_and_carries_goals():
    peak = {"center": [60, 55], "sigma": 10, "weight": 3}
    site = scenario((50, 50, 20, 0), (70, 60, 25, 0.3), density={"gaussians": [peak]})
    built, seen = [], {}

    class Looker:
        def __init__(self):
            built.append(self)

        def command(self, view):
            seen.setdefault(view.name, []).append((view, view.gradient, view.neighbours))
            view.announce((1, 2, 30, 0) if view.name == "uav1" else None)
            return 0, 0, 0, 0

    simulate(site, 0.5, law=Looker)
    assert len(built) == 2
    for truth in evaluate(site).agents:
        for view, gradient, _ in seen[truth.name]:  # the first on demand, the rest in a batch
            assert gradient == pytest.approx(truth.gradient)
            assert view.cell.area == pytest.approx(truth.cell_area)
            assert view.footprint.equals(truth.footprint)
    view, _, (other,) = seen["uav2"][-1]
    assert other[:3] == ("uav1", (50, 50, 20, 0), (1, 2, 30, 0))
    assert seen["uav1"][-1][2][0].goal is None
    assert (view.time, view.band, view.region.area) == (pytest.approx(0.4), (10, 50), 40_000)
    assert view.density(60, 55) == 4
    assert view.density([60, 70], [55, 55]) == pytest.approx([4, 1 + 3 * math.exp(-0.5)])


def test_a_drone_sees_no_neighbour_that_it_cannot_hear():
    heard = []
    deaf = scenario(simulation={"loss": 1})
    simulate(deaf, 1, law=law(lambda view: heard.append(view.neighbours) or (0, 0, 0, 0)))
    assert heard == [()] * 20


def test_the_agent_takes_off_and_the_fingerprint_stands():
    site = scenario((50, 50, 0, 0), control={"law": "paper"})
    flight = simulate(site, 20, law=law(lambda view: (0, 0, -9, 0)))
    assert flight.poses[-1, 0, 2] == pytest.approx(10.2, abs=0.1)
    assert (flight.summary["law"], flight.summary["scenario_hash"]) == ("Mine", site.fingerprint)


@pytest.mark.parametrize(
    ("code", "choice", "cause"),
    [
        (STILL, "mine.py", "must name a class too"),
        (STILL, "other.py:Still", "no such file"),
        (STILL, "mine.py:Stil", "it has Still"),
        (STILL, "feild", "did you mean 'field'?"),
        ("class Still: pass", "mine.py:Still", "a method command(self, view)"),
    ],
)
def test_a_law_that_is_not_there_is_refused(code, choice, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(code)
    assert cause in refusal(capsys, "simulate", "demo", "--law", choice)


def test_a_law_that_cannot_be_imported_or_built_is_refused_with_its_traceback(tmp_path):
    (tmp_path / "mine.py").write_text("import no_such_module")
    with pytest.raises(ScenarioError, match=r'mine.py", line 1(.|\n)*no_such_module'):
        simulate(scenario(), 1, law=f"{tmp_path}/mine.py:Still")
    needy = type("Needy", (Dasher,), {"__init__": lambda self, gain: None})
    with pytest.raises(ScenarioError, match="built with no arguments"):
        simulate(scenario(), 1, law=needy)


def test_a_scenario_may_name_an_installed_law_and_opening_it_runs_nothing(tmp_path, monkeypatch):
    ran = tmp_path / "ran"
    (tmp_path / "their_laws.py").write_text(f"open({str(ran)!r}, 'w').close()\n{STILL}")
    (info := tmp_path / "their_laws-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: their_laws\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[uav_coverage.laws]\nstill = their_laws:Still\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ScenarioError, match="cannot be a path"):
        scenario(control={"law": f"{tmp_path}/their_laws.py:Still"})
    site = scenario(control={"law": "still"})
    evaluate(site)
    assert not ran.exists()
    assert simulate(site, 1).summary["distance_flown"] == 0
    assert ran.exists()


def test_compare_flies_several_laws_on_one_scenario(tmp_path):
    site = save(tmp_path, keys(title="Yard"))
    laws = ["--law", "field", "--law", "paper", f"{WILD}:Dasher"]
    assert main(["compare", *laws, str(site), "--duration", "1", "--out", str(tmp_path)]) == 0
    page = (tmp_path / "comparison.html").read_text()
    assert all(f"<h2>{name} on Yard" in page for name in ("field", "paper", "wild_laws.py:Dasher"))


def test_choosing_the_papers_law_never_takes_the_filter_away(tmp_path):
    site = save(tmp_path, keys(fence={"polygon": box(0, 0, 200, 200)}))
    assert main(["simulate", str(site), "--law=paper", "--duration=5", f"--out={tmp_path}"]) == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["law"], summary["violations"]) == ("paper", [])
    assert summary["distance_flown"] > 10
