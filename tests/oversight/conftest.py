import pytest

from tests.oversight.job import NOON


@pytest.fixture
def noon(time_machine):
    time_machine.move_to(NOON, tick=False)
