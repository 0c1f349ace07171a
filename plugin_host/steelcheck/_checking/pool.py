"""The rows of a lot's members, with those of the other pieces of their runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .._base.types import Array
from .._forces.rows import Block
from .._model.cases import LoadCase
from .._sections import Section
from .._sections.slicing import Slices
from .chain import Chain, Links, alone, side_by_side
from .kind import Kind
from .lots import Lot
from .peaks import between_rows
from .span import EIGHTHS, Spans, between_stations
from .structure import Structure

if TYPE_CHECKING:
    from .._restraint.lengths import Restraints
    from .._restraint.spans import Span


class Pool:
    """`given` are the members' rows as they were read, and `spans` the same with their peaks."""

    def __init__(
        self, structure: Structure, lot: Lot, kind: Kind, given: Block, spans: Spans, length: Array
    ) -> None:
        self.structure, self.lot, self.kind, self.length = structure, lot, kind, length
        self.places = np.full(len(lot.trials), -1)
        """Of the members in the frame, or -1."""
        if structure.restraints:
            self.places[:] = [structure.trials.in_frame[trial.place] for trial in lot.trials]
        self.own = spans.peaks
        self.cases, self._chains = spans.peaks.case, dict[object, Chain]()
        self._given, self._spans, self._pieces = [given], [spans], self.places
        self._cache: dict[object, Array] = {}
        self._spans_of: dict[str, list[Span | None]] = {}
        if lot.trials[0].runs:
            self._add({run.pieces for trial in lot.trials for run in (trial.runs or {}).values()})

    def under(self, cases: Sequence[LoadCase]) -> Pool | None:
        """The same members under other cases; None if none of them has rows in those."""
        structure = self.structure.under(cases)
        places = np.array([trial.place for trial in self.lot.trials])
        loaded = structure.rows.cases[places] > 0
        if not loaded.any():
            return None
        block = structure.block(
            np.where(loaded, places, places[loaded][0]).tolist(), self.kind, frozenset()
        )
        block = replace(block, values={name: rows * loaded for name, rows in block.values.items()})
        spans = between_stations(block, self.kind, self.lot.tapers, self.length, strength=False)
        return Pool(structure, self.lot, self.kind, block, spans, self.length)

    def parameter(self, name: str) -> Array | None:
        """Each member's value of a number, if they have it."""
        trials = self.lot.trials
        if name in trials[0].member.parameters:
            if name == "length":
                return self.length
            return self._once(name, lambda: np.array([t.member.parameters[name] for t in trials]))
        own = self.kind.parameters.get(name)
        return None if own is None else np.full(len(trials), own)

    def spans(self, name: str) -> list[Span | None]:
        """Each member's "span", or for bending about y its "span-y"; None without end points."""
        if name not in self._spans_of:
            restraints, found = self.structure.restraints, []
            for trial, place in zip(self.lot.trials, self.places.tolist(), strict=True):
                given = {**self.kind.parameters, **trial.member.parameters}
                ends = given.get("deflection_start"), given.get("deflection_end")
                axis = int(name == "span")
                found.append(
                    restraints.spans.of(place, axis, ends) if restraints and place >= 0 else None
                )
            self._spans_of[name] = found
        return self._spans_of[name]

    def _add(self, runs: Iterable[tuple[int, ...]]) -> None:
        """Take in the rows of other pieces. They go last, so earlier chains stay true."""
        restraints, wanted = self.structure.restraints, {piece for run in runs for piece in run}
        others = np.array(sorted(wanted.difference(self._pieces.tolist())), int)
        others = others[self.structure.with_forces[others] >= 0]
        if len(others) and restraints:
            places = self.structure.with_forces[others].tolist()
            block = self.structure.block(places, self.kind, self.lot.trials[0].without)
            self._given.append(block)
            sections = [self.section_of(piece) for piece in others.tolist() if self.lot.tapers]
            length, strength = restraints.frame.span[others], not self.structure.loaded
            self._spans.append(between_stations(block, self.kind, sections, length, strength))
            self._pieces = np.concatenate([self._pieces, others])
            self._cache.clear()
            vars(self).pop("block", None)

    @cached_property
    def block(self) -> Block:
        blocks = [spans.peaks for spans in self._spans]
        return side_by_side(blocks) if len(blocks) > 1 else blocks[0]

    def doubted(self, name: str) -> Array:
        """Per member: whether a peak is "bounded", or "unshown", in it or in its runs."""
        each: list[Array] = [getattr(spans, name) for spans in self._spans]
        flags = np.append(np.concatenate(each), False)
        if not self.lot.trials[0].runs or not flags.any():
            return each[0]
        runs = self.lot.trials[0].runs
        found: Array = np.any([flags[self.chain(n).links.column].any(axis=0) for n in runs], axis=0)
        return found

    def pieces(self, name: str) -> tuple[tuple[int, ...], ...] | None:
        """Each member's run as positions in the frame; None if each is its own run."""
        restraints, places = self.structure.restraints, self.places.tolist()
        if name == "line":
            found = tuple(
                restraints.whole_line(i) if restraints and i >= 0 else (i,) for i in places
            )
        elif name.startswith("span"):
            found = tuple(span.pieces if span else (-1,) for span in self.spans(name))
        else:
            found = tuple(trial.runs[name].pieces for trial in self.lot.trials if trial.runs)
        return found if any(len(pieces) > 1 for pieces in found) else None

    def chain(self, name: str) -> Chain:
        pieces = self.pieces(name)
        if pieces not in self._chains:
            self._add(set(pieces or ()))
            if pieces and self.structure.restraints:
                links = self._links(pieces, self.structure.restraints)
                self._chains[pieces] = Chain(self.block, self.cases, links)
            else:
                each = zip(self.lot.trials, self.length.tolist(), strict=True)
                spans = [trial.member.span or own for trial, own in each]
                self._chains[pieces] = Chain(self.block, self.cases, alone(np.array(spans)))
        return self._chains[pieces]

    def _links(self, runs: Sequence[tuple[int, ...]], restraints: Restraints) -> Links:
        frame, lines, own = restraints.frame, restraints.lines, self.places
        counts = np.array([len(run) for run in runs])
        most = int(counts.max())
        piece = np.array([run + run[-1:] * (most - len(run)) for run in runs]).T
        column = np.full(len(frame.members), -1)
        column[self._pieces] = np.arange(len(self._pieces))
        start = np.where(
            lines.forward[own],
            lines.low[piece] - lines.low[piece[0]],
            lines.high[piece[0]] - lines.high[piece],
        )
        y, z = (np.einsum("pmi,mi->pm", frame.axes[piece, i], frame.axes[own, i]) for i in (1, 2))
        return Links(
            column[piece],
            np.arange(most)[:, None] < counts,
            start,
            (lines.high - lines.low)[piece],
            lines.forward[piece] != lines.forward[own],
            np.abs(y) < 0.707,
            {"Mz": np.where(y < 0, -1.0, 1.0), "My": np.where(z < 0, -1.0, 1.0)},
            frame.has_web[piece],
            (piece == own).argmax(axis=0),
        )

    @cached_property
    def sections(self) -> Sequence[Section]:
        """Each member's."""
        return self.lot.tapers or [self.kind.section] * len(self.lot.trials)

    def section_of(self, piece: int, member: int = 0) -> Section:
        """Of a piece of the frame. One that is unknown is the member's."""
        restraints = self.structure.restraints
        if self.lot.resized or not restraints:
            return self.kind.section
        return self._own.get(piece) or restraints.frame.sections[piece] or self.sections[member]

    @cached_property
    def _own(self) -> dict[int, Section]:
        return dict(zip(self.places.tolist(), self.sections, strict=True))

    def extremes(self, name: str, over: str = "") -> Array:
        """(2, cases, columns): the greatest and least of a force, or of its share of `over`."""
        return self._once((name, over), lambda: self._extremes(name, over))

    def shear_extremes(self, name: str) -> Array:
        """The same of a shear as it was read, before any was found negligible."""

        def work() -> Array:
            shears = [block.values[name] for block in self._given]
            parts = [np.array([V.max(axis=0), V.min(axis=0)]) for V in shears]
            rows = np.arange(len(self.block.case))
            return np.concatenate([part.take(rows, 1, mode="clip") for part in parts], axis=-1)

        return self._once((name, None), work)

    def _once(self, key: object, work: Callable[[], Array]) -> Array:
        if key not in self._cache:
            self._cache[key] = work()
        return self._cache[key]

    def _extremes(self, name: str, over: str) -> Array:
        values = self.block.values[name]
        found: Array = np.array([values.max(axis=0), values.min(axis=0)])
        if not over:
            return found
        others = self._pieces[len(self.places) :].tolist()
        sections = [*self.sections, *map(self.section_of, others)]
        found /= np.array([1.0 if own.taper else getattr(own, over) for own in sections])
        if tapered := [column for column, own in enumerate(sections) if own.taper]:
            tapers = [sections[column] for column in tapered]
            found[..., tapered] = self._along_tapers(tapers, tapered, values[..., tapered], over)
        return found

    def _along_tapers(
        self, tapers: Sequence[Section], columns: list[int], values: Array, over: str
    ) -> tuple[Array, Array]:
        """The worst share may lie between stations, so the eighths are tried too."""
        restraints, pieces = self.structure.restraints, self._pieces[columns]
        span = self.length.take(columns, mode="clip")
        if restraints:
            span = np.where(pieces >= 0, restraints.frame.span[pieces], span)
        quarters, at = EIGHTHS[::2], EIGHTHS[:, None, None]
        quarter, which = np.indices((len(quarters), len(tapers))).reshape(2, -1)
        sizes = Slices(tapers, which, quarters[quarter]).measure(over)
        curve = np.polyfit(quarters, sizes.reshape(len(quarters), -1), 3)
        along = (self.block.station[..., columns] / span).clip(0, 1)
        between = between_rows(along, values, at) / np.polyval(curve, at)
        shares = np.concatenate([values / np.polyval(curve, along), between])
        return shares.max(axis=0), shares.min(axis=0)
