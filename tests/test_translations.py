"""The committed catalogues against the source. `make translations` mends what these find: see docs/languages.md."""

from functools import cache

import polib
import pytest

from tools import translations
from tools.translations import ROOT, Text, fault

each_language = pytest.mark.parametrize("language", translations.PLURAL_RULES)


@cache
def committed(language):
    return {path: polib.pofile(str(path)) for path in sorted(ROOT.glob(f"apps/*/locale/{language}/LC_MESSAGES/*.po"))}


def wordings(entries):
    return {
        Text(entry.msgctxt, entry.msgid, entry.msgid_plural): entry.msgstr_plural or entry.msgstr for entry in entries
    }


def test_the_catalogues_hold_every_text_of_the_source_and_no_other():
    catalogues = translations.catalogues()
    for language in translations.PLURAL_RULES:
        wanted = {(one.path(language), text) for one in catalogues for text in one.texts}
        assert {(path, text) for path, file in committed(language).items() for text in wordings(file)} == wanted


@each_language
def test_every_text_is_translated_with_its_placeholders(language):
    entries = [entry for file in committed(language).values() for entry in file]
    assert entries
    assert [f"{entry.msgid!r} {fault(entry)}" for entry in entries if fault(entry)] == []


@each_language
def test_each_compiled_catalogue_matches_its_source(language):
    for path, file in committed(language).items():
        compiled = polib.mofile(str(path.with_suffix(".mo")))
        assert (compiled.metadata, wordings(compiled)) == (file.metadata, wordings(file)), path


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        ({"msgstr": ""}, "is not translated"),
        ({"msgstr": "Wierć na {depth:.0f} mm", "flags": ["fuzzy"]}, "is not translated"),
        ({"msgstr": "Wierć głębiej"}, "has other placeholders"),
        ({"msgstr": "Wierć na {depth} mm"}, "has other placeholders"),
        ({"msgstr": "Wierć na <b>{depth:.0f}</b> mm"}, "has other placeholders"),
        ({"msgid_plural": "{count} holes", "msgstr_plural": {0: "{count} otwór", 1: "", 2: ""}}, "is not translated"),
        ({"msgid_plural": "{count} holes", "msgstr_plural": {0: "otwór", 1: "{count}", 2: "{count}"}}, "has other"),
    ],
)
def test_a_faulty_translation_is_named(entry, complaint):
    assert fault(polib.POEntry(msgid="Drill to {depth:.0f} mm", **entry)).startswith(complaint)
