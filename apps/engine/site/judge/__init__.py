"""An anchor's state, as a pure function of its sheet, its records and the time. docs/records.md has the rules."""

from apps.engine.site.judge.entries import Entry, Issue, Registers
from apps.engine.site.judge.state import Judgement, judge

__all__ = ["Entry", "Issue", "Judgement", "Registers", "judge"]
