"""From members to their results, a lot at a time."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from .._base.cores import shared_out
from .._base.types import Array
from .._results.member import MemberResult
from .._sections import Section
from .assess import SPAN_LOAD, Assessor
from .findings import Finding
from .lots import Lot, Lots
from .questions import note_doubts
from .readings import Inquiry, Reading, inquire
from .statuses import FORCE_NAMES, Tried, conclude, extremes_of
from .trials import Trials

# Another core is worth starting for this many rows, and a lot takes as long as so many.
_ROWS_PER_CORE, _ROWS_PER_LOT = 200_000, 15_000


class Dispatcher:
    def __init__(self, trials: Trials, lots: Lots, assessor: Assessor, cores: int = 1) -> None:
        self.trials, self.lots, self._assessor, self.cores = trials, lots, assessor, cores

    def check_all(self, advance: Callable[[int], None]) -> tuple[list[MemberResult], list[Inquiry]]:
        """Every member's result, and how its doubts were read. `advance` hears of each lot."""
        count = len(self.trials.members)
        inquiries = self._inquire({index: {} for index in range(count)}, None, advance)
        return list(map(_result, inquiries)), inquiries

    def check(
        self,
        indices: Sequence[int],
        section: Section | None = None,
        parameters: Mapping[str, Any] | list[dict[str, Any]] | None = None,
    ) -> list[MemberResult]:
        """The results of some members, as if they had that `section` and those `parameters`.

        One that passes does so on every answer to its doubts. A list gives each its own parameters.
        """
        each = parameters if isinstance(parameters, list) else [parameters or {}] * len(indices)
        changes = dict(zip(indices, each, strict=True))
        return list(map(_result, self._inquire(changes, section, None)))

    def ruled_out(self, indices: Sequence[int], section: Section) -> set[int]:
        """Those that `check` could not pass in a section, since they fail on an adverse reading.

        Most sections of a search fail their first check, so this takes a fraction of the time.
        """
        trials = [
            self.trials.make(index, [doubt.adverse for doubt in self.trials.doubts(index, {})], {})
            for index in indices
        ]
        found = set()
        for lot in self.lots.of(trials, section):
            if lot.kind and (block := self._assessor.rows_of(lot)):
                findings = self._assessor.assess(lot, lot.kind, block, until_failure=True).findings
                # A check that asked may have taken neither of its own answers.
                found |= {
                    trial.place
                    for trial, finding in zip(lot.trials, findings, strict=True)
                    if finding.failed and all(doubt is SPAN_LOAD for doubt in finding.doubts)
                }
        return found

    def _inquire(
        self,
        changes: Mapping[int, Mapping[str, Any]],
        section: Section | None,
        advance: Callable[[int], None] | None,
    ) -> list[Inquiry]:
        def attempt(wanted: Sequence[tuple[Inquiry, Reading]]) -> list[Tried]:
            trials = [
                self.trials.make(one.place, one.answers(r), changes[one.place]) for one, r in wanted
            ]
            found: dict[int, Tried] = {}
            lots = list(self.lots.of(trials, section))
            rows = sum(lot.rows + _ROWS_PER_LOT for lot in lots)
            cores = min(self.cores, rows // _ROWS_PER_CORE)
            for lot, (findings, forces, faults) in shared_out(self._assess, lots, cores):
                self._assessor.evaluator.failures |= faults
                each = map(conclude, lot.trials, lot.each(), findings, forces.tolist())
                found.update(zip(map(id, lot.trials), each, strict=True))
                if advance:
                    advance(len(findings))
            return [found[id(trial)] for trial in trials]

        inquiries = [
            Inquiry(index, self.trials.doubts(index, own)) for index, own in changes.items()
        ]
        inquire(inquiries, attempt, explain=advance is not None)
        return inquiries

    def _assess(self, lot: Lot) -> tuple[list[Finding], Array, set[str]]:
        """The findings, the greatest forces, and the faults of checks so far."""
        count, block = len(lot.trials), self._assessor.rows_of(lot)
        if block and lot.kind:
            findings = self._assessor.assess(lot, lot.kind, block).findings
        else:
            findings = [Finding() for _ in range(count)]
        forces = extremes_of(block) if block else np.zeros((count, len(FORCE_NAMES)))
        return findings, forces, self._assessor.evaluator.failures


def _result(inquiry: Inquiry) -> MemberResult:
    result = inquiry.tried[inquiry.shown].result
    if inquiry.doubts:
        note_doubts(result, inquiry)
    return result
