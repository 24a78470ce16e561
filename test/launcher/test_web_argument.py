"""`web:=` under the real `ros2 launch`, which serves the page from what colcon installed."""

import re
import signal

from support.graph import small_site
from support.scenarios import save
from support.served import request


def test_a_launch_serves_the_live_map_and_its_orders_reach_the_fleet(launch, graph, tmp_path):
    launch.environment = {"XDG_STATE_HOME": str(tmp_path)}
    program = launch("sim.launch.py", scenario=save(tmp_path, small_site(1)), out="none", web=0)
    program.wait_for_output("token=")
    (address,) = re.findall(r"Live map: (\S+)", program.output)
    assert "class FleetMap" in request(address)[1]
    graph.until_phase("covering", "uav1")
    request(address.replace("/?", "/orders/hold?"), {})
    graph.until_phase("holding", "uav1")
    program.signal(signal.SIGINT)
    program.wait()
    assert not program.children()
    assert "process has died" not in program.output
