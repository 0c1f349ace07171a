"""What a check sees of the line of pieces between two restraints."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.types import Array
from .._sections import Section
from .chain import CROSSED, SHEARS
from .pool import Pool
from .shared import read_only, refusal, shared
from .span import NEGLIGIBLE

if TYPE_CHECKING:
    from .._restraint.spans import Span

_LENGTHS: dict[str, tuple[str, ...]] = {
    "y": ("ly",),
    "z": ("lz",),
    "top": ("llt_top", "llt"),
    "bottom": ("llt_bottom", "llt"),
}
_LENGTHS |= {"span": (), "span-y": (), "line": ()}
_OFFSETS = {"Mz": "ey", "My": "ez"}


class Segment(NamedTuple):
    """One piece of a run, from `start` to `end` along it, with its section at each."""

    start: float
    end: float
    first: Section
    last: Section


class Run:
    """The pieces between two restraints, for each member of a batch, in its axes and direction.

    Arrays are shaped as the batch's are, and have its cases. Stations are from the run's start.
    A member with no neighbours is a run of its own.
    """

    def __init__(self, pool: Pool, name: str) -> None:
        if name not in _LENGTHS:
            raise KeyError(f"no run is named '{name}': choose from {', '.join(_LENGTHS)}")
        self._pool, self._name, self._chain = pool, name, pool.chain(name)
        self._trials, self._restraints = pool.lot.trials, pool.structure.restraints
        self._stretches = [
            trial.runs[name] for trial in self._trials if trial.runs and _LENGTHS[name]
        ]
        self._pieces = pool.pieces(name)

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise refusal(f"run.{name}")
        object.__setattr__(self, name, value)

    def _parameter(self, *names: str) -> Array | None:
        return next((own for own in map(self._pool.parameter, names) if own is not None), None)

    @cached_property
    def given(self) -> bool:
        """Whether its length was given, and not found."""
        if self._stretches:
            return self._stretches[0].given
        return self._parameter(*_LENGTHS[self._name]) is not None

    @shared
    def length(self) -> Array:
        """Per member: the unrestrained length, before any K. It is 1 mm where none is known."""
        if self._stretches:
            return np.array([stretch.length for stretch in self._stretches])
        if not _LENGTHS[self._name]:
            return self.reach
        if (given := self._parameter(*_LENGTHS[self._name])) is not None:
            return given
        own = self._parameter("length")
        own = np.ones(len(self._trials)) if own is None else own
        lateral = None if self._name in ("y", "z") else self._parameter("ly")
        return own if lateral is None else np.maximum(own, lateral)

    @shared
    def reach(self) -> Array:
        """Per member: how long its pieces are together. A given length may be less, or more."""
        links = self._chain.links
        return np.where(
            links.real.sum(axis=0) > 1, links.start[-1] + links.span[-1], self._pool.length
        )

    @shared
    def start(self) -> Array:
        """Per member: where it starts along the run."""
        links = self._chain.links
        start: Array = links.start[links.own, np.arange(len(links.own))]
        return start

    @cached_property
    def pieces(self) -> list[tuple[str, ...]]:
        """Per member: the ids along its run."""
        if not (self._pieces and self._restraints):
            return [(trial.member.id,) for trial in self._trials]
        members = self._restraints.frame.members
        return [tuple(members[piece].id for piece in run) for run in self._pieces]

    @cached_property
    def prismatic(self) -> bool:
        """Whether it has one section all along."""
        return not self._pool.kind.section.taper and not any(self._mixed)

    @cached_property
    def _mixed(self) -> list[bool]:
        if self._pool.lot.resized or not (self._pieces and self._restraints):
            return [False] * len(self._trials)
        return [not self._restraints.is_uniform(run) for run in self._pieces]

    @cached_property
    def segments(self) -> list[tuple[Segment, ...]]:
        """Per member: each piece's place and sections. One that is unknown is the member's own."""
        links, found = self._chain.links, []
        for member, count in enumerate(links.real.sum(axis=0).tolist()):
            segments = []
            for index in range(count):
                section = self._pool.sections[member]
                if self._pieces and self._mixed[member]:
                    section = self._pool.section_of(self._pieces[member][index], member)
                ends = (section.taper or (section, section))[
                    :: -1 if links.backward[index, member] else 1
                ]
                start, span = float(links.start[index, member]), float(links.span[index, member])
                segments.append(Segment(start, start + span, *ends))
            found.append(tuple(segments))
        return found

    @property
    def spans(self) -> list[Span | None]:
        """Per member, of a "span" or "span-y": its supports; None without end points."""
        return self._pool.spans(self._name)

    @shared
    def signed(self) -> Array:
        """Per case: whether every piece has rows, with moments whose signs are known."""
        chain = self._chain
        whole = chain.pick(chain.pool.has_diagram).all(axis=0)
        return np.asarray(whole & chain.signs("My" if self._name.endswith("y") else "Mz")[1])

    @shared
    def station(self) -> Array:
        return self._chain.station

    @shared
    def N(self) -> Array:
        return self._chain.rows("N")

    @shared
    def Vy(self) -> Array:
        return self._chain.rows("Vy")

    @shared
    def Vz(self) -> Array:
        return self._chain.rows("Vz")

    @shared
    def My(self) -> Array:
        return self._with_eccentricity("My")

    @shared
    def Mz(self) -> Array:
        return self._with_eccentricity("Mz")

    def _with_eccentricity(self, name: str) -> Array:
        moment = self._chain.rows(name)
        if (offset := self._parameter(_OFFSETS[name])) is None:
            return moment
        total = np.abs(moment) + np.abs(self.N * offset)
        return np.asarray(np.where(moment < 0, -total, total))

    def greatest(self, action: str, over: str = "") -> Array:
        """Per case, the size of the greatest "compression", "tension", "My", "Mz", "Mz+" or "Mz-".

        With `over`, such as "A" or "Zez", it is that of the action divided by the section's
        property at the same place. A moment whose sign is not known counts with both.
        """
        return self._once(Run._greatest, action, over)

    def _once(self, work: Callable[..., Array], *arguments: str) -> Array:
        """`work` depends on the pieces alone, which the four runs of a member often share."""
        key, found = (work, arguments), self._chain.found
        if key not in found:
            found[key] = read_only(work(self, *arguments))
        result: Array = found[key]
        return result

    def _greatest(self, action: str, over: str) -> Array:
        name = action[:2] if action[0] == "M" else "N"
        high, low = self._once(Run._range, name, over)
        if name == "N":
            return np.asarray({"tension": high, "compression": -low}[action].clip(0))
        size: Array = np.maximum(high, -low)
        if (offset := self._parameter(_OFFSETS[name])) is not None:
            axial = np.abs(self._range("N", over)).max(axis=0)
            return np.asarray(size + axial * np.abs(offset))
        if action == name:
            return size
        return np.where(self._signed(name), np.maximum(high if action[2] == "+" else -low, 0), size)

    def _range(self, name: str, over: str) -> Array:
        varies = bool(over) and not self.prismatic
        names = name, CROSSED.get(name, name) if self._chain.is_turned else name
        own, other = (self._pool.extremes(n, over * varies) for n in names)
        found = self._chain.signed_range(name, own, other)
        return (
            found / float(getattr(self._pool.kind.section, over)) if over and not varies else found
        )

    def _signed(self, moment: str) -> Array:
        signed: Array = self._chain.signs(moment)[1] & ~self._chain.pick(
            self._chain.pool.envelope
        ).any(axis=0)
        return signed

    def ends(self, force: str) -> Array:
        """(2, cases, members): a force at the run's start and at its end."""
        return self._once(Run._ends, force)

    def _ends(self, force: str) -> Array:
        first, last = self._chain.ends(force)
        return np.array([first[0], last[-1]])

    @shared
    def has_diagram(self) -> Array:
        """Per case: whether the stations give its true moments, from restraint to restraint."""
        chain = self._chain
        whole = np.abs(self.reach - self.length) <= 0.02 * self.reach
        for moment, offset in _OFFSETS.items():
            eccentric = self._parameter(offset)
            whole &= chain.signs(moment)[1] & (True if eccentric is None else eccentric == 0)
        return np.asarray(chain.pick(chain.pool.has_diagram).all(axis=0) & whole)

    @cached_property
    def span_loaded(self) -> Mapping[str, Array]:
        """For "Mz" and "My", per case: whether anything bends it between its ends."""
        return MappingProxyType({moment: self._once(Run._loaded, moment) for moment in SHEARS})

    def _loaded(self, moment: str) -> Array:
        chain, pool, links = self._chain, self._pool, self._chain.links
        flags = chain.pool.span_loaded
        loaded = np.asarray(chain.turned(flags[moment], flags[CROSSED[moment]]).any(axis=0))
        if chain.single:
            return loaded
        # The tests that a member in one piece gets, so that cutting it changes nothing.
        shear, sections = SHEARS[moment], pool.lot.tapers or [pool.kind.section]
        moduli = np.array([own.Zez if moment == "Mz" else own.Zey for own in sections])
        least = NEGLIGIBLE * pool.kind.steel.fy * moduli
        high, low = chain.signed_range(shear, *map(pool.shear_extremes, (shear, CROSSED[shear])))
        ends = chain.ends(moment)
        along = np.array([links.start, links.start + links.span])[:, :, None] / self.reach
        first, last = ends[0, 0], ends[1, -1]
        bulge = np.abs(ends - first - (last - first) * along).max(axis=(0, 1))
        several = ((high - low) * self.reach > 4 * least) | (
            bulge > 2 * least + 0.01 * np.abs(ends).max(axis=(0, 1))
        )
        return np.asarray(loaded | (several & links.real[1]))

    @shared
    def root(self) -> Array:
        """Per member: 0, or with a free end 1 if it is continuous at its root and 2 if built in."""
        return np.array([stretch.root for stretch in self._stretches] or [0] * len(self._trials))

    @shared
    def free(self) -> Array:
        return self.root > 0

    @shared
    def placed(self) -> Array:
        """Per member: whether its end points are known."""
        return np.asarray(self._pool.places >= 0)

    def _of_columns(self, name: str) -> Any:
        """A field of the frame's columns; None where no member of the batch could be one."""
        places = self._pool.places
        if not (self._restraints and self._restraints.is_upright[places[places >= 0]].any()):
            return None
        values = getattr(self._restraints.columns, name)[places]
        return values if values.ndim == 1 else values[:, self._axis]

    @property
    def _axis(self) -> int:
        return int(self._name == "z")

    @shared
    def column(self) -> Array:
        """Per member: whether it is a rigidly joined column, which sways if its frame does."""
        rigid = self._of_columns("rigid")
        found: Array = self.placed & (False if rigid is None else rigid)
        return found

    @shared
    def lone(self) -> Array:
        """Per member: whether nothing in the model shows how it would be held as a column."""
        lone = self._of_columns("lone")
        flat = bool(self._restraints and self._restraints.frame.flat)
        found: Array = ~self.placed | (flat if lone is None else lone)
        return found

    @shared
    def pinned_beams(self) -> Array:
        """Per member: whether it is a column that carries a beam pinned to it."""
        carries = self._of_columns("pinned_beams")
        found: Array = self.placed & (False if carries is None else carries)
        return found

    @shared
    def frame_factor(self) -> Array:
        """Per member: K for sway from its whole frame, if that is pitched or tapered; else NaN.

        The run's critical load between pins, tapered as it is, falls to the frame's over K².
        """
        found = np.full(len(self._trials), np.nan)
        if self.column.any() and self._restraints:
            for index in np.flatnonzero(self.column & self._of_columns("irregular")).tolist():
                place = int(self._pool.places[index])
                run = self._restraints.column_pieces(place, self._axis)
                portals = self._pool.structure.portals
                if self._pool.lot.resized:
                    portals = portals.resized(run, self._pool.kind.section)
                found[index] = portals.length_factor(place, self._axis, run)
        return found

    @shared
    def leaning(self) -> Array:
        """Per member: the factor on its K for sway, for the pin-ended columns that lean on it."""
        found = np.ones(len(self._trials))
        if self.column.any() and self._restraints and self._restraints.columns.leans.any():
            for index in np.flatnonzero(self.column).tolist():
                place = int(self._pool.places[index])
                plane, storey = self._pool.structure.leaning.factors(place, self._axis)
                # A frame's buckling load counts those in its plane already.
                found[index] = storey if np.isnan(self.frame_factor[index]) else storey / plane
        return found

    @shared
    def distribution(self) -> Array:
        """(2, members): at each end, the columns' share of the joint's stiffness under sway.

        It is 0 at a fixed base and 1 at a pin, and NaN where only `frame_factor` can tell.
        """
        if not (self.column.any() and self._restraints):
            return np.full((2, len(self._trials)), np.nan)
        beams, beyond = self._of_columns("beams").T, self._of_columns("beyond").T
        name = "Iz" if self._axis else "Iy"
        own = self._of_columns("stiffness")
        if self._pool.lot.resized:
            own = getattr(self._pool.kind.section, name) / self._of_columns("length")
        share = (own + beyond) / (own + beyond + beams)
        regular = self.column & ~self._of_columns("pitched") & np.isnan(self.frame_factor)
        return np.where(regular, share, np.nan)
