"""Downloading every anchor, and every record, from the anchor list."""

from functools import partial

from benchmarks.scale.growth import grows_in_step
from benchmarks.scale.measuring import answered, browser_of, inside
from benchmarks.scale.site import CODE, Site

EXPORTS = [("anchors", "csv"), ("anchors", "xlsx"), ("records", "xlsx")]


def download(table: str, extension: str, **filters: int) -> int:
    query = {"table": table, "export": extension, **filters}
    response = answered(browser_of(Site().supervisor).get(f"/projects/{CODE}/anchors/", query, HTTP_ACCEPT_ENCODING=""))
    return sum(map(len, response))


def main(usual: str, large: str) -> bool:
    # Imports would otherwise count towards the usual project's time, and flatter the ratio.
    with inside(usual):
        download("records", "xlsx", sheet=1)
    met = [grows_in_step(".".join(export), partial(download, *export), usual, large) for export in EXPORTS]
    return not all(met)
