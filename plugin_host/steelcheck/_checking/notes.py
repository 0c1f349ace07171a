"""What is said of the members of a batch: assumptions, reasons not to pass, and doubts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np

from .._base.types import Array, Real
from .._model.doubts import Doubt
from .findings import Finding


class Reason(NamedTuple):
    text: str


Note: TypeAlias = str | Reason | Doubt
"""A plain text is an assumption."""


class Notes:
    def __init__(self, count: int) -> None:
        self._count = count
        self._members: dict[Note | int, Array] = {}
        """Whom each is about. A number stands for one of `_filled`."""
        self._filled: list[list[Note]] = []

    def add(
        self, note: Note, members: Array | int, values: Mapping[str, Real] | None = None
    ) -> None:
        """`members` are flags, or one's place. `values` fill the fields of a text."""
        key: Note | int = note
        if values and not isinstance(note, Doubt) and np.any(members):
            key, text = len(self._filled), note if isinstance(note, str) else note.text
            filled: list[Note] = [""] * self._count
            self._filled.append(filled)
            columns = {
                n: np.broadcast_to(np.asarray(v), self._count).tolist() for n, v in values.items()
            }
            for index in np.flatnonzero(members).tolist():
                own = text.format(**{name: column[index] for name, column in columns.items()})
                filled[index] = own if isinstance(note, str) else Reason(own)
        if key not in self._members:
            self._members[key] = np.zeros(self._count, bool)
        self._members[key][members] = True

    def give(self, findings: Sequence[Finding]) -> None:
        """Most members have the same notes as many others, so each set is sorted out once."""
        if not self._members:
            return
        notes, flags = list(self._members), np.array([*self._members.values()]).T.copy()
        keys = list(zip(flags.view(f"V{len(notes)}").ravel().tolist(), *self._filled, strict=True))
        sets = {key: _sorted_out(notes, *key) for key in set(keys)}
        for finding, key in zip(findings, keys, strict=True):
            assumptions, reasons, doubts = sets[key]
            finding.assumptions += assumptions
            finding.reasons += reasons
            finding.doubts += doubts


def _sorted_out(
    notes: Sequence[Note | int], flags: bytes, *filled: Note
) -> tuple[tuple[str, ...], tuple[str, ...], tuple[Doubt, ...]]:
    own = [filled[note] if isinstance(note, int) else note for note in compress(notes, flags)]
    return (
        tuple([note for note in own if isinstance(note, str)]),
        tuple([note.text for note in own if isinstance(note, Reason)]),
        tuple([note for note in own if isinstance(note, Doubt)]),
    )
