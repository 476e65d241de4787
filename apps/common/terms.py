"""Units and citations in the reader's language. The engine writes them in English, and they are stored that way."""

import re

from django.utils.translation import gettext, gettext_noop, pgettext

UNITS = {
    gettext_noop("mm"),
    gettext_noop("mm²"),
    gettext_noop("mm²/m"),
    gettext_noop("m"),
    gettext_noop("kN"),
    gettext_noop("kN/m"),
    gettext_noop("kNm"),
    gettext_noop("kNm/m"),
    gettext_noop("Nm"),
    gettext_noop("kPa"),
    gettext_noop("MPa"),
    gettext_noop("ml"),
    gettext_noop("bar"),
    gettext_noop("min"),
    gettext_noop("s"),
}
# Only before a number or an annex's letter, since a product's own citation is what an engineer typed.
CITED = re.compile(r"\b(?:(?:tables?|figure|STO|SP)(?= \d)|annex(?= [A-ZА-Я]\b)|NIIZhB\b)")


def local_unit(unit: str) -> str:
    return gettext(unit) if unit in UNITS else unit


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
