import asyncio
import threading
from datetime import timedelta

import pytest
from django.utils import timezone
from django.utils.module_loading import import_string

from apps.notifications.health import troubles
from apps.notifications.models import Notification, Pulse
from apps.operations import jobs, sweep
from apps.operations.sweep_thread import sweeping
from tests.services import wait_for

JOB = "apps.operations.jobs.forget_expired_sessions"


def codes():
    return [trouble.code for trouble in troubles()]


def fail():
    raise RuntimeError("A fault")


def test_every_job_names_a_function():
    assert all(callable(import_string(job.function)) for job in jobs.JOBS)


def test_a_sweep_that_stops_or_fails_shows_in_the_health_route(db, client, time_machine, monkeypatch):
    time_machine.move_to(timezone.now())
    sweep.sweep(list)
    assert client.get("/healthz?strict").json()["status"] == "ok"
    time_machine.shift(61)
    monkeypatch.setattr(sweep, "sweep_cures", fail)
    errands = []
    sweep.sweep(errands.append)
    assert JOB in errands
    health = client.get("/healthz")
    assert (health.status_code, health.json()["troubles"]) == (200, ["sweep-stalled"])
    assert client.get("/healthz?strict").status_code == 503


def test_a_job_rests_between_runs_and_its_failure_shows(db, time_machine, monkeypatch):
    time_machine.move_to(timezone.now())
    runs = []
    monkeypatch.setattr(JOB, fail)
    jobs.run_job(JOB)
    assert "job-failing" in codes()
    monkeypatch.setattr(JOB, lambda: runs.append(1))
    for wait, total in [(timedelta(), 0), (timedelta(minutes=1), 1), (timedelta(hours=23), 1), (timedelta(hours=1), 2)]:
        time_machine.shift(wait)
        jobs.run_job(JOB)
        assert len(runs) == total
    assert "job-failing" not in codes()


def test_a_job_that_an_upgrade_removed_is_no_longer_reported(db):
    sweep.sweep(list)
    Pulse.objects.create(name="apps.gone.job", failing=True)
    jobs.forget_retired_jobs()
    assert codes() == []


def test_a_job_that_outlasts_its_lease_renews_it(transactional_db, monkeypatch):
    def work():
        first = Pulse.objects.get(name=JOB).due_at
        wait_for(lambda: Pulse.objects.get(name=JOB).due_at > first + jobs.LEASE, "the lease to be renewed")

    monkeypatch.setattr(jobs, "LEASE", timedelta(seconds=0.2))
    monkeypatch.setattr(JOB, work)
    jobs.run_job(JOB)
    assert Pulse.objects.get(name=JOB).finished_at


@pytest.mark.usefixtures("transactional_db")
def test_neither_a_long_job_nor_a_slow_recipient_holds_up_a_cure(site, mail, settings, monkeypatch):
    settings.SWEEP_EVERY_S = 0.1
    release, started = threading.Event(), []

    async def hang(address):
        while address == "installer@example.com" and not release.is_set():
            await asyncio.sleep(0.05)

    mail.on_recipient = hang
    monkeypatch.setattr(JOB, lambda: (started.append(1), release.wait(120)))
    sheets = sweep.SENDERS_PER_CHANNEL + 2
    with sweeping():
        try:
            wait_for(lambda: started, "the job to start")
            for count in range(1, sheets + 1):
                site.install(site.anchor())
                wait_for(lambda count=count: len(cures(mail, "supervisor")) == count, "the supervisor's e-mail")
            assert Notification.objects.filter(user=site.installer, kind="cure-complete").count() == sheets
            assert (mail.to("installer"), started) == ([], [1])
        finally:
            release.set()
        wait_for(lambda: len(cures(mail, "installer")) == sheets, "the installer's e-mails")


def cures(mail, name):
    return [message for message in mail.to(name) if "Cured" in message["Subject"]]
