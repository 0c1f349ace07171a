"""Section 6: bending and shear."""

import math
from collections.abc import Iterator

import numpy as np

from steelcheck import Axis, Batch, Element, Outcome, Real, Section, given, step

from ..mechanics.actions import Plane, nonzero, number, per_batch, plain, planes
from ..mechanics.anatomy import is_compressed, is_symmetric_i, is_upright, reduced_modulus, webs
from ..mechanics.lateral import Flange, elastic_moment, flanges
from ..mechanics.shear import Direction, area_for, limit_torsion, shear_force, torsion_stress
from . import clauses
from .axial import excess_width, tube_share
from .edition import raised

_UNSTIFFENED_WEB = 85


@per_batch
def modulus(batch: Batch, plane: Plane) -> Real:
    """The least, of the effective section."""
    axis, fy = plane.axis, float(batch.fy)

    def lost(element: Element, sense: int) -> float:
        if element.kind == "tube" or element in webs(axis) or not is_compressed(element, sense):
            return 0.0
        # A stem in bending has its full stress only at the tip.
        return excess_width(element, fy) / (2 if is_upright(element) else 1)

    least = reduced_modulus(axis, lost)
    if axis.section.shape == "chs":
        least *= tube_share(axis.section.D, axis.section.tw, fy)
    if least > 0.9999 * axis.Ze:
        return given(f"Ze{plane.name}", axis.Ze)
    batch.assume("Slender in bending: the excess width is left out", plane.members)
    return step(f"Ze{plane.name}", least, "mm3", "3.5.2", "Of the effective section")


def _equal_flanges(batch: Batch, section: Section, length: Real) -> Real:
    ratio = step("l/ry", length / section.ry)
    fcb = clauses.critical_bending_stress(ratio, step("T/D", section.tf / section.D))
    stocky = (
        section.tf <= 2 * section.tw
        and section.D - 2 * section.tf <= 1344 / batch.fy**0.5 * section.tw
    )
    return step(
        "fcb",
        1.2 * fcb if stocky else fcb,
        "MPa",
        "6.2.4",
        "Raised for a stocky web" * bool(stocky),
    )


@per_batch
def flange_stress(batch: Batch, flange: Flange) -> Real:
    """σbc, as the stress that it allows on the least modulus."""
    section, plane, length = batch.section, flange.plane, nonzero(flange.length, 1)
    by_formula = plane.name == "z" and batch.run(flange.run).prismatic
    if by_formula and (section.shape == "channel" or is_symmetric_i(section)):
        return clauses.bending_stress(_equal_flanges(batch, section, length), batch.fy)
    if by_formula and (section.shape == "tee" or section.built_up == "double-angle"):
        top, bottom = plane.axis.fibres
        k2 = step("k2", 0.5 if flange.sense > 0 else -1.0, clause="6.2.4")
        fibres = step("c2/c1", 1 if flange.sense > 0 else max(bottom / top, 1), clause="6.2.4")
        ratios = step("l/ry", length / section.ry), step("T/D", section.tf / section.D)
        fcb = clauses.critical_bending_stress(*ratios, k2, fibres)
    else:
        batch.assume("fcb is from an elastic buckling analysis (6.2.4.1)", flange.cases)
        fcb = elastic_moment(batch, flange, "6.2.4.1") / flange.Zec
    stress = clauses.bending_stress(step("fcb", fcb, "MPa", "6.2.4"), batch.fy)
    if (relief := number(flange.Zec / plane.axis.Ze)) < 1.001:
        return stress
    return step("σb", np.minimum(stress * given("ct/cc", relief), 0.66 * batch.fy), "MPa", "6.2.1")


def section_stress(batch: Batch, plane: Plane) -> Real:
    return step(f"σb{plane.name}", 0.66 * batch.fy, "MPa", "6.2.1")


def _limit_web(batch: Batch, axis: Axis, where: Real) -> None:
    most = min(_UNSTIFFENED_WEB, 1344 / float(batch.fy) ** 0.5)
    if any(web.b > most * web.t for web in webs(axis)):
        batch.incomplete(
            f"A web deeper than {most:.0f} thicknesses needs stiffeners and Table 6.6, which is "
            "not covered: check the web by other means",
            where,
        )


def check_bending(batch: Batch, major: bool) -> Iterator[Outcome]:
    plane = planes(batch)[not major]

    def outcome(moment: Real, stress: Real, clause: str, suffix: str, where: Real) -> Outcome:
        allowed = raised(batch, stress) * modulus(batch, plane)
        allowed = step(f"Ma{plane.name}", allowed, "kNm", clause, "Permissible moment")
        return Outcome(moment, allowed, "kNm", clause, f"Bending about {plane.name}{suffix}", where)

    found = flanges(batch, plane)
    for flange in found:
        stress = flange_stress(batch, flange)
        yield outcome(flange.moment, stress, "6.2.3", flange.suffix, flange.cases)
    if plane:
        _limit_web(batch, plane.axis, plane.members)
        if not any(flange.sense == 0 for flange in found):
            yield outcome(plane.rows, section_stress(batch, plane), "6.2.1", "", plane.acts)


def _peak_over_mean(batch: Batch, direction: Direction) -> float | None:
    """For sections with no web, whose peak shear stress governs."""
    section = batch.section
    if webs(section.about("z" if direction == "y" else "y")):
        return None
    return {"chs": 4 / math.pi, "round": 4 / 3}.get(section.shape, 1.5)


def check_shear(batch: Batch) -> Iterator[Outcome]:
    limit_torsion(batch, 0.4 * batch.fy)
    torsion = torsion_stress(batch)
    directions: tuple[Direction, ...] = ("y", "z")
    for direction, force in zip(directions, (batch.Vy, batch.Vz), strict=True):
        if not plain(force).any() and (direction == "z" or torsion is None):
            continue
        area, peak = area_for(batch, direction, "6.4.2"), _peak_over_mean(batch, direction)
        clause = "6.4.1" if peak else "6.4.2"
        stress = step(
            "τv", (0.45 if peak else 0.4) * batch.fy, "MPa", clause, "Peak" if peak else "Mean"
        )
        area = area / peak if peak else area
        demand = shear_force(batch, direction)
        if torsion is not None:
            demand = step("V'", demand + torsion * area, "kN", title="With the stress of torsion")
        strength = step(f"Va{direction}", raised(batch, stress) * area, "kN", clause)
        _limit_web(batch, batch.section.about("z" if direction == "y" else "y"), plain(force) != 0)
        yield Outcome(demand, strength, "kN", clause, f"Shear along {direction}", plain(demand) > 0)
