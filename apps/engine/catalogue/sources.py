"""The documents that the engine follows."""

from collections.abc import Mapping
from typing import NamedTuple

from apps.engine.messages import Message, say

OWN_SOURCE = "en-1992"


class Source(NamedTuple):
    key: str
    # The short name, with which every citation starts.
    title: str
    subject: Message
    edition: str
    # Full citations for the topics of site work. Where a source is silent, the Hilti manual's rule is used.
    clauses: Mapping[str, str]

    def cite(self, clause: str) -> str:
        return f"{self.title}, {clause}"


_MANUAL = "Hilti B 2.11"
_MANUAL_CLAUSES = {
    "drill": "table 3.2",
    "drilling": "§2.3.1",
    "cleaning": "§2.3",
    "fill": "A02",
    "setting": "§2.3.2",
    "position": "A12 §3.02",
    "strike": "A12 §3.01",
    "training": "A12 §1.03",
    "test": "A12 §3.04",
    "expiry": "A12 §2.01",
}


def _source(key: str, title: str, subject: Message, edition: str, **own: str) -> Source:
    clauses = {topic: f"{_MANUAL}, {clause}" for topic, clause in _MANUAL_CLAUSES.items()}
    return Source(key, title, subject, edition, clauses | {topic: f"{title}, {at}" for topic, at in own.items()})


SOURCES = {
    source.key: source
    for source in (
        _source(
            "sto-023",
            "STO 36554501-023-2010",
            say("Reinforcing bars bonded with Hilti HIT mortars"),
            "2010",
            training="§8.6",
        ),
        _source(
            "sto-041",
            "STO 36554501-041-2015",
            say("Reinforcing bars bonded with fischer mortars"),
            "2015",
            cleaning="§8.7",
            fill="§8.8–8.10",
            setting="§8.11, §8.12",
        ),
        _source("hilti-b211", _MANUAL, say("Hilti's manual of post-installed reinforcing bars"), "B 2.11"),
        _source(
            "sto-hza-p",
            "NIIZhB HZA-P",
            say("Strengthening against punching with Hilti HZA-P anchors"),
            "2013",
            position="§6.3",
            **dict.fromkeys(("drilling", "cleaning", "setting", "torque"), "annex Б"),
        ),
        _source(OWN_SOURCE, "EN 1992-1-1", say("Eurocode 2, with a mortar entered from its approval"), "2004"),
    )
}
