"""Text from bytes, however a spreadsheet or an editor saved it."""

import codecs
import re

from apps.engine.messages import Refused, say

MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
# These are written for text that was decoded as Windows-1251, where the Ø of Windows-1252 appears as Ш.
FOREIGN_RUN = re.compile(r"([A-Za-z]?)([^\x00-\x7f\xa0°«»–—„“”‘’…§·]+)(?=([A-Za-z]?))")
RUSSIAN = re.compile("[А-яЁё]+|№")
DIAMETER = re.compile(r"(?<!\w)[Шш](?= ?\d)")


def decode(content: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = next((name for mark, name in MARKS if content.startswith(mark)), None) or _unmarked(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text.rstrip("\0") or text == "\0":
        raise Refused(say("The file is damaged, or is not a table. Save it as XLSX, or as CSV in UTF-8."))
    return text, encoding


def _unmarked(content: bytes) -> str:
    start = content[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 10:
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        text = content.decode(errors="replace")
        broken = text.count("\N{REPLACEMENT CHARACTER}")
        # Text in a code page is hardly ever valid UTF-8 by chance.
        if len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * broken:
            line = content.count(b"\n", 0, error.start) + 1
            raise Refused(say("The file is in UTF-8, but line {line} is not. Retype that line.", line=line)) from None
        return _code_page(content)
    return "UTF-8"


def _code_page(content: bytes) -> str:
    """Russian words have no Latin letters, while Polish letters stand among Latin ones.

    Statistical detectors need sentences, but a schedule's only foreign letter may be the В of a concrete class.
    """
    text, diameters = DIAMETER.subn("", content.decode("cp1251", errors="replace"))
    cyrillic = latin = 0
    for before, run, after in FOREIGN_RUN.findall(text):
        if RUSSIAN.fullmatch(run) and (len(run) > 2 or not (before or after)):
            cyrillic += len(run)
        else:
            latin += len(run)
    if cyrillic > latin:
        return "Windows-1251"
    # Windows-1250 has no Ø.
    return "Windows-1252" if diameters else "Windows-1250"
