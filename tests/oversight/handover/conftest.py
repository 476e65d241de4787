import pytest
from django.db import transaction

from tests.oversight.handover.dossiers import Dossier, made, photo, settle_submittals
from tests.quality import work
from tests.scene import Site


@pytest.fixture(scope="package")
def samples(django_db_setup, django_db_blocker):
    """Built once. One lot on two sheets: S-01 is finished, and S-02 has a shallow hole that the engineer accepted."""
    with django_db_blocker.unblock(), transaction.atomic():
        site = Site()
        first, second = site.anchors(3), site.anchors(2, prefix="Z", title="Unrelated slab", cover_mm=120)
        site.install(first, set={"photos": [photo(site).sha256]})
        site.install(second[0], injected={"note": "Not for this client", "photos": [photo(site, "green").sha256]})
        site.install(second[1], drilled={"depth_mm": 300})
        work.decide(site, second[1], "accept")
        work.pass_all(site)
        for anchor in (first[0], second[0]):
            site.record(anchor, "tested", witness="Clerk of works")
        assert work.accept(site, first + second) == {}
        settle_submittals(site)
        found = {"part": made(site, [1]).content, "whole": made(site).content}
        transaction.set_rollback(True)
    return found


@pytest.fixture
def whole(samples, db):
    return Dossier(samples["whole"])


@pytest.fixture
def part(samples, db):
    return Dossier(samples["part"])
