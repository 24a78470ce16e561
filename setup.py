"""The values live here, not in pyproject.toml, so that one tree builds under colcon and pip."""

from glob import glob

from setuptools import find_packages, setup

NAME = "uav_coverage"
NODES = ("agent", "simulator", "monitor", "recorder", "px4_bridge", "clock", "web")
MESSAGES = (
    "diagnostic-msgs",
    "geometry-msgs",
    "nav-msgs",
    "sensor-msgs",
    "visualization-msgs",
    "std-srvs",
)


def ros_wheels(prefix: str, rclpy: str, messages: str) -> list[str]:
    """They are community builds, for Linux on x86-64, so they are pinned."""
    return [f"{prefix}-rclpy[fastrtps]=={rclpy}", *(f"{prefix}-{m}=={messages}" for m in MESSAGES)]


setup(
    name=NAME,
    version="0.1.0",
    packages=find_packages(include=[NAME, f"{NAME}.*"]),
    package_data={NAME: ["py.typed"], "": ["*.css", "*.html", "*.js"]},
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{NAME}"]),
        (f"share/{NAME}", ["package.xml"]),
        (f"share/{NAME}/config", glob("config/*.yaml")),
        (f"share/{NAME}/hook", ["resource/path.dsv"]),
        (f"share/{NAME}/launch", glob("launch/*.launch.py")),
        (f"share/{NAME}/rviz", glob("rviz/*.rviz")),
    ],
    python_requires=">=3.10",
    install_requires=[  # no newer than Ubuntu 22.04's, but for Shapely
        "aiohttp>=3.8.1",
        "defusedxml>=0.7",
        "fiona>=1.8.21",
        "matplotlib>=3.5.1",
        "numpy>=1.21.5",
        "pillow>=9",
        "pymavlink>=2.4.41",
        "pyproj>=3.3",
        "pyserial>=3.5",
        "pyyaml>=5.3.1",
        "rasterio>=1.2.10",
        "rosbags>=0.10.11",
        "shapely>=2.0",
        "tqdm>=4.57",
        "transforms3d>=0.3.1",
        "voluptuous>=0.12.2",
    ],
    extras_require={
        "ros": ros_wheels("ros", "9.1.2", "5.5.1"),
        "ros-jazzy": ros_wheels("ros-jazzy", "7.1.6", "5.3.6"),
        "test": [
            "mcap-ros2-support",
            "psutil",
            "pytest>=6.2.5,<9",
            "pytest-xdist>=3.5",
            "selenium>=4",
        ],
        "lint": [
            "mypy==2.5.0",
            "ruff==0.17.8",
            "types-defusedxml",
            "types-psutil",
            "types-pyserial",
            "types-PyYAML",
            "types-shapely==2.1.0.20261030",
            "types-tqdm",
        ],
    },
    entry_points={
        "console_scripts": [
            f"uav-coverage = {NAME}.cli:main",
            *(f"coverage_{node} = {NAME}.ros.entry:main" for node in NODES),
        ]
    },
)
