"""The manual says what the code does."""

import argparse
import json
import re
from dataclasses import asdict

import pytest
import yaml

import uav_coverage
from support.scenarios import ROOT, scenario
from uav_coverage import cli, load_scenario, simulate, topics
from uav_coverage.fleet.lifecycle import Order, Phase
from uav_coverage.px4.preflight import RULES
from uav_coverage.scenario import limits, schema
from uav_coverage.scenario.checks import Items, Keys
from uav_coverage.scenario.flyable import check_start

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.S)


def table(text, heading):
    """Return the first table after the heading, by each name in its first column."""
    lines = re.search(rf"{heading}.*?\n(\|.*?)\n(\n|$)", text, re.S)[1].splitlines()[2:]
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]
    return {name: row for row in rows for name in re.findall(r"`(.+?)`", row[0])}


def leaves(check, path=""):
    shared = (schema.AREA, schema.ZONE, schema.GRID) if path else ()
    if isinstance(check, Items):
        return leaves(check.check, path)
    if (
        not isinstance(check, Keys)
        or check in shared
        or path in ("agents.camera", "agents.altitude")
    ):
        return {path}
    return {
        leaf
        for key, inner in check.checks.items()
        for leaf in leaves(inner, f"{path}.{key}".lstrip("."))
    }


def test_the_key_tables_list_every_key_and_no_other():
    assert set(table(page("scenarios"), "## Keys")) == leaves(schema.SCENARIO)
    assert set(table(page("sites"), "## Areas")) == leaves(schema.AREA)
    assert set(table(page("sites"), "## Grids")) == leaves(schema.GRID)


def test_the_key_table_gives_the_true_defaults():
    rows, plain = table(page("scenarios"), "## Keys"), scenario()
    control = asdict(plain.mission.control)
    del control["source"]
    sections = {
        "control.gains": control.pop("gains"),
        "control": control,
        "limits": asdict(plain.mission.limits),
        "simulation": {k: v for k, v in asdict(plain.simulation).items() if v not in ((), None)},
        "camera": {"image_width_px": plain.mission.drones[0].sensor.image_width_px},
    }
    for section, defaults in sections.items():
        for key, value in defaults.items():
            assert yaml.safe_load(rows[f"{section}.{key}"][2]) == value, key


def test_the_size_limits_are_stated():
    stated = page("sites").partition("## Size limits")[2]
    counts = {v for k, v in vars(limits).items() if k.startswith("MOST_") and k != "MOST_BYTES"}
    assert all(f" {count:,}" in stated for count in counts)
    assert f"{limits.MOST_BYTES // 10**6} MB" in stated


def test_the_examples_work(capsys):
    (example,) = blocks(page("scenarios"), "yaml")
    check_start(load_scenario(yaml.safe_load(example)))
    (example,) = blocks(page("python"), "python")
    exec(example, {})
    assert float(capsys.readouterr().out.split()[0]) > 0.8


def test_the_page_on_laws_leads_to_a_comparison(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example,) = blocks(page("laws"), "python")
    (tmp_path / "climber.py").write_text(example)
    for line in blocks(page("laws"), "sh")[0].splitlines():
        assert cli.main([*line.split()[1:], "--duration", "12", "--out", "."]) == 0
    assert "climber.py:Climber on Festival" in (tmp_path / "comparison.html").read_text()
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert abs(summary["agents"][0]["pose"][0] - 75) > 2  # only the law moves it off its pad
    assert summary["violations"] == []
    public = {name for name in dir(uav_coverage.View) if not name.startswith("_")}
    assert set(table(page("laws"), "## The view")) == public | {"time", "pose", "name"}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_every_command_parses_and_every_link_leads_somewhere(path):
    text = path.read_text(encoding="utf-8")
    for line in "".join(blocks(text, "sh")).splitlines():
        words = line.partition("#")[0].split()
        if words[:1] == ["uav-coverage"]:
            assert cli.parser().parse_args(words[1:]).command == words[1]
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", text):
        assert (path.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (path.parent / target).read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_command_option_and_summary_key_is_described():
    (commands,) = (a for a in cli.parser()._actions if isinstance(a, argparse._SubParsersAction))
    options = {
        o for sub in commands.choices.values() for a in sub._actions for o in a.option_strings
    }
    text = page("commands") + "\n" + page("sites")
    assert [
        word for word in {*commands.choices, *options} - {"-h", "--help"} if word not in text
    ] == []
    everything = scenario(patrol={}, relief={"aloft": 2})
    assert set(table(page("outputs"), "The report and the tracks")) == {
        "plane_altitude",
        *simulate(everything, 0.1).summary,
    }


def test_every_topic_order_phase_parameter_and_public_name_is_described():
    names = {t.of("<name>").name for t in vars(topics).values() if isinstance(t, topics.Topic)}
    assert set(table(page("ros"), "## Topics")) == names
    assert set(table(page("ros"), "## Services")) == {order.value for order in Order}
    assert all(f"`{phase.value}`" in page("ros") for phase in Phase)
    assert set(table(page("ros"), "## Launch files")) == {
        p.name for p in (ROOT / "launch").glob("*.py")
    }
    assert set(table(page("px4"), "## PX4 parameters")) == set(RULES)
    for name in uav_coverage.__all__:
        assert getattr(uav_coverage, name)
        assert f"`{name}" in page("python")
