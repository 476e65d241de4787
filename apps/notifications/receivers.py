from typing import Any

from django.dispatch import receiver

from apps.projects.models import User
from apps.projects.signals import person_cut_off


@receiver(person_cut_off)
def stop_pushing(user: User, **_: Any) -> None:
    """A lost phone would go on showing messages. One that signs in again subscribes again by itself."""
    user.subscriptions.all().delete()
