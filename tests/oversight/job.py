"""A small job with something in every corner of the dashboard, and ways to read its pages."""

import re
from datetime import UTC, datetime, timedelta
from html import unescape
from types import SimpleNamespace

from apps.quality.selectors.proof_tests import bars_to_test

# 13:00 in Warsaw.
NOON = datetime(2027, 3, 10, 12, tzinfo=UTC)


def busy_job(site, now):
    """Twenty-six bars. Of ten that have cured, the drawn one has passed; ten more wait for their test."""
    second = site.person("installer-2", "installer")
    wall = site.anchors(20, title="Wall starters", prefix="W")
    slab = site.anchors(6, title="Slab dowels", prefix="D", diameter_mm=12)
    site.install(wall[:10], now - timedelta(days=3))
    site.record(bars_to_test([site.project]).get().anchor, "tested", now - timedelta(days=1))
    site.install(wall[10:], now - timedelta(days=2))
    site.install(slab[0], now - timedelta(days=2), by=second, drilled={"depth_mm": 50}, injected={"batch": "b 2"})
    site.install(slab[1:3], now - timedelta(hours=1), by=second, injected={"batch": "B-2"})
    site.send(site.installation(slab[3], now - timedelta(hours=2))[:-1])
    return SimpleNamespace(
        ready=wall[:10],
        waiting=wall[10:],
        held=slab[0],
        curing=slab[1:3],
        unset=slab[3],
        planned=slab[4:],
        second=second,
    )


def listed(client, path):
    """The ids on every page of a list, in order."""
    ids = []
    while True:
        response = client.get(path)
        assert response.status_code == 200
        html = response.text
        ids += map(int, re.findall(r'type="checkbox" name="anchor" value="(\d+)"', html))
        if not (following := re.search(r'href="(\?[^"]*)">Next<', html)):
            return ids
        path = path.partition("?")[0] + unescape(following[1])


def ids(anchors):
    return [anchor.pk for anchor in anchors]


def words(response):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.text)).split())
