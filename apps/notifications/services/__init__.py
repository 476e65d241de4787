from apps.notifications.services.notifying import notify

__all__ = ["notify"]
