"""Notes between agents: bytes that only a law, or the relief, knows how to read."""

from array import array
from typing import Any

from std_msgs.msg import MultiArrayDimension, UInt8MultiArray

from uav_coverage import topics
from uav_coverage.agent.agent import Agent
from uav_coverage.fleet.peers import Note
from uav_coverage.ros.messages import BadMessageError
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.sim.link import Link
from uav_coverage.sim.settings import Simulation


class NoteExchange:
    def __init__(self, node: CoverageNode, agent: Agent, impairments: Simulation) -> None:
        self._agent = agent
        self._inbox = Inbox(node, UInt8MultiArray, topics.NOTES, _read)
        self._publish = node.outlet(UInt8MultiArray, topics.NOTES)
        self._link: Link[Note] = Link(impairments, f"{agent.name} notes")

    def exchange(self, now: float) -> None:
        for note, arrived in self._inbox.take(now):
            self._link.send(note, arrived)
        for arrived, note in self._link.arrivals(now):
            if self._link.gets_through():
                self._agent.hear_note(note, arrived)
        for sender, subject, data in self._agent.tell(now):
            message = UInt8MultiArray(data=array("B", data))
            label = MultiArrayDimension(
                label=f"{sender}/{subject}", size=len(data), stride=len(data)
            )
            message.layout.dim.append(label)
            self._publish(message)


def _read(message: Any) -> Note:
    if len(message.layout.dim) != 1:
        raise BadMessageError("it does not name its sender")
    sender, _, subject = message.layout.dim[0].label.partition("/")
    return Note(sender, subject, bytes(message.data))
