"""Logs go to standard error, as text for people or as one JSON object a line."""

from typing import Any

from config.environment import choice

FORMATS: dict[str, dict[str, Any]] = {
    "text": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
    "json": {
        "()": "pythonjsonlogger.json.JsonFormatter",
        "fmt": "%(levelname)s %(name)s %(message)s %(process)d",
        "rename_fields": {"levelname": "level", "name": "logger"},
        "timestamp": "time",
    },
}
LEVELS = ["debug", "info", "warning", "error"]


def logging_config() -> dict[str, Any]:
    level = choice("HOLDFAST_LOG_LEVEL", LEVELS, "warning").upper()
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"chosen": FORMATS[choice("HOLDFAST_LOG_FORMAT", list(FORMATS), "text")]},
        "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "chosen"}},
        # Libraries stay at warnings: Celery alone would add several lines for every sweep.
        "root": {"handlers": ["console"], "level": "ERROR" if level == "ERROR" else "WARNING"},
        "loggers": {
            "apps": {"level": level},
            "holdfast": {"level": level},
            "gunicorn.error": {"level": level, "handlers": [], "propagate": True},
            "gunicorn.access": {"level": "ERROR", "handlers": []},
            "django": {"level": "WARNING", "handlers": []},
            # It would log the path of every refused request, and an invitation's path is a secret.
            "django.request": {"level": "ERROR"},
            # It warns whenever a request waits for a thread.
            "waitress.queue": {"level": "ERROR"},
        },
    }
