import csv
import io

from apps.sheets.materials import Cartridges, materials_for
from apps.sheets.selectors import sheets_for
from apps.sheets.services import revise_sheet
from tests.sheets.given import anchors_of, column, starters


def test_the_bill_sums_sheets_against_the_mortar_used(site):
    first, second = starters(site, 12), starters(site, 9)
    site.install(anchors_of(first)[:4], injected={"volume_ml": 60})
    revise_sheet(sheet=second, engineer=site.engineer, reason="An opening", withdraw=[anchors_of(second)[0].pk])
    bill = materials_for(sheets_for(site.viewer))

    # 20 bars of 370 mm at 1.578 kg/m.
    (bars,) = bill.bars
    assert (bars.count, bars.embedded_m, bars.embedded_kg, bars.sheets) == (20, 7.4, 11.7, ["S-01", "S-02"])
    # 20 · 51 ml, and 15 % more; 16 holes are left.
    (mortar,) = bill.mortars
    assert (mortar.specified_ml, mortar.order_ml, mortar.still_needed_ml) == (1020, 1173, 938.4)
    assert (mortar.injected, mortar.expected_ml, mortar.used_ml, mortar.used_percent) == (4, 204, 240, 117.6)
    assert mortar.cartridges == [Cartridges(330, 4, 3), Cartridges(500, 3, 2), Cartridges(1400, 1, 1)]
    assert [(tool.kind, tool.diameter_mm, tool.holes) for tool in bill.tools] == [
        ("drill", 20, 20),
        ("brush", 20, 20),
        ("piston-plug", 20, 20),
    ]


def test_punching_needs_a_counterbore(site):
    bill = materials_for([column(site)])
    assert [(tool.kind, tool.diameter_mm) for tool in bill.tools[:3]] == [
        ("drill", 22),
        ("counterbore", 55),
        ("brush", 22),
    ]
    assert (bill.bars[0].count, bill.bars[0].embedded_kg) == (36, None)


def test_one_sheets_bill_is_shown_and_exported(site):
    starters(site, 12), starters(site, 10)
    client = site.client(site.viewer)
    assert "0.51 L" in client.get(site.url("materials/?sheet=2")).text
    content = client.get(site.url("materials/?sheet=2&export=csv")).getvalue().decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(content)))
    assert rows[1][:2] == ["Bar Ø16, 370 mm deep", "10"]
    assert rows[2] == ["HIT-RE 500, with 15 % more", "586.5", "ml", "0", "586.5"]
    assert client.get(site.url("materials/?export=xlsx")).getvalue().startswith(b"PK")
