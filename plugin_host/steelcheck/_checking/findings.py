"""What the checks found on the members of a lot."""

from __future__ import annotations

import copyreg
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import repeat
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from .._base.types import Array
from .._model.doubts import Doubt
from .._results.member import CheckResult
from .._results.sheet import Curve, Working

_SEVERITY = attrgetter("severity")


class Heading(NamedTuple):
    """What the members that one outcome governs share."""

    id: str
    title: str
    clause: str
    unit: str
    limit: bool
    cases: Sequence[str]


def results(headings: Iterable[Heading], figures: Array) -> Iterator[CheckResult]:
    """`figures` are the rows of ratio, demand, capacity, case, station and whether it passed."""
    for heading, row in zip(headings, figures.tolist(), strict=False):
        name, title, clause, unit, limit, cases = heading
        ratio, demand, capacity, case, at, ok = row
        place = cases[int(case)], at
        yield CheckResult(name, title, clause, ratio, demand, capacity, unit, *place, limit, ok > 0)


class Columns:
    """Each check's worst row on each member of a batch."""

    def __init__(self, names: Iterable[str], count: int) -> None:
        self._places = {name: place for place, name in enumerate(dict.fromkeys(names))}
        self._headings: list[Heading] = []
        self._heading = np.full((count, len(self._places)), -1)
        self._figures = np.zeros((count, len(self._places), 6))

    def put(self, heading: Heading, members: Array, figures: Array) -> None:
        place = self._places[heading.id]
        self._heading[members, place], self._figures[members, place] = len(self._headings), figures
        self._headings.append(heading)

    def of(self, member: int) -> Iterator[CheckResult]:
        kept = self._heading[member] >= 0
        headings = map(self._headings.__getitem__, self._heading[member, kept].tolist())
        return results(headings, self._figures[member, kept])

    def findings(self) -> list[Finding]:
        count, kept = len(self._heading), self._heading >= 0
        if not self._headings:
            return [Finding() for _ in range(count)]
        ratio, passed = self._figures[..., 0], self._figures[..., -1] > 0
        holds = np.array([heading.limit for heading in self._headings])[self._heading] & passed
        worst = np.arange(count), np.where(kept, ratio - 2 * holds, -np.inf).argmax(axis=1)
        headings = map(self._headings.__getitem__, self._heading[worst].tolist())
        each = zip(results(headings, self._figures[worst]), kept[worst].tolist(), strict=True)
        worsts = (result if has else None for result, has in each)
        failed = np.asarray((kept & ~passed).any(axis=1)).tolist()
        return list(map(Finding, worsts, failed, repeat(self), range(count)))


@dataclass(slots=True)
class Finding:
    """What the checks found on one member. `workings` are kept only for a sheet."""

    worst: CheckResult | None = None
    failed: bool = False
    _columns: Columns | None = None
    _index: int = 0
    _checks: dict[str, CheckResult] | None = None
    assumptions: tuple[str, ...] = ()
    reasons: tuple[str, ...] = ()
    workings: tuple[Working, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    curves: tuple[Curve, ...] = ()

    @property
    def checks(self) -> dict[str, CheckResult]:
        if self._checks is None:
            found = self._columns.of(self._index) if self._columns else ()
            self._checks = {check.id: check for check in found}
            if self.worst:
                self._checks[self.worst.id] = self.worst
        return self._checks

    @classmethod
    def of_slices(cls, slices: Sequence[Finding], order: Sequence[str]) -> Finding:
        """A taper's, with its checks in `order`. Of slices that are as bad, the first stands."""
        whole, worst = cls(), dict[str, tuple[CheckResult, Finding]]()
        said = set[str]()
        for own in slices:
            for name, check in own.checks.items():
                if name not in worst or _is_worse(check, worst[name][0]):
                    worst[name] = check, own
            # Once is enough for a note whose figures change from slice to slice.
            new = [text for text in own.assumptions if text.partition(" [")[0] not in said]
            said.update(text.partition(" [")[0] for text in new)
            whole.assumptions += tuple(new)
            whole.reasons, whole.doubts = whole.reasons + own.reasons, whole.doubts + own.doubts
            whole.curves, whole.failed = own.curves or whole.curves, whole.failed or own.failed
        whole._checks = {name: worst[name][0] for name in order if name in worst}
        for name in whole._checks:
            whole.workings += tuple(w for w in worst[name][1].workings if w.result.id == name)
        whole.worst = max(whole._checks.values(), key=_SEVERITY, default=None)
        return whole


def _is_worse(check: CheckResult, other: CheckResult) -> bool:
    if check.passed != other.passed:
        return other.passed
    return check.severity > other.severity + 1e-12


def _pickle_by_fields(kind: type[Any]) -> None:
    """Several times quicker than the default, for the findings that another core sends."""
    values = attrgetter(*(own.name for own in fields(kind)))
    copyreg.pickle(kind, lambda item: (kind, values(item)))


_pickle_by_fields(Finding)
_pickle_by_fields(CheckResult)
