from importlib import import_module

from django.apps import AppConfig


class InstallationConfig(AppConfig):
    name = "apps.installation"

    def ready(self) -> None:
        import_module("apps.installation.receivers")
