"""The frame and its rows, on which the runs of every lot draw."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .._base.types import Array
from .._forces.other_cases import Loaded, OtherCases
from .._forces.rows import Block, Rows
from .._model.cases import LoadCase
from .kind import Kind
from .trials import Trials

if TYPE_CHECKING:
    from .._restraint.leaning import Leaning
    from .._restraint.portals import Portals


class Structure:
    """With `loaded`, its rows are those of cases that a check asked for."""

    def __init__(
        self, trials: Trials, rows: Rows, others: OtherCases, loaded: Loaded | None = None
    ) -> None:
        self.trials, self.rows, self.restraints = trials, rows, trials.restraints
        self.others, self.loaded = others, loaded
        self._under: dict[int, Structure] = {}
        self.with_forces = np.full(len(self.restraints.position) if self.restraints else 0, -1)
        """Each piece of the frame's position in the model, or -1 if it has no rows."""
        for index, place in enumerate(trials.in_frame if self.restraints else ()):
            if place >= 0 and rows.cases[index]:
                self.with_forces[place] = index

    def under(self, cases: Sequence[LoadCase]) -> Structure:
        loaded = self.others.under(cases)
        if id(loaded) not in self._under:
            self._under[id(loaded)] = Structure(self.trials, loaded.rows, self.others, loaded)
        return self._under[id(loaded)]

    def block(self, places: Sequence[int], kind: Kind | None, without: frozenset[str]) -> Block:
        block = self.rows.block(places, without)
        if kind and kind.parameters.get("reverse_axial"):
            block.values["N"] = -block.values["N"]
        return block

    @cached_property
    def portals(self) -> Portals:
        from .._restraint.portals import Portals

        assert self.restraints
        return Portals(self.restraints.frame, self.restraints.columns, self.greatest_compression)

    @cached_property
    def leaning(self) -> Leaning:
        from .._restraint.leaning import Leaning

        assert self.restraints
        return Leaning(self.restraints.frame, self.restraints.columns, self.greatest_compression)

    def greatest_compression(self, pieces: Sequence[int], lateral: bool = False) -> Array:
        """With `lateral`, in the cases with wind or earthquake, where there are any."""
        places, forces = self.with_forces[list(pieces)], np.zeros(len(pieces))
        if (loaded := places >= 0).any():
            block = self.rows.block(places[loaded].tolist())
            axial, windy = block.values["N"], block.wind_or_seismic
            if lateral:
                axial = axial * (windy | ~windy.any(axis=0))
            forces[loaded] = -axial.min(axis=(0, 1), initial=0)
        return forces
