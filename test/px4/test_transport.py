import os
import socket

import psutil
import pytest
from pymavlink.dialects.v20 import common as mavlink

from support.autopilot import free_port
from support.processes import wait_until
from uav_coverage import ScenarioError
from uav_coverage.px4 import sitl
from uav_coverage.px4.link import Link
from uav_coverage.px4.transport import open_transport

HEARTBEAT = mavlink.MAVLink_heartbeat_message(2, 12, 0, 0, 3, 3).pack(mavlink.MAVLink(None, 1, 1))


@pytest.mark.parametrize("form", ["udp://:{}", "udpin::{}", "udp://:{}@", "udpin:127.0.0.1:{}"])
def test_it_listens_on_loopback_unless_told_otherwise(form):
    port = free_port()
    transport = open_transport(form.format(port))
    bound = [c.laddr.ip for c in psutil.net_connections("udp") if c.laddr.port == port]
    with pytest.raises(ScenarioError, match="in use"):
        open_transport(form.format(port))
    transport.close()
    assert bound == ["127.0.0.1"]


def test_a_calling_link_speaks_first_from_a_fixed_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as px4:
        px4.bind(("127.0.0.1", 0))
        px4.settimeout(5)
        port = free_port()
        link = Link(open_transport(f"udp://:{port}@:{px4.getsockname()[1]}"), 11)
        link.heartbeat(as_ground_station_too=False)
        assert px4.recvfrom(100)[1] == ("127.0.0.1", port)
        link.close()


def test_instances_past_the_tenth_each_get_a_port_of_their_own():
    assert [sitl.url(i) for i in (0, 9, 10, 11)] == [
        *("udp://:14540", "udp://:14549"),
        *("udp://:24550@:14590", "udp://:24551@:14591"),
    ]


def test_a_serial_link_joins_split_frames_and_survives_a_pulled_cable():
    far, near = os.openpty()
    link = Link(open_transport(f"serial://{os.ttyname(near)}:57600"), 1)
    os.write(far, b"noise" + HEARTBEAT[:7])
    assert not list(link.receive())
    os.write(far, HEARTBEAT[7:])
    assert wait_until(lambda: list(link.receive()), "the heartbeat", 5)[0].autopilot == 12
    link.heartbeat(as_ground_station_too=False)
    assert mavlink.MAVLink(None).parse_buffer(os.read(far, 100))[0].get_srcComponent() == 191
    os.close(far)
    os.close(near)
    assert not [*link.receive(), *link.receive()]
    link.heartbeat(as_ground_station_too=False)
    link.close()


@pytest.mark.parametrize("url", ["tcp://:5760", "14540", "udp://:99999", "serial:///no/such/port"])
def test_a_wrong_url_is_refused(url):
    with pytest.raises(ScenarioError, match="url: "):
        open_transport(url)
