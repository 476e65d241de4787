"""Walking the hash chain."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from apps.common.hashing import content_digest, joined_digest
from apps.oversight.handover.checking.archive import Archive, Damaged, parse
from apps.oversight.handover.checking.report import Report
from apps.oversight.handover.manifest import CHAIN

# What JSON of the wrong shape raises.
MISSHAPEN = (ValueError, KeyError, TypeError, AttributeError, RecursionError)
SHA256 = re.compile("[0-9a-f]{64}")


class Link(NamedTuple):
    position: int
    digest: str
    anchor: int | None
    content_sha256: str
    # None if it is withheld.
    content: dict[str, Any] | None

    def __str__(self) -> str:
        match self.content:
            case {"type": "record", "step": str(step), "id": str(name)}:
                return f"link {self.position} (the {step[:20]} record {name[:36]} of anchor {self.anchor})"
            case {"type": "audit", "action": str(action), "subject": str(subject)}:
                return f"link {self.position} (the audit entry {action[:40]} on {subject[:80]})"
        return f"link {self.position}"


def rows_of(archive: Archive, name: str, report: Report) -> Iterator[tuple[int, dict[str, Any]]]:
    """The objects of a JSON Lines file, each with its line's number."""
    if name not in archive.entries:
        # One that the manifest lists has been reported already.
        if name not in report.manifest.files:
            report.problem(f"Removed: {name}")
        return
    try:
        for number, line in enumerate(archive.lines(name), 1):
            try:
                row = parse(line)
            except ValueError:
                row = None
            if isinstance(row, dict):
                yield number, row
            else:
                report.problem(f"Altered: line {number} of {name} is not a plain JSON object")
    except Damaged as error:
        report.problem(f"Damaged: {name} cannot be read to its end: {error}")


def links_of(archive: Archive, report: Report) -> Iterator[Link]:
    for number, row in rows_of(archive, CHAIN, report):
        try:
            link = _link(row)
        except MISSHAPEN:
            report.problem(f"Altered: line {number} of {CHAIN} is not a link")
        else:
            yield link


def _link(row: dict[str, Any]) -> Link:
    if row.keys() == {"position", "digest", "content"}:
        content = row["content"]
        link = Link(row["position"], row["digest"], content.get("anchor"), content_digest(content), content)
    elif row.keys() == {"position", "digest", "anchor", "content_sha256"}:
        link = Link(row["position"], row["digest"], row["anchor"], row["content_sha256"], None)
    else:
        raise ValueError
    hashes = SHA256.fullmatch(link.digest) and SHA256.fullmatch(link.content_sha256)
    if not (hashes and type(link.position) is int and (link.anchor is None or type(link.anchor) is int)):
        raise ValueError
    return link


def walk(links: Iterator[Link], report: Report) -> Iterator[Link]:
    """Check each link against the one before it, so that one change is named once, and pass the links on."""
    stated = report.manifest.chain
    position, digest = 0, ""
    # A forged link may carry any digest, so the true one that follows it is also tried against the one before.
    before: tuple[Link, str] | None = None
    for link in links:
        if before and link.position == position and _follows(before[1], link) and link.digest != digest:
            report.problem(f"Added: {before[0]} stands before another link with the same place")
        elif link.position <= position:
            report.problem(f"Added or moved: {link} stands after link {position}")
            continue
        elif link.position > position + 1:
            report.problem(f"Removed: {_span(position + 1, link.position - 1)}")
        elif not _follows(digest, link):
            report.problem(f"Altered: {link} does not match its digest, or the link before it was made anew")
        if link.position > stated.length:
            report.problem(f"Added: {link} lies past the chain's head")
        before = link, digest
        position, digest = link.position, link.digest
        yield link
    if position < stated.length:
        report.problem(f"Removed: {_span(position + 1, stated.length)}")
    elif position == stated.length and digest != stated.head:
        report.problem("Altered: the chain does not end in the head that the manifest gives")


def against_earlier(links: Iterator[Link], earlier: Iterator[Link], report: Report) -> None:
    """Name the links that differ from an earlier dossier's, even if every digest after them was made anew."""
    places = {bytes.fromhex(link.content_sha256): link.position for link in earlier}
    length, reached = max(places.values(), default=0), 0
    # By the place that each would have had in the earlier chain.
    strangers: dict[int, str] = {}
    for link in links:
        place = places.pop(bytes.fromhex(link.content_sha256), None)
        if place is None and reached < length:
            strangers.setdefault(reached + 1, str(link))
        reached = place or reached + 1
    for place in places.values():
        if stranger := strangers.pop(place, None):
            report.problem(f"Altered: {stranger} differs from link {place} of the earlier dossier")
        else:
            report.problem(f"Removed: link {place} of the earlier dossier")
    for stranger in strangers.values():
        report.problem(f"Added: {stranger} is not in the earlier dossier")


def _follows(previous: str, link: Link) -> bool:
    return joined_digest(previous, link.anchor, link.content_sha256) == link.digest


def _span(first: int, last: int) -> str:
    return f"link {first}" if first == last else f"links {first} to {last}"
