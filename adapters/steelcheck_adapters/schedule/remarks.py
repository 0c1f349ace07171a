"""What titles, notes and remarks mean for the members that they speak of."""

import re
from collections.abc import Container
from typing import Any

import numpy as np
from numpy.typing import NDArray

from steelcheck import Input, Member, Unread, words

from .._shared.notes import note_of
from .accounting import RESTRAINTS, Leftovers, Rows, gives_force
from .axial import Senses
from .conventions import name_of
from .layout import Layout
from .rows import Remark

_TOPICS = {
    "force": ("give the forces to design for", ()),
    "length": ("give its ends, ly, lz or llt", (*RESTRAINTS, "ey", "ez")),
    "steel": ("give its grade or fy", ("grade", "fy")),
}


def senses_of(member: NDArray[Any], remarks: list[Remark], left: Leftovers) -> Senses:
    """From a column of C and T, or else from groups headed STRUTS and TIES."""
    senses = Senses(member, left.labels, left.labelled_by, list(left.hints))
    for remark in remarks:
        sense = words.sense(
            re.sub(r"(?i)^\(?\w{1,3}[.)] |members? in |s\b\W*$|:$", "", remark.text)
        )
        grouped = remark.rows is not None and remark not in left.remarks
        if sense in ("C", "T") and grouped and left.labels is None:
            if senses.labels is None:
                senses.labels, senses.source = np.zeros(len(member), int), "its group's heading"
            senses.labels[remark.rows] = 1 if sense == "T" else -1
        elif note_of(remark.text).pushes:
            senses.hints.append((remark.text, remark.rows))
    return senses


def unread_remarks(remarks: list[Remark], ids: Container[str]) -> list[tuple[Unread, Rows]]:
    return [
        (
            Unread(
                name_of(remark.text),
                f"The table says '{remark.text[:120]}', which was not applied: {remedy}",
                settled_by,
            ),
            remark.rows,
        )
        for remark in remarks
        for topic, (remedy, settled_by) in _TOPICS.items()
        if topic in note_of(remark.text).unclear or (topic == "force" and _loads(remark, ids))
    ]


def _loads(remark: Remark, ids: Container[str]) -> bool:
    """Whether it gives a force to some member. A title may give the loads on the building."""
    if not gives_force(remark.text):
        return False
    names = re.findall(r"\b[A-Z][\w-]*\d\b", remark.text)
    return remark.rows is not None or any(name in ids for name in names)


class Levels:
    """The members whose every force is said to be unfactored, against the code."""

    def __init__(self, file: Input) -> None:
        self._code = file.code
        # The user has said which cases are to be factored, or to be checked as they are.
        self._typed = any(
            words.case_types(name) for name in file.settings.table("cases") if "_" not in name
        )
        self._said: dict[int, str] = {}
        self._others: list[NDArray[Any]] = []
        self.warnings: list[str] = []

    def add(
        self, layout: Layout, member: NDArray[Any], own: list[Remark], general: list[Remark]
    ) -> None:
        parts = [part for its in layout.forces.values() for part in its]
        said: list[tuple[str, bool | None, Rows]] = [
            (p.column.heading, p.factored, None) for p in parts if p.factored is not None
        ]
        for remarks in (own, general):
            found = [(r.text, note_of(r.text).factored, r.rows) for r in remarks]
            said = said or [one for one in found if one[1] is not None]
        if not self._code.factored:
            self.warnings += [
                f"The table says '{text[:80]}', and {self._code.title} takes working loads"
                for text, factored, _ in said[:1]
                if factored
            ]
            return
        # Of several cases, some may be for strength and some for deflection.
        both = "case" in layout.found and any(
            rows is None and re.search(rf"(?i)(?<![\w-])(?<!not )(?:{words.FACTORED})", text)
            for text, _, rows in said
        )
        rest = None
        for text, factored, rows in () if self._typed or both else said:
            if not factored:
                rows = np.ones(len(member), bool) if rows is None else rows
                self._said |= dict.fromkeys(np.unique(member[rows]).tolist(), text)
                rest = ~rows if rest is None else rest & ~rows
        self._others.append(member if rest is None else member[rest])

    def mark(self, members: list[Member]) -> None:
        if not self._said:
            return
        for number in self._said.keys() - set(np.unique(np.concatenate(self._others)).tolist()):
            text = self._said[number]
            members[number].unread += (
                Unread(
                    name_of(text),
                    f"The table says '{text[:120]}', and {self._code.title} needs factored forces: "
                    "factor them, or give each type of load a case and name those in [cases]",
                ),
            )
