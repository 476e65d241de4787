import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from apps.designs.files.json_files import read_product_file
from apps.designs.forms.product import ProductForm
from apps.engine.api import BUILT_IN, Refused, read_product
from tests.designs.given import add_product, product


def filled_in(data):
    """What a browser sends from the form of a product that is left as it is."""
    form = ProductForm(None, data)
    parts = [
        form.facts,
        *(row for table in form.tables.values() for row in [table.formset.management_form, *table.formset]),
    ]
    values = {field.html_name: field.value() for part in parts for field in part}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def upload(site, content, **more):
    file = SimpleUploadedFile("product.json", content)
    return site.client(site.engineer).post(site.url("products/import/"), {"file": file, **more}, follow=True)


@pytest.mark.parametrize("language", ["en", "pl"])
def test_saving_the_form_untouched_changes_nothing(site, language):
    rows = [{"from_c": temp, "to_c": temp, "gel_min": 60 - temp, "cure_min": 900 - temp} for temp in (0, 10, 20)]
    own = add_product(site, product(cure={"bands": rows, "partial_share": 0.5}))
    assert filled_in(own.data)["cure-TOTAL_FORMS"] == 3
    url = site.url(f"products/{own.pk}/edit/")
    assert (
        site.client(site.engineer).post(url, filled_in(own.data), headers={"Accept-Language": language}).status_code
        == 302
    )
    assert site.project.products.get().data == own.data


def test_a_new_product_takes_its_key_from_its_name_and_a_pasted_fire_table(site):
    posted = filled_in(product()) | {
        "name": "Epoxy 5",
        "fire_parallel": "Fire minutes\tCover mm\tBond MPa\n60\t80\t0,9",
    }
    site.client(site.engineer).post(site.url("products/new/"), posted)
    saved = site.project.products.get(mortar="epoxy-5").product
    assert saved.times(15, wet=True) == (40, 2 * 960)
    assert [(row.fire_minutes, row.cover_mm, row.bond_mpa) for row in saved.fire_parallel] == [(60, 80, 0.9)]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"cure-0-cure_min": "500"}, "Working time and cure: the cure is shorter at 0 °C"),
        ({"cure-0-cure_min": "2,160"}, "could mean"),
        ({"bond-1-C25/30": "27"}, "Bond strength: Row 2: the bond in C25/30 must be"),
        ({"drills-0-diameter_mm": "", "drills-0-drill_mm": ""}, "no drill is given for bars of 10 mm"),
        ({"dispensers-0-min_c": "0", "dispensers-1-min_c": "5"}, "different temperatures"),
        ({"bond-0-C16/20": "0.2"}, "the bond in C16/20 must be 0.5 to 2 MPa"),
        ({"brushes": "0"}, "Cleaning: each count must be"),
        ({"fire_parallel": "fire_minutes;cover_mm;bond_mpa\n60;x;1"}, "Row 2: cover_mm"),
        ({"bond-TOTAL_FORMS": "many"}, "Not saved"),
    ],
)
def test_an_implausible_table_is_refused_with_its_cause_and_nothing_typed_is_lost(site, changes, cause):
    page = site.client(site.engineer).post(site.url("products/new/"), filled_in(product()) | changes)
    assert cause in page.text
    assert 'value="EXAMPLE-00/0000"' in page.text
    assert not site.project.products.exists()


def test_a_downloaded_file_imports_in_any_encoding_and_replaces_only_when_asked(site):
    client = site.client(site.engineer)
    own = upload(site, client.get(site.url("products/example.json")).content).context["own"]
    text = client.get(site.url(f"products/{own.pk}/product.json")).text.replace("Example mortar", "Żywica")
    assert "already has a product" in upload(site, text.encode("utf-16")).text
    assert upload(site, text.encode("utf-16"), replace="on").context["product"].name.startswith("Żywica")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{\n"name": 1,\n}', "line 3"),
        (b"[]", "must be an object"),
        (b'{"name": "a", "name": "b"}', "name: is given twice"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"a": ' + b"9" * 5000 + b"}", "too long"),
        (b"PK\x03\x04\0\0" + bytes(range(256)), "not a text file"),
        (b" " * 2_000_001, "larger than 2 MB"),
        (json.dumps(product(name="a\0b")).encode(), "not text"),
        (json.dumps(product(**{"\ud800": 1})).encode(), "not text"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_file_is_refused_with_its_cause(site, content, cause):
    assert cause in upload(site, content).text


def places(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from places(item)


@given(st.data(), st.sampled_from([None, "", "x", -1, 0, 1e308, float("nan"), True, [], {}, [[]], [{}], {"a": None}]))
def test_any_value_anywhere_in_a_file_is_read_or_refused(data, junk):
    given_product = product()
    parent, key = data.draw(st.sampled_from(list(places(given_product))))
    parent[key] = junk
    try:
        outcome = read_product(read_product_file(json.dumps(given_product).encode())).cure.bands
    except Refused as refusal:
        outcome = str(refusal)
    assert outcome


def test_every_built_in_product_has_a_page(site):
    client = site.client(site.viewer)
    for one in BUILT_IN:
        assert one.cure.clause in client.get(site.url(f"products/built-in/{one.source}/{one.mortar}/")).text
