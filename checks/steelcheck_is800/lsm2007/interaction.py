"""Clause 9.3.1: the section under axial force and bending."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from steelcheck import Batch, Outcome, Real, given, step

from ..mechanics.actions import (
    Plane,
    compression,
    per_batch,
    plain,
    planes,
    tension,
)
from ..mechanics.anatomy import is_round, is_solid, is_symmetric_i, webs
from ..mechanics.joint import joint
from ..mechanics.shear import area_for, torsion_stress
from . import clauses
from .beams import beam, is_sheared, shear_along
from .classification import effective_area, section_class, thin_webs
from .ties import tensile_strength

# Torsion within this share of the shear strength takes 2 % or less from the normal stress.
_SMALL_TORSION = 0.2
_NARROWINGS = 4
_SHARES = np.linspace(0, 1, 9)[:, None]


class Surface(NamedTuple):
    """The plastic interaction of 9.3.1.1 for one kind of section."""

    kind: str
    az: Real = 0.0
    ay: Real = 0.0

    def of(self, members: Any) -> "Surface":
        """That of some members, where each has its own."""
        return Surface(self.kind, *(plain(a)[members] if np.ndim(a) else a for a in self[1:]))

    def total(self, n: Real, mz: Real, my: Real) -> Real:
        """The code's sum of powers, for n under 1."""
        major, minor = clauses.reduced_moments(self.kind, n, self.az, self.ay)
        first, second = clauses.interaction_powers(self.kind, n)
        return (my / minor) ** first + (mz / major) ** second

    def exceeded_by(self, n: Any, mz: Any, my: Any, factor: Any) -> Any:
        return self.total(np.minimum(n / factor, 1 - 1e-12), mz / factor, my / factor) - 1

    def solve(self, n: Any, mz: Any, my: Any) -> Any:
        """The factor by which the forces must be divided for the sum to be 1."""
        low, high = np.maximum(np.maximum(n, mz), my), n + mz + my
        each = np.arange(len(low))
        for _ in range(_NARROWINGS):
            trials = low + (high - low) * _SHARES
            excess = self.exceeded_by(n, mz, my, trials)
            last = (excess[1:-1] > 0).sum(axis=0)
            low, high = trials[last, each], trials[last + 1, each]
        above, below = excess[last, each], excess[last + 1, each]
        return low + (high - low) * np.clip(above / np.maximum(above - below, 1e-300), 0, 1)

    def load_factors(self, n: Any, mz: Any, my: Any, rows: Any) -> Any:
        """`solve` for each member's worst row. Rows proved to be no worse are left at zero.

        The factor is at most the plain sum, and exceeds a trial value only where the sum of
        powers exceeds 1 at that value.
        """
        count = rows.shape[-1]
        n, mz, my = ((plain(item) * rows).ravel() for item in (n, mz, my))
        total = (n + mz + my).reshape(-1, count)
        first = total.argmax(axis=0) * count + np.arange(count)
        first = first[total.ravel()[first] > 0]
        factors, trial = np.zeros(total.size), np.zeros(count)
        own = first % count
        factors[first] = trial[own] = self.of(own).solve(n[first], mz[first], my[first])
        rivals = np.flatnonzero(total > trial)
        own = rivals % count
        worse = self.of(own).exceeded_by(n[rivals], mz[rivals], my[rivals], trial[own]) > 1e-6
        if len(rivals := rivals[worse]):
            factors[rivals] = self.of(own[worse]).solve(n[rivals], mz[rivals], my[rivals])
        return factors.reshape(rows.shape)


def _surface(batch: Batch) -> Surface | None:
    """None where the code gives only the linear sum."""
    section = batch.section.about("z").section
    if joint(batch).holes or batch.get("net_area") is not None or _idle_area(batch):
        return None
    az = np.minimum((section.A - 2 * section.B * section.tf) / section.A, 0.5)
    ay = np.minimum((section.A - 2 * section.D * section.tw) / section.A, 0.5)
    if is_symmetric_i(section):
        return Surface("welded-i" if section.welded else "rolled-i", az)
    if section.shape == "rhs" or (section.built_up == "welded-box" and len(section.parts) == 4):
        return Surface("box", az, ay)
    return {"chs": Surface("chs"), "flat": Surface("plate")}.get(section.shape)


