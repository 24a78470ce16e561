"""Stand-ins for a PX4 build and for Gazebo. Each notes how it was started, and then waits."""

import os


def _stand_in(path, calls):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        f'#!/bin/sh\necho "{path.name} $* $PX4_GZ_MODEL_POSE" >> {calls}\nexec sleep 600\n'
    )
    path.chmod(0o755)


def fake_px4_tree(folder):
    build = folder / "PX4" / "build" / "px4_sitl_default"
    _stand_in(build / "bin" / "px4", folder / "calls.txt")
    (build / "etc").mkdir()
    (build / "rootfs").mkdir()
    (build / "rootfs" / "gz_env.sh").write_text(
        f"export PX4_GZ_MODELS={folder}/models\n"
        f"export GZ_SIM_SERVER_CONFIG_PATH={folder}/server.config\n"
    )
    return folder / "PX4"


def fake_gazebo(folder):
    """Return a PATH with `gz` on it."""
    _stand_in(folder / "bin" / "gz", folder / "calls.txt")
    return f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
