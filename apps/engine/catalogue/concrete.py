"""Concrete classes, and the column of the bond tables that each source gives to a B class."""

from typing import NamedTuple

from apps.engine.messages import Refused, say


class Concrete(NamedTuple):
    name: str
    en_class: str
    fck_mpa: float
    # f_ctk,0.05 of EN 1992-1-1, table 3.1.
    fctk_mpa: float
    # The design bond strength of a cast-in bar in good conditions, as the sources round it.
    base_bond_mpa: float
    # The B class that heads the column, where the name is a B class.
    column: str = ""


EN_CLASSES = {
    name: Concrete(name, name, fck_mpa, fctk_mpa, bond_mpa)
    for name, fck_mpa, fctk_mpa, bond_mpa in (
        ("C12/15", 12, 1.1, 1.6),
        ("C16/20", 16, 1.3, 2.0),
        ("C20/25", 20, 1.5, 2.3),
        ("C25/30", 25, 1.8, 2.7),
        ("C30/37", 30, 2.0, 3.0),
        ("C35/45", 35, 2.2, 3.4),
        ("C40/50", 40, 2.5, 3.7),
        ("C45/55", 45, 2.7, 4.0),
        ("C50/60", 50, 2.9, 4.3),
    )
}
B_GRADES = (12.5, 15, 20, 22.5, 25, 27.5, 30, 35, 40, 42.5, 45, 50)
# The B class over each column of STO 36554501-023-2010, table 5.5, and STO 36554501-041-2015, table 5.2.
B_COLUMNS = {
    "sto-023": (None, 15, 20, 22.5, 30, 35, 40, 42.5, 45),
    "sto-041": (12.5, 15, 20, 22.5, 27.5, 35, 40, 45, 50),
}


def _classes(columns: tuple[float | None, ...]) -> dict[str, Concrete]:
    heads = {grade: en for grade, en in zip(columns, EN_CLASSES.values(), strict=True) if grade}
    classes = {en.name: en for en in heads.values()}
    for grade in B_GRADES:
        if min(heads) <= grade <= max(heads):
            head = max(lower for lower in heads if lower <= grade)
            classes[f"B{grade:g}"] = heads[head]._replace(name=f"B{grade:g}", column=f"B{head:g}")
    return classes


_BY_SOURCE = {source: _classes(columns) for source, columns in B_COLUMNS.items()}
_LOOKALIKES = str.maketrans("ВС,", "BC.", " \t\u00a0")


def spell_class(name: str) -> str:
    """A class as the tables spell it, whatever its letter case, spaces, decimal mark or alphabet."""
    return name.upper().translate(_LOOKALIKES)


def classes_of(source: str) -> dict[str, Concrete]:
    return _BY_SOURCE.get(source, EN_CLASSES)


def concrete_class(name: str, source: str = "") -> Concrete:
    """Only the two STO standards for bars take B classes."""
    classes = classes_of(source)
    concrete = classes.get(name) or classes.get(spell_class(name))
    if concrete is None:
        message = say("The tables have no concrete {name}: use one of {classes}", name=name, classes=list(classes))
        raise Refused(message, field="concrete")
    return concrete
