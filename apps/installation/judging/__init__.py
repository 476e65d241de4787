"""Keeps each anchor's columns and findings equal to what the engine's judge makes of its records."""

from apps.installation.judging.columns import Change, photo_arrived, rejudge
from apps.installation.judging.loading import histories, judgements

__all__ = ["Change", "histories", "judgements", "photo_arrived", "rejudge"]
