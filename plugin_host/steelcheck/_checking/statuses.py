"""Turning what the checks found into a member's status."""

from __future__ import annotations

from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._base.types import Array
from .._forces.rows import Block
from .._results.member import MemberResult, Status
from .findings import Finding
from .lots import Lot
from .trials import Trial

FORCE_NAMES = (
    "compression_kN",
    "tension_kN",
    "major_moment_kNm",
    "minor_moment_kNm",
    "major_shear_kN",
    "minor_shear_kN",
    "torsion_kNm",
)
_NO_GAPS = frozenset[str]()
_NO_LENGTH = "No length: give `length` or the end points, in the input or the settings"


def extremes_of(block: Block) -> Array:
    high = {name: own.max(axis=0).max(axis=0, initial=0) for name, own in block.values.items()}
    low = {name: 0 - own.min(axis=0).min(axis=0, initial=0) for name, own in block.values.items()}
    columns = [low["N"] / 1e3, high["N"] / 1e3]
    for name, scale in (("Mz", 1e6), ("My", 1e6), ("Vy", 1e3), ("Vz", 1e3), ("T", 1e6)):
        columns.append(np.maximum(high[name], low[name]) / scale)
    return np.column_stack(columns)


class Tried(NamedTuple):
    """What the checks found of a member on one reading."""

    trial: Trial
    finding: Finding
    result: MemberResult
    gaps: frozenset[str]
    """The reasons that could depend on the reading."""

    @property
    def ratio(self) -> float:
        return max(worst.severity, 0.0) if (worst := self.finding.worst) else 0.0

    @property
    def severity(self) -> tuple[bool, int, float]:
        return self.finding.failed, len(self.gaps), self.ratio


@lru_cache(maxsize=256)
def _once_each(*texts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(chain(*texts)))


def conclude(trial: Trial, lot: Lot, finding: Finding, forces: list[float]) -> Tried:
    member = trial.member
    length = member.parameters.get("length")
    worst, reasons = finding.worst, [*member.reasons, *finding.reasons]
    if not lot.kind:
        reasons.append(lot.problem)
    if length is None:
        reasons.append(_NO_LENGTH)
    assumptions = _once_each(lot.notes, tuple(member.assumptions), finding.assumptions)
    program = member.program
    differs = program and program.status == "fail" and not (finding.failed or lot.resized)
    if program and differs and not member.parameters.get("accept_difference"):
        reasons.append(
            f"{program.name} fails it, and steelcheck does not: find out why, then set "
            "accept_difference = true"
        )
    status: Status = "fail" if finding.failed else "incomplete" if reasons else "pass"
    if member.skipped:
        status, reasons, assumptions = "skipped", [member.skipped], ()
    counts = worst is not None and worst.severity >= 0
    result = MemberResult(
        member.id,
        lot.section.name if lot.section else member.parameters.get("section"),
        None if length is None else length / 1000,
        status,
        worst.utilisation if worst and counts else 0.0 if status == "pass" else None,
        worst.id if worst and counts else None,
        dict(zip(FORCE_NAMES, forces, strict=True)),
        [],
        list(assumptions),
        reasons and list(dict.fromkeys(reasons)),
        member,
        lot.section,
    )
    result._defer(finding)
    gaps = frozenset(finding.reasons if lot.kind else [lot.problem])
    return Tried(trial, finding, result, gaps or _NO_GAPS)
