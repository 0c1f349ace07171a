"""Running the checks on one batch, and keeping each member's worst rows."""

from __future__ import annotations

import sys
from collections.abc import Collection, Sequence
from copy import copy
from itertools import repeat
from typing import NamedTuple

import numpy as np

from .._base.errors import STOPS, debugging, describe
from .._base.types import Array, Real
from .._base.varied import Parting
from .._results.sheet import Working
from .._sections.slicing import ManySlices
from .._steps.formulas import Lines, display_factor
from .._steps.trace import Node, is_tracing, node_of, step
from .batch import Batch, per_member
from .check import Check, Outcome
from .findings import Columns, Finding, Heading, results

MAX_RATIO = 9999.0
_ROUNDING = 1e-9
# Below the severity of every outcome that applies, and above that of one that does not.
_NOTHING = -3.0
_ACTIONS = {
    "compression": "Compression",
    "tension": "Tension",
    "Vy": "Shear along y",
    "Vz": "Shear along z",
    "T": "Torsion",
    "My": "Bending about y",
    "Mz": "Bending about z",
}
_COMBINED = {
    "compression+bending": "Compression with bending",
    "tension+bending": "Tension with bending",
}


class _Worst(NamedTuple):
    """Per member, one outcome's worst row. `ratio` is -1 where the outcome does not apply.

    `row` counts through the stations and cases of `shape`, which has one station for a whole case.
    """

    ratio: Array
    row: Array
    shape: tuple[int, ...]


class _Answer(NamedTuple):
    """One check's outcomes. `ratios` are (outcomes, members), and `kept` those that may count."""

    check: Check
    outcomes: list[Outcome]
    rows: list[_Worst]
    ratios: Array
    passed: Array
    kept: Array


class Evaluator:
    """`checks` pairs each with its plugin's name. A strength ratio passes up to `limit`.

    Every single action must be covered, and a combined one if it is `vacated`: if the plugin that
    covered it is disabled, so that another is meant to take its place.
    """

    def __init__(
        self,
        checks: Sequence[tuple[str, Check]],
        limit: float,
        vacated: Collection[str] = (),
    ) -> None:
        self._checks, self._limit = checks, limit
        self._needed = _ACTIONS | {key: text for key, text in _COMBINED.items() if key in vacated}
        self.order = [check.id for _, check in checks]
        self.failures: set[str] = set()

    def for_slices(self, batch: Batch) -> tuple[Evaluator | None, Evaluator | None]:
        """Its checks that take many slices at once, and then the rest."""
        many, rest = copy(self), copy(self)
        asked = [pair for pair in self._checks if _is_asked(pair[1], batch)]
        many._checks = [pair for pair in asked if pair[1].many_slices]
        rest._checks = [pair for pair in asked if not pair[1].many_slices]
        # What is covered is known only of checks that run together.
        if is_tracing() or any(check.covers for _, check in rest._checks):
            return None, self
        rest._needed = {}
        return many, rest if rest._checks else None

    def run(self, batch: Batch, until_failure: bool) -> list[Finding]:
        """With `until_failure`, no more checks are run once every member has failed."""
        count = len(batch.members)
        covered, answers, failed = dict[str, Array](), [], np.zeros(count, bool)
        with np.errstate(all="ignore"):
            for plugin, check in self._checks:
                if _is_asked(check, batch) and (answer := self._ask(plugin, check, batch, covered)):
                    answers.append(answer)
                    if until_failure and (failed := failed | ~answer.passed.all(axis=0)).all():
                        break
            columns = Columns((answer.check.id for answer in answers), count)
            severest: dict[str, Array] = {}
            for answer in answers:
                _keep(answer, batch, columns, severest)
        findings = columns.findings()
        for answer in answers * is_tracing():
            _keep_workings(answer, batch, findings)
        _note_uncovered(batch, covered, self._needed)
        for own in (batch, *filter(None, batch._runs.others.values())):
            own._notes.give(findings)
            for index, curve in own._curves:
                findings[index].curves += (curve,)
        return findings

    def _ask(
        self, plugin: str, check: Check, batch: Batch, covered: dict[str, Array]
    ) -> _Answer | None:
        try:
            found = check.run(batch)
            outcomes = [found] if isinstance(found, Outcome) else list(found or ())
            rows = [_worst(outcome, outcome.under or batch) for outcome in outcomes]
        except (*STOPS, Parting):
            raise
        except BaseException as error:
            if debugging() or isinstance(batch._kind.section, ManySlices):
                raise
            self._blame(batch, plugin, check, f"raised {describe(error)}", True)
            covered |= dict.fromkeys(check.covers, np.ones(len(batch.members), bool))
            return None
        if not rows:
            return None
        ratios = np.minimum([row.ratio for row in rows], MAX_RATIO)
        applied = (ratios != -1).any(axis=0)
        for action in check.covers:
            covered[action] = covered[action] | applied if action in covered else applied
        if np.count_nonzero(invalid := np.isnan(ratios)):
            self._blame(batch, plugin, check, "gave no usable number (NaN)", invalid)
            ratios[invalid] = -1
        limit = min(self._limit, batch._kind.parameters.get("ratio_limit", 1.0))
        passed = ratios <= [[(1.0 if one.limit else limit) + _ROUNDING] for one in outcomes]
        only_failures = not batch.has_length and "length" in check.parameters
        kept = ~passed if only_failures else ratios > -1
        return _Answer(check, outcomes, rows, ratios, passed, kept)

    def _blame(self, batch: Batch, plugin: str, check: Check, what: str, where: object) -> None:
        text = f"Check '{check.id}' of plugin '{plugin}' {what}"
        self.failures.add(text)
        batch.incomplete(f'{text}: mend the plugin, or set disable = ["{check.id}"]', where)


