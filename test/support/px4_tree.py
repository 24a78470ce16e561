"""Stand-ins for a PX4 build and for Gazebo. Each notes how it was started, and then waits."""

import os


def _stand_in(path, calls):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        f'#!/bin/sh\necho "{path.name} $* $PX4_GZ_MODEL_POSE" >> {calls}\n'
        f'echo "{path.name} is up"\nexec sleep 600\n'
    )
    path.chmod(0o755)


def fake_px4_tree(folder):
    build = folder / "PX4" / "build" / "px4_sitl_default"
    _stand_in(build / "bin" / "px4", folder / "calls.txt")
    (build / "etc" / "init.d-posix").mkdir(parents=True)
    (build / "etc" / "init.d-posix" / "rcS").write_text("# reads PX4_PARAM_*\n")
    plugins = (f'<plugin name="gz::sim::systems::{name}"/>' for name in ("Imu", "Magnetometer"))
    (folder / "server.config").write_text(
        f"<server_config><plugins>{''.join(plugins)}</plugins></server_config>"
    )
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
