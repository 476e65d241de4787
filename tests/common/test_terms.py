import pytest
from django.utils.translation import override

from apps.common.language import tell
from apps.common.terms import UNITS, local_citation
from apps.engine.api import METHODS, describe, describe_values, example
from apps.engine.messages import Message


@pytest.mark.parametrize(
    ("language", "stored", "shown"),
    [
        ("en", "STO 36554501-023-2010, table 5.4", "STO 36554501-023-2010, table 5.4"),
        ("pl", "Hilti B 2.11, figure 3.4b", "Hilti B 2.11, rys. 3.4b"),
        ("ru", "STO 36554501-023-2010, tables 5.4, 5.5", "СТО 36554501-023-2010, табл. 5.4, 5.5"),
        ("ru", "NIIZhB HZA-P, annex Б, table 1", "НИИЖБ HZA-P, прил. Б, табл. 1"),
        ("ru", "ETA-20/0001, the table in the annex", "ETA-20/0001, the table in the annex"),
    ],
)
def test_a_citation_is_read_in_the_readers_language(language, stored, shown):
    with override(language):
        assert local_citation(stored) == shown


def test_a_stored_message_has_its_units_and_clauses_translated_but_not_what_people_typed():
    part = Message("{has} {unit} ({clause})", {"has": 2.5, "unit": "kN", "clause": "table 3"})
    stored = Message("{name}: {parts}", {"name": "table 3", "parts": [part]}).to_json()
    with override("ru"):
        assert tell(stored) == "table 3: 2,5 кН (табл. 3)"


def test_every_unit_of_an_input_or_a_value_can_be_translated():
    inputs = [one for kind in METHODS for one in describe(example(kind))]
    values = [one for kind in METHODS for one in describe_values(kind).values()]
    assert {one.unit for one in [*inputs, *values]} - UNITS.keys() <= {"", "%", "°", "°C"}
