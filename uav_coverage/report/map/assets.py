"""The drawing's script and style, to be put inside a page."""

from importlib.resources import files

SCRIPTS = ("dom", "viewport", "gestures", "furniture", "drone", "map")


def read(package: str, *names: str) -> str:
    return "\n".join(files(package).joinpath(name).read_text(encoding="utf-8") for name in names)


def script() -> str:
    return read("uav_coverage.report.map", *(f"{name}.js" for name in SCRIPTS))


def style() -> str:
    return read("uav_coverage.report.map", "map.css")
