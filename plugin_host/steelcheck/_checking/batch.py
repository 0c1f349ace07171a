"""What a check receives: like members, with their forces as arrays."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from .._base.errors import listed
from .._base.parameters import Vocabulary
from .._base.types import Array, Point, Real
from .._forces.rows import Block
from .._model.cases import LoadCase
from .._model.doubts import Doubt
from .._model.members import Member
from .._results.sheet import Curve
from .._sections import Section
from .._steps.formulas import display_factor
from .._steps.trace import given, is_tracing, named, step
from .kind import Kind as Kind
from .notes import Notes, Reason
from .run import Run
from .runs import Runs
from .shared import read_only, refusal

if TYPE_CHECKING:
    from .._restraint.spans import Meeting

T = TypeVar("T")


class Batch:
    """Members that share a section, a steel and every parameter that does not vary.

    Forces have the shape (stations, cases, members), values per case (cases, members), and values
    per member (members,), so that all three broadcast. Stations ascend. A member with fewer
    stations or cases repeats its last. Negligible forces are exactly zero. Nothing can be changed.
    """

    _fixed: frozenset[str] = frozenset()

    def __init__(
        self,
        kind: Kind,
        members: Sequence[Member],
        block: Block,
        vocabulary: Vocabulary,
        find_section: Callable[[str], Section],
        runs: Runs,
    ) -> None:
        self._kind, self._members, self._vocabulary = kind, tuple(members), vocabulary
        self._find_section, self._runs = find_section, runs
        self._cases, self._names = block.case, runs.pool.structure.rows.names
        self._curves: list[tuple[int, Curve]] = []
        self._cache: dict[object, Any] = {}
        self._notes = Notes(len(self._members))
        self.section: Section = named(kind.section)
        self.fy: float = given("fy", kind.steel.fy)
        self.fu: float = given("fu", kind.steel.fu)
        self.E: float = given("E", kind.steel.E)
        self.station: Array = read_only(block.station)
        forces = {name: read_only(values) for name, values in block.values.items()}
        self.N: Array = step("N", forces["N"], "kN", title="Axial force, tension positive")
        self.Vy: Array = step("Vy", forces["Vy"], "kN", title="Shear along y")
        self.Vz: Array = step("Vz", forces["Vz"], "kN", title="Shear along z")
        self.T: Array = step("T", forces["T"], "kNm", title="Torque")
        self.My: Array = step("My", forces["My"], "kNm", title="Moment about y")
        self.Mz: Array = step("Mz", forces["Mz"], "kNm", title="Moment about z")
        self.wind_or_seismic: Array = read_only(block.wind_or_seismic)
        """Per case: whether it includes wind or earthquake."""
        self.envelope: Array = read_only(block.envelope)
        """Per case: whether it is an envelope, whose shears and moments have lost their signs."""
        self.has_diagram: Array = read_only(block.has_diagram)
        """Per case: whether the stations give a true moment diagram, unlike an envelope's."""
        self.span_loaded: Mapping[str, Array] = MappingProxyType(
            {name: read_only(flags) for name, flags in block.span_loaded.items()}
        )
        """For "Mz" and "My", per case: whether the shears show a load between the stations."""
        for name, moment in (("ey", "Mz"), ("ez", "My")):
            if (offset := self.get(name)) is not None:
                self._add_eccentricity(moment, offset)
        self._fixed = frozenset(vars(self))

    def __setattr__(self, name: str, value: object) -> None:
        if name in self._fixed:
            raise refusal(f"batch.{name}")
        object.__setattr__(self, name, value)

    @property
    def ids(self) -> list[str]:
        return [member.id for member in self._members]

    @property
    def members(self) -> Sequence[Member]:
        return self._members

    @property
    def has_length(self) -> bool:
        return "length" in self._members[0].parameters

    @property
    def length(self) -> Array:
        """Per member. Where it is unknown the host puts 1 mm, and keeps only failures."""
        length: Array = self.cached(_length)
        return length

    def get(self, name: str, default: Any = None) -> Any:
        """A parameter: an array if it varies, else a plain value; `default` if not given."""
        parameter = self._vocabulary.find(name)
        if parameter is None:
            raise KeyError(f"no plugin declares the parameter '{name}'")
        name = parameter.name
        if name not in self._members[0].parameters and name not in self._kind.parameters:
            return default
        if name not in self._kind.parameters:
            values = np.array([member.parameters[name] for member in self._members])
            return given(name, read_only(values))
        value = self._kind.parameters[name]
        if parameter.varies and not isinstance(value, str):
            return given(name, read_only(np.full(len(self._members), value)))
        return given(name, value) if isinstance(value, float) else value

    def run(self, name: str) -> Run:
        """Its run for buckling about "y" or "z", or that of its "top" or "bottom" flange."""
        return self._runs.find(name)

    @property
    def load_cases(self) -> Mapping[str, LoadCase]:
        """Every case of the input, by name, and not only those that the job checks."""
        return self._runs.pool.structure.others.cases

    def has_forces(self, case: str) -> bool:
        """Whether one of `load_cases` has rows, or is a sum of cases that have."""
        return self._runs.pool.structure.others.has_forces(case)

    def under(self, cases: Sequence[LoadCase]) -> Batch | None:
        """The same members, whole, under other cases: some of `load_cases`, or sums of them.

        Name it as an outcome's `under`. Members that lack those rows are incomplete, and if all
        do it is None.
        """
        key = tuple(case.name for case in cases)
        if key not in self._runs.others:
            made = None
            if runs := self._runs.under(cases):
                pool = runs.pool
                rows = pool.own.of(runs.members) if pool.lot.tapers else pool.own
                made = self._with(runs, pool.sections[runs.members[0]], rows)
            self._runs.others[key] = made
        other: Batch | None = self._runs.others[key]
        gaps = self._runs.pool.structure.others.under(cases).gaps
        for index, own in enumerate(self._runs.members.tolist()):
            for text in gaps[self._runs.pool.lot.trials[own].place]:
                text = text.replace("the cases checked", listed(key, 3))
                self._notes.add(Reason(text), index)
        return other

    def movement(self, member: int, points: Sequence[Point]) -> Array:
        """(cases, points, 3): joint displacements in a batch from `under`; NaN if not given."""
        structure = self._runs.pool.structure
        cases = (structure.loaded or structure.others).cases
        names = [self._names[case] for case in self._cases[:, member].tolist()]
        return np.array([structure.others.movement(cases[name], points) for name in names])

    def joints(self, member: int) -> list[list[tuple[Meeting, float]]]:
        """At each node of a member: what meets there, and its greatest compression with wind or
        earthquake."""
        pool, member = self._runs.pool, self._runs.members[member]
        if not pool.structure.restraints or pool.places[member] < 0:
            return []
        found = []
        for joint in pool.structure.restraints.spans.joints(int(pool.places[member])):
            forces = pool.structure.greatest_compression([one.place for one in joint], True)
            found.append(list(zip(joint, forces.tolist(), strict=True)))
        return found

    def plot(self, member: int, title: str, stations: Array, values: Array, unit: str) -> None:
        """Draw something along a member on its sheet. Both arrays are in N and mm."""
        if is_tracing():
            scaled = (values / display_factor(unit)).tolist()
            self._curves.append((member, Curve(title, (stations / 1e3).tolist(), scaled, unit)))

    def find_section(self, name: str) -> Section:
        """Another section by name, such as a lacing bar. Raises LookupError."""
        section: Section = named(self._find_section(name))
        return section

    def cached(self, work: Callable[..., T], *arguments: Any) -> T:
        """`work(self, *arguments)`, done once for all the checks of this batch."""
        result: T = self._cache.get(key := (work, arguments), self)
        if result is self:
            self._cache[key] = result = work(self, *arguments)
        return result

    def assume(self, text: str, where: Real = True, **values: Real) -> None:
        """List an assumption on each member with a row in `where`.

        `values` are numbers per member, for `{name:.0f}` fields in the text. Put those in square
        brackets at its end, which summaries leave off so as to group like texts.
        """
        self._notes.add(text, per_member(where, len(self._members)), values)

    def incomplete(self, reason: str, where: Real = True, **values: Real) -> None:
        """Keep each member with a row in `where` from passing. Say what to supply."""
        self._notes.add(Reason(reason), per_member(where, len(self._members)), values)

    def ask(self, doubt: Doubt, where: Real = True) -> None:
        """Have each member with a row in `where` checked on both answers to a doubt.

        Ask only when none of its parameters is given, and go on with the adverse answer.
        """
        for name in (*doubt.favourable.parameters, *doubt.adverse.parameters):
            if getattr(self._vocabulary.find(name), "name", None) != name:
                raise KeyError(f"no plugin declares the parameter '{name}'")
        self._notes.add(doubt, per_member(where, len(self._members)))

    def _part(self, members: Array, section: Section, rows: Block) -> Batch:
        """Slices of some of its members."""
        return self._with(self._runs.of(members), section, rows)

    def _with(self, runs: Runs, section: Section, rows: Block) -> Batch:
        """Another batch of the same lot, whose members are those of `runs`."""
        members = [runs.pool.lot.trials[index].member for index in runs.members.tolist()]
        kind = self._kind._replace(section=section)
        return Batch(kind, members, rows, self._vocabulary, self._find_section, runs)

    def _add_eccentricity(self, name: str, offset: Array) -> None:
        # The signs of sources differ, so the added moment always makes matters worse.
        moment = getattr(self, name)
        total = np.abs(moment) + np.abs(self.N) * np.abs(offset)
        signed = read_only(np.where(np.asarray(moment) < 0, -total, total))
        setattr(self, name, step(f"{name}'", signed, "kNm", title="With the eccentricity"))
        self.has_diagram = read_only(self.has_diagram & (np.asarray(offset) == 0))
        self.assume(
            "The moment of the eccentric axial force adds to the analysis moment at every station",
            np.asarray(offset) != 0,
        )


def _length(batch: Batch) -> Real:
    lengths = np.array([member.parameters.get("length", 1.0) for member in batch._members])
    return given("L", read_only(lengths))


def per_member(mask: Real, count: int) -> Array:
    """Whether any row of each member is picked."""
    picked = np.asarray(mask, bool)
    if picked.ndim > 1:
        picked = np.asarray(picked.reshape(-1, picked.shape[-1]).any(axis=0))
    return picked if picked.shape == (count,) else np.full(count, bool(picked))
