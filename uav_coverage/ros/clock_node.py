"""Puts Gazebo's time on /clock, and says how fast it runs. This node keeps the wall clock."""

from collections import deque
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rclpy.time import Time
from rosgraph_msgs.msg import Clock

from uav_coverage import topics
from uav_coverage.px4.simulation_time import FIRST_PORT, RATE, SimulationTime
from uav_coverage.ros.messages import diagnostic
from uav_coverage.ros.node import DIAGNOSTICS_PERIOD, CoverageNode

CLOCK = topics.Topic("/clock", topics.Delivery.RELIABLE, topics.Delivery.NEWEST)  # ROS's own
AVERAGED = 10  # reports over which the real-time factor is taken
STILL = 3  # reports in a row with the same time, which make a pause
NEWS = 0.3  # the change in the factor, as a share, that is worth a line in the log
LOG_PERIOD = 30.0  # s at least between two such lines


class ClockNode(CoverageNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("clock", **options)
        self._source = SimulationTime(len(self.mission.drones), self.setting("port", FIRST_PORT))
        self._publish = self.outlet(Clock, CLOCK)
        self._publish_diagnostics = self.outlet(DiagnosticArray, topics.DIAGNOSTICS)
        self._times: deque[tuple[float, float]] = deque(maxlen=AVERAGED + 1)
        self._logged: tuple[float, float] | None = None  # a factor, and when
        self.every(0.5 / RATE, self._tick)
        self.every(DIAGNOSTICS_PERIOD, self._report)
        self.get_logger().info("waiting for the first PX4 to join the simulation")

    def close(self) -> None:
        self._source.close()

    def _tick(self) -> None:
        if self._source.advance():
            self._publish(Clock(clock=self._stamp()))

    def _stamp(self) -> Any:
        return Time(nanoseconds=round(self._source.time * 1e9)).to_msg()

    def _report(self) -> None:
        times = self._times
        if self._source.time:
            times.append((self.now(), self._source.time))
        if len(times) < STILL:
            return
        if times[-STILL][1] == times[-1][1]:
            factor, text = 0.0, "the simulation is paused"
            while len(times) > STILL:
                times.popleft()
        else:
            factor = (times[-1][1] - times[0][1]) / (times[-1][0] - times[0][0])
            text = f"the simulation runs at {factor:.2f} of real time"
        if self._is_news(factor):
            self._logged = factor, self.now()
            self.get_logger().info(text)
        values = {"real_time_factor": f"{factor:.3f}"}
        status = diagnostic(f"{topics.FLEET}: clock", DiagnosticStatus.OK, text, values)
        header = self.header()
        header.stamp = self._stamp()
        self._publish_diagnostics(DiagnosticArray(header=header, status=[status]))

    def _is_news(self, factor: float) -> bool:
        if factor and len(self._times) <= AVERAGED:
            return False
        if not self._logged or bool(factor) != bool(self._logged[0]):
            return True
        logged, when = self._logged
        return abs(factor - logged) > NEWS * logged and self.now() - when > LOG_PERIOD
