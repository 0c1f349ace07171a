"""Section 8: bending and shear."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from steelcheck import Batch, Outcome, Real, given, step

from ..mechanics.actions import Plane, number, per_batch, plain, planes
from ..mechanics.anatomy import is_round, is_symmetric_i, is_upright, webs
from ..mechanics.buckling import is_cantilever
from ..mechanics.joint import joint
from ..mechanics.lateral import Flange, elastic_moment, flanges
from ..mechanics.runs import moment_rows
from ..mechanics.shear import Direction, area_for, limit_torsion, shear_force, torsion_stress
from . import clauses
from .classification import THIN_WEB, effective_modulus, section_class, thin_webs, web_yield

_FREE_EDGE_KV = 1.2
_PLAIN_KV = 5.35


class Shear(NamedTuple):
    demand: Real
    strength: Real
    clause: str


class Beam(NamedTuple):
    """βb·Zp and Ze; Md of the section, and the same under the shear of each row."""

    Z: Real
    Ze: Real
    strength: Real
    with_shear: Real


class Lateral(NamedTuple):
    """A flange's Md and λLT, and the cases in which buckling lowers its strength."""

    flange: Flange
    strength: Real
    slenderness: Real
    cases: Any


@per_batch
def shear_along(batch: Batch, direction: Direction) -> Shear:
    area, stress, clause = area_for(batch, direction, "8.4.1.1"), batch.fy / clauses.ROOT_3, "8.4.1"
    axis = batch.section.about("z" if direction == "y" else "y")
    held = webs(axis)
    plates = held or [e for e in axis.elements if is_upright(e) and e.kind != "tube"]
    if plates:
        plate = max(plates, key=lambda element: element.b / element.t)
        ratio = step("d/tw", given("d", plate.b) / given("tw", plate.t))
        Kv, spacing = (
            given("Kv", _PLAIN_KV if held else _FREE_EDGE_KV),
            batch.get("stiffener_spacing"),
        )
        if held and spacing is not None and direction == "y" and spacing <= 3 * plate.b:
            Kv = clauses.shear_buckling_coefficient(step("c/d", spacing / given("d", plate.b)))
        fy = web_yield(batch, plate.t)
        stress = fy / clauses.ROOT_3
        if ratio > THIN_WEB * (250 / fy * Kv / _PLAIN_KV) ** 0.5:
            stress, clause = clauses.shear_buckling_stress(ratio, Kv, fy, batch.E), "8.4.2.2"
            if held:
                area = step(
                    f"Av{direction}", sum(web.b * web.t for web in held), "mm2", clause, "Webs"
                )
                batch.assume(
                    "A thin web has stiffeners at its supports",
                    plain(shear_force(batch, direction)) > 0,
                )
    demand, torsion = shear_force(batch, direction), torsion_stress(batch)
    if torsion is not None:
        demand = step("V'", demand + torsion * area, "kN", title="With the stress of torsion")
    return Shear(demand, clauses.shear_strength(area, stress, direction), clause)


def check_shear(batch: Batch) -> Iterator[Outcome]:
    limit_torsion(batch, batch.fy / (clauses.ROOT_3 * clauses.GAMMA_M0))
    directions: tuple[Direction, ...] = ("y", "z")
    for direction, force in zip(directions, (batch.Vy, batch.Vz), strict=True):
        if plain(force).any() or (direction == "y" and torsion_stress(batch) is not None):
            demand, strength, clause = shear_along(batch, direction)
            title = f"Shear along {direction}"
            yield Outcome(demand, strength, "kN", clause, title, plain(demand) > 0)
    yield from _least_thickness(batch)


def _least_thickness(batch: Batch) -> Iterator[Outcome]:
    """8.6.1.1, for a web that is bent or sheared in its plane."""
    axis, spacing = batch.section.about("z"), batch.get("stiffener_spacing", np.inf)
    stems = [item for item in axis.elements if item.kind == "stem" and item.b > THIN_WEB * item.t]
    for web in (*thin_webs(batch, axis), *stems)[:1]:
        width, limit = given("d", web.b), 90 if web in stems else 200
        if limit == 200 and spacing < 0.74 * web.b:
            limit = 270
        elif limit == 200 and spacing < web.b:
            width = spacing
        ratio = step("c/tw" if width is spacing else "d/tw", width / given("tw", web.t))
        most = step("limit", limit * clauses.epsilon(web_yield(batch, web.t)), clause="8.6.1.1")
        loaded = (plain(batch.Mz) != 0) | (plain(batch.Vy) != 0)
        yield Outcome(ratio, most, "", "8.6.1.1", "Least web thickness", loaded, limit=True)


@per_batch
def beam(batch: Batch, plane: Plane, whole: bool = False) -> Beam:
    """For each row; or per case for the `whole` member, whose checks take no account of shear."""
    axis, name, fy = plane.axis, plane.name, batch.fy
    kind, idle = section_class(batch, plane, whole), thin_webs(batch, axis)
    Ze, Zp = given(f"Ze{name}", axis.Ze), given(f"Zp{name}", axis.Zp)
    reduced = effective_modulus(axis, float(fy), tuple(web in idle for web in webs(axis)))
    if idle:
        batch.assume("The web is over 67ε, so the flanges alone carry the moment", plane.members)
        Ze = step(f"Ze{name}", reduced, "mm3", "8.2.1.1", "Of the flanges alone")
        plastic = axis.Zp - sum(web.t * web.b**2 / 4 for web in idle)
        Zp = step(
            f"Zp{name}", plastic if abs(axis.yj) < 1e-3 else reduced, "mm3", "8.2.1.1", "Likewise"
        )
    elif reduced < 0.9999 * axis.Ze:
        batch.assume(
            "Slender in bending: the width beyond the semi-compact limit is left out", plane.members
        )
        Ze = step(f"Ze{name}", reduced, "mm3", "3.7.2", "Of the effective section")
    Z = step(f"βb·Zp{name}", np.where(np.less_equal(kind, 2), Zp, Ze), "mm3", "8.2.1.2")
    strength = clauses.bending_strength(Z, Ze, fy, 1.5 if is_cantilever(batch) else 1.2, name)
    if joint(batch).holes:
        batch.assume("Holes are at the ends, and do not lower the bending strength", plane.members)
    if whole or idle or not is_sheared(batch, plane):
        return Beam(Z, Ze, strength, strength)
    return Beam(Z, Ze, strength, _under_shear(batch, plane, strength, kind))


