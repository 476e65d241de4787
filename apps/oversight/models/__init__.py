from apps.oversight.models.digests import DigestDay
from apps.oversight.models.tallies import Tag, Tally, Topic

__all__ = ["DigestDay", "Tag", "Tally", "Topic"]
