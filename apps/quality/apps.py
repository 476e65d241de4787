from importlib import import_module

from django.apps import AppConfig


class QualityConfig(AppConfig):
    name = "apps.quality"

    def ready(self) -> None:
        import_module("apps.quality.receivers")
