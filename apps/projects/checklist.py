"""The documents that a contractor hands in, after Hilti manual B 2.11, annex A12, parts 1 and 2.

The field test results of §1.02 B.2 are not an item: Holdfast keeps the proof tests itself.
"""

from typing import NamedTuple

from apps.engine.messages import Message, say


class Item(NamedTuple):
    key: str
    clause: str
    title: Message


ITEMS = {
    item.key: item
    for item in [
        Item("creep", "1.02 A.1 a", say("Design values for long-term load and creep at raised temperature")),
        Item("site-conditions", "1.02 A.1 b", say("Sensitivity to hole cleaning and water-saturated concrete")),
        Item("laps", "1.02 A.1 c", say("Evidence of mortar spread and splitting resistance along laps")),
        Item("fire", "1.02 A.1 d", say("Approved design values for fire")),
        Item("dynamic-load", "1.02 A.1 e", say("Design values for dynamic load")),
        Item("storage", "1.02 A.2 a", say("Shelf life and storage conditions of the mortar")),
        Item("safety-data", "1.02 A.2 b", say("Safety data sheet")),
        Item("disposal", "1.02 A.2 c", say("Disposal of leftover mortar and packaging")),
        Item("chemicals", "1.02 A.2 d", say("Chemical resistance of the cured mortar")),
        Item("corrosion", "1.02 A.3", say("Evidence that the mortar protects the bars from corrosion")),
        Item("test-reports", "1.02 A.4", say("Certified test reports for the mortar")),
        Item("instructions", "1.02 A.5", say("Manufacturer's instructions, with the method for holes over 300 mm")),
        Item("method", "1.02 A.6", say("Installer's method statement, training date and list of trained people")),
        Item("materials", "1.02 B.1", say("Contract records of the materials used")),
        Item("bars", "2.01 A.1", say("Grade and type of the reinforcing bars")),
        Item("substitute", "2.01 B.4", say("Approval and test evidence for a substitute mortar")),
    ]
}
