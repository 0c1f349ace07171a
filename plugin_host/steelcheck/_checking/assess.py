"""Checking one lot: along its spans, slice by slice where it tapers."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._base.parameters import Vocabulary
from .._base.types import Array
from .._forces.rows import Block
from .._model.doubts import Answer, Doubt
from .._sections.library import Library
from .batch import Batch
from .evaluate import Evaluator
from .findings import Finding
from .kind import Kind
from .lots import Lot
from .notes import Notes
from .pool import Pool
from .run import Run
from .runs import Runs
from .span import NEGLIGIBLE, between_stations
from .structure import Structure

_BOUND = "The moment between its stations is bounded by the one point load that fits them"
SPAN_LOAD = Doubt(
    "span-load",
    "The export has too few stations to show the span moments. Are the loads uniform?",
    Answer("They are uniform", {"span_load": "uniform"}),
    Answer("They may be point loads", {"span_load": "bound"}),
)
_PEAKS = Doubt(
    "peaks",
    "The shears are missing or do not fit the moments. Is the greatest moment at a station?",
    Answer("It is", {"peaks_given": True}),
    Answer("It may lie between two", {"peaks_given": False}),
)
_NOTES = {
    "uniform": "The moment between its stations is that of a uniform load which fits them",
    "point": "The span moment is that of the one point load which fits the end forces",
    "unshown": "A moment is taken to peak between stations, where no shear shows it",
    "envelope": "Envelope rows are not simultaneous: the worst of each force is combined, Cm = 1",
    "beyond": "Its length is used as given, though its stations reach well beyond it",
    "short": "Its stations cover only part of its length; the rest is taken as no worse",
    "torsion": "Torsion is set aside as compatibility torsion",
    "tension_only": "Tension-only bracing: any compression is ignored",
    "negligible": f"Actions under {NEGLIGIBLE:.1%} of the section's yield capacity count as zero",
}


class Assessment(NamedTuple):
    findings: list[Finding]
    block: Block
    """The members' rows, with their peaks."""
    run: Callable[[str], Run]


class Assessor:
    def __init__(
        self, evaluator: Evaluator, structure: Structure, library: Library, vocabulary: Vocabulary
    ) -> None:
        self.evaluator, self._library, self._vocabulary = evaluator, library, vocabulary
        self.structure = structure

    def rows_of(self, lot: Lot) -> Block | None:
        places = [trial.place for trial in lot.trials]
        if not self.structure.rows.cases[places[0]]:
            return None
        return self.structure.block(places, lot.kind, lot.trials[0].without)

    def assess(self, lot: Lot, kind: Kind, block: Block, until_failure: bool = False) -> Assessment:
        first, last = block.station[0].min(axis=0), block.station[-1].max(axis=0)
        reach = zip(lot.trials, np.maximum(last, 1.0).tolist(), strict=True)
        length = np.array([trial.member.parameters.get("length", own) for trial, own in reach])
        spans = between_stations(block, kind, lot.tapers, length)
        pool = Pool(self.structure, lot, kind, block, spans, length)
        runs = Runs(pool)
        findings = self._evaluate(lot, kind, spans.peaks, length, runs, until_failure)
        said = Notes(len(findings))
        for doubt, name in ((SPAN_LOAD, "bounded"), (_PEAKS, "unshown")):
            if kind.parameters.keys().isdisjoint(doubt.adverse.parameters):
                said.add(doubt, pool.doubted(name))
        span_load = kind.parameters.get("span_load", "bound")
        loaded = np.any([flags.any(axis=0) for flags in spans.ends.span_loaded.values()], axis=0)
        slack = bool(kind.parameters.get("tension_only"))
        notes = {
            _NOTES.get(span_load, _BOUND): spans.bounded if span_load == "bound" else loaded,
            _NOTES["unshown"]: spans.unshown & ("peaks_given" in kind.parameters),
            _NOTES["beyond"]: last > 1.2 * length,
            _NOTES["short"]: (last > first) & (last - first < 0.55 * length),
            _NOTES["envelope"]: block.envelope.any(axis=0),
            _NOTES["torsion"]: (kind.parameters.get("torsion") == "ignore") & np.ones_like(loaded),
            _NOTES["tension_only" if slack else "negligible"]: slack
            | _lost_an_action(block, spans.ends),
        }
        for text, flags in notes.items():
            said.add(text, flags)
        if (limit := kind.parameters.get("ratio_limit", 1)) < 1:
            said.add(f"A strength ratio over its limit of {limit:g} fails", np.ones_like(loaded))
        said.give(findings)
        return Assessment(findings, spans.peaks, runs.find)

    def _evaluate(
        self, lot: Lot, kind: Kind, block: Block, length: Array, runs: Runs, until_failure: bool
    ) -> list[Finding]:
        members = [trial.member for trial in lot.trials]
        batch = Batch(kind, members, block, self._vocabulary, self._library.find, runs)
        if not lot.tapers:
            return self.evaluator.run(batch, until_failure)
        from .tapers import check_slices

        # The section follows the whole member, whatever length was given for buckling.
        length = np.array([m.span or own for m, own in zip(members, length, strict=True)])
        return check_slices(self.evaluator, batch, lot.tapers, block, length, until_failure)


def _lost_an_action(given: Block, used: Block) -> Array:
    """Per member: whether it had some compression, tension or moment, and all was negligible."""
    lost = np.zeros(given.case.shape[1], bool)
    for name in ("N", "Mz", "My"):
        before, after = given.values[name], used.values[name]
        if after is before:
            continue
        for kept in (np.less, np.not_equal) if name == "N" else (np.not_equal,):
            if not (still := kept(after, 0).any(axis=(0, 1))).all():
                lost |= kept(before, 0).any(axis=(0, 1)) & ~still
    return lost
