"""What a drawing's notes say of its forces and lengths."""

import re
from collections.abc import Iterable

from steelcheck import Unread, unit_factor

from ..._shared.notes import note_of

_REMEDIES = {
    "force": ("may alter the forces: give the forces to design for", ()),
    "length": (
        "may bear on a buckling length: give ly, lz or ky, kz",
        ("ly", "lz", "ky", "kz", "ends"),
    ),
    "steel": ("may name a weaker steel: give its grade or fy", ("grade", "fy")),
    "unit": ("leaves the unit of force unclear: give each force its unit", ()),
}


def name_of(text: str) -> str:
    """What the user lists in set_aside."""
    return re.sub(r'["\\]', "", text)[:40].strip()


def unread_in(text: str, subjects: Iterable[str] = ("force", "length", "steel")) -> list[Unread]:
    """What a text raises of these subjects, and leaves unclear."""
    return [_unread(text, subject) for subject in subjects if subject in note_of(text).unclear]


def _unread(text: str, subject: str) -> Unread:
    remedy, settled_by = _REMEDIES[subject]
    return Unread(name_of(text), f"The drawing's text '{text[:80]}' {remedy}", settled_by)


class Remarks:
    """All the notes of a drawing together. Two that disagree state nothing."""

    def __init__(self, texts: Iterable[str]) -> None:
        notes = {text: note_of(text) for text in texts}
        signs = {note.positive for note in notes.values()} - {""}
        self.sign_unclear = len(signs) > 1 or any("sign" in n.unclear for n in notes.values())
        self.positive = "" if self.sign_unclear else next(iter(signs), "")
        self.unfactored = any(note.factored is False for note in notes.values())
        self.units: dict[str, str] = {}
        self.of_units = [item for text in notes for item in unread_in(text, ["unit"])]
        """What keeps a force with no unit of its own from being read."""
        for text, note in notes.items():
            for kind, like in (("force", "kN"), ("moment", "kNm")):
                if unit := note.units.get(kind):
                    first = self.units.setdefault(kind, unit)
                    if unit_factor(first, like) != unit_factor(unit, like):
                        self.of_units.append(_unread(text, "unit"))
        self.of_forces = [item for text in notes for item in unread_in(text, ["force"])]
        self.of_members = [item for text in notes for item in unread_in(text, ["length", "steel"])]
