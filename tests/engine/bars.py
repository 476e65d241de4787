"""Cases that the tests of the engine vary. Expected figures are worked by hand from f_yd = 500 / 1.15 = 434.78 MPa."""

import pytest

from apps.engine.api import Refused

HILTI = {"kind": "anchorage", "source": "sto-023", "mortar": "hit-re-500", "concrete": "C25/30", "diameter_mm": 16}
HILTI |= {"cover_mm": 100}
FISCHER = HILTI | {"source": "sto-041", "mortar": "fis-em"}
LAPPED = {"kind": "lap", "existing_cover_mm": 100, "end_cover_mm": 30}


def near(value):
    return pytest.approx(value, rel=1e-3)


def check(result, check_id):
    return next(one for one in result.checks if one.id == check_id)


def step(result, symbol):
    return next(one for one in result.steps if one.symbol == symbol)


def noticed(result, words):
    return any(words in str(notice) for notice in result.notices)


def refusal(function, *args, **kwargs):
    with pytest.raises(Refused) as caught:
        function(*args, **kwargs)
    return caught.value
