"""What every node shares: its scenario, its clock, polled inboxes and diagnostics."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar, cast

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.time import Time
from std_msgs.msg import Header

from uav_coverage import topics
from uav_coverage.ros import middleware
from uav_coverage.ros.messages import READ_RAW, BadMessageError, diagnostic
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.law_choice import with_law
from uav_coverage.scenario.load import load_scenario
from uav_coverage.scenario.model import Scenario
from uav_coverage.topics import Delivery, Topic

DIAGNOSTICS_PERIOD = 1.0
QUIET_ROUNDS = 4  # before anything is logged too, since at first nobody has found anybody
COMPLAINT_TIME = 5.0  # s for which a passing fault stays in the diagnostics
READING_TIME = 1_000_000  # ns within which two clocks count as read at once
Value = TypeVar("Value")


def qos(delivery: Delivery) -> QoSProfile:
    reliable, latched, depth = delivery.value
    return QoSProfile(
        depth=depth,
        reliability=ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT,
        durability=DurabilityPolicy.TRANSIENT_LOCAL if latched else DurabilityPolicy.VOLATILE,
    )


class _NeverReady(ReentrantCallbackGroup):
    """Keeps a subscription out of the executor's wait set."""

    def can_execute(self, entity: Any) -> bool:
        return False


class Inbox(Generic[Value]):
    """A subscription that its owner empties once a tick.

    Waking rclpy's executor for a message costs several times what reading it does, and the nodes
    only act on their ticks anyway.
    """

    def __init__(self, node: "CoverageNode", kind: Any, topic: Topic, read: Callable[[Any], Value]):
        self._node, self._kind, self._name, self._read = node, kind, topic.name, read
        self._taken, self._raw = node.now(), kind in READ_RAW
        self._stamped = middleware.stamps_arrivals() and not node.simulated_time
        self._subscription = node.create_subscription(
            kind,
            topic.name,
            lambda _: None,
            qos(topic.need),
            callback_group=node.polled,
            event_callbacks=middleware.events.SubscriptionEventCallbacks(
                use_default_callbacks=False
            ),
        )

    def take(self, now: float) -> list[tuple[Value, float]]:
        """Return the waiting messages with when each arrived. Bad ones are dropped and reported."""
        found, interval, self._taken = [], max(now - self._taken, 0.0), now
        with self._subscription.handle:
            while taken := self._subscription.handle.take_message(self._kind, self._raw):
                stamp = taken[1].get("received_timestamp") if self._stamped else None
                waited = middleware.waited(stamp, interval)
                try:
                    found.append((self._read(taken[0]), now - waited))
                except BadMessageError as error:
                    self._node.complain(f"dropped a message on {self._name}", str(error))
        return found

    def close(self) -> None:
        self._node.destroy_subscription(self._subscription)


class CoverageNode(Node):
    def __init__(self, name: str, scenario: Scenario | None = None, **options: Any) -> None:
        """Without `scenario`, load the one that the parameter of that name points to."""
        # Each service costs every process on the graph some discovery, and these serve nobody: the
        # parameters are read once, and the messages are standard ones.
        no_types = [Parameter("start_type_description_service", value=False)]
        super().__init__(
            name, start_parameter_services=False, parameter_overrides=no_types, **options
        )
        self.polled = _NeverReady()
        self.scenario = scenario or load_scenario(self.setting("scenario", "", required=True))
        self.scenario = with_law(self.scenario, self.setting("law", ""), "parameter law")
        self.mission = self.scenario.mission
        # The wall clock of a companion computer jumps when it finds a time server.
        self._ticking = self._steady = Clock(clock_type=ClockType.STEADY_TIME)
        self.simulated_time = bool(self.get_parameter("use_sim_time").value)
        if self.simulated_time:
            self._ticking = self.get_clock()
            self.even_if_paused(0.5, lambda: None)  # to notice Ctrl-C
        self._complaints: dict[str, tuple[str, float]] = {}
        self._reported: set[str] = set()

    def setting(self, name: str, default: Value, required: bool = False) -> Value:
        """Declare a parameter, and return its value."""
        value: Any = self.declare_parameter(name, default).value
        if required and not value:
            raise ScenarioError(f"is required: add --ros-args -p {name}:=…", f"parameter {name}")
        return cast(Value, value)

    def own_name(self) -> str:
        """Return the name of the drone that this node serves."""
        return self.mission.names[self.scenario.index_of(self.setting("name", "", required=True))]

    def now(self) -> float:
        return float(self._ticking.now().nanoseconds / 1e9)

    def header(self, time: float | None = None) -> Header:
        """`time` is on the clock of `now`, and the stamp is on ROS's."""
        if time is None:
            return Header(stamp=self.get_clock().now().to_msg(), frame_id=topics.MAP)
        stamp = Time(nanoseconds=max(round(time * 1e9) + self._ros_ahead(), 0))
        return Header(stamp=stamp.to_msg(), frame_id=topics.MAP)

    def time_of(self, stamp: float) -> float:
        """Return a stamp from this computer, in seconds, on the clock of `now`."""
        return stamp - self._ros_ahead() / 1e9

    def _ros_ahead(self) -> int:
        """In nanoseconds. Being descheduled between two readings would add to it."""
        while True:
            before, ros = self._ticking.now().nanoseconds, self.get_clock().now().nanoseconds
            if self._ticking.now().nanoseconds - before < READING_TIME:
                return int(ros - before)

    def every(self, period: float, callback: Callable[[], None]) -> None:
        self.create_timer(period, callback, clock=self._ticking)

    def even_if_paused(self, period: float, callback: Callable[[], None]) -> None:
        """Like `every`, but in real seconds whatever a simulation does."""
        self.create_timer(period, callback, clock=self._steady)

    def outlet(self, kind: Any, topic: Topic) -> Callable[[Any], None]:
        """Return the function that publishes on the topic."""
        # The executor would wait on each default callback.
        quiet = middleware.events.PublisherEventCallbacks(use_default_callbacks=False)
        publisher = self.create_publisher(kind, topic.name, qos(topic.offer), event_callbacks=quiet)
        return cast(Callable[[Any], None], publisher.publish)

    def complain(self, what: str, why: str) -> None:
        """Report a passing fault in the diagnostics."""
        self._complaints[what] = why, self.now()

    def report_as(self, name: str, problems: Callable[[], Iterable[str]]) -> None:
        """Publish `problems` on /diagnostics from now on, and log each new one."""
        publish, rounds = self.outlet(DiagnosticArray, topics.DIAGNOSTICS), itertools.count()

        def report() -> None:
            recent = self.now() - COMPLAINT_TIME
            self._complaints = {k: v for k, v in self._complaints.items() if v[1] > recent}
            found = [
                *problems(),
                *(f"{what}: {why}" for what, (why, _) in self._complaints.items()),
            ]
            if next(rounds) >= QUIET_ROUNDS:
                for problem in found:
                    if problem not in self._reported:
                        self.get_logger().warning(problem)
                self._reported = set(found)
            level = DiagnosticStatus.WARN if found else DiagnosticStatus.OK
            status = diagnostic(name, level, "; ".join(found) or "ok", {})
            publish(DiagnosticArray(header=self.header(), status=[status]))

        self.every(DIAGNOSTICS_PERIOD, report)

    def close(self) -> None:
        """Tidy up as the process ends."""
