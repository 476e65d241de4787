from datetime import UTC, datetime, timedelta

from django.utils import timezone

from apps.engine.messages import say
from apps.notifications.health import troubles
from apps.notifications.models import Delivery
from apps.notifications.services.outbox import deliver, prune_outbox
from apps.projects.models import Membership

START = datetime(2026, 7, 1, 22, 30, tzinfo=UTC)


def refuse(mail, name, reply):
    async def answer(address):
        return reply if address == f"{name}@example.com" else None

    mail.on_recipient = answer


def test_a_message_goes_as_text_and_html_with_its_link_and_the_sites_time(site, tell, mail, time_machine):
    time_machine.move_to(START)
    tell(site.installer, title="Cured: <Ściana> & Стена")
    deliver("email")
    deliver("email")
    [message] = mail.to("installer")
    assert message["Subject"] == "[SITE] Cured: <Ściana> & Стена"
    text, html = (message.get_body([kind]).get_content() for kind in ("plain", "html"))
    assert "Cured: <Ściana> & Стена" in text
    assert "Cured: &lt;Ściana&gt; &amp; Стена" in html
    for body in (text, html):
        assert "http://127.0.0.1:8000/projects/SITE/sheets/1/" in body
        assert "00:30 (Europe/Warsaw)" in body


def test_each_person_is_written_to_in_their_own_language(site, tell, mail):
    site.installer.language = "pl"
    site.installer.save()
    tell(site.installer, site.tester, body=say("{advice}", advice=12.5))
    deliver("email")
    assert "12,5" in mail.to("installer")[0].get_body(["plain"]).get_content()
    assert "12.5" in mail.to("tester")[0].get_body(["plain"]).get_content()


def test_a_line_break_in_a_label_adds_no_header(site, tell, mail):
    tell(site.installer, title="A01\r\nBcc: tester@example.com\u2028\x85end")
    deliver("email")
    [message] = mail.messages
    assert (message["Subject"], message["Bcc"]) == ("[SITE] A01 Bcc: tester@example.com end", None)


def test_retries_wait_longer_each_time_and_keep_no_one_else_waiting(site, tell, mail, time_machine):
    time_machine.move_to(START, tick=False)
    refuse(mail, "installer", "452 4.2.2 Mailbox full")
    tell(site.installer, site.supervisor)
    waits_s = []
    for _ in range(8):
        deliver("email")
        assert [message["To"] for message in mail.messages] == ["supervisor@example.com"]
        due_at = Delivery.objects.get(sent_at=None).due_at
        waits_s.append((due_at - timezone.now()).total_seconds())
        time_machine.move_to(due_at, tick=False)
    assert waits_s == [5, 10, 20, 40, 80, 160, 300, 300]
    assert "outbox-growing" in [trouble.code for trouble in troubles()]
    assert "452 4.2.2 Mailbox full" in site.client(site.installer).get("/inbox/choices/").text
    mail.on_recipient = None
    deliver("email")
    assert len(mail.to("installer")) == 1
    assert "outbox-growing" not in [trouble.code for trouble in troubles()]


def test_a_retried_cure_never_arrives_after_its_withdrawal(site, tell, mail, time_machine):
    time_machine.move_to(START, tick=False)
    refuse(mail, "installer", "451 Try later")
    tell(site.installer, title="Cured")
    deliver("email")
    mail.on_recipient = None
    tell(site.installer, kind="cure-extended", title="Not cured")
    deliver("email")
    time_machine.shift(5)
    deliver("email")
    assert [message["Subject"] for message in mail.messages] == ["[SITE] Cured", "[SITE] Not cured"]


def test_a_long_stop_alone_gives_up_nothing_but_days_of_failure_do(site, tell, mail, time_machine):
    time_machine.move_to(START, tick=False)
    refuse(mail, "installer", "451 Try later")
    tell(site.installer)
    time_machine.shift(timedelta(days=40))
    waiting = []
    for _ in range(8):
        prune_outbox()
        deliver("email")
        waiting.append(bool(Delivery.objects.get().due_at))
        time_machine.shift(300)
    assert waiting == [True] * 7 + [False]
    prune_outbox()
    assert not Delivery.objects.exists()


def test_a_waiting_message_is_not_sent_to_someone_who_has_left(site, tell, mail):
    tell(site.installer)
    Membership.objects.filter(user=site.installer).delete()
    deliver("email")
    assert mail.messages == []
    assert Delivery.objects.get().due_at is None