def _idle_area(batch: Batch) -> float:
    """8.2.1.1 gives the axial force too to the flanges, beside a thin web."""
    return sum(web.b * web.t for web in thin_webs(batch, planes(batch)[0].axis))


@per_batch
def _share(batch: Batch, plane: Plane) -> Real:
    if not plane:
        return given(f"m{plane.name}", 0.0)
    return step(f"m{plane.name}", plane.rows / beam(batch, plane).with_shear)


@per_batch
def section_outcomes(batch: Batch, stretched: bool) -> list[Outcome]:
    """9.3.1 on the rows in tension, or on all others."""
    (major, minor), force = planes(batch), (tension if stretched else compression)(batch)
    rows = force.acts & reduce(np.logical_or, _high_shear(batch).values(), major.acts | minor.acts)
    if not stretched:
        rows = rows | (major.acts & minor.acts & ~tension(batch).acts)
    if not rows.any():
        return []
    mz, my, outcomes = _share(batch, major), _share(batch, minor), list[Outcome]()
    under, bent = "tension" if stretched else "compression", major.members | minor.members
    titles = {
        f"Section under {under} and bending": force.members & bent,
        f"Section under {under} and high shear": force.members & ~bent,
        "Section in biaxial bending": ~force.members,
    }
    design = batch.fy / clauses.GAMMA_M0
    if surface := _surface(batch):
        plastic = plain(section_class(batch, major)) <= 2
        if minor:
            plastic = plastic & ((plain(section_class(batch, minor)) <= 2) | ~minor.acts)
        if (picked := rows & plastic).any():
            Nd = (
                tensile_strength(batch)
                if stretched
                else step("Nd", batch.section.A * design, "kN", "9.3.1.1")
            )
            n = step("n", force.rows / _beside_shear(batch, Nd))
            outcomes += _titled(_plastic(surface, n, mz, my, picked), titles)
        rows = rows & ~plastic
    if rows.any():
        if stretched or not force:
            Nd = tensile_strength(batch) if stretched else np.inf
        else:
            Nd = step("Nd", effective_area(batch) * design, "kN", "9.3.1.1")
        if force and major and (idle := _idle_area(batch)):
            flanges = np.minimum(Nd, (batch.section.A - given("Aw", idle)) * design)
            Nd = step("Nd", np.where(major.acts, flanges, Nd), "kN", "8.2.1.1")
        terms = [step("n", force.rows / _beside_shear(batch, Nd))] if force else []
        total = step("ratio", reduce(np.add, [*terms, *_bending(batch, mz, my)]), clause="9.3.1.1")
        outcomes += _titled(Outcome(total, 1, "", "9.3.1.1", ", linear", rows), titles)
        if force:
            outcomes += _under_high_shear(batch, terms[0], rows & force.acts)
    return outcomes


def _titled(outcome: Outcome, titles: dict[str, Any]) -> Iterator[Outcome]:
    """Each member's title names the actions that it has, whatever the rest of its batch have."""
    for title, members in titles.items():
        if members.any():
            where = outcome.where if members.all() else outcome.where & members
            yield replace(outcome, title=title + outcome.title, where=where)


def _bending(batch: Batch, mz: Real, my: Real) -> list[Real]:
    return [np.sqrt(mz**2 + my**2)] if is_round(batch.section) else [mz, my]


@per_batch
def _high_shear(batch: Batch) -> dict[Plane, Any]:
    """The rows of each plane that has any. A thin web carries nothing but the shear."""
    found = {}
    for plane in planes(batch):
        if is_sheared(batch, plane) and not thin_webs(batch, plane.axis):
            shear = shear_along(batch, "y" if plane.major else "z")
            if (high := plain(shear.demand) > 0.6 * plain(shear.strength)).any():
                found[plane] = high
    return found


@per_batch
def _shear_share(batch: Batch, plane: Plane) -> Real:
    shear = shear_along(batch, "y" if plane.major else "z")
    return step("V/Vd", shear.demand / shear.strength)