def is_sheared(batch: Batch, plane: Plane) -> bool:
    """A round section takes the resultant, whichever way it bends."""
    if is_round(batch.section):
        return bool(plain(batch.Vy).any() or plain(batch.Vz).any())
    return bool(plain(batch.Vy if plane.major else batch.Vz).any())


def _under_shear(batch: Batch, plane: Plane, strength: Real, kind: Real) -> Real:
    section = batch.section
    direction: Direction = "y" if plane.major else "z"
    shear = shear_along(batch, direction)
    if (plain(shear.demand) <= 0.6 * plain(shear.strength)).all():
        return strength
    # What is left without the shear area. A token stands for nothing, to keep the ratio finite.
    left = 0.01 * plane.axis.Zp
    flanged = section.shape == "channel" or is_symmetric_i(section)
    if section.shape == "rhs" or section.built_up == "welded-box" or (plane.major and flanged):
        depth = sum(plane.axis.fibres) - (2 * number(section.tf) if section.welded else 0)
        left = max(plane.axis.Zp - number(area_for(batch, direction, "")) * depth / 4, left)
    elif plane.name == "z" and (held := webs(plane.axis)):
        arms = [
            max(abs(end[1] - plane.axis.plastic_level) for end in (w.root, w.tip)) for w in held
        ]
        left = max(plane.axis.Zp - number(area_for(batch, direction, "")) * max(arms) / 2, left)
    rest = np.minimum(given("Zfd", left) * batch.fy / clauses.GAMMA_M0, strength)
    share = step("V/Vd", shear.demand / shear.strength)
    Mfd = step("Mfd", rest, "kNm", "9.2.2", "Without the shear area")
    return np.where(
        kind <= 2, clauses.high_shear_strength(strength, Mfd, share, plane.name), strength
    )


@per_batch
def lateral(batch: Batch, plane: Plane) -> list[Lateral]:
    """Md with lateral-torsional buckling, for each flange that is prone to it."""
    found, rolled = [], batch.section.shape in ("I", "channel")
    for flange in flanges(batch, plane):
        own = beam(batch, plane, True)
        if not rolled and not is_symmetric_i(batch.section):
            batch.assume(
                "Lateral-torsional buckling is by the elastic theory of Annex E, on the welded "
                "curve",
                flange.cases,
            )
        Mcr = elastic_moment(batch, flange, "8.2.2.1" if rolled else "Annex E")
        Zec = flange.Zec if flange.sense else own.Ze
        lam = clauses.lateral_slenderness(own.Z, Zec, batch.fy, Mcr)
        chi = clauses.lateral_reduction(lam, step("αLT", 0.21 if rolled else 0.49, clause="8.2.2"))
        stress = step("fbd", chi * batch.fy / clauses.GAMMA_M0, "MPa", "8.2.2")
        Md = step(f"Md{plane.name},LT", np.minimum(own.Z * stress, own.strength), "kNm", "8.2.2")
        found.append(Lateral(flange, Md, lam, flange.cases & (plain(lam) >= clauses.STOCKY)))
    return found


@per_batch
def destabilising_moment(batch: Batch, flange: Flange) -> Real:
    """Per case, the greatest moment in the flange's run, less the relief of any tension there."""
    run = batch.run(flange.run)
    if not run.greatest("tension").any():
        return flange.moment
    T = np.maximum(run.N, 0)
    least = T.min(axis=0)
    if run.prismatic and (T.max(axis=0) > least).any():
        # The worst row may have more than the least tension. Either gives a bound.
        relief = 0.8 * number(flange.Zec / batch.section.A)
        by_rows = (moment_rows(batch, flange.run, flange.plane) - relief * T).max(axis=0)
        least = np.maximum(least, (plain(flange.moment) - by_rows) / relief)
    T = step("T", least, "kN", title="The tension that relieves the run")
    return clauses.effective_moment(flange.moment, T, flange.Zec, batch.section.A)


def check_bending(batch: Batch, major: bool) -> Iterator[Outcome]:
    plane = planes(batch)[not major]
    for flange, strength, _, _ in lateral(batch, plane):
        moment, title = destabilising_moment(batch, flange), "Lateral-torsional buckling"
        yield Outcome(moment, strength, "kNm", "8.2.2", title + flange.suffix, flange.cases)
    if not plane:
        return
    own, title = beam(batch, plane), f"Section in bending about {plane.name}"
    if own.with_shear is own.strength:
        yield Outcome(plane.rows, own.strength, "kNm", "8.2.1.2", title, plane.acts)
        return
    high = plain(own.with_shear) < plain(own.strength)
    yield Outcome(plane.rows, own.strength, "kNm", "8.2.1.2", title, plane.acts & ~high)
    yield Outcome(
        plane.rows, own.with_shear, "kNm", "9.2.2", f"{title}, high shear", plane.acts & high
    )