def _is_asked(check: Check, batch: Batch) -> bool:
    return not check.asked_by or any(batch.get(name) is not None for name in check.asked_by)


def _keep(answer: _Answer, batch: Batch, columns: Columns, severest: dict[str, Array]) -> None:
    """Each member's worst outcome. A limit that holds ranks below every strength ratio."""
    name, scores = answer.check.id, answer.ratios
    if any(limits := [outcome.limit for outcome in answer.outcomes]):
        scores = scores - 2 * (np.array(limits)[:, None] & answer.passed) - 4 * (scores < 0)
    governing, each = scores.argmax(axis=0), np.arange(scores.shape[1])
    # Another plugin may offer a check of the same id.
    score, before = scores[governing, each], severest.get(name, _NOTHING)
    worse = answer.kept[governing, each] & (score > before)
    if not (numbers := set(governing[worse].tolist())):
        return
    severest[name] = np.where(worse, score, before)
    for number in numbers:
        (picked,) = (worse & (governing == number)).nonzero()
        heading = _heading(answer, number, batch)
        columns.put(heading, picked, _figures(answer, number, picked, batch))


def _keep_workings(answer: _Answer, batch: Batch, findings: Sequence[Finding]) -> None:
    shown = [answer.check.id in finding.checks for finding in findings]
    for number, (outcome, row) in enumerate(zip(answer.outcomes, answer.rows, strict=True)):
        (picked,) = (answer.kept[number] & shown).nonzero()
        if len(picked):
            at = (axis.tolist() for axis in _places(row, picked, outcome.under or batch))
            heading, roots = repeat(_heading(answer, number, batch)), _roots(outcome)
            found = results(heading, _figures(answer, number, picked, batch))
            for result, place in zip(found, zip(*at, strict=True), strict=True):
                findings[place[2]].workings += (Working(result, Lines(place).steps(roots)),)


def _heading(answer: _Answer, number: int, batch: Batch) -> Heading:
    check, own = answer.check, answer.outcomes[number]
    cases = (own.under or batch)._names
    return Heading(check.id, own.title or check.title, own.clause, own.unit, own.limit, cases)


def _figures(answer: _Answer, number: int, picked: Array, batch: Batch) -> Array:
    outcome = answer.outcomes[number]
    batch = outcome.under or batch
    factor, at = display_factor(outcome.unit), _places(answer.rows[number], picked, batch)
    columns = (
        answer.ratios[number][picked],
        np.minimum(np.abs(_at(outcome.demand, at)), sys.float_info.max) / factor,
        _at(outcome.capacity, at) / factor,
        batch._cases[at[1:]],
        batch.station[at] / 1000,
        answer.passed[number][picked],
    )
    return np.array(columns, float).T


