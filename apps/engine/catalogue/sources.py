"""The documents that the engine follows."""

from typing import NamedTuple

from apps.engine.messages import Message, say

OWN_SOURCE = "en-1992"


class Source(NamedTuple):
    key: str
    # The short name, with which every citation starts.
    title: str
    subject: Message
    edition: str

    def cite(self, clause: str) -> str:
        return f"{self.title}, {clause}"


SOURCES = {
    source.key: source
    for source in (
        Source("sto-023", "STO 36554501-023-2010", say("Reinforcing bars bonded with Hilti HIT mortars"), "2010"),
        Source("sto-041", "STO 36554501-041-2015", say("Reinforcing bars bonded with fischer mortars"), "2015"),
        Source("hilti-b211", "Hilti B 2.11", say("Hilti's manual of post-installed reinforcing bars"), "B 2.11"),
        Source("sto-hza-p", "NIIZhB HZA-P", say("Strengthening against punching with Hilti HZA-P anchors"), "2013"),
        Source(OWN_SOURCE, "EN 1992-1-1", say("Eurocode 2, with a mortar entered from its approval"), "2004"),
    )
}
