"""The rows of the chosen cases, served as blocks of (stations, cases, members)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from .._base.types import Array
from .._model.forces import COMPONENTS, Forces
from .._model.source import Model
from .envelopes import both_senses, worst_rows
from .plan import Plan
from .statics import guard
from .table import Groups, Table, concatenate

# Far beyond any structure, yet small enough to raise to a power.
_LARGEST_FORCE = 1e20


@dataclass(frozen=True)
class Block:
    """`station` and `values` are (stations, cases, members); the rest are (cases, members)."""

    station: Array
    values: dict[str, Array]
    case: Array
    wind_or_seismic: Array
    envelope: Array
    has_diagram: Array
    span_loaded: dict[str, Array] = field(default_factory=dict)

    def of(self, members: Array) -> Block:
        return Block(
            self.station[..., members],
            {name: column[..., members] for name, column in self.values.items()},
            self.case[:, members],
            self.wind_or_seismic[:, members],
            self.envelope[:, members],
            self.has_diagram[:, members],
            {name: flags[:, members] for name, flags in self.span_loaded.items()},
        )


class Rows:
    """Notes what it finds amiss on the model and its members.

    `together` gives the sets of members, by position, that take forces from one another.
    """

    def __init__(
        self, model: Model, plan: Plan, together: Callable[[], Iterable[Sequence[int]]]
    ) -> None:
        self._members = list(model.members.values())
        used = [*plan.given, *plan.built]
        primaries = {name: model.cases[name] for case in plan.built for name in case.factors}
        cases = list((primaries | {case.name: case for case in used}).values())
        self._cases = {case.name: index for index, case in enumerate(cases)}
        table = concatenate([self._indexed(forces, model) for forces in model.forces])
        if (unsigned := np.array([case.unsigned for case in cases])).any():
            picked = unsigned[table.case]
            table = concatenate([table.take(~picked), both_senses(table.take(picked))])
        if plan.built:
            from .combine import combine

            planned = len(plan.built)
            built = combine(table, plan, self._cases, self._members, together)
            given = np.isin(table.case, [self._cases[case.name] for case in plan.given])
            table = concatenate([table.take(given), *built])
            cases += plan.built[planned:]
        # An envelope becomes two cases of one name.
        self.names = [case.name for case in cases] * 2
        self._lateral = np.array([case.wind_or_seismic for case in cases] * 2)
        table = self._known(table)
        if table.envelope.any():
            worst = worst_rows(table.take(table.envelope), len(cases))
            table = concatenate([table.take(~table.envelope), worst])
        self._table = table
        self._groups = Groups(table, len(self._members))
        self.stations, self.cases = self._groups.stations, self._groups.cases
        for index in np.flatnonzero(self.cases == 0).tolist():
            if not self._members[index].skipped:
                self._members[index].reasons.append(
                    "No forces in the cases checked: export its forces, or check its id"
                )

    def block(self, members: Sequence[int], without: frozenset[str] = frozenset()) -> Block:
        """In place of each case that it is to do `without`, a member repeats another."""
        groups, rows = self._groups.grid(np.asarray(members))
        if without:
            kept = np.array([name not in without for name in self.names])[self._groups.case[groups]]
            order = np.argsort(~kept, axis=0, kind="stable")
            last = np.maximum(kept.sum(axis=0) - 1, 0)
            order = np.take_along_axis(
                order, np.minimum(np.arange(last.max() + 1)[:, None], last), 0
            )
            groups = np.take_along_axis(groups, order, 0)
            rows = np.take_along_axis(rows, order[None], 1)
        table, case = self._table, self._groups.case[groups]
        envelope = table.envelope[rows[0]]
        values = {name: column.take(rows) for name, column in table.values.items()}
        return Block(
            table.station.take(rows), values, case, self._lateral[case], envelope, ~envelope
        )

    def _indexed(self, forces: Forces, model: Model) -> Table:
        positions = {member.id: i for i, member in enumerate(self._members) if not member.skipped}
        members = np.array([positions.get(name, -1) for name in forces.member_ids], np.int32)
        cases = np.array([self._cases.get(name, -1) for name in forces.case_names], np.int32)
        station = forces.station
        if not np.isfinite(station.sum()):
            station = np.nan_to_num(station, posinf=0, neginf=0)
        table = Table(
            _renumbered(forces.member, members),
            _renumbered(forces.case, cases),
            station,
            forces.values,
            forces.envelope,
        )
        if members.min() < 0 or cases.min() < 0:
            table = table.take((table.member >= 0) & (table.case >= 0))
        placed = np.ones(len(self._members), bool)
        if forces.fractional:
            lengths = np.array([m.span or m.parameters.get("length", 0.0) for m in self._members])
            placed = lengths > 0
            lengths[~placed] = 1.0
            table = replace(table, station=table.station * lengths[table.member])
        table, doubts = guard(table, placed)
        source = next((s.path.name for s in model.sources if s.forces is forces), "The forces")
        model.warnings += [f"{source}: {doubt}" for doubt in doubts]
        return table

    def _known(self, table: Table) -> Table:
        """Unknown values as zero, with a reason on their members."""
        values, unknown = dict(table.values), dict[int, list[str]]()
        for name in COMPONENTS:
            column = values[name]
            if not np.einsum("i,i", column, column) < _LARGEST_FORCE**2:
                missing = ~np.isfinite(column)
                values[name] = np.where(missing, 0, column).clip(-_LARGEST_FORCE, _LARGEST_FORCE)
                for index in np.flatnonzero(np.bincount(table.member[missing])).tolist():
                    if name != "T" or self._members[index].parameters.get("torsion") != "ignore":
                        unknown.setdefault(index, []).append(name)
        for index, names in unknown.items():
            self._members[index].reasons.append(
                f"{', '.join(names)} not given in some or all of its rows: export every force "
                "column, or put 0 where there is none"
                + (' (or set torsion = "ignore")' if names == ["T"] else "")
            )
        return replace(table, values=values)


def _renumbered(codes: Array, numbers: Array) -> Array:
    unchanged = codes.dtype == numbers.dtype and (numbers == np.arange(len(numbers))).all()
    return codes if unchanged else numbers[codes]
