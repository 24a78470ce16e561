import yaml

from support.scenarios import box, scenario
from uav_coverage import topics
from uav_coverage.launcher.rviz import write_rviz_config


def test_the_configuration_looks_at_the_site_and_uses_our_topics(tmp_path):
    far = scenario((5100, 100, 0, 0), region={"polygon": box(5000, 0, 5200, 200)})
    manager = yaml.safe_load(write_rviz_config(far.mission, tmp_path).read_text())[
        "Visualization Manager"
    ]
    assert manager["Global Options"]["Fixed Frame"] == topics.MAP
    assert manager["Views"]["Current"]["Focal Point"] == {"X": 5100, "Y": 100, "Z": 0}
    used = {
        item["Topic"]["Value"] for item in manager["Displays"] + manager["Tools"] if "Topic" in item
    }
    ours = topics.MARKERS, topics.DENSITY, topics.AGES, topics.CLICKED_POINT
    assert used == {topic.name for topic in ours}
