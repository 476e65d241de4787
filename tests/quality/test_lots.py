"""How lots and blocks form."""

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from apps.designs.services import save_design
from apps.engine.messages import Refused
from apps.engine.site.sampling import Programme
from apps.projects.models import AuditEntry
from apps.quality import services
from apps.quality.selectors.lots import lots_of
from apps.sheets.services import revise_sheet
from tests.quality.work import accept, blocks, choose, decide, due, in_the_way, installed, lot, pass_all, prove
from tests.scene import BAR


def sizes(site):
    return [(one.diameter_mm, one.mortar, one.planned) for one in lots_of(site.project)]


def revise(site, anchors, **changes):
    return revise_sheet(sheet=anchors[0].sheet, engineer=site.engineer, reason="Changed on site", **changes)


def test_like_bars_share_a_lot_across_sheets(site):
    site.sheet(4)
    site.sheet(2, diameter_mm=12)
    site.sheet(3, concrete="C30/37")
    site.sheet(1, mortar="hit-hy-150-max", options={"test_load_kn": 40})
    assert sizes(site) == [(16, "hit-re-500", 7), (12, "hit-re-500", 2), (16, "hit-hy-150-max", 1)]


def test_more_than_500_bars_make_another_lot(site):
    site.sheet(490)
    site.sheet(30)
    assert [planned for *_, planned in sizes(site)] == [500, 20]


def test_no_bar_is_drawn_until_its_whole_block_is_set(site):
    anchors = site.anchors(25)
    site.install(anchors[:9])
    *before_setting, setting = site.installation(anchors[9], timezone.now() - timedelta(days=1))
    site.send(before_setting)
    assert blocks(site) == []
    site.send([setting])
    assert blocks(site) == [(1, 10)]


def test_blocks_follow_the_order_of_installation_not_of_labels(site):
    anchors = site.anchors(20)
    start = timezone.now() - timedelta(days=2)
    times = [start - timedelta(minutes=place) for place in range(20)]
    site.send([record for anchor, at in zip(anchors, times, strict=True) for record in site.installation(anchor, at)])
    assert lot(site).blocks.get(number=1).bars == [anchor.pk for anchor in anchors[:9:-1]]


def test_the_last_short_block_is_drawn_when_the_lot_is_installed(site):
    installed(site, 23)
    assert blocks(site) == [(1, 10), (1, 10), (1, 3)]


def test_withdrawing_the_rest_of_a_lot_closes_its_last_block(site):
    anchors = site.anchors(8)
    site.install(anchors[:5])
    revise(site, anchors, withdraw=[anchor.pk for anchor in anchors[5:]])
    assert (blocks(site), lot(site).planned) == ([(1, 5)], 5)


def test_a_last_block_waits_for_a_replacement_but_not_for_the_rejected_bar(site):
    anchors = site.anchors(4)
    site.install(anchors[:3])
    site.record(anchors[3], "abandoned")
    decide(site, anchors[3], "replace")
    assert (blocks(site), lot(site).planned) == ([], 4)
    site.install(anchors[3].replacement)
    assert blocks(site) == [(1, 4)]


def test_a_supervisor_closes_a_short_block_so_that_one_sheet_can_be_concreted_in(site):
    first, second = site.anchors(4), site.anchors(12)
    site.install(first)
    assert in_the_way(first[0].sheet) == {"no-block": 4}
    with pytest.raises(PermissionDenied):
        services.close_early(lot=lot(site), supervisor=site.installer)
    services.close_early(lot=lot(site), supervisor=site.supervisor)
    prove(site)
    assert accept(site, first) == {}
    site.install(second)
    assert blocks(site) == [(1, 4), (1, 10), (1, 2)]
    assert in_the_way(first[0].sheet) == {}
    with pytest.raises(Refused, match="No installed bar is waiting"):
        services.close_early(lot=lot(site), supervisor=site.supervisor)


def test_a_revision_moves_only_uninstalled_bars_to_the_lot_of_their_new_diameter(site):
    anchors = site.anchors(5)
    site.install(anchors[:2])
    design = anchors[0].sheet.current.calculation.design
    case = BAR | {"diameter_mm": 12}
    thinner = save_design(project=site.project, engineer=site.engineer, name=design.name, case=case, design=design)
    revise(site, anchors, calculation=thinner)
    assert sizes(site) == [(16, "hit-re-500", 2), (12, "hit-re-500", 3)]


def test_a_lot_that_has_begun_keeps_its_programme_and_takes_no_more_bars(site):
    installed(site, 10)
    site.sheet(8, diameter_mm=12)
    assert choose(site, kind="fixed-rate", percent=25) == [lot(site, 1)]
    site.sheet(6)
    kinds = [(one.programme.kind, one.planned) for one in lots_of(site.project)]
    assert kinds == [("phased", 10), ("fixed-rate", 8), ("fixed-rate", 6)]
    entry = AuditEntry.objects.get(action="programme-set")
    assert (entry.actor, entry.data["after"]["percent"], entry.data["lots"]) == (site.engineer, 25, [2])


def test_a_denser_programme_draws_at_once_from_the_bars_that_wait(site):
    site.install(site.anchors(20)[:8])
    choose(site, kind="fixed-rate", percent=25)
    assert blocks(site) == [(1, 4), (1, 4)]
    assert len(due(site)) == 2


def test_only_an_engineer_chooses_the_programme(site):
    with pytest.raises(PermissionDenied):
        services.set_programme(project=site.project, engineer=site.supervisor, programme=Programme(kind="fixed-rate"))


def test_a_bar_that_is_put_in_again_after_the_draw_joins_a_later_block(site):
    anchors = site.anchors(3)
    site.install(anchors[:2])
    site.install(anchors[2], cleaned={"brushes": 0})
    if due(site) == [anchors[2]]:
        draw = anchors[2].draws.get()
        services.replace_draw(draw=draw, supervisor=site.supervisor, reason="It is to be taken out")
    pass_all(site)
    decide(site, anchors[2], "repair", redo_from="drilled")
    site.install(anchors[2], timezone.now())
    assert lot(site).blocks.get(number=2).bars == [anchors[2].pk]
    assert accept(site, anchors).keys() == {"A3"}
