"""Units and citations in the reader's language. The engine writes them in English, and they are stored that way."""

import re

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext

UNITS = {
    "mm": _("mm"),
    "mm²": _("mm²"),
    "mm²/m": _("mm²/m"),
    "m": _("m"),
    "kN": _("kN"),
    "kN/m": _("kN/m"),
    "kNm": _("kNm"),
    "kNm/m": _("kNm/m"),
    "Nm": _("Nm"),
    "kPa": _("kPa"),
    "MPa": _("MPa"),
    "ml": _("ml"),
    "bar": _("bar"),
    "min": _("min"),
    "s": _("s"),
}
# Only before a number or an annex's letter, since a product's own citation is what an engineer typed.
CITED = re.compile(r"\b(?:(?:tables?|figure|STO|SP)(?= \d)|annex(?= [A-ZА-Я]\b)|NIIZhB\b)")


def local_unit(unit: str) -> str:
    return str(UNITS.get(unit, unit))


def local_citation(clause: str) -> str:
    """Such as "STO 36554501-023-2010, table 5.4"."""
    return CITED.sub(lambda found: _cited_word(found[0]), clause)


def _cited_word(word: str) -> str:
    return {
        "table": pgettext("citation", "table"),
        "tables": pgettext("citation", "tables"),
        "figure": pgettext("citation", "figure"),
        "annex": pgettext("citation", "annex"),
        "STO": pgettext("citation", "STO"),
        "SP": pgettext("citation", "SP"),
        "NIIZhB": pgettext("citation", "NIIZhB"),
    }[word]
