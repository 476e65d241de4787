from datetime import UTC, date, datetime

import pytest

from apps.notifications.models import Notification
from apps.oversight.expiries import warn_of_expiries
from apps.projects.models import Calibration, Equipment
from apps.projects.selectors.registers import expiries
from apps.projects.services.batches import add_batch
from apps.projects.services.certificates import add_training
from apps.projects.services.projects import set_roles

LAST_DAY = date(2030, 3, 31)


@pytest.fixture
def on(time_machine):
    return lambda month, day, hour=12: time_machine.move_to(datetime(2030, month, day, hour, tzinfo=UTC))


@pytest.fixture
def ending(site):
    site.installer.trainings.update(valid_until=LAST_DAY)


def warned():
    return sorted(Notification.objects.filter(kind="expiry-warning").values_list("user__username", flat=True))


def test_the_end_of_a_training_is_announced_once_thirty_days_ahead(ending, on):
    on(2, 28)
    assert warn_of_expiries() == 0
    on(3, 1)
    assert [warn_of_expiries(), warn_of_expiries()] == [1, 0]
    assert warned() == ["engineer", "installer", "supervisor"]


def test_a_certificate_ends_at_the_sites_midnight(site, ending, on):
    on(3, 31, 21)
    assert [expiry.expired for expiry in expiries(site.project)] == [False]
    on(3, 31, 22)
    assert [expiry.expired for expiry in expiries(site.project)] == [True]


@pytest.mark.parametrize(("first_day", "warnings"), [(date(2030, 4, 1), 0), (date(2030, 4, 2), 1)])
def test_a_renewal_counts_only_without_a_gap(site, ending, on, first_day, warnings):
    on(3, 20)
    add_training(
        project=site.project,
        user=site.installer,
        by=site.supervisor,
        valid_from=first_day,
        valid_until=date(2032, 1, 1),
    )
    assert warn_of_expiries() == warnings


def test_someone_who_has_left_needs_no_renewal(site, ending, on):
    on(3, 20)
    set_roles(project=site.project, user=site.installer, roles=[], by=site.administrator)
    assert expiries(site.project) == []


def test_a_jack_concerns_the_tester_and_a_retired_wrench_nobody(site, on):
    on(3, 20)
    Calibration.objects.update(valid_until=LAST_DAY)
    Equipment.objects.filter(kind="wrench").update(retired=True)
    assert warn_of_expiries() == 1
    assert warned() == ["engineer", "supervisor", "tester"]


def test_a_batch_is_listed_only_while_it_can_still_be_used(site, on):
    add_batch(project=site.project, by=site.supervisor, number="B7", expires="2030-03")
    on(3, 31)
    assert [str(expiry.message) for expiry in expiries(site.project)] == [
        "Mortar batch B7: last day of use 31 Mar 2030"
    ]
    on(4, 1)
    assert expiries(site.project) == []