def _worst(outcome: Outcome, batch: Batch) -> _Worst:
    demand, capacity = np.asarray(outcome.demand, float), np.asarray(outcome.capacity, float)
    where, full = np.asarray(outcome.where, bool), batch.station.shape
    least, most = [capacity.item()] * 2 if capacity.size == 1 else (capacity.min(), capacity.max())
    usable = least > 0 and most < np.inf
    # One capacity for all rows need divide only the worst.
    divisor = least if usable and not capacity.ndim else None
    ratio = np.abs(demand if divisor else demand / capacity)
    if not usable:
        ratio = np.where((demand == 0) & (capacity == 0), 0, ratio)
        ratio = np.where((capacity < 0) | np.isinf(capacity), np.nan, ratio)
    # Sizes rank as their bits do, NaN highest. Masking those is far quicker than `np.where`.
    bits = np.asarray(ratio).view(np.int64) | np.subtract(where, 1, dtype=np.int8)
    if bits.ndim < 3 or bits.shape[2] != full[2]:
        bits = bits + np.zeros((1, 1, full[2]), np.int64)
    shape = bits.shape
    if shape[2:] != full[2:] or shape[0] not in (1, full[0]) or shape[1] not in (1, full[1]):
        raise ValueError(f"an outcome has the shape {shape}, which does not fit the batch's {full}")
    bits = bits.reshape(-1, full[2])
    row = bits.argmax(axis=0)
    worst = bits[row, np.arange(full[2])]
    return _Worst(np.where(worst < 0, -1.0, worst.view(float) / (divisor or 1)), row, shape)


def _places(row: _Worst, members: Array, batch: Batch) -> tuple[Array, Array, Array]:
    station, case = np.divmod(row.row[members], row.shape[1])
    if row.shape[0] == len(batch.station):
        return station, case, members
    # An outcome for a whole case is reported where its moments are largest.
    return batch.cached(_moments)[:, case, members].argmax(axis=0), case, members


def _moments(batch: Batch) -> Array:
    sizes: Array = np.abs(np.asarray(batch.Mz)) + np.abs(np.asarray(batch.My))
    return sizes


def _at(values: Real, places: tuple[Array, Array, Array]) -> Array:
    """The values at those rows, as if they had been broadcast to the whole batch."""
    array = np.asarray(values, float)
    if array.size == 1:
        return array.repeat(len(places[2]))
    own = zip(places[3 - array.ndim :], array.shape, strict=True)
    picked: Array = array[tuple(index if size > 1 else 0 for index, size in own)]
    return picked


def _roots(outcome: Outcome) -> list[Node]:
    """The values whose steps its sheets show."""
    with np.errstate(all="ignore"):
        roots = [*(outcome.shows() if callable(outcome.shows) else outcome.shows), outcome.demand]
    if np.ndim(outcome.capacity) or outcome.capacity != 1 or outcome.unit:
        demand = outcome.demand
        if np.any(np.asarray(demand) < 0):
            demand = np.abs(demand)
        with np.errstate(all="ignore"):
            roots.append(step("ratio", np.divide(demand, outcome.capacity), clause=outcome.clause))
    return list(map(node_of, roots))


def _note_uncovered(batch: Batch, covered: dict[str, Array], titles: dict[str, str]) -> None:
    count = len(batch.members)
    for action, title in titles.items():
        if np.count_nonzero(own := covered.get(action, np.False_)) < count:
            batch.incomplete(
                f"{title} is covered by no check: enable one, or check it by other means",
                per_member(_acts(batch, action), count) & ~own,
            )


def _acts(batch: Batch, action: str) -> Real:
    axial, combined, _ = action.partition("+")
    force = np.asarray(getattr(batch, action, batch.N))
    present = {"compression": force < 0, "tension": force > 0}.get(axial, force != 0)
    if combined:
        bent = (np.asarray(batch.Mz) != 0) | (np.asarray(batch.My) != 0)
        return present.any(axis=0) & bent.any(axis=0)
    return present
