"""The scenarios and the RViz configuration that come with the package."""

from pathlib import Path


def data_folder(name: str) -> Path:
    """Return `config` or `rviz`, whether the package is installed or run from its source tree."""
    for folder in Path(__file__).resolve().parents:
        for candidate in (folder / "share" / "uav_coverage", folder):
            if (candidate / "package.xml").is_file() and (candidate / name).is_dir():
                return candidate / name
    return Path(name)


def bundled_scenarios() -> dict[str, Path]:
    return {path.stem: path for path in sorted(data_folder("config").glob("*.yaml"))}