def _beside_shear(batch: Batch, Nd: Real) -> Real:
    """What 9.2.2 takes from the shear area of a plastic or compact section, it takes for N too."""
    lost = []
    for plane, high in _high_shear(batch).items():
        beta = step("βv", (2 * np.minimum(_shear_share(batch, plane), 1) - 1) ** 2, clause="9.2.2")
        area = area_for(batch, "y" if plane.major else "z", "8.4.1.1")
        stocky = high & (plain(section_class(batch, plane)) <= 2)
        lost.append(np.where(stocky, beta * area / batch.section.A, 0))
    if not lost:
        return Nd
    share = np.minimum(reduce(np.maximum if is_round(batch.section) else np.add, lost), 0.99)
    whole = batch.section.A * batch.fy / clauses.GAMMA_M0
    return step("Ndv", np.minimum(Nd, whole * (1 - share)), "kN", "9.2.2", "Beside high shear")


def _under_high_shear(batch: Batch, n: Real, rows: Any) -> Iterator[Outcome]:
    """9.3.1.3 holds only without high shear. With it, the web must not yield at its edge."""
    for plane, other in (planes(batch), planes(batch)[::-1]):
        if plane not in _high_shear(batch):
            continue
        # 9.2.2 has lowered the strengths of a plastic or compact section already.
        high = rows & _high_shear(batch)[plane] & (plain(section_class(batch, plane)) > 2)
        if not high.any():
            continue
        share = _shear_share(batch, plane)
        ends = [end for web in webs(plane.axis) for end in (web.root, web.tip)]
        height = max((abs(end[1]) / max(plane.axis.fibres) for end in ends), default=1.0)
        normal = n + _share(batch, plane) * given("y/ymax", height)
        if is_round(batch.section):
            normal = n + _bending(batch, _share(batch, plane), _share(batch, other))[0]
        elif across := max((abs(end[0]) / max(other.axis.fibres) for end in ends), default=0):
            normal = normal + _share(batch, other) * given("z/zmax", across)
        total = np.sqrt(step("σ/σd", normal, title="At the edge of the web") ** 2 + share**2)
        total = step("ratio", total, clause="9.3.1.3", title="Von Mises")
        yield Outcome(total, 1, "", "9.3.1.3", "Web under high shear and normal stress", high)


def _plastic(surface: Surface, n: Real, mz: Real, my: Real, rows: Any) -> Outcome:
    def code_sum() -> list[Real]:
        capped = np.where(plain(n) < 0.9999, n, 0.9999)
        major, minor = clauses.reduced_moments(surface.kind, capped, surface.az, surface.ay)
        first, second = clauses.interaction_powers(surface.kind, capped)
        major = step("Mndz/Mdz", major, clause="9.3.1.2")
        minor = step("Mndy/Mdy", minor, clause="9.3.1.2")
        first, second = step("α1", first, clause="Table 17"), step("α2", second, clause="Table 17")
        total = (my / minor) ** first + (mz / major) ** second
        return [step("sum", total, clause="9.3.1.1", title="The code's sum, not to exceed 1")]

    factors = surface.load_factors(n, mz, my, rows)
    ratio = step("ratio", factors, title="N and M divided by this make the sum 1")
    return Outcome(ratio, 1, "", "9.3.1.1", "", rows, shows=code_sum)


def _with_torsion(batch: Batch) -> Iterator[Outcome]:
    """A tube or bar carries its torque in the walls that bend, so the two stresses interact."""
    section, design = batch.section, batch.fy / clauses.GAMMA_M0
    if not (section.closed or is_solid(section)) or (stress := torsion_stress(batch)) is None:
        return
    note, (major, minor) = "beyond the code", planes(batch)
    share = step("τt/τd", stress / (design / clauses.ROOT_3), clause=note)
    rows = (plain(share) > _SMALL_TORSION) & (major.acts | minor.acts | (plain(batch.N) != 0))
    if not rows.any():
        return
    mz, my = _share(batch, major), _share(batch, minor)
    bending = reduce(np.add, _bending(batch, mz, my))
    area = np.where(compression(batch).acts, effective_area(batch), section.A)
    normal = step("σ/σd", np.abs(batch.N) / (area * design) + bending, clause=note)
    total = step("ratio", np.sqrt(normal**2 + share**2), clause=note, title="Von Mises")
    yield Outcome(total, 1, "", note, "Section under torsion and normal stress", rows)


def check_section(batch: Batch) -> list[Outcome]:
    untwisted = section_outcomes(batch, False) + section_outcomes(batch, True)
    return [*untwisted, *_with_torsion(batch)]
